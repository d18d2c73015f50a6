//! Lets go of the arrays that will not be read again, before a new one is made.
//!
//! HotSpot's interpreter keeps alive whatever a slot holds. The compiler's own variables, and the
//! caller of a piece, would otherwise hold on to arrays that the source has let go, and the program
//! could run out of memory for it. So before each instruction that may make an array, `null` is
//! stored in every dead slot that may hold one. That costs nothing once the method is compiled.

use classfile::{Instruction, Kind, Op};
use fixedbitset::FixedBitSet;

use super::graph::{BasicBlock, Graph};
use super::liveness::{Live, step_back};
use super::step::{Local, Step};
use crate::codegen::symbols::Symbols;

pub fn dead_arrays(
    graph: &mut Graph,
    live: &Live,
    locals: &[Local<'_>],
    params: usize,
    symbols: &Symbols,
) {
    let allocations: Vec<_> =
        graph.blocks.iter().map(|it| allocations(it, live, symbols)).collect();
    if allocations.iter().all(Vec::is_empty) {
        return;
    }
    // The slots that may hold an array at the start of each block, once that is reached.
    let mut held: Vec<Option<FixedBitSet>> = vec![None; graph.blocks.len()];
    let mut at_entry = FixedBitSet::with_capacity(locals.len());
    at_entry.extend((0..params).filter(|param| locals[*param].ty.is_array()));
    let mut pending = vec![(0, at_entry)];
    while let Some((position, arriving)) = pending.pop() {
        if held[position].as_ref().is_some_and(|known| arriving.is_subset(known)) {
            continue;
        }
        let known = held[position].get_or_insert_default();
        known.union_with(&arriving);
        let block = &graph.blocks[position];
        let leaving = step_through(block, &allocations[position], known.clone(), |_, _| {});
        pending.extend(block.end.successors().map(|successor| (successor, leaving.clone())));
    }
    for ((block, allocations), held) in graph.blocks.iter_mut().zip(&allocations).zip(held) {
        let mut releases = Vec::new();
        step_through(block, allocations, held.unwrap_or_default(), |at, slot| {
            releases.push((at, slot))
        });
        for (at, slot) in releases.into_iter().rev() {
            let code = [Op::AconstNull.into(), Instruction::Store(Kind::Reference, slot)];
            let line = block.steps[at].line;
            block.steps.splice(at..at, code.map(|instruction| Step::new(line, instruction)));
        }
    }
}

/// The position of each step that may make an array, with the slots that are live there.
type Allocations = Vec<(usize, FixedBitSet)>;

fn allocations(block: &BasicBlock, live: &Live, symbols: &Symbols) -> Allocations {
    let mut found = Allocations::new();
    if block.steps.iter().any(|step| symbols.may_allocate(&step.instruction)) {
        let mut live = live.after(block);
        for (position, step) in block.steps.iter().enumerate().rev() {
            step_back(step, &mut live);
            found.extend(symbols.may_allocate(&step.instruction).then(|| (position, live.clone())));
        }
        found.reverse();
    }
    found
}

/// Turns the slots that may hold an array before the block into those that may after it, and tells
/// `release` before which step to clear which.
fn step_through(
    block: &BasicBlock,
    allocations: &Allocations,
    mut held: FixedBitSet,
    mut release: impl FnMut(usize, u16),
) -> FixedBitSet {
    let mut allocations = allocations.iter().peekable();
    for (position, step) in block.steps.iter().enumerate() {
        if let Some((_, live)) = allocations.next_if(|(at, _)| *at == position) {
            held.difference(live).for_each(|slot| release(position, slot as u16));
            held.intersect_with(live);
        }
        if let Instruction::Store(Kind::Reference, slot) = step.instruction {
            held.grow_and_insert(slot.into());
        }
    }
    held
}
