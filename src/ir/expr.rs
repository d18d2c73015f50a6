//! Expressions, and the meaning of their operators.

use thin_vec::ThinVec;

use super::{FunctionId, Var, Width};

/// An expression, whose value is a number or a reference to an array.
///
/// Its lists are thin, which halves the size of every node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Const(i32),
    Var(Var),
    /// A cell or a row.
    Element(Box<Element>),
    Length(Box<Expr>),
    /// A fresh array with one size for each dimension. All the sizes are evaluated before any
    /// is found to be negative.
    New(Width, ThinVec<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// `condition ? then : otherwise`.
    Choice(Box<[Expr; 3]>),
    Call(FunctionId, ThinVec<Expr>),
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

    pub fn length(array: Self) -> Self {
        Self::Length(Box::new(array))
    }

    /// `self + offset`, in the shortest way to write it.
    pub fn plus(self, offset: i32) -> Self {
        match (self, offset) {
            (expr, 0) => expr,
            (Self::Const(value), _) => Self::Const(value.wrapping_add(offset)),
            (expr, _) => Self::binary(BinaryOp::Add, expr, Self::Const(offset)),
        }
    }

    pub fn as_const(&self) -> Option<i32> {
        match self {
            Self::Const(value) => Some(*value),
            _ => None,
        }
    }

    /// Whether this is a `new` whose sizes are all the constant 0.
    pub fn is_empty_array(&self) -> bool {
        matches!(self, Self::New(_, sizes) if sizes.iter().all(|size| *size == Self::Const(0)))
    }

    pub fn as_binary(&self) -> Option<(BinaryOp, &Self, &Self)> {
        match self {
            Self::Binary(op, operands) => Some((*op, &operands[0], &operands[1])),
            _ => None,
        }
    }

    /// Reads a condition as a comparison: any other `x` is `x != 0`.
    pub fn as_comparison(&self) -> (BinaryOp, &Self, &Self) {
        let comparison = self.as_binary().filter(|(op, ..)| op.is_comparison());
        comparison.unwrap_or((BinaryOp::Ne, self, &Self::Const(0)))
    }

    /// Whether it is a constant or a variable.
    pub fn is_atom(&self) -> bool {
        matches!(self, Self::Const(_) | Self::Var(_))
    }

    /// Whether this node's first operand decides which of the others are evaluated.
    pub fn is_conditional(&self) -> bool {
        matches!(self, Self::Choice(_) | Self::Binary(BinaryOp::And | BinaryOp::Or, _))
    }

    /// Reads `x`, `x + c` or `x - c` as a variable and an offset.
    pub fn as_var_plus(&self) -> Option<(Var, i32)> {
        match (self, self.as_binary()) {
            (Self::Var(var), _) => Some((*var, 0)),
            (_, Some((BinaryOp::Add, Self::Var(var), Self::Const(c)))) => Some((*var, *c)),
            (_, Some((BinaryOp::Sub, Self::Var(var), Self::Const(c)))) => {
                Some((*var, c.wrapping_neg()))
            }
            _ => None,
        }
    }

    /// The `g` of `g`, `g[i]` or `g[i][j]`.
    pub fn root(&self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(*var),
            Self::Element(element) => element.array.root(),
            _ => None,
        }
    }

    /// 2 for `g[i][j]`, and 0 for what is no element.
    pub fn subscript_count(&self) -> usize {
        match self {
            Self::Element(element) => 1 + element.array.subscript_count(),
            _ => 0,
        }
    }

    /// Moves the expression out, leaving a constant.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::Const(0))
    }
}

/// `array[index]`; `g[i][j]` is an element whose array is the element `g[i]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub array: Expr,
    pub index: Expr,
    pub check: Check,
}

impl Element {
    /// Whether both are written alike, whatever is known of their checks.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let same_array = match (&self.array, &other.array) {
            (Expr::Element(row), Expr::Element(other_row)) => row.is_same_as(other_row),
            (array, other_array) => array == other_array,
        };
        same_array && self.index == other.index
    }
}

/// What an index outside its array does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    /// It is a run-time error.
    Trap,
    /// A read gives 0 or an empty row, and a store is ignored.
    Lenient,
    /// As `Trap`, but the optimiser has shown that it cannot happen here. That may rest on the
    /// tests and accesses that come before, so it says nothing of the same element anywhere else.
    Proven,
    /// A test before the loop shows that it cannot happen anywhere in the loop, whichever way its
    /// branches go. This mark exists only while a pass is building a fast version of that loop.
    Covered,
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
    /// Only the optimiser makes these two.
    Min,
    Max,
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
    /// For a comparison, the one that holds exactly when it does not.
    pub fn negated(self) -> Option<Self> {
        Some(match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
            _ => return None,
        })
    }

    /// The operator that gives the same result with the operands exchanged, if there is one.
    pub fn swapped(self) -> Option<Self> {
        Some(match self {
            Self::Add | Self::Mul | Self::BitAnd | Self::BitOr | Self::BitXor => self,
            Self::Min | Self::Max | Self::Eq | Self::Ne => self,
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
            _ => return None,
        })
    }

    pub fn is_comparison(self) -> bool {
        self.negated().is_some()
    }

    /// Whether the result is always 0 or 1.
    pub fn is_boolean(self) -> bool {
        self.is_comparison() || matches!(self, Self::And | Self::Or)
    }

    /// Whether the low bits of the result depend on the low bits of the operands alone.
    pub fn keeps_low_bits(self) -> bool {
        matches!(
            self,
            Self::Add | Self::Sub | Self::Mul | Self::BitAnd | Self::BitOr | Self::BitXor
        )
    }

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
            Self::Min => left.min(right),
            Self::Max => left.max(right),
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
