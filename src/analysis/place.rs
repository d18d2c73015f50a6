//! The storage that the optimiser can name: variables, and cells at a fixed distance from one.

use crate::ir::{Check, Element, Expr, StmtKind, Var};

/// Keeps sums and differences of offsets far from overflow.
pub const MAX_OFFSET: i32 = 1 << 24;

/// `array[base + offset]`, or `array[offset]`, in an array of one dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    pub array: Var,
    pub base: Option<Var>,
    pub offset: i32,
}

impl Cell {
    /// Whether the two are a known distance apart.
    pub fn is_beside(self, other: Self) -> bool {
        (self.array, self.base) == (other.array, other.base)
    }

    pub fn depends_on(self, var: Var) -> bool {
        self.array == var || self.base == Some(var)
    }

    /// This cell's name after `var` has grown by `step`, if it still has one.
    pub fn moved(self, var: Var, step: i32) -> Option<Self> {
        let offset = self.offset.checked_sub(if self.base == Some(var) { step } else { 0 })?;
        (-MAX_OFFSET..MAX_OFFSET).contains(&offset).then_some(Self { offset, ..self })
    }

    pub fn index(self) -> Expr {
        self.base.map_or(Expr::Const(0), Expr::Var).plus(self.offset)
    }

    pub fn element(self) -> Box<Element> {
        Box::new(Element { array: Expr::Var(self.array), index: self.index(), check: Check::Trap })
    }

    pub fn read(self) -> Expr {
        Expr::Element(self.element())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    Var(Var),
    Cell(Cell),
}

impl Place {
    pub fn read(self) -> Expr {
        match self {
            Self::Var(var) => Expr::Var(var),
            Self::Cell(cell) => cell.read(),
        }
    }

    pub fn assign(self, value: Expr) -> StmtKind {
        match self {
            Self::Var(var) => StmtKind::Assign(var, value),
            Self::Cell(cell) => StmtKind::Store(cell.element(), value),
        }
    }
}
