//! Basic blocks. A label in the graph is the index of a block, and no block falls through.

use classfile::{Condition, Instruction, Label};
use rustc_hash::FxHashMap;

use super::step::Step;

/// The blocks in the order of the source. The first is the entry, and nothing jumps to it.
pub struct Graph {
    pub blocks: Vec<BasicBlock>,
}

#[derive(Clone)]
pub struct BasicBlock {
    pub steps: Vec<Step>,
    pub end: End,
    pub end_line: u32,
}

#[derive(Clone)]
pub enum End {
    Goto(Label),
    Branch {
        condition: Condition,
        taken: Label,
        not_taken: Label,
    },
    /// A switch, a return or a throw.
    Other(Instruction),
}

impl End {
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        let (direct, other) = match self {
            Self::Goto(target) => ([Some(*target), None], None),
            Self::Branch { taken, not_taken, .. } => ([Some(*taken), Some(*not_taken)], None),
            Self::Other(instruction) => ([None, None], Some(instruction)),
        };
        direct
            .into_iter()
            .flatten()
            .chain(other.into_iter().flat_map(Instruction::targets))
            .map(index)
    }

    pub fn retarget(&mut self, mut replace: impl FnMut(Label) -> Label) {
        match self {
            Self::Goto(target) => *target = replace(*target),
            Self::Branch { taken, not_taken, .. } => {
                (*taken, *not_taken) = (replace(*taken), replace(*not_taken))
            }
            Self::Other(instruction) => instruction.retarget(replace),
        }
    }
}

pub fn index(label: Label) -> usize {
    label.0 as usize
}

impl Graph {
    /// The last step must not fall through.
    pub fn new(steps: Vec<Step>) -> Self {
        /// Stands for the block that follows until that has a number.
        const NEXT: Label = Label(u32::MAX);
        let mut blocks = Vec::new();
        let mut starts = FxHashMap::default();
        let mut current = Vec::new();
        for Step { line, instruction, recovery } in steps {
            let end = match instruction {
                Instruction::Label(label) => {
                    let starts_here = current.is_empty() && !blocks.is_empty();
                    starts.insert(label, Label((blocks.len() + usize::from(!starts_here)) as u32));
                    if starts_here {
                        continue;
                    }
                    End::Goto(NEXT)
                }
                Instruction::Goto(target) => End::Goto(target),
                Instruction::If(condition, taken) => {
                    End::Branch { condition, taken, not_taken: NEXT }
                }
                _ if !instruction.falls_through() => End::Other(instruction),
                _ => {
                    current.push(Step { line, instruction, recovery });
                    continue;
                }
            };
            // Draining keeps the buffer, so it does not have to grow again for each block.
            blocks.push(BasicBlock {
                steps: Vec::from_iter(current.drain(..)),
                end,
                end_line: line,
            });
        }
        for (next, block) in (1..).map(Label).zip(&mut blocks) {
            block.end.retarget(|label| if label == NEXT { next } else { starts[&label] });
        }
        Self { blocks }
    }

    /// For each block, how many jumps from reachable blocks lead to it; the entry counts as one.
    pub fn entry_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.blocks.len()];
        let mut pending = vec![0];
        while let Some(block) = pending.pop() {
            counts[block] += 1;
            if counts[block] == 1 {
                pending.extend(self.blocks[block].end.successors());
            }
        }
        counts
    }
}
