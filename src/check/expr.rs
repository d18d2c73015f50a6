//! Expressions and assignments to IR, node for node wherever they are small enough.

use super::lower::Lowerer;
use crate::ir::{BinaryOp, Expr, StmtKind, Type, Var};
use crate::options::Assoc;
use crate::syntax::ast::{self, Builtin};

impl Lowerer<'_> {
    pub fn variable(&self, name: ast::Name) -> Var {
        self.scope.variable(name).expect("validated to be set").0
    }

    pub fn type_of(&self, place: &ast::Place) -> Type {
        let ty = self.function.type_of(self.variable(place.name));
        Type { rank: ty.rank - place.indices.len() as u8, ..ty }
    }

    /// The IR for an expression of any size, after emitting what must run before it.
    pub fn value(&mut self, expr: &ast::Expr) -> Expr {
        if fits(expr, self.max_nodes) { self.whole(expr) } else { self.cut(expr) }
    }

    /// As [`Self::value`], but with at most `room` nodes, to be part of a larger expression.
    pub fn operand(&mut self, expr: &ast::Expr, room: usize) -> Expr {
        if fits(expr, room) { self.whole(expr) } else { self.atom(expr) }
    }

    /// The operands of a call or of a `new`.
    pub fn operands<'e>(&mut self, all: impl Iterator<Item = &'e ast::Expr> + Clone) -> Vec<Expr> {
        if all.clone().try_fold(self.max_nodes - 1, room_after).is_some() {
            all.map(|operand| self.whole(operand)).collect()
        } else {
            all.map(|operand| self.atom(operand)).collect()
        }
    }

    /// The IR for an expression that fits.
    pub fn whole(&self, expr: &ast::Expr) -> Expr {
        match expr {
            ast::Expr::Number(value) => Expr::Const(*value),
            ast::Expr::Variable(name) => Expr::Var(self.variable(*name)),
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

    fn grouped_right(&self, first: &ast::Expr, rest: &[(BinaryOp, ast::Expr)]) -> Expr {
        match rest {
            [] => self.whole(first),
            [(op, second), rest @ ..] => {
                Expr::binary(*op, self.whole(first), self.grouped_right(second, rest))
            }
        }
    }

    fn whole_place(&self, place: &ast::Place) -> Expr {
        let index = |array, index| Expr::element(array, self.whole(index), self.check);
        place.indices.iter().fold(Expr::Var(self.variable(place.name)), index)
    }

    pub fn call(&self, call: &ast::Call, mut args: Vec<Expr>) -> Expr {
        match call.builtin {
            None => Expr::Call(self.scopes.function(call.name).expect("validated to exist"), args),
            Some(Builtin::Len) => Expr::Length(Box::new(args.remove(0))),
            Some(Builtin::GetChar) => Expr::GetChar,
            Some(Builtin::PutChar) => unreachable!("validated to be a statement"),
        }
    }

    /// `target := wrap(value)`, where `wrap` leaves `room` nodes for the value.
    pub fn store(
        &mut self,
        target: &ast::Place,
        value: &ast::Expr,
        room: usize,
        wrap: impl FnOnce(Expr) -> Expr,
    ) -> StmtKind {
        if fits(value, room) {
            return assign(self.target(target), wrap(self.whole(value)));
        }
        let target = self.pinned(target);
        let value = if room == self.max_nodes { self.cut(value) } else { self.atom(value) };
        assign(target, wrap(value))
    }

    pub fn read(&mut self, target: &ast::Place) -> StmtKind {
        assign(self.target(target), Expr::ReadNumber)
    }

    /// `target += value`: the target is found once, and read before `value` is evaluated.
    pub fn update(&mut self, target: &ast::Place, op: BinaryOp, value: &ast::Expr) -> StmtKind {
        let room = room_after_place(self.max_nodes - 1, target);
        if room.is_some_and(|room| fits(value, room)) && target.indices.iter().all(is_repeatable) {
            let new = Expr::binary(op, self.whole_place(target), self.whole(value));
            return assign(self.whole_place(target), new);
        }
        let target = self.pinned(target);
        let new = self.apply_to_pinned(target.clone(), op, value);
        assign(target, new)
    }

    /// A target for a value that emits no statements.
    fn target(&mut self, place: &ast::Place) -> Expr {
        match room_after_place(self.max_nodes, place) {
            Some(_) => self.whole_place(place),
            None => self.pinned(place),
        }
    }
}

fn assign(target: Expr, value: Expr) -> StmtKind {
    match target {
        Expr::Var(var) => StmtKind::Assign(var, value),
        Expr::Element(element) => StmtKind::Store(element, value),
        _ => unreachable!("a place is a variable or an element"),
    }
}

pub fn fits(expr: &ast::Expr, room: usize) -> bool {
    room_after(room, expr).is_some()
}

/// How many of `room` nodes the IR of `expr` leaves, if it fits. Every call below this one has
/// less room, so the time is bounded however large the expression is.
pub fn room_after(room: usize, expr: &ast::Expr) -> Option<usize> {
    match expr {
        ast::Expr::Number(_) | ast::Expr::Variable(_) => room.checked_sub(1),
        ast::Expr::Element(place) => room_after_place(room, place),
        ast::Expr::Call(call) => {
            call.args.iter().map(|(arg, _)| arg).try_fold(room.checked_sub(1)?, room_after)
        }
        ast::Expr::Unary(_, operand) => room_after(room.checked_sub(1)?, operand),
        ast::Expr::Chain(chain) => {
            let room = room_after(room.checked_sub(chain.rest.len())?, &chain.first)?;
            chain.rest.iter().map(|(_, operand)| operand).try_fold(room, room_after)
        }
        ast::Expr::Choice(choice) => {
            let room = room_after(room.checked_sub(choice.arms.len())?, &choice.otherwise)?;
            choice.arms.iter().flat_map(|(test, value)| [test, value]).try_fold(room, room_after)
        }
    }
}

fn room_after_place(room: usize, place: &ast::Place) -> Option<usize> {
    place.indices.iter().try_fold(room.checked_sub(1 + place.indices.len())?, room_after)
}

/// Whether evaluating this twice in a row does the same as evaluating it once.
fn is_repeatable(expr: &ast::Expr) -> bool {
    match expr {
        ast::Expr::Number(_) | ast::Expr::Variable(_) => true,
        ast::Expr::Element(place) => place.indices.iter().all(is_repeatable),
        ast::Expr::Call(call) => {
            call.builtin == Some(Builtin::Len) && is_repeatable(&call.args[0].0)
        }
        ast::Expr::Unary(_, operand) => is_repeatable(operand),
        ast::Expr::Chain(chain) => {
            is_repeatable(&chain.first) && chain.rest.iter().all(|(_, next)| is_repeatable(next))
        }
        ast::Expr::Choice(choice) => {
            choice.arms.iter().all(|(test, value)| is_repeatable(test) && is_repeatable(value))
                && is_repeatable(&choice.otherwise)
        }
    }
}
