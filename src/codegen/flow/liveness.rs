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
    let mut update = |position: usize| {
        let block = &graph.blocks[position];
        let mut before = live.after(block);
        block.steps.iter().rev().for_each(|step| step_back(step, &mut before));
        let is_new = before != live.before[position];
        live.before[position] = before;
        is_new
    };
    // One sweep backwards settles all but the jumps back to the start of a loop. Outer loops then
    // go first, so that what they keep live passes through the inner ones together: the other way
    // round, each level of nesting would cross all those within it again.
    (0..count).rev().for_each(|position| _ = update(position));
    let mut waiting: Vec<usize> = Vec::new();
    for start in 0..count {
        waiting.extend(predecessors[start].iter().filter(|from| **from >= start));
        while let Some(position) = waiting.pop() {
            if update(position) {
                waiting.extend(&predecessors[position]);
            }
        }
    }
    live
}
