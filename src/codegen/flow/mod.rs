//! Passes over one method's instructions, as a graph of basic blocks.

mod fixed;
mod graph;
mod handlers;
mod jumps;
mod layout;
mod liveness;
mod peephole;
mod slots;
mod step;

use classfile::{Handler, Instruction};

use crate::tuning::MAX_FIXED_IN_SLOTS;
use graph::Graph;
pub use step::{Local, Recovery, Step};

pub struct Arranged {
    /// Every variable is set before it is read, and no step is unreachable.
    pub steps: Vec<Step>,
    /// The real slot for each virtual one.
    pub slots: Vec<u16>,
    pub handlers: Vec<Handler>,
}

/// `fixed` has the instruction that reads each fixed array.
pub fn arrange<'a>(
    steps: Vec<Step>,
    locals: &mut Vec<Local<'a>>,
    params: usize,
    fixed: Vec<(Instruction, Local<'a>)>,
    optimise: bool,
) -> Arranged {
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
    let mut steps = layout::linearise(graph);
    let handlers = handlers::append(&mut steps);
    Arranged { steps, slots, handlers }
}
