//! Expressions that are small enough to become IR node for node.

use super::builder::Lowerer;
use crate::ir::{BinaryOp, Expr};
use crate::options::Assoc;
use crate::syntax::ast::{self, Builtin};

impl Lowerer<'_> {
    /// The IR for an expression that fits.
    pub fn whole(&self, expr: &ast::Expr) -> Expr {
        match expr {
            ast::Expr::Number(value) => Expr::Const(*value),
            ast::Expr::Variable(name) => match self.scope.variable(*name) {
                Some((variable, _)) => Expr::Var(variable),
                None => Expr::Const(self.constant(expr)),
            },
            ast::Expr::Element(place) => self.whole_place(place),
            ast::Expr::Call(call) => {
                self.call(call, call.args.iter().map(|(arg, _)| self.whole(arg)).collect())
            }
            ast::Expr::Unary(op, operand) => Expr::unary(*op, self.whole(operand)),
            ast::Expr::Chain(chain) if chain.assoc == Assoc::Right => {
                self.grouped_right(&chain.first, &chain.rest)
            }
            ast::Expr::Chain(chain) => {
                let join = |left, (op, right): &(_, _)| Expr::binary(*op, left, self.whole(right));
                chain.rest.iter().fold(self.whole(&chain.first), join)
            }
            ast::Expr::Choice(choice) => {
                let join = |otherwise, (condition, value): &(_, _)| {
                    Expr::choice(self.whole(condition), self.whole(value), otherwise)
                };
                choice.arms.iter().rfold(self.whole(&choice.otherwise), join)
            }
        }
    }

    /// The value of a constant or of a case.
    pub fn constant(&self, expr: &ast::Expr) -> i32 {
        self.scopes.constants.evaluate(expr).expect("validated to be constant")
    }

    fn grouped_right(&self, first: &ast::Expr, rest: &[(BinaryOp, ast::Expr)]) -> Expr {
        match rest {
            [] => self.whole(first),
            [(op, second), rest @ ..] => {
                Expr::binary(*op, self.whole(first), self.grouped_right(second, rest))
            }
        }
    }

    pub fn whole_place(&self, place: &ast::Place) -> Expr {
        let index = |array, index| Expr::element(array, self.whole(index), self.check);
        place.indices.iter().fold(Expr::Var(self.variable(place.name)), index)
    }

    pub fn call(&self, call: &ast::Call, mut args: Vec<Expr>) -> Expr {
        match call.builtin {
            None => Expr::Call(
                self.scopes.function(call.name).expect("validated to exist"),
                args.into(),
            ),
            Some(Builtin::Len) => Expr::Length(Box::new(args.remove(0))),
            Some(Builtin::GetChar) => Expr::GetChar,
            Some(Builtin::PutChar) => unreachable!("validated to be a statement"),
        }
    }
}
