//! Keeps a fixed array in a slot, which takes one byte to read where its field takes three.
//!
//! Each loop reads the field anew. HotSpot enters a running method at the head of a loop, and
//! there it knows a final field's value, and so the array's length, but not a slot's.

use classfile::{Instruction, Kind, Op};

use super::graph::Graph;
use super::step::Step;

/// `read` is the array's `getstatic`. The peephole pass drops each store that no load follows.
pub fn keep_in_slot(graph: &mut Graph, read: &Instruction, slot: u16) {
    let entries = graph.entry_counts();
    // For each block, how many of the ways in have the slot set. No backward jump counts in time.
    let mut set_entries = vec![0; graph.blocks.len()];
    for (position, block) in graph.blocks.iter_mut().enumerate().filter(|(at, _)| entries[*at] > 0)
    {
        let mut is_set = set_entries[position] == entries[position];
        for step in std::mem::take(&mut block.steps) {
            let at_line = |instruction| Step::new(step.line, instruction);
            if step.instruction != *read {
                block.steps.push(step);
            } else if std::mem::replace(&mut is_set, true) {
                block.steps.push(at_line(Instruction::Load(Kind::Reference, slot)));
            } else {
                block.steps.extend(
                    [read.clone(), Op::Dup.into(), Instruction::Store(Kind::Reference, slot)]
                        .map(at_line),
                );
            }
        }
        block.end.successors().for_each(|successor| set_entries[successor] += u32::from(is_set));
    }
}
