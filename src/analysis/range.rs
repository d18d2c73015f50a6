//! What is known of one number: its bounds, whether it can be zero, and how even it is.

use crate::ir::{BinaryOp, UnaryOp, Width};

/// Bounds are 64 bits wide so that arithmetic on them cannot overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
    /// Zero is ruled out even if it lies between the bounds.
    excludes_zero: bool,
    /// At least this many of the lowest bits are zero.
    pub zero_bits: u8,
}

pub const MIN: i64 = i32::MIN as i64;
pub const MAX: i64 = i32::MAX as i64;

impl Range {
    pub const ANY: Self = Self { low: MIN, high: MAX, excludes_zero: false, zero_bits: 0 };
    pub const BOOLEAN: Self = Self { low: 0, high: 1, ..Self::ANY };
    pub const NATURAL: Self = Self { low: 0, ..Self::ANY };

    pub fn exactly(value: i32) -> Self {
        Self::wrapping(value.into(), value.into())
    }

    /// The values from `low` to `high`, once wrapped to 32 bits.
    pub fn wrapping(low: i64, high: i64) -> Self {
        if low < MIN || high > MAX { Self::ANY } else { Self { low, high, ..Self::ANY } }
    }

    pub fn of_width(width: Width) -> Self {
        if width == Width::I32 { Self::ANY } else { Self::wrapping(0, width.mask().into()) }
    }

    pub fn constant(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low as i32)
    }

    /// Whether the value is true, if that is known.
    pub fn truth(self) -> Option<bool> {
        match self {
            Self { low: 0, high: 0, .. } => Some(false),
            _ => (self.excludes_zero || self.low > 0 || self.high < 0).then_some(true),
        }
    }

    pub fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// What reads back after a store of this width.
    pub fn stored(self, width: Width) -> Self {
        match self.constant() {
            Some(value) => Self::exactly(width.wrap(value)),
            None if self.is_within(Self::of_width(width)) => self,
            None => Self::of_width(width),
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            excludes_zero: self.truth() == Some(true) && other.truth() == Some(true),
            zero_bits: self.zero_bits.min(other.zero_bits),
        }
    }

    /// The values that have no bit of `mask` set.
    pub fn without_bits(self, mask: i32) -> Self {
        Self { zero_bits: self.zero_bits.max(mask.trailing_ones() as u8), ..self }
    }

    /// The values that also lie from `low` to `high`, if there are any.
    pub fn clamp(self, low: i64, high: i64) -> Option<Self> {
        let (low, high) = (self.low.max(low), self.high.min(high));
        (low <= high).then_some(Self { low, high, ..self })
    }

    /// The values for which `self op other` can hold, if there are any.
    pub fn satisfying(self, op: BinaryOp, other: Self) -> Option<Self> {
        match (op, other.constant().map(i64::from)) {
            (BinaryOp::Eq, Some(0)) if self.excludes_zero => None,
            (BinaryOp::Eq, _) => self.clamp(other.low, other.high),
            (BinaryOp::Ne, Some(value)) if value == self.low => self.clamp(value + 1, MAX),
            (BinaryOp::Ne, Some(value)) if value == self.high => self.clamp(MIN, value - 1),
            (BinaryOp::Ne, Some(0)) => Some(Self { excludes_zero: true, ..self }),
            (BinaryOp::Lt, _) => self.clamp(MIN, other.high - 1),
            (BinaryOp::Le, _) => self.clamp(MIN, other.high),
            (BinaryOp::Gt, _) => self.clamp(other.low + 1, MAX),
            (BinaryOp::Ge, _) => self.clamp(other.low, MAX),
            _ => Some(self),
        }
    }

    pub fn unary(op: UnaryOp, operand: Self) -> Self {
        match op {
            UnaryOp::Negate => Self::binary(BinaryOp::Sub, Self::exactly(0), operand),
            UnaryOp::Complement => Self::binary(BinaryOp::Sub, Self::exactly(-1), operand),
            UnaryOp::Not => Self::binary(BinaryOp::Eq, operand, Self::exactly(0)),
        }
    }

    /// The results of `left op right`, where it does not fail.
    pub fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        if let (Some(left), Some(right)) = (left.constant(), right.constant()) {
            return op.apply(left, right).map_or(Self::ANY, Self::exactly);
        }
        if let Some(negated) = op.negated() {
            let [can_hold, can_fail] = [op, negated].map(|op| left.satisfying(op, right).is_some());
            return if can_hold == can_fail {
                Self::BOOLEAN
            } else {
                Self::exactly(can_hold.into())
            };
        }
        let corners = |apply: fn(i64, i64) -> i64| {
            let ends = |range: Self| [range.low, range.high];
            let values = ends(left).map(|a| ends(right).map(|b| apply(a, b))).concat();
            let (low, high) =
                values.iter().fold((i64::MAX, i64::MIN), |(l, h), v| (l.min(*v), h.max(*v)));
            Self::wrapping(low, high)
        };
        let is_shift_count = right.is_within(Self::wrapping(0, 31));
        match op {
            BinaryOp::Add => Self::wrapping(left.low + right.low, left.high + right.high),
            BinaryOp::Sub => Self::wrapping(left.low - right.high, left.high - right.low),
            BinaryOp::Mul => corners(|a, b| a * b),
            BinaryOp::Div if right.low > 0 => corners(|a, b| a / b),
            BinaryOp::Rem if right.low > 0 => Self::wrapping(
                left.low.clamp(1 - right.high, 0),
                left.high.clamp(0, right.high - 1),
            ),
            BinaryOp::BitAnd if right.low >= 0 => Self::wrapping(0, right.high),
            BinaryOp::BitAnd if left.low >= 0 => Self::wrapping(0, left.high),
            BinaryOp::BitOr | BinaryOp::BitXor if left.low >= 0 && right.low >= 0 => {
                Self::wrapping(0, i64::MAX >> ((left.high | right.high).leading_zeros() - 1))
            }
            BinaryOp::ShiftRight if is_shift_count => corners(|a, b| a >> b),
            BinaryOp::ShiftRightUnsigned if is_shift_count && right.low > 0 => {
                Self::wrapping(0, i64::from(u32::MAX) >> right.low)
            }
            BinaryOp::And | BinaryOp::Or => Self::BOOLEAN,
            _ => Self::ANY,
        }
    }
}
