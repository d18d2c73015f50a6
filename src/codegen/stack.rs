//! How much stack a program needs.

use classfile::{Method, Op};
use rustc_hash::{FxHashMap, FxHashSet};

use super::link::call_own;
use crate::analysis::CallGraph;
use crate::ir::walk::each_stmt;
use crate::ir::{Expr, Function, FunctionId, Program, StmtKind};
use crate::limits::{MAX_STACK_BYTES, PROMISED_CALLS};

/// A thread's usual stack is 1 MiB or more, and the JVM uses part of it.
const ALWAYS_AVAILABLE: u64 = 256 << 10;
const MARGIN: u64 = 1 << 20;

/// A stack of up to this size is simply asked for, and a recursion that never ends may fill it.
pub const MODEST_BYTES: u64 = 512 << 20;

pub struct StackNeed {
    /// `None` if a thread's usual stack is enough.
    pub bytes: Option<u64>,
    pub may_overflow: bool,
    /// The functions whose calls are to be counted; see `runtime/depth.j`.
    pub counted: FxHashSet<FunctionId>,
}

/// `slots` has the number that each function's method uses.
pub fn need(program: &Program, graph: &CallGraph, slots: &[usize]) -> StackNeed {
    let interpreted = program.functions.iter().zip(slots).map(interpreted_frame_bytes);
    let frames: Vec<u64> = interpreted
        .zip(compiled_frame_bytes(program, graph, slots))
        .map(|(a, b)| a.max(b))
        .collect();
    let mut deepest = vec![0; frames.len()];
    let mut per_level = 0;
    for component in graph.components() {
        if graph.is_recursive(&component) {
            let mut calls = Calls {
                program,
                graph,
                recursion: &component,
                frames: &frames,
                known: FxHashMap::default(),
            };
            let per_call = component.iter().map(|id| calls.bytes(*id)).max().unwrap_or(0);
            per_level = per_level.max(per_call);
        }
        // Any member may be the last on the stack, so each may call what any other does.
        let callees = component.iter().flat_map(|id| graph.callees(*id));
        let below = callees.map(|callee| deepest[callee.index()]).max().unwrap_or(0);
        component.iter().for_each(|id| deepest[id.index()] = frames[id.index()] + below);
    }
    let bytes = deepest[FunctionId::MAIN.index()] + per_level * PROMISED_CALLS;
    let is_counted = |id: &FunctionId| bytes > MODEST_BYTES && is_a_level(program.function(*id));
    StackNeed {
        counted: graph.recursive_functions().filter(is_counted).collect(),
        bytes: (bytes > ALWAYS_AVAILABLE).then(|| (bytes + MARGIN).min(MAX_STACK_BYTES)),
        may_overflow: per_level > 0,
    }
}

/// Whether a frame of the function counts as depth. Every level of a recursion has one that does.
fn is_a_level(function: &Function) -> bool {
    !function.synthetic && !function.is_relay
}

/// Makes the method tell `runtime/depth.j` when it starts and when it returns.
pub fn count_calls(method: &mut Method) {
    let code = std::mem::replace(&mut method.code, vec![call_own("$enter", "()V")]);
    for instruction in code {
        method.code.extend((instruction == Op::Ireturn.into()).then(|| call_own("$leave", "()V")));
        method.code.push(instruction);
    }
}

/// An estimate from above of a frame of each function once HotSpot has compiled it.
///
/// That may be far larger than the interpreter's. C1 never reuses the slot of a spilled value, and C2
/// keeps a value across a call if it is computed both before and after. So the frame grows with the
/// code, and with the code that is inlined. Frames that were measured on Java 17 took up to about
/// half of this estimate.
fn compiled_frame_bytes(program: &Program, graph: &CallGraph, slots: &[usize]) -> Vec<u64> {
    const FIXED: u64 = 128;
    const PER_SLOT: u64 = 4;
    const PER_OPERATION: u64 = 3;
    const PER_CALL: u64 = 8;
    /// HotSpot inlines only small methods.
    const MAX_INLINED: u64 = 96;

    let mut for_code = vec![0; program.functions.len()];
    for component in graph.components() {
        let of_function = |id: &FunctionId| {
            let mut bytes = 0;
            each_stmt(&program.function(*id).body, &mut |stmt| {
                bytes += match stmt.kind {
                    StmtKind::Store(..) => PER_OPERATION,
                    StmtKind::WriteNumber { .. }
                    | StmtKind::WriteText(_)
                    | StmtKind::PutChar(_) => 2 * PER_CALL,
                    _ => 0,
                };
                stmt.each_node(|node| {
                    bytes += match node {
                        Expr::Const(_) | Expr::Var(_) => 0,
                        Expr::Call(callee, _) => {
                            PER_CALL + MAX_INLINED.min(for_code[callee.index()])
                        }
                        Expr::New(..) | Expr::GetChar | Expr::ReadNumber => 2 * PER_CALL,
                        _ => PER_OPERATION,
                    }
                });
            });
            bytes
        };
        // A level of the recursion that is inlined brings the room that is kept for it along.
        let sizes: Vec<u64> = component.iter().map(of_function).collect();
        component.iter().zip(sizes).for_each(|(id, bytes)| for_code[id.index()] = bytes);
    }
    for_code
        .into_iter()
        .zip(slots)
        .map(|(bytes, slots)| FIXED + PER_SLOT * *slots as u64 + bytes)
        .collect()
}

/// An upper bound for a frame of HotSpot's interpreter.
fn interpreted_frame_bytes((function, slots): (&Function, &usize)) -> u64 {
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
    /// The functions that can reach each other, in order.
    recursion: &'a [FunctionId],
    frames: &'a [u64],
    known: FxHashMap<FunctionId, u64>,
}

impl Calls<'_> {
    /// One call in the source: the function's frame and those of its parts that lead to the next.
    fn bytes(&mut self, id: FunctionId) -> u64 {
        if let Some(bytes) = self.known.get(&id) {
            return *bytes;
        }
        // A function that the compiler has made may call itself.
        self.known.insert(id, 0);
        let (program, graph) = (self.program, self.graph);
        let recursion = self.recursion;
        let is_part = |id: &FunctionId| {
            !is_a_level(program.function(*id)) && recursion.binary_search(id).is_ok()
        };
        let parts = graph.callees(id).filter(is_part);
        let bytes = self.frames[id.index()] + parts.map(|part| self.bytes(part)).max().unwrap_or(0);
        self.known.insert(id, bytes);
        bytes
    }
}
