//! Expressions, and the meaning of their operators.

use super::{FunctionId, Var, Width};

/// An expression, whose value is a number or a reference to an array.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Const(i32),
    Var(Var),
    /// A cell or a row.
    Element(Box<Element>),
    Length(Box<Expr>),
    /// A fresh array with one size for each dimension. All the sizes are evaluated before any
    /// is found to be negative.
    New(Width, Vec<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// `condition ? then : otherwise`.
    Choice(Box<[Expr; 3]>),
    Call(FunctionId, Vec<Expr>),
    GetChar,
    ReadNumber,
}

impl Expr {
    pub fn unary(op: UnaryOp, operand: Self) -> Self {
        Self::Unary(op, Box::new(operand))
    }

    pub fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        Self::Binary(op, Box::new([left, right]))
    }

    pub fn choice(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::Choice(Box::new([condition, then, otherwise]))
    }

    pub fn element(array: Self, index: Self, check: Check) -> Self {
        Self::Element(Box::new(Element { array, index, check }))
    }
}

/// `array[index]`; `g[i][j]` is an element whose array is the element `g[i]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub array: Expr,
    pub index: Expr,
    pub check: Check,
}

/// What an index outside its array does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    /// It is a run-time error.
    Trap,
    /// A read gives 0 or an empty row, and a store is ignored.
    Lenient,
    /// As `Trap`, but the optimiser has shown that it cannot happen here.
    Proven,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    Not,
    Complement,
}

impl UnaryOp {
    pub fn apply(self, value: i32) -> i32 {
        match self {
            Self::Negate => value.wrapping_neg(),
            Self::Not => i32::from(value == 0),
            Self::Complement => !value,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// `&&`: the right operand is evaluated only if the left is true.
    And,
    /// `||`: the right operand is evaluated only if the left is false.
    Or,
}

impl BinaryOp {
    /// The result, or `None` for a division by zero.
    pub fn apply(self, left: i32, right: i32) -> Option<i32> {
        Some(match self {
            Self::Add => left.wrapping_add(right),
            Self::Sub => left.wrapping_sub(right),
            Self::Mul => left.wrapping_mul(right),
            Self::Div | Self::Rem if right == 0 => return None,
            Self::Div => left.wrapping_div(right),
            Self::Rem => left.wrapping_rem(right),
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::ShiftLeft => left.wrapping_shl(right as u32),
            Self::ShiftRight => left.wrapping_shr(right as u32),
            Self::ShiftRightUnsigned => (left as u32).wrapping_shr(right as u32) as i32,
            Self::Eq => i32::from(left == right),
            Self::Ne => i32::from(left != right),
            Self::Lt => i32::from(left < right),
            Self::Le => i32::from(left <= right),
            Self::Gt => i32::from(left > right),
            Self::Ge => i32::from(left >= right),
            Self::And => i32::from(left != 0 && right != 0),
            Self::Or => i32::from(left != 0 || right != 0),
        })
    }
}
