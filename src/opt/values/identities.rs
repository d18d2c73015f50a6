//! Algebraic identities. They also leave each expression in the one form that other passes match:
//! constants on the right, `x + -1` for `x - 1`, and plain `x` for the condition `x != 0`.

use crate::analysis::{MAX, Range};
use crate::ir::BinaryOp::{self, *};
use crate::ir::{Expr, UnaryOp};

pub fn unary(op: UnaryOp, operand: Expr) -> Expr {
    match (op, operand) {
        (UnaryOp::Not, operand) => negation(as_condition(operand)),
        (_, Expr::Unary(inner, operand)) if inner == op => *operand,
        (_, operand) => Expr::unary(op, operand),
    }
}

/// Simplifies `left op right`, whose operands are simplified and have values in these ranges.
pub fn binary(op: BinaryOp, operands: [Expr; 2], ranges: [Range; 2]) -> Expr {
    match (operands, op.swapped()) {
        ([left, Expr::Const(right)], _) => with_constant(op, left, right, ranges[0]),
        ([Expr::Const(left), right], Some(swapped)) => {
            with_constant(swapped, right, left, ranges[1])
        }
        ([Expr::Const(0), right], _) if op == Sub => unary(UnaryOp::Negate, right),
        ([left, Expr::Unary(UnaryOp::Negate, right)], _) if matches!(op, Add | Sub) => {
            Expr::binary(if op == Add { Sub } else { Add }, left, *right)
        }
        // The range shows that `n - 1` has not wrapped.
        ([left, Expr::Binary(Add, mut limit)], _)
            if op == Le && limit[1] == Expr::Const(-1) && ranges[1].high < MAX =>
        {
            Expr::binary(Lt, left, limit[0].take())
        }
        ([left, right], _) if left == right && left.is_removable() => match op {
            Sub | BitXor | Ne | Lt | Gt => Expr::Const(0),
            Eq | Le | Ge => Expr::Const(1),
            BitAnd | BitOr => left,
            _ => Expr::binary(op, left, right),
        },
        ([left, right], _) => Expr::binary(op, left, right),
    }
}

fn with_constant(op: BinaryOp, left: Expr, constant: i32, range: Range) -> Expr {
    let is_power_of_two = constant > 0 && constant.count_ones() == 1;
    match (op, constant) {
        (Add | Sub | BitOr | BitXor, 0) | (Mul | Div, 1) | (BitAnd, -1) => left,
        (ShiftLeft | ShiftRight | ShiftRightUnsigned, _) if constant % 32 == 0 => left,
        (Sub, _) => with_constant(Add, left, constant.wrapping_neg(), range),
        (Mul | Div, -1) => unary(UnaryOp::Negate, left),
        // A shift rounds down, so it needs a number that is not negative or leaves no remainder.
        (Div, _)
            if is_power_of_two
                && (range.low >= 0 || constant.trailing_zeros() <= range.zero_bits.into()) =>
        {
            Expr::binary(ShiftRight, left, Expr::Const(constant.trailing_zeros() as i32))
        }
        (Rem, _) if is_power_of_two && range.low >= 0 => {
            Expr::binary(BitAnd, left, Expr::Const(constant - 1))
        }
        (Gt, 0) | (Ge, 1) if range.low >= 0 => with_constant(Ne, left, 0, range),
        (Le, 0) | (Lt, 1) if range.low >= 0 => with_constant(Eq, left, 0, range),
        (Eq | Ne, 0) => Expr::binary(op, zero_when_zero(left), Expr::Const(0)),
        (Add | Mul | BitAnd | BitOr | BitXor, _) => match left {
            Expr::Binary(inner, operands) if inner == op && operands[1].as_const().is_some() => {
                let [left, earlier] = *operands;
                let both = earlier.as_const().and_then(|earlier| op.apply(earlier, constant));
                with_constant(op, left, both.unwrap_or(constant), Range::ANY)
            }
            left => Expr::binary(op, left, Expr::Const(constant)),
        },
        _ => Expr::binary(op, left, Expr::Const(constant)),
    }
}

/// A cheaper expression that is zero exactly when this one is.
fn zero_when_zero(expr: Expr) -> Expr {
    match expr {
        Expr::Unary(UnaryOp::Negate, operand) => *operand,
        Expr::Binary(op, operands) => match (op, *operands) {
            (Ne, [left, Expr::Const(0)]) => left,
            (Rem, [left, Expr::Const(divisor @ 1..)]) if divisor.count_ones() == 1 => {
                Expr::binary(BitAnd, left, Expr::Const(divisor - 1))
            }
            (_, operands) => Expr::Binary(op, Box::new(operands)),
        },
        _ => expr,
    }
}

/// Simplifies an expression of which only the truth matters.
pub fn as_condition(expr: Expr) -> Expr {
    match expr.as_binary() {
        Some((Ne | Rem, _, Expr::Const(_))) => zero_when_zero(expr),
        _ => expr,
    }
}

/// 1 if the condition holds and 0 if not.
pub fn as_boolean(condition: Expr) -> Expr {
    match condition {
        Expr::Binary(op, _) if op.is_boolean() => condition,
        Expr::Unary(UnaryOp::Not, _) => condition,
        _ => Expr::binary(Ne, condition, Expr::Const(0)),
    }
}

/// 0 if the condition holds and 1 if not.
pub fn negation(condition: Expr) -> Expr {
    match condition {
        Expr::Binary(op, operands) if op.is_comparison() => {
            Expr::Binary(op.negated().unwrap_or(op), operands)
        }
        _ => Expr::binary(Eq, condition, Expr::Const(0)),
    }
}
