//! Unrolls scan loops, `while a[p] != 0 do p += step`.
//!
//! HotSpot unrolls only counted loops, and polls for a safepoint on each pass of any other.

use super::place::{Cell, Place, Places};
use crate::ir::walk::rewrite_stmts;
use crate::ir::{BinaryOp, Block, Expr, Function, Stmt, StmtKind};

const COPIES: i32 = 4;
const MAX_STEP: u32 = 1 << 16;

pub fn unroll(function: &mut Function) {
    let places = Places::new(function);
    let mut body = std::mem::take(&mut function.body);
    rewrite_stmts(&mut body, &mut |stmt, out| {
        out.push(match as_scan(&places, &stmt) {
            Some(_) => unrolled(function, stmt),
            None => stmt,
        });
    });
    function.body = body;
}

/// The cell tested and the step.
fn as_scan(places: &Places, stmt: &Stmt) -> Option<(Cell, i32)> {
    let StmtKind::While { condition, body } = &stmt.kind else { return None };
    let (Place::Cell(cell), [only]) = (places.place(condition)?, &body[..]) else { return None };
    let (pointer, step) = only.kind.as_advance()?;
    (cell.base == Some(pointer) && step.unsigned_abs() <= MAX_STEP).then_some((cell, step))
}

fn unrolled(function: &mut Function, stmt: Stmt) -> Stmt {
    let StmtKind::While { condition, body: step } = stmt.kind else { return stmt };
    let line = stmt.line;
    let found = function.add_label();
    let mut body = Block::new();
    for _ in 1..COPIES {
        body.extend(step.iter().cloned());
        let is_zero = Expr::binary(BinaryOp::Eq, condition.clone(), Expr::Const(0));
        body.push(StmtKind::when(is_zero, vec![StmtKind::Exit(found).at(line)]).at(line));
    }
    body.extend(step);
    StmtKind::Labelled(found, vec![StmtKind::While { condition, body }.at(line)]).at(line)
}
