//! Writes the reachable blocks out in order, letting each fall into the next where it can.

use classfile::{Instruction, Label};

use super::graph::{End, Graph, index};
use super::step::Step;

pub fn linearise(graph: Graph) -> Vec<Step> {
    let mut is_target = vec![false; graph.blocks.len()];
    let entries = graph.entry_counts();
    let blocks = (0..).map(Label).zip(graph.blocks);
    let mut blocks = blocks.filter(|(label, _)| entries[index(*label)] > 0).peekable();
    let mut steps = Vec::new();
    while let Some((label, block)) = blocks.next() {
        let next = blocks.peek().map(|(label, _)| *label);
        let goto = |target| (Some(target) != next).then_some(Instruction::Goto(target));
        let end = match block.end {
            End::Goto(target) => [None, goto(target)],
            End::Branch { condition, taken, not_taken } if Some(taken) == next => {
                [Some(Instruction::If(condition.inverse(), not_taken)), None]
            }
            End::Branch { condition, taken, not_taken } => {
                [Some(Instruction::If(condition, taken)), goto(not_taken)]
            }
            End::Other(instruction) => [Some(instruction), None],
        };
        steps.push(Step::new(0, Instruction::Label(label)));
        steps.extend(block.steps);
        for instruction in end.into_iter().flatten() {
            instruction.targets().for_each(|target| is_target[index(target)] = true);
            steps.push(Step::new(block.end_line, instruction));
        }
    }
    steps.retain(
        |step| !matches!(step.instruction, Instruction::Label(label) if !is_target[index(label)]),
    );
    steps
}
