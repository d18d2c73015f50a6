//! Upper bounds on the bytes of code that the IR becomes, at any level.
//!
//! They must cover whatever `codegen::lower` emits. They allow for the two-byte forms of loads
//! and stores but not for `wide`: a method with that many variables has had them spilled.

use crate::ir::{BinaryOp, Expr, Stmt, StmtKind, UnaryOp};
use crate::tuning::MAX_REPEATED_CONDITION;

/// What each key adds to a switch: a table is used only where it is at least half full.
pub const SWITCH_KEY: usize = 8;

const JUMP: usize = 3;
/// `sipush 255; iand`, after a narrow value is read.
const MASK: usize = 4;
/// Turning jumping code into 0 or 1.
const MATERIALISE: usize = JUMP + 3 + JUMP + 3;

pub fn of_block(block: &[Stmt]) -> usize {
    let mut total = 0;
    crate::ir::walk::each_stmt(block, &mut |stmt| total += own(stmt));
    total
}

/// The statement without the blocks inside it.
pub fn own(stmt: &Stmt) -> usize {
    let fixed = match &stmt.kind {
        StmtKind::If { condition, .. } => return test(condition) + JUMP,
        StmtKind::While { condition, .. } => {
            let test = test(condition);
            return test + JUMP + if test <= MAX_REPEATED_CONDITION { test } else { 0 };
        }
        StmtKind::Switch { arms, .. } => {
            20 + arms.iter().map(|arm| JUMP + SWITCH_KEY * arm.keys.len()).sum::<usize>()
        }
        StmtKind::Labelled(..) => 0,
        StmtKind::Store(..) | StmtKind::Eval(_) => 1,
        StmtKind::Assign(..) | StmtKind::PutChar(_) => 3,
        StmtKind::WriteText(_) | StmtKind::WriteNumber { .. } => 9,
        // Splitting may put an assignment before these.
        StmtKind::Exit(_) | StmtKind::Return(_) | StmtKind::Fail(_) => 8,
    };
    let mut total = fixed;
    stmt.each_expr(|expr| total += value(expr));
    total
}

/// The expression as a condition.
pub fn test(expr: &Expr) -> usize {
    match expr {
        Expr::Unary(UnaryOp::Not, operand) => test(operand),
        Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => operands.iter().map(test).sum(),
        Expr::Binary(op, operands) if op.is_comparison() => {
            operands.iter().map(value).sum::<usize>() + JUMP
        }
        _ => value(expr) + JUMP,
    }
}

fn value(expr: &Expr) -> usize {
    let mut total = match expr {
        Expr::Unary(UnaryOp::Not, _) => return test(expr) + MATERIALISE,
        Expr::Binary(op, _) if op.is_boolean() => return test(expr) + MATERIALISE,
        Expr::Choice(operands) => {
            return test(&operands[0]) + value(&operands[1]) + JUMP + value(&operands[2]);
        }
        Expr::Const(_) | Expr::GetChar | Expr::ReadNumber | Expr::Call(..) => 3,
        // A static field is never narrow; a narrow local takes `iload n` and a mask.
        Expr::Var(_) => 2 + MASK,
        Expr::Element(_) => 1 + MASK,
        Expr::New(..) | Expr::Unary(..) => 4,
        Expr::Length(_) | Expr::Binary(..) => 1,
    };
    expr.each_operand(|operand| total += value(operand));
    total
}
