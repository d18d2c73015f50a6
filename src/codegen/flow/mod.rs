//! Passes over one method's instructions, as a graph of basic blocks.

mod fixed;
mod graph;
mod jumps;
mod layout;
mod liveness;
mod peephole;
mod slots;

use classfile::Instruction;

use crate::ir::Type;
use crate::tuning::MAX_FIXED_IN_SLOTS;
use graph::Graph;

/// An instruction and the source line that it comes from, or 0.
#[derive(Clone, Debug)]
pub struct Step {
    pub line: u32,
    pub instruction: Instruction,
}

/// What a virtual slot holds.
pub struct Local<'a> {
    pub name: &'a str,
    pub ty: Type,
}

/// Returns the steps, now with every variable set before it is read and none unreachable, and the
/// real slot for each virtual one. `fixed` has the instruction that reads each fixed array.
pub fn arrange<'a>(
    steps: Vec<Step>,
    locals: &mut Vec<Local<'a>>,
    params: usize,
    fixed: Vec<(Instruction, Local<'a>)>,
    optimise: bool,
) -> (Vec<Step>, Vec<u16>) {
    let mut graph = Graph::new(steps);
    if optimise {
        jumps::thread(&mut graph);
        jumps::join_chains(&mut graph);
        for (read, local) in fixed.into_iter().take(MAX_FIXED_IN_SLOTS) {
            fixed::keep_in_slot(&mut graph, &read, locals.len() as u16);
            locals.push(local);
        }
    }
    let live = liveness::analyse(&graph, locals.len());
    slots::initialise(&mut graph, &live, locals, params, optimise);
    let slots = if optimise {
        peephole::rewrite(&mut graph, &live);
        slots::allocate(&graph, &live, locals, params)
    } else {
        (0..=u16::MAX).take(locals.len()).collect()
    };
    (layout::linearise(graph), slots)
}
