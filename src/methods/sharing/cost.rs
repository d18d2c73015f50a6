//! The likely bytes of code at `-Os`. Unlike `size`, these are best guesses, not bounds.

use crate::ir::walk::each_stmt;
use crate::ir::{BinaryOp, Expr, Function, Stmt, StmtKind};

/// A method's entries in the constant pool, its header and its `Code` attribute.
pub const METHOD: i64 = 39;
/// The header of a `StackMapTable`, which a method with jumps needs.
pub const FRAME_TABLE: i64 = 8;
pub const CALL: i64 = 3;
/// A jump and the frame at its target.
const JUMP: i64 = 4;

pub fn constant(value: i32) -> i64 {
    match value {
        -1..=5 => 1,
        -128..=127 => 2,
        _ => 3,
    }
}

/// The statement with all that is inside it.
pub fn statement(function: &Function, stmt: &Stmt) -> i64 {
    let mut total = 0;
    each_stmt(std::slice::from_ref(stmt), &mut |stmt| total += own(function, stmt));
    total
}

fn own(function: &Function, stmt: &Stmt) -> i64 {
    let mut total = match &stmt.kind {
        _ if stmt.kind.as_advance().is_some() => return 3,
        StmtKind::Store(element, value) => match value.as_binary() {
            // One `dup2` stands for the second address.
            Some((_, Expr::Element(old), _)) if old.is_same_as(element) => {
                2 - expression(function, &old.array) - expression(function, &old.index)
            }
            _ => 1,
        },
        StmtKind::Eval(Expr::Call(..)) => 0,
        StmtKind::If { otherwise, .. } if otherwise.is_empty() => JUMP,
        StmtKind::If { .. } | StmtKind::While { .. } => 2 * JUMP,
        StmtKind::Switch { arms, .. } => 12 + 2 * JUMP * arms.len() as i64,
        StmtKind::PutChar(_) | StmtKind::WriteNumber { .. } => CALL,
        StmtKind::WriteText(_) => 2 + CALL,
        _ => 1,
    };
    stmt.each_expr(|expr| total += expression(function, expr));
    total
}

fn expression(function: &Function, expr: &Expr) -> i64 {
    let mut total = 0;
    expr.each_node(&mut |node| {
        total += match node {
            Expr::Const(value) => constant(*value),
            Expr::Var(var) if function.variable(*var).field.is_some() => 3,
            Expr::Binary(op, _) if op.is_comparison() => 0,
            Expr::Binary(BinaryOp::And | BinaryOp::Or, _) => JUMP,
            Expr::Choice(_) => 2 * JUMP,
            _ if node.is_action() => CALL,
            _ => 1,
        }
    });
    total
}
