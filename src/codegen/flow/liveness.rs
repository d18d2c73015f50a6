//! Which slots are live at the edges of each block.

use classfile::Instruction;
use fixedbitset::FixedBitSet;

use super::graph::{BasicBlock, Graph};
use super::step::Step;

pub struct Live {
    pub before: Vec<FixedBitSet>,
    slots: usize,
}

impl Live {
    pub fn after(&self, block: &BasicBlock) -> FixedBitSet {
        let mut live = FixedBitSet::with_capacity(self.slots);
        block.end.successors().for_each(|successor| live.union_with(&self.before[successor]));
        live
    }
}

/// Turns what is live after an instruction into what is live before it.
pub fn step_back(step: &Step, live: &mut FixedBitSet) {
    let on_failure = step.recovery.iter().flat_map(|recovery| &recovery.code);
    for instruction in std::iter::once(&step.instruction).chain(on_failure) {
        match instruction {
            Instruction::Store(_, slot) => live.remove((*slot).into()),
            Instruction::Load(_, slot) | Instruction::Iinc(slot, _) => live.insert((*slot).into()),
            _ => {}
        }
    }
}

pub fn analyse(graph: &Graph, slots: usize) -> Live {
    let count = graph.blocks.len();
    let mut predecessors = vec![Vec::new(); count];
    for (position, block) in graph.blocks.iter().enumerate() {
        block.end.successors().for_each(|successor| predecessors[successor].push(position));
    }
    let mut live = Live { before: vec![FixedBitSet::with_capacity(slots); count], slots };
    // The last block waiting goes first, which suits facts that flow backwards.
    let mut waiting: std::collections::BTreeSet<usize> = (0..count).collect();
    while let Some(position) = waiting.pop_last() {
        let block = &graph.blocks[position];
        let mut before = live.after(block);
        block.steps.iter().rev().for_each(|step| step_back(step, &mut before));
        if before != live.before[position] {
            live.before[position] = before;
            waiting.extend(&predecessors[position]);
        }
    }
    live
}
