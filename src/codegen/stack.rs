//! How much stack a program needs.

use rustc_hash::FxHashMap;

use crate::analysis::CallGraph;
use crate::ir::walk::each_stmt;
use crate::ir::{Expr, Function, FunctionId, Program};

/// The depth of recursion that the manual promises.
const PROMISED_CALLS: u64 = 1_000_000;

/// A thread's usual stack is 1 MiB or more, and the JVM uses part of it.
const ALWAYS_AVAILABLE: u64 = 256 << 10;
const MARGIN: u64 = 1 << 20;

/// On Windows, HotSpot keeps only 32 bits of the size, after rounding it up.
const MAX_BYTES: u64 = (4 << 30) - (64 << 20);

pub struct StackNeed {
    /// `None` if a thread's usual stack is enough.
    pub bytes: Option<u64>,
    pub recursive: bool,
}

/// `slots` has the number that each function's method uses.
pub fn need(program: &Program, graph: &CallGraph, slots: &[usize]) -> StackNeed {
    let frames: Vec<u64> = program.functions.iter().zip(slots).map(frame_bytes).collect();
    let mut deepest = vec![0; frames.len()];
    let mut calls = Calls { program, graph, frames: &frames, known: FxHashMap::default() };
    let mut per_recursive_call = 0;
    for component in graph.components() {
        for &id in &component {
            let below = graph.callees(id).map(|callee| deepest[callee.index()]).max();
            deepest[id.index()] = frames[id.index()] + below.unwrap_or(0);
        }
        if graph.is_recursive(&component) {
            let largest = component.iter().map(|id| calls.bytes(*id)).max();
            per_recursive_call = per_recursive_call.max(largest.unwrap_or(0));
        }
    }
    let bytes = deepest[FunctionId::MAIN.index()] + per_recursive_call * PROMISED_CALLS;
    StackNeed {
        bytes: (bytes > ALWAYS_AVAILABLE).then(|| (bytes + MARGIN).min(MAX_BYTES)),
        recursive: per_recursive_call > 0,
    }
}

/// An upper bound for a frame of HotSpot's interpreter; compiled frames are smaller.
fn frame_bytes((function, slots): (&Function, &usize)) -> u64 {
    /// They include the address of a store, and a copy of it.
    const FIXED_WORDS: usize = 16;
    let mut operands = 0;
    each_stmt(&function.body, &mut |stmt| {
        stmt.each_expr(|expr| operands = operands.max(operand_depth(expr)))
    });
    8 * (FIXED_WORDS + slots + operands) as u64
}

fn operand_depth(expr: &Expr) -> usize {
    let (mut deepest, mut waiting) = (2, 0);
    expr.each_operand(|operand| {
        deepest = deepest.max(waiting + operand_depth(operand));
        waiting += 1;
    });
    deepest
}

struct Calls<'a> {
    program: &'a Program,
    graph: &'a CallGraph,
    frames: &'a [u64],
    known: FxHashMap<FunctionId, u64>,
}

impl Calls<'_> {
    /// One call in the source: the function's frame and those of the methods it was split into.
    fn bytes(&mut self, id: FunctionId) -> u64 {
        if let Some(bytes) = self.known.get(&id) {
            return *bytes;
        }
        let (program, graph) = (self.program, self.graph);
        let parts = graph.callees(id).filter(|callee| program.function(*callee).synthetic);
        let bytes = self.frames[id.index()] + parts.map(|part| self.bytes(part)).max().unwrap_or(0);
        self.known.insert(id, bytes);
        bytes
    }
}
