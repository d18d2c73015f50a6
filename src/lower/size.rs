//! How many nodes the IR of an expression would have.

use crate::syntax::ast;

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

pub fn room_after_place(room: usize, place: &ast::Place) -> Option<usize> {
    place.indices.iter().try_fold(room.checked_sub(1 + place.indices.len())?, room_after)
}
