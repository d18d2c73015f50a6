//! Drops the functions that the top level never reaches.
//!
//! ```text
//! def f() { return g() }  def g() { return 1 }  def h() { return 2 }        def h() { return 2 }
//! write h()                                                                 write h()
//! ```
//!
//! A function runs only by being called by name, so one that no path in the call graph leads to
//! never runs.

use crate::analysis::CallGraph;
use crate::ir::walk::each_stmt_mut;
use crate::ir::{Expr, Function, FunctionId, Program};

pub fn remove(program: &mut Program) {
    if program.functions.len() == 1 {
        return;
    }
    let graph = CallGraph::new(program);
    let mut reached = vec![false; program.functions.len()];
    let mut pending = vec![FunctionId::MAIN];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reached[id.index()], true) {
            pending.extend(graph.callees(id));
        }
    }
    let mut new_ids = Vec::with_capacity(reached.len());
    let mut kept: Vec<Function> = Vec::new();
    for (function, reached) in program.functions.drain(..).zip(reached) {
        new_ids.push(FunctionId(kept.len() as u32));
        kept.extend(reached.then_some(function));
    }
    for function in &mut kept {
        each_stmt_mut(&mut function.body, &mut |stmt| {
            stmt.each_node_mut(|node| {
                if let Expr::Call(callee, _) = node {
                    *callee = new_ids[callee.index()];
                }
            });
        });
    }
    program.functions = kept;
}
