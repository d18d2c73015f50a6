//! How much stack a program needs.

use rustc_hash::FxHashMap;

use crate::analysis::CallGraph;
use crate::ir::walk::each_stmt;
use crate::ir::{Expr, Function, FunctionId, Program, StmtKind};
use crate::limits::PROMISED_CALLS;

/// A thread's usual stack is 1 MiB or more, and the JVM uses part of it.
const ALWAYS_AVAILABLE: u64 = 256 << 10;
const MARGIN: u64 = 1 << 20;

/// On Windows, HotSpot keeps only 32 bits of the size, after rounding it up.
const MAX_BYTES: u64 = (4 << 30) - (64 << 20);

pub struct StackNeed {
    /// `None` if a thread's usual stack is enough.
    pub bytes: Option<u64>,
    pub may_overflow: bool,
}

/// `slots` has the number that each function's method uses.
pub fn need(program: &Program, graph: &CallGraph, slots: &[usize]) -> StackNeed {
    let frames: Vec<u64> = program.functions.iter().zip(slots).map(frame_bytes).collect();
    let mut deepest = vec![0; frames.len()];
    let mut calls = Calls { program, graph, frames: &frames, known: FxHashMap::default() };
    let mut per_unbounded_call = 0;
    for component in graph.components() {
        let mut bounded = 0;
        if graph.is_recursive(&component) {
            let per_call = component.iter().map(|id| calls.bytes(*id)).max().unwrap_or(0);
            match component.iter().find_map(|id| program.function(*id).max_depth) {
                Some(depth) => bounded = per_call * (u64::from(depth) + 1),
                None => per_unbounded_call = per_unbounded_call.max(per_call),
            }
        }
        // Any member may be the last on the stack, so each may call what any other does.
        let callees = component.iter().flat_map(|id| graph.callees(*id));
        let below = callees.map(|callee| deepest[callee.index()]).max().unwrap_or(0);
        component.iter().for_each(|id| deepest[id.index()] = frames[id.index()] + bounded + below);
    }
    let bytes = deepest[FunctionId::MAIN.index()] + per_unbounded_call * PROMISED_CALLS;
    StackNeed {
        bytes: (bytes > ALWAYS_AVAILABLE).then(|| (bytes + MARGIN).min(MAX_BYTES)),
        may_overflow: per_unbounded_call > 0,
    }
}

/// An upper bound for a frame of HotSpot's interpreter; compiled frames are smaller.
fn frame_bytes((function, slots): (&Function, &usize)) -> u64 {
    /// Eleven on x86-64, and twelve and a word of alignment on AArch64.
    const FIXED_WORDS: usize = 13;
    let mut operands = 0;
    each_stmt(&function.body, &mut |stmt| {
        // A store's address waits under its value, perhaps with a copy.
        let address = if matches!(stmt.kind, StmtKind::Store(..)) { 4 } else { 0 };
        stmt.each_expr(|expr| operands = operands.max(address + operand_depth(expr)))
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
        // A function that the compiler has made may call itself.
        self.known.insert(id, 0);
        let (program, graph) = (self.program, self.graph);
        let parts = graph.callees(id).filter(|callee| program.function(*callee).synthetic);
        let bytes = self.frames[id.index()] + parts.map(|part| self.bytes(part)).max().unwrap_or(0);
        self.known.insert(id, bytes);
        bytes
    }
}
