//! Masks the loads from narrow cells that are kept as integers.
//!
//! Only the low bits of such a cell count. A sum that goes back into one needs no mask at all,
//! which keeps the path from a store to the next store short. Masking the stores instead was up to
//! 17% slower on four programs, and `i2b` in place of the mask 10% to 15%.

use crate::ir::{BinaryOp, Expr, Stmt, StmtKind, Type, UnaryOp, Var, Width};

/// Masks the statement's own loads. `declared` has each variable's type before any is widened.
pub fn add(stmt: &mut Stmt, declared: &[Type], is_widened: &dyn Fn(Var) -> bool) {
    let masker = Masker { declared, is_widened };
    match &mut stmt.kind {
        StmtKind::Store(element, value) => {
            masker.mask(&mut element.array, Width::I32);
            masker.mask(&mut element.index, Width::I32);
            let array = element.array.root();
            masker.mask(value, array.map_or(Width::I32, |array| declared[array.index()].width));
        }
        StmtKind::Assign(var, value) => masker.mask(value, declared[var.index()].width),
        StmtKind::PutChar(value) | StmtKind::Eval(value) => masker.mask(value, Width::U8),
        _ => stmt.each_expr_mut(|expr| masker.mask(expr, Width::I32)),
    }
}

struct Masker<'a> {
    declared: &'a [Type],
    is_widened: &'a dyn Fn(Var) -> bool,
}

impl Masker<'_> {
    /// Keeps the expression right in as many low bits as `needed` has.
    fn mask(&self, expr: &mut Expr, needed: Width) {
        let of_operands = match expr {
            Expr::Const(value) => return *value = needed.nearest_zero(*value),
            Expr::Binary(op, _) if op.keeps_low_bits() => needed,
            Expr::Unary(UnaryOp::Negate | UnaryOp::Complement, _) => needed,
            _ => Width::I32,
        };
        expr.each_operand_mut(|operand| self.mask(operand, of_operands));
        if let Expr::Element(element) = expr
            && let Some(array) = element.array.root().filter(|array| (self.is_widened)(*array))
            && let Type { width, rank } = self.declared[array.index()]
            && usize::from(rank) == expr.subscript_count()
            && width < needed
        {
            *expr = Expr::binary(BinaryOp::BitAnd, expr.take(), Expr::Const(width.mask()));
        }
    }
}
