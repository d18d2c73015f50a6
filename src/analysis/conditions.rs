//! What the outcome of a test shows.

use super::aliasing::Places;
use super::facts::Facts;
use super::place::Place;
use super::range::Range;
use crate::ir::{BinaryOp, Check, Expr, UnaryOp};

impl Facts {
    /// Adds to the facts that hold after `condition` is evaluated what its outcome shows.
    pub fn assuming(mut self, places: &Places, condition: &Expr, truth: bool) -> Self {
        // A call may have changed the cells that the condition read before it.
        if !places.changes_arrays(condition) {
            self.assume(places, condition, truth);
        }
        self
    }

    fn assume(&mut self, places: &Places, condition: &Expr, truth: bool) {
        match (condition, condition.as_binary()) {
            (Expr::Unary(UnaryOp::Not, operand), _) => self.assume(places, operand, !truth),
            (_, Some((op @ (BinaryOp::And | BinaryOp::Or), left, right))) => {
                if truth == (op == BinaryOp::And) {
                    self.assume(places, left, truth);
                    self.assume(places, right, truth);
                }
            }
            (_, Some((op, left, right))) if op.is_comparison() => {
                let op = if truth { op } else { op.negated().unwrap_or(op) };
                self.assume_comparison(places, op, left, right);
                self.assume_comparison(places, op.swapped().unwrap_or(op), right, left);
            }
            _ => {
                let op = if truth { BinaryOp::Ne } else { BinaryOp::Eq };
                self.assume_comparison(places, op, condition, &Expr::Const(0));
            }
        }
    }

    /// Narrows `left`, if it is a place, given that `left op right`.
    fn assume_comparison(&mut self, places: &Places, op: BinaryOp, left: &Expr, right: &Expr) {
        if let (
            BinaryOp::Eq,
            Some((BinaryOp::BitAnd, Expr::Var(var), Expr::Const(mask))),
            Some(0),
        ) = (op, left.as_binary(), right.as_const())
        {
            let place = Place::Var(*var);
            return self.refine(place, self.value(places, place).without_bits(*mask));
        }
        let Some(place) = places.place(left) else { return };
        let bound = self.range_of(places, right);
        let Some(range) = self.range_of(places, left).satisfying(op, bound) else { return };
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
    fn range_of(&self, places: &Places, expr: &Expr) -> Range {
        match expr {
            Expr::Const(value) => Range::exactly(*value),
            Expr::Var(var) => self.value(places, Place::Var(*var)),
            Expr::Element(element) => self.element_value(places, element),
            Expr::Length(array) => match **array {
                Expr::Var(array) => self.length(array),
                _ => Range::NATURAL,
            },
            Expr::Binary(op, operands) => {
                let [left, right] =
                    operands.each_ref().map(|operand| self.range_of(places, operand));
                Range::binary(*op, left, right)
            }
            _ => Range::ANY,
        }
    }
}
