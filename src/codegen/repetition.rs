//! Which functions may run more than once in a run of the program. Only those, and loops, can
//! become hot enough for HotSpot to compile.

use crate::ir::{Block, Expr, FunctionId, Program, StmtKind};

pub struct Repetition(Vec<bool>);

impl Repetition {
    /// A function runs at most once if it has one call, outside any loop, in such a function.
    pub fn new(program: &Program) -> Self {
        let mut calls = vec![Vec::new(); program.functions.len()];
        for (function, calls) in program.functions.iter().zip(&mut calls) {
            find_calls(&function.body, false, calls);
        }
        let mut call_counts = vec![0; calls.len()];
        calls.iter().flatten().for_each(|call| call_counts[call.callee.index()] += 1);

        let mut repeats = vec![true; calls.len()];
        let mut run_once = vec![FunctionId::MAIN];
        while let Some(id) = run_once.pop() {
            repeats[id.index()] = false;
            let is_single = |call: &&Call| !call.in_loop && call_counts[call.callee.index()] == 1;
            run_once.extend(calls[id.index()].iter().filter(is_single).map(|call| call.callee));
        }
        Self(repeats)
    }

    pub fn repeats(&self, function: FunctionId) -> bool {
        self.0[function.index()]
    }
}

#[derive(Clone)]
struct Call {
    callee: FunctionId,
    in_loop: bool,
}

fn find_calls(block: &Block, in_loop: bool, calls: &mut Vec<Call>) {
    for stmt in block {
        let in_loop = in_loop || matches!(stmt.kind, StmtKind::While { .. });
        stmt.each_node(|node| {
            if let Expr::Call(callee, _) = *node {
                calls.push(Call { callee, in_loop });
            }
        });
        stmt.each_block(|inner| find_calls(inner, in_loop, calls));
    }
}
