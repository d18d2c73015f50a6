//! Simplifies expressions under what is known, and learns from evaluating them.

use super::identities;
use crate::analysis::{Aliases, Facts, Place, Range};
use crate::ir::{BinaryOp, Element, Expr};

pub struct Evaluator<'a> {
    pub aliases: &'a Aliases,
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
            Expr::Var(var) if self.aliases.type_of(*var).is_array() => Range::ANY,
            Expr::Var(var) => facts.value(self.aliases, Place::Var(*var)),
            Expr::Element(element) => {
                let index = self.simplify_operands(element, facts);
                facts.check_index(element, index);
                facts.element_value(self.aliases, element)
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
                let aliases = self.aliases;
                aliases.each_changed_array(expr, |array| facts.forget_contents(aliases, array));
                Range::ANY
            }
        }
    }

    /// Simplifies the array and the index. Returns the range of the index.
    pub fn simplify_operands(&self, element: &mut Element, facts: &mut Facts) -> Range {
        self.simplify(&mut element.array, facts);
        match element.index.as_var_plus() {
            Some((base, offset)) if self.moving[base.index()] => {
                if offset == 0 {
                    element.index = base.get();
                }
                let base = facts.value(self.aliases, Place::Var(base));
                Range::binary(BinaryOp::Add, base, Range::exactly(offset))
            }
            _ => self.simplify(&mut element.index, facts),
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
        let mut going_on = facts.clone().assuming(self.aliases, left, goes_on);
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
        let mut if_true = facts.clone().assuming(self.aliases, condition, true);
        *facts = std::mem::take(facts).assuming(self.aliases, condition, false);
        let range = self.simplify(then, &mut if_true).union(self.simplify(otherwise, facts));
        facts.join(&if_true);
        range
    }
}
