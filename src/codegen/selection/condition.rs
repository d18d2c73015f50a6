//! Conditions as jumping code: no 0 or 1 is made just to be tested.

use classfile::{Comparison, Condition, Instruction, Label, Op};

use super::Selector;
use crate::ir::{BinaryOp, Expr, UnaryOp, Width};

impl Selector<'_, '_> {
    /// Jumps to `target` if the condition's truth is `truth`, and otherwise falls through.
    pub(super) fn jump_if(&mut self, condition: &Expr, truth: bool, target: Label) {
        match condition {
            Expr::Const(value) if (*value != 0) == truth => self.emit(Instruction::Goto(target)),
            Expr::Const(_) => {}
            Expr::Unary(UnaryOp::Not, operand) => self.jump_if(operand, !truth, target),
            Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), operands) => {
                // The truth of the left operand that settles the whole.
                let settling = *op == BinaryOp::Or;
                let skip = self.new_label();
                self.jump_if(&operands[0], settling, if settling == truth { target } else { skip });
                self.jump_if(&operands[1], truth, target);
                self.place(skip);
            }
            _ => {
                let holds = self.operands_of_test(condition);
                self.emit(Instruction::If(if truth { holds } else { holds.inverse() }, target));
            }
        }
    }

    /// Pushes what the condition compares, and returns the test of it that means true.
    fn operands_of_test(&mut self, condition: &Expr) -> Condition {
        let parts = condition
            .as_binary()
            .and_then(|(op, left, right)| Some((comparison(op)?, left, right)));
        let Some((comparison, left, right)) = parts else {
            self.zero_or_not(condition);
            return Condition::Zero(Comparison::Ne);
        };
        let against_zero = match (comparison, right.as_const()) {
            _ if !self.optimising() => None,
            (Comparison::Eq | Comparison::Ne, Some(0)) => {
                self.zero_or_not(left);
                return Condition::Zero(comparison);
            }
            (_, Some(0)) => Some(comparison),
            (Comparison::Lt, Some(1)) => Some(Comparison::Le),
            (Comparison::Ge, Some(1)) => Some(Comparison::Gt),
            (Comparison::Gt, Some(-1)) => Some(Comparison::Ge),
            (Comparison::Le, Some(-1)) => Some(Comparison::Lt),
            _ => None,
        };
        self.value(left, Width::I32);
        against_zero.map(Condition::Zero).unwrap_or_else(|| {
            self.value(right, Width::I32);
            Condition::Ints(comparison)
        })
    }

    /// Pushes a number that is zero exactly when the expression is.
    fn zero_or_not(&mut self, expr: &Expr) {
        let width = self.type_of(expr).width;
        match expr {
            Expr::Element(_) => self.value(expr, width),
            Expr::Var(_) if width == Width::U8 => {
                self.value(expr, width);
                self.emit(Op::I2b);
            }
            _ => self.value(expr, Width::I32),
        }
    }
}

fn comparison(op: BinaryOp) -> Option<Comparison> {
    Some(match op {
        BinaryOp::Eq => Comparison::Eq,
        BinaryOp::Ne => Comparison::Ne,
        BinaryOp::Lt => Comparison::Lt,
        BinaryOp::Le => Comparison::Le,
        BinaryOp::Gt => Comparison::Gt,
        BinaryOp::Ge => Comparison::Ge,
        _ => return None,
    })
}
