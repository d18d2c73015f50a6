//! What must hold once each function is to become one method.

use petgraph::algo::toposort;
use petgraph::graph::DiGraph;

use super::types::{Flaw, require};
use crate::ir::walk::{any_stmt, each_stmt};
use crate::ir::{Check, Expr, Function, Program, StmtKind};

const MAX_PARAMS: usize = 255;

pub fn method(function: &Function) -> Result<(), Flaw> {
    require(function.param_count <= MAX_PARAMS, "too many parameters")?;
    let mut is_lenient = false;
    each_stmt(&function.body, &mut |stmt| {
        stmt.each_element(|element| is_lenient |= element.check == Check::Lenient);
    });
    require(!is_lenient, "an element is still lenient")?;
    // A byte of UTF-8 takes at most two in the constant pool.
    let is_too_long = |text: &str| 2 * text.len() > u16::MAX.into();
    let has_long_text = any_stmt(
        &function.body,
        |stmt| matches!(&stmt.kind, StmtKind::WriteText(text) if is_too_long(text)),
    );
    require(!has_long_text, "a text is too long for one constant")
}

/// Every call takes stack on the JVM, so tail calls must not be able to go round.
pub fn tail_calls(program: &Program) -> Result<(), Flaw> {
    fn each_tail_call(value: &Expr, found: &mut impl FnMut(u32)) {
        match value {
            Expr::Call(callee, _) => found(callee.0),
            Expr::Choice(parts) => parts[1..].iter().for_each(|it| each_tail_call(it, found)),
            _ => {}
        }
    }
    let mut calls = Vec::new();
    for (caller, function) in (0..).zip(&program.functions) {
        each_stmt(&function.body, &mut |stmt| {
            if let StmtKind::Return(value) = &stmt.kind {
                each_tail_call(value, &mut |callee| calls.push((caller, callee)));
            }
        });
    }
    let graph = DiGraph::<(), ()>::from_edges(calls);
    require(toposort(&graph, None).is_ok(), "a cycle of tail calls is left")
}
