//! Loops that walk along an array until they find a zero: `while a[p] != 0 do { ...; p += step }`.

use super::aliasing::Aliases;
use super::place::{Cell, Place};
use crate::ir::{BinaryOp, Expr, Stmt, StmtKind, Type, Var};

/// A loop that tests a cell, and ends each iteration by moving the cell's base.
#[derive(Clone, Copy)]
pub struct Stride {
    pub cell: Cell,
    pub pointer: Var,
    pub step: i32,
    /// Whether moving is all that it does.
    pub is_scan: bool,
    /// Whether it tests only some bits of the cell.
    pub is_masked: bool,
}

impl Stride {
    pub fn new(aliases: &Aliases, stmt: &Stmt) -> Option<Self> {
        let StmtKind::While { condition, body } = &stmt.kind else { return None };
        let (tested, is_masked) = match condition.as_binary() {
            Some((BinaryOp::BitAnd, tested, Expr::Const(_))) => (tested, true),
            _ => (condition, false),
        };
        let Place::Cell(cell) = aliases.place(tested)? else { return None };
        let (pointer, step) = body.last()?.kind.as_advance()?;
        let moves = cell.base == Some(pointer) && aliases.type_of(pointer) == Type::INT;
        moves.then_some(Self { cell, pointer, step, is_scan: body.len() == 1, is_masked })
    }
}
