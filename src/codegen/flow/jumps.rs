//! Shortens the paths between blocks.

use classfile::{Condition, Instruction, Label, Op};

use super::graph::{BasicBlock, End, Graph, index};
use super::step::Step;

/// Sends each jump to a jump straight to the end of the chain, and returns in place of a jump to
/// a return.
pub fn thread(graph: &mut Graph) {
    let mut destination: Vec<Label> = (0..graph.blocks.len() as u32).map(Label).collect();
    // Backwards, a forward jump finds its target's destination already known.
    for (position, block) in graph.blocks.iter().enumerate().rev() {
        if let (End::Goto(target), []) = (&block.end, &block.steps[..]) {
            destination[position] = destination[index(*target)];
        }
    }
    for position in 0..graph.blocks.len() {
        let block = &mut graph.blocks[position];
        block.end.retarget(|target| destination[index(target)]);
        if let End::Branch { condition, taken, not_taken } = block.end
            && taken == not_taken
        {
            let pop = if matches!(condition, Condition::Ints(_)) { Op::Pop2 } else { Op::Pop };
            block.steps.push(Step::new(block.end_line, pop));
            block.end = End::Goto(taken);
        }
        if let End::Goto(target) = block.end
            && index(target) != position + 1
            && is_short_return(&graph.blocks[index(target)])
        {
            let copy = graph.blocks[index(target)].clone();
            append(&mut graph.blocks[position], copy);
        }
    }
}

/// Whether a copy of the block is no longer than a `goto`.
fn is_short_return(block: &BasicBlock) -> bool {
    let returns = matches!(block.end, End::Other(Instruction::Op(_)));
    returns
        && match &block.steps[..] {
            [only] => {
                matches!(only.instruction, Instruction::Load(..) | Instruction::Int(-128..=127))
            }
            steps => steps.is_empty(),
        }
}

/// Moves a block that only one `goto` leads to up behind that jump, which then goes.
pub fn join_chains(graph: &mut Graph) {
    let mut entries = graph.entry_counts();
    for position in 0..graph.blocks.len() {
        while let End::Goto(target) = graph.blocks[position].end
            && entries[position] > 0
            && entries[index(target)] == 1
        {
            entries[index(target)] = 0;
            let unreachable = BasicBlock { steps: Vec::new(), end: End::Goto(target), end_line: 0 };
            let next = std::mem::replace(&mut graph.blocks[index(target)], unreachable);
            append(&mut graph.blocks[position], next);
        }
    }
}

fn append(block: &mut BasicBlock, next: BasicBlock) {
    block.steps.extend(next.steps);
    (block.end, block.end_line) = (next.end, next.end_line);
}
