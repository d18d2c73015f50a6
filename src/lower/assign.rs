//! Statements that set a variable, a cell or a row.

use super::builder::Lowerer;
use super::size::{fits, room_after_place};
use crate::ir::{BinaryOp, Expr, StmtKind};
use crate::syntax::ast::{self, Builtin};

impl Lowerer<'_> {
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
        let value = if room == self.max_nodes { self.value(value) } else { self.atom(value) };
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
