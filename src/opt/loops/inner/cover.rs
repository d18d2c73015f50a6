//! Chooses the accesses that the test before the loop covers.
//!
//! Any choice is legal, since a test that fails only leads to the original loop. But an access behind
//! `if j > 0` is out of range in some round by design, and covering it would make the test always fail.

use super::round::FastLoop;
use crate::analysis::Footprint;
use crate::ir::walk::{any_stmt, each_stmt_mut};
use crate::ir::{BinaryOp, Block, Check, Element, Expr, StmtKind, Var};

impl FastLoop<'_> {
    /// `original` is the footprint of the loop as the source has it.
    pub fn cover_accesses(&mut self, original: &Footprint<'_>) {
        let mut round = std::mem::take(&mut self.round);
        self.cover_block(&mut round, original, false);
        self.round = round;
        self.test.conditions().into_iter().for_each(|condition| self.preamble.require(condition));
    }

    /// `guarded` says whether a test of the counter decides if the block runs.
    fn cover_block(&mut self, block: &mut Block, whole: &Footprint<'_>, mut guarded: bool) {
        for stmt in block {
            stmt.each_expr_mut(|expr| self.cover_expr(expr, whole, guarded));
            let mut tests_counter = false;
            stmt.each_expr(|expr| tests_counter |= self.uses_counter_as_number(expr));
            match &mut stmt.kind {
                StmtKind::Store(element, _) => self.cover(element, whole, guarded),
                _ => {
                    stmt.each_block_mut(|it| self.cover_block(it, whole, guarded || tests_counter))
                }
            }
            guarded |=
                tests_counter && any_stmt(std::slice::from_ref(stmt), |it| it.kind.is_jump());
        }
    }

    fn cover_expr(&mut self, expr: &mut Expr, whole: &Footprint<'_>, mut guarded: bool) {
        let branches =
            matches!(expr, Expr::Choice(_) | Expr::Binary(BinaryOp::And | BinaryOp::Or, _));
        expr.each_operand_mut(|operand| {
            self.cover_expr(operand, whole, guarded);
            guarded |= branches && self.uses_counter_as_number(operand);
        });
        if let Expr::Element(element) = expr {
            self.cover(element, whole, guarded);
        }
    }

    fn cover(&mut self, element: &mut Element, whole: &Footprint<'_>, guarded: bool) {
        let was_lenient = element.check == Check::Lenient;
        if !was_lenient {
            element.check = Check::Trap;
        }
        if !guarded || !element.index.mentions(self.sweep.counter) || self.test.implies(element) {
            self.test.cover(self.places, whole, element);
        }
        self.gains |= was_lenient && element.check == Check::Proven;
    }

    fn uses_counter_as_number(&self, expr: &Expr) -> bool {
        let mut uses = *expr == self.sweep.counter.get();
        if !matches!(expr, Expr::Element(_)) {
            expr.each_operand(|operand| uses |= self.uses_counter_as_number(operand));
        }
        uses
    }

    /// Loads each covered row once, before the loop. The loop stores to no row.
    pub fn hoist_rows(&mut self, exact_errors: bool) {
        let (counter, line) = (self.sweep.counter, self.preamble.line);
        let mut rows: Vec<(Expr, Var)> = Vec::new();
        let mut round = std::mem::take(&mut self.round);
        each_stmt_mut(&mut round, &mut |stmt| {
            stmt.each_element_mut(|element| {
                let Expr::Element(row) = &element.array else { return };
                // A row is part of the name of the cell in it, whose check may fail.
                let must_keep_name =
                    exact_errors && (element.check == Check::Trap || self.places.rank(element) > 0);
                if row.check != Check::Proven || element.array.mentions(counter) || must_keep_name {
                    return;
                }
                let known = rows.iter().find(|(own, _)| *own == element.array).map(|it| it.1);
                let local = known.unwrap_or_else(|| {
                    let local = self.local_for("row", row);
                    rows.push((element.array.clone(), local));
                    local
                });
                element.array = local.get();
            });
        });
        self.round = round;
        self.gains |= !rows.is_empty();
        self.before.extend(rows.into_iter().map(|(row, local)| local.set(row).at(line)));
    }
}
