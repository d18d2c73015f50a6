//! Simplifies expressions under what is known, and learns from evaluating and testing them.

use super::facts::Facts;
use super::identities;
use super::range::Range;
use super::writes::passes_array;
use crate::ir::{BinaryOp, Check, Element, Expr, UnaryOp};
use crate::opt::place::{Place, Places};

pub struct Evaluator<'a> {
    pub places: &'a Places,
    /// The variables that move. In an index they stay even where their value is known, so that
    /// a cell has one name throughout and equal code stays equal.
    pub moving: Vec<bool>,
}

impl Evaluator<'_> {
    /// Simplifies the expression and returns its range. `facts` then hold after its evaluation.
    pub fn simplify(&self, expr: &mut Expr, facts: &mut Facts) -> Range {
        let range = self.simplify_node(expr, facts);
        if let Some(value) = range.constant()
            && expr.is_removable()
        {
            *expr = Expr::Const(value);
        }
        // An identity such as `x ^ x` may have found a constant that the ranges did not.
        expr.as_const().map_or(range, Range::exactly)
    }

    /// As [`Evaluator::simplify`], where only the truth matters. Returns that, if it is known.
    pub fn simplify_condition(&self, condition: &mut Expr, facts: &mut Facts) -> Option<bool> {
        let truth = self.simplify(condition, facts).truth();
        *condition = match truth {
            Some(truth) if condition.is_removable() => Expr::Const(truth.into()),
            _ => identities::as_condition(condition.take()),
        };
        truth
    }

    fn simplify_node(&self, expr: &mut Expr, facts: &mut Facts) -> Range {
        match expr {
            Expr::Const(value) => Range::exactly(*value),
            Expr::Var(var) if self.places.type_of(*var).is_array() => Range::ANY,
            Expr::Var(var) => facts.value(self.places, Place::Var(*var)),
            Expr::Element(element) => {
                let index = self.simplify_operands(element, facts);
                self.check_index(element, index, facts);
                self.element_value(element, facts)
            }
            Expr::Length(array) => {
                self.simplify(array, facts);
                if let Expr::Var(array) = **array { facts.length(array) } else { Range::NATURAL }
            }
            Expr::Unary(op, operand) => {
                let range = Range::unary(*op, self.simplify(operand, facts));
                *expr = identities::unary(*op, operand.take());
                range
            }
            Expr::Binary(BinaryOp::And | BinaryOp::Or, _) => self.simplify_logic(expr, facts),
            Expr::Binary(op, operands) => {
                let ranges = operands.each_mut().map(|operand| self.simplify(operand, facts));
                let range = Range::binary(*op, ranges[0], ranges[1]);
                // The common case, `p + 1`, needs no new box.
                if *op != BinaryOp::Add
                    || !matches!(**operands, [Expr::Var(_), Expr::Const(c)] if c != 0)
                {
                    *expr = identities::binary(*op, operands.each_mut().map(Expr::take), ranges);
                }
                range
            }
            Expr::Choice(_) => self.simplify_choice(expr, facts),
            Expr::GetChar => Range::wrapping(-1, 255),
            Expr::New(..) | Expr::Call(..) | Expr::ReadNumber => {
                expr.each_operand_mut(|operand| _ = self.simplify(operand, facts));
                if passes_array(self.places, expr) {
                    facts.forget_contents(|_| true);
                }
                Range::ANY
            }
        }
    }

    /// Simplifies the array and the index. Returns the range of the index.
    pub fn simplify_operands(&self, element: &mut Element, facts: &mut Facts) -> Range {
        self.simplify(&mut element.array, facts);
        match element.index.as_var_plus() {
            Some((base, offset)) if self.moving[base.index()] => {
                let base = facts.value(self.places, Place::Var(base));
                Range::binary(BinaryOp::Add, base, Range::exactly(offset))
            }
            _ => self.simplify(&mut element.index, facts),
        }
    }

    /// Marks an access that cannot fail, and learns from one that can.
    pub fn check_index(&self, element: &mut Element, index: Range, facts: &mut Facts) {
        let Expr::Var(array) = element.array else { return };
        if facts.is_inside(array, &element.index, index) {
            element.check = Check::Proven;
        } else if element.check != Check::Lenient {
            element.check = Check::Trap;
            facts.learn_inside(array, &element.index);
        }
    }

    fn element_value(&self, element: &Element, facts: &Facts) -> Range {
        match (self.places.cell(element), &element.array) {
            (Some(cell), _) if element.check != Check::Lenient => {
                facts.value(self.places, Place::Cell(cell))
            }
            (_, Expr::Var(array)) => Range::of_width(self.places.type_of(*array).width),
            _ => Range::ANY,
        }
    }

    fn simplify_logic(&self, expr: &mut Expr, facts: &mut Facts) -> Range {
        let Expr::Binary(op, operands) = expr else { return Range::BOOLEAN };
        let [left, right] = &mut **operands;
        // The truth of the left operand that makes the right one count.
        let goes_on = *op == BinaryOp::And;
        let decided = Range::exactly((!goes_on).into());
        if self.simplify_condition(left, facts) == Some(!goes_on) {
            *expr = identities::as_boolean(left.take());
            return decided;
        }
        let mut going_on = self.assuming(left, goes_on, facts.clone());
        let right_truth = self.simplify_condition(right, &mut going_on);
        facts.join(&going_on);
        if left.as_const().is_some() {
            *expr = identities::as_boolean(right.take());
            return right_truth.map_or(Range::BOOLEAN, |truth| Range::exactly(truth.into()));
        }
        if right.as_const() == Some(goes_on.into()) {
            *expr = identities::as_boolean(left.take());
        }
        if right_truth == Some(!goes_on) { decided } else { Range::BOOLEAN }
    }

    fn simplify_choice(&self, expr: &mut Expr, facts: &mut Facts) -> Range {
        let Expr::Choice(operands) = expr else { return Range::ANY };
        let [condition, then, otherwise] = &mut **operands;
        self.simplify_condition(condition, facts);
        if let Some(value) = condition.as_const() {
            *expr = if value != 0 { then.take() } else { otherwise.take() };
            return self.simplify(expr, facts);
        }
        let mut if_true = self.assuming(condition, true, facts.clone());
        *facts = self.assuming(condition, false, std::mem::take(facts));
        let range = self.simplify(then, &mut if_true).union(self.simplify(otherwise, facts));
        facts.join(&if_true);
        range
    }

    /// Adds to `facts`, which hold after `condition` is evaluated, what its outcome shows.
    pub fn assuming(&self, condition: &Expr, truth: bool, mut facts: Facts) -> Facts {
        // A call may have changed the cells that the condition read before it.
        if !condition.any_node(|node| passes_array(self.places, node)) {
            self.assume(condition, truth, &mut facts);
        }
        facts
    }

    fn assume(&self, condition: &Expr, truth: bool, facts: &mut Facts) {
        match (condition, condition.as_binary()) {
            (Expr::Unary(UnaryOp::Not, operand), _) => self.assume(operand, !truth, facts),
            (_, Some((op @ (BinaryOp::And | BinaryOp::Or), left, right))) => {
                if truth == (op == BinaryOp::And) {
                    self.assume(left, truth, facts);
                    self.assume(right, truth, facts);
                }
            }
            (_, Some((op, left, right))) if op.is_comparison() => {
                let op = if truth { op } else { op.negated().unwrap_or(op) };
                self.assume_comparison(op, left, right, facts);
                self.assume_comparison(op.swapped().unwrap_or(op), right, left, facts);
            }
            _ => {
                let op = if truth { BinaryOp::Ne } else { BinaryOp::Eq };
                self.assume_comparison(op, condition, &Expr::Const(0), facts);
            }
        }
    }

    /// Narrows `left`, if it is a place, given that `left op right`.
    fn assume_comparison(&self, op: BinaryOp, left: &Expr, right: &Expr, facts: &mut Facts) {
        if let (
            BinaryOp::Eq,
            Some((BinaryOp::BitAnd, Expr::Var(var), Expr::Const(mask))),
            Some(0),
        ) = (op, left.as_binary(), right.as_const())
        {
            let place = Place::Var(*var);
            return facts.refine(place, facts.value(self.places, place).without_bits(*mask));
        }
        let Some(place) = self.places.place(left) else { return };
        let bound = self.range_of(right, facts);
        let Some(range) = self.range_of(left, facts).satisfying(op, bound) else { return };
        if let (Expr::Element(element), Place::Cell(cell)) = (left, place) {
            // A lenient read that gives more than 0 has found its cell.
            if element.check == Check::Lenient && range.truth() != Some(true) {
                return;
            }
            facts.learn_inside(cell.array, &element.index);
        }
        facts.refine(place, range);
        if let (Place::Var(var), BinaryOp::Lt | BinaryOp::Le) = (place, op) {
            facts.learn_at_most(var, (op == BinaryOp::Lt).into(), right);
        }
    }

    /// The range of an expression that has been simplified already.
    fn range_of(&self, expr: &Expr, facts: &Facts) -> Range {
        match expr {
            Expr::Const(value) => Range::exactly(*value),
            Expr::Var(var) => facts.value(self.places, Place::Var(*var)),
            Expr::Element(element) => self.element_value(element, facts),
            Expr::Length(array) => match **array {
                Expr::Var(array) => facts.length(array),
                _ => Range::NATURAL,
            },
            Expr::Binary(op, operands) => {
                let [left, right] =
                    operands.each_ref().map(|operand| self.range_of(operand, facts));
                Range::binary(*op, left, right)
            }
            _ => Range::ANY,
        }
    }
}
