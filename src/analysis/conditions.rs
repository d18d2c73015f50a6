//! What the outcome of a test shows.

use super::aliasing::Aliases;
use super::facts::Facts;
use super::place::Place;
use super::range::Range;
use crate::ir::{BinaryOp, Check, Expr, UnaryOp};

impl Facts {
    /// Adds to the facts that hold after `condition` is evaluated what its outcome shows.
    pub fn assuming(mut self, aliases: &Aliases, condition: &Expr, truth: bool) -> Self {
        // A call may have changed the cells that the condition read before it.
        if !aliases.changes_arrays(condition) {
            self.assume(aliases, condition, truth);
        }
        self
    }

    fn assume(&mut self, aliases: &Aliases, condition: &Expr, truth: bool) {
        match (condition, condition.as_binary()) {
            (Expr::Unary(UnaryOp::Not, operand), _) => self.assume(aliases, operand, !truth),
            (_, Some((op @ (BinaryOp::And | BinaryOp::Or), left, right))) => {
                if truth == (op == BinaryOp::And) {
                    self.assume(aliases, left, truth);
                    self.assume(aliases, right, truth);
                }
            }
            (_, Some((op, left, right))) if op.is_comparison() => {
                let op = if truth { op } else { op.negated().unwrap_or(op) };
                self.assume_comparison(aliases, op, left, right);
                self.assume_comparison(aliases, op.swapped().unwrap_or(op), right, left);
            }
            _ => {
                let op = if truth { BinaryOp::Ne } else { BinaryOp::Eq };
                self.assume_comparison(aliases, op, condition, &Expr::Const(0));
            }
        }
    }

    /// Narrows `left`, if it is a place, given that `left op right`.
    fn assume_comparison(&mut self, aliases: &Aliases, op: BinaryOp, left: &Expr, right: &Expr) {
        if let (
            BinaryOp::Eq,
            Some((BinaryOp::BitAnd, Expr::Var(var), Expr::Const(mask))),
            Some(0),
        ) = (op, left.as_binary(), right.as_const())
        {
            let place = Place::Var(*var);
            return self.refine(place, self.value(aliases, place).without_bits(*mask));
        }
        let Some(place) = aliases.place(left) else { return };
        let bound = self.range_of(aliases, right);
        let Some(range) = self.range_of(aliases, left).satisfying(op, bound) else { return };
        if let (Expr::Element(element), Place::Cell(cell)) = (left, place) {
            // A lenient read that gives more than 0 has found its cell.
            if element.check == Check::Lenient && range.truth() != Some(true) {
                return;
            }
            self.learn_inside(cell.array, &element.index);
        }
        self.refine(place, range);
        if let (Place::Var(var), BinaryOp::Lt | BinaryOp::Le) = (place, op) {
            self.learn_at_most(var, (op == BinaryOp::Lt).into(), right);
        }
    }

    /// The range of an expression that has been simplified already.
    fn range_of(&self, aliases: &Aliases, expr: &Expr) -> Range {
        match expr {
            Expr::Const(value) => Range::exactly(*value),
            Expr::Var(var) => self.value(aliases, Place::Var(*var)),
            Expr::Element(element) => self.element_value(aliases, element),
            Expr::Length(array) => match **array {
                Expr::Var(array) => self.length(array),
                _ => Range::NATURAL,
            },
            Expr::Binary(op, operands) => {
                let [left, right] =
                    operands.each_ref().map(|operand| self.range_of(aliases, operand));
                Range::binary(*op, left, right)
            }
            _ => Range::ANY,
        }
    }
}
