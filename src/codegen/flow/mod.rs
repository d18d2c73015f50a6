//! Passes over one method's instructions, as a graph of basic blocks.

mod graph;
mod handlers;
mod jumps;
mod layout;
mod liveness;
mod peephole;
mod release;
mod slots;
mod step;

use classfile::{Handler, Instruction};

use super::symbols::{self, Symbols};
use crate::ir::Type;
use graph::Graph;
pub use step::{Local, Recovery, Step};

pub struct Arranged {
    /// Every variable is set before it is read, and no step is unreachable.
    pub steps: Vec<Step>,
    /// The real slot for each virtual one.
    pub slots: Vec<u16>,
    pub handlers: Vec<Handler>,
}

/// The function `repeats` if it may be called more than once.
pub fn arrange(
    steps: Vec<Step>,
    locals: &[Local<'_>],
    params: usize,
    repeats: bool,
    symbols: &mut Symbols,
    optimise: bool,
) -> Arranged {
    let mut graph = Graph::new(steps);
    if optimise {
        jumps::thread(&mut graph);
        jumps::join_chains(&mut graph);
    }
    let live = liveness::analyse(&graph, locals.len());
    let zero = if optimise { Instruction::Int(0) } else { Instruction::ldc(0) };
    slots::initialise(&mut graph, &live, locals, params, |ty: Type| match ty.is_array() {
        true if repeats => vec![symbols.empty_array(ty)],
        true => vec![zero.clone(), symbols::allocate(ty, 1)],
        false => vec![zero.clone()],
    });
    if optimise {
        peephole::rewrite(&mut graph, &live);
    }
    release::dead_arrays(&mut graph, &live, locals, params, symbols);
    let slots = if optimise {
        slots::allocate(&graph, &live, locals, params)
    } else {
        (0..=u16::MAX).take(locals.len()).collect()
    };
    let mut steps = layout::linearise(graph);
    let handlers = handlers::append(&mut steps);
    Arranged { steps, slots, handlers }
}
