//! What each local slot is called at each instruction.
//!
//! A class may have a table of names. Ours have none, and one slot may serve several variables, so
//! there the name is that of the last instruction that used the slot, if every path agrees on it.

use std::collections::BTreeSet;

use classfile::{Access, Instruction};

use super::code::Code;
use super::limits::MAX_LOCALS;

/// By slot.
type Names<'a> = [Option<&'a str>; MAX_LOCALS];

pub fn slot_of(instruction: &Instruction) -> Option<u16> {
    instruction.local().map(|(_, slot)| slot)
}

pub fn is_store(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::Store(..) | Instruction::StoreIndexed(..))
}

/// The variable that the instruction in this row uses.
pub fn used<'a>(code: &Code<'a>, row: usize) -> Option<&'a str> {
    let instruction = code.flow.rows[row].1;
    let slot = slot_of(instruction)?;
    let in_table = |row| declared(code, row).find(|(own, _)| *own == slot).map(|(_, name)| name);
    // A variable's scope starts after the store that first sets it.
    let hinted = code.hints.variables.get(&code.offset(row)).copied();
    hinted.or_else(|| in_table(row + 1).filter(|_| is_store(instruction))).or_else(|| in_table(row))
}

/// The names that the method's own table gives in this row, with their slots.
fn declared<'a>(code: &Code<'a>, row: usize) -> impl Iterator<Item = (u16, &'a str)> {
    const MAX_VARIABLES: usize = 1000;
    let row_at = |label| code.flow.row_at(label).unwrap_or(code.flow.rows.len());
    let in_scope = code.method.variables.iter().take(MAX_VARIABLES).filter(move |variable| {
        variable.range.is_none_or(|(start, end)| (row_at(start)..row_at(end)).contains(&row))
    });
    let this = (!code.method.access.contains(Access::STATIC)).then_some((0, "this"));
    in_scope.map(|variable| (variable.slot, &*variable.name)).chain(this)
}

/// Follows the names down a method.
pub struct Tracker<'a, 'c> {
    code: &'c Code<'a>,
    at_blocks: Vec<Option<Names<'a>>>,
    /// The names before `row`.
    names: Names<'a>,
    row: usize,
}

impl<'a, 'c> Tracker<'a, 'c> {
    pub fn new(code: &'c Code<'a>) -> Self {
        let at_blocks = if code.hints.variables.is_empty() { Vec::new() } else { at_blocks(code) };
        Self { code, at_blocks, names: on_entry(code), row: 0 }
    }

    /// The rows must come in order.
    pub fn before(&mut self, row: usize) -> Names<'a> {
        let flow = &self.code.flow;
        let block = flow.block_of(row);
        if let Some(Some(names)) = self.at_blocks.get(block)
            && self.row <= flow.blocks[block].first
        {
            (self.names, self.row) = (*names, flow.blocks[block].first);
        }
        (self.row..row).for_each(|passed| pass(self.code, passed, &mut self.names));
        self.row = row;
        let mut names = self.names;
        // What a load calls its slot is what the slot holds already.
        if !is_store(flow.rows[row].1) {
            pass(self.code, row, &mut names);
        }
        for (slot, name) in declared(self.code, row) {
            if let Some(entry @ None) = names.get_mut(usize::from(slot)) {
                *entry = Some(name);
            }
        }
        names
    }
}

fn on_entry<'a>(code: &Code<'a>) -> Names<'a> {
    std::array::from_fn(|slot| code.hints.parameters.get(slot).map(String::as_str))
}

fn pass<'a>(code: &Code<'a>, row: usize, names: &mut Names<'a>) {
    let slot = slot_of(code.flow.rows[row].1);
    if let Some(entry) = slot.and_then(|slot| names.get_mut(usize::from(slot))) {
        *entry = code.hints.variables.get(&code.offset(row)).copied();
    }
}

/// The names at the start of each block that is reached.
fn at_blocks<'a>(code: &Code<'a>) -> Vec<Option<Names<'a>>> {
    let mut at_start = vec![None; code.flow.blocks.len()];
    at_start[0] = Some(on_entry(code));
    let mut waiting = BTreeSet::from([0]);
    while let Some(number) = waiting.pop_first() {
        let (block, Some(mut names)) = (&code.flow.blocks[number], at_start[number]) else {
            continue;
        };
        (block.first..=block.last).for_each(|row| pass(code, row, &mut names));
        for exit in code.flow.exits(number) {
            let known = at_start[exit.block].unwrap_or(names);
            let agreed =
                std::array::from_fn(|slot| names[slot].filter(|_| names[slot] == known[slot]));
            if at_start[exit.block].replace(agreed) != Some(agreed) {
                waiting.insert(exit.block);
            }
        }
    }
    at_start
}
