//! The intermediate representation: a tree of statements over numbered, typed variables.
//!
//! Invariants, which `check` establishes and every pass keeps:
//! - No expression has more than [`MAX_EXPR_NODES`] nodes, so any one fits in a method. A call
//!   whose arguments are all variables or constants may have any number of them.
//! - The depth of the tree is proportional to the nesting of the source, never to the length of
//!   an operator chain or an `else if` chain.
//! - Expressions assign no variables, and evaluate their operands from left to right.
//! - Control is structured: the only jumps are [`StmtKind::Exit`] and [`StmtKind::Return`].

mod expr;
mod stmt;

pub use expr::{BinaryOp, Check, Element, Expr, UnaryOp};
pub use stmt::{Arm, Block, Failure, Label, Stmt, StmtKind};

/// The most nodes in one expression.
pub const MAX_EXPR_NODES: usize = 250;

/// A whole program.
#[derive(Clone, Debug)]
pub struct Program {
    /// Indexed by [`FunctionId`]; the top-level statements are [`FunctionId::MAIN`].
    pub functions: Vec<Function>,
}

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

impl FunctionId {
    pub const MAIN: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A function. Falling off its end returns 0.
#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    /// Indexed by [`Var`]. A number starts as 0 and an array as empty.
    pub variables: Vec<Variable>,
    /// The first this many variables are the parameters.
    pub param_count: usize,
    pub body: Block,
    label_count: u32,
}

impl Function {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Adds a variable. Names that the compiler invents start with `$`.
    pub fn add_variable(&mut self, name: impl Into<String>, ty: Type) -> Var {
        self.variables.push(Variable { name: name.into(), ty });
        Var(self.variables.len() as u32 - 1)
    }

    pub fn add_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    pub fn type_of(&self, var: Var) -> Type {
        self.variables[var.index()].ty
    }
}

/// An index into [`Function::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
}

/// A number (rank 0) or an array of `rank` dimensions, whose cells have this width.
///
/// Only the optimiser makes narrow numbers, to stand in for narrow cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type {
    pub width: Width,
    pub rank: u8,
}

impl Type {
    pub const INT: Self = Self { width: Width::I32, rank: 0 };

    pub fn is_array(self) -> bool {
        self.rank > 0
    }

    /// The type of one element of this array: a row or a cell.
    pub fn element(self) -> Self {
        Self { rank: self.rank - 1, ..self }
    }
}

/// How many bits a store keeps, narrowest first. Narrow values read back as unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Width {
    U8,
    U16,
    I32,
}

impl Width {
    pub fn mask(self) -> i32 {
        match self {
            Self::U8 => 0xff,
            Self::U16 => 0xffff,
            Self::I32 => -1,
        }
    }

    /// What reads back after `value` is stored.
    pub fn wrap(self, value: i32) -> i32 {
        value & self.mask()
    }
}
