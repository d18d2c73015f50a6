//! Paths through a method that explain a mistake.

use std::collections::VecDeque;

use classfile::{Access, Kind, MethodType};

use super::code::Code;
use super::flow::Flow;
use super::java;
use super::names::is_store;
use super::page::{Path, Stack};

/// The path that leaves the row `from`, or the entry, for the row `to`, and brings this `stack`.
pub fn arriving(code: &Code, from: Option<usize>, to: usize, stack: Option<&[String]>) -> Path {
    let names = |types: &[String]| types.iter().map(|ty| java::class_name(ty)).collect();
    let stack = stack.map(|types| Stack { types: names(types), slots: 0 });
    let Some(from) = from else {
        return Path { steps: Vec::new(), how: "starts the method here".into(), stack };
    };
    let instruction = code.flow.rows[from].1;
    let mnemonic = code.map.instructions[from].mnemonic;
    let how = if instruction.targets().any(|label| code.flow.row_at(label) == Some(to)) {
        format!("jumps here by `{mnemonic}`")
    } else if from + 1 == to && instruction.falls_through() {
        format!("runs on from `{mnemonic}`")
    } else {
        "throws an exception".into()
    };
    let steps = shortest(&code.flow, from, true, |_, is_wanted| is_wanted).unwrap_or_default();
    Path { steps, how, stack }
}

/// A path on which the local that this row reads holds no value of its kind.
pub fn unset(code: &Code, row: usize) -> Option<Path> {
    let (kind, slot) = code.flow.rows[row].1.local()?;
    let slots =
        |kind: Kind, slot: u16| usize::from(slot)..usize::from(slot) + usize::from(kind.slots());
    let own = slots(kind, slot);
    // What a row stores in any of the local's slots.
    let stored = |row: usize| {
        let instruction = code.flow.rows[row].1;
        let overlaps = |&(kind, slot): &_| slots(kind, slot).any(|it| own.contains(&it));
        instruction.local().filter(|_| is_store(instruction)).filter(overlaps)
    };
    let is_unset = |row, was_unset| stored(row).map_or(was_unset, |it| it != (kind, slot));
    let is_parameter = parameters(code).contains(&(kind, slot));
    let steps = shortest(&code.flow, row, !is_parameter, is_unset)?;
    let rows = steps.iter().flat_map(|&(first, last)| first..=last);
    let how = match rows.filter_map(stored).any(|it| it != (kind, slot)) {
        true => format!("leaves a value of another type in local {slot}"),
        false => format!("gets here without a store to local {slot}"),
    };
    Some(Path { steps, how, stack: None })
}

/// The kind and the slot of each, `this` among them.
fn parameters(code: &Code) -> Vec<(Kind, u16)> {
    let this = (!code.method.access.contains(Access::STATIC)).then_some(Kind::Reference);
    let declared =
        MethodType::parse(&code.method.descriptor).map_or(Vec::new(), |it| it.parameters);
    let mut next = 0_u16;
    let place = |kind: Kind| {
        let slot = next;
        next = next.saturating_add(kind.slots());
        (kind, slot)
    };
    this.into_iter().chain(declared.iter().filter_map(|ty| ty.kind())).map(place).collect()
}

/// A shortest way from the start to `goal`, as the first and last row of each block on it.
///
/// A condition must hold when it arrives. That holds `at_start` or not, and `after` tells whether
/// it does after a row, given whether it did before. So the search has two nodes for each block.
fn shortest(
    flow: &Flow,
    goal: usize,
    at_start: bool,
    after: impl Fn(usize, bool) -> bool,
) -> Option<Vec<(usize, usize)>> {
    // For each node, the one before it and the row from which that was left.
    let mut came_from = vec![[None::<((usize, bool), usize)>; 2]; flow.blocks.len()];
    let start = (0, at_start);
    let mut waiting = VecDeque::from([start]);
    let mut node = 'search: loop {
        let node @ (block, mut holds) = waiting.pop_front()?;
        let (first, last) = (flow.blocks[block].first, flow.blocks[block].last);
        // An exception may come before any row, so the latest at which it holds will do best.
        let mut at_throw = (false, last);
        for row in first..=last {
            if holds && row == goal {
                break 'search node;
            }
            at_throw = if holds { (true, row) } else { at_throw };
            holds = after(row, holds);
        }
        for exit in flow.exits(block) {
            let (holds, row) = if exit.is_throw { at_throw } else { (holds, last) };
            let known = &mut came_from[exit.block][usize::from(holds)];
            if known.is_none() && (exit.block, holds) != start {
                *known = Some((node, row));
                waiting.push_back((exit.block, holds));
            }
        }
    };
    let mut steps = vec![(flow.blocks[node.0].first, goal)];
    while let Some((before, row)) = came_from[node.0][usize::from(node.1)] {
        steps.push((flow.blocks[before.0].first, row));
        node = before;
    }
    steps.reverse();
    Some(steps)
}
