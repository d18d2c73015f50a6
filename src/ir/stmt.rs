//! Statements.

use super::{Element, Expr, Var};

pub type Block = Vec<Stmt>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stmt {
    /// The source line, counted from 1, that a run-time error in this statement's own
    /// expressions reports; 0 if there is none.
    pub line: u32,
    pub kind: StmtKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum StmtKind {
    Assign(Var, Expr),
    /// Evaluates the array, the index and the value, and only then checks the index.
    Store(Box<Element>, Expr),
    /// Evaluates an expression for its effects.
    Eval(Expr),
    /// Writes a number's digits, and then a newline if asked.
    WriteNumber {
        value: Expr,
        newline: bool,
    },
    WriteText(String),
    PutChar(Expr),
    If {
        condition: Expr,
        then: Block,
        otherwise: Block,
    },
    While {
        condition: Expr,
        body: Block,
    },
    /// No key stands twice, and no arm falls into the next.
    Switch {
        value: Expr,
        arms: Vec<Arm>,
        default: Block,
    },
    /// A block that [`StmtKind::Exit`] can leave. One around a loop serves `break`, and one
    /// around its body serves `continue`.
    Labelled(Label, Block),
    /// Goes on after the enclosing block that has this label.
    Exit(Label),
    /// Returns a number. In the top-level function it ends the program.
    Return(Expr),
    Fail(Abort),
}

/// A run-time error that a statement raises outright.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Abort {
    /// With the value of the `switch`, which is 0 unless errors are to show it. Evaluating it does
    /// nothing else.
    NoMatchingCase(Expr),
    OutOfStack,
}

impl Abort {
    pub fn failure(&self) -> Failure {
        match self {
            Self::NoMatchingCase(_) => Failure::NoMatchingCase,
            Self::OutOfStack => Failure::OutOfStack,
        }
    }
}

impl StmtKind {
    pub fn at(self, line: u32) -> Stmt {
        Stmt { line, kind: self }
    }

    /// An `if` with no `else`.
    pub fn when(condition: Expr, then: Block) -> Self {
        Self::If { condition, then, otherwise: Block::new() }
    }

    /// `var := var + step`.
    pub fn advance(var: Var, step: i32) -> Self {
        Self::Assign(var, Expr::Var(var).plus(step))
    }

    /// The inverse of [`StmtKind::advance`].
    pub fn as_advance(&self) -> Option<(Var, i32)> {
        match self {
            Self::Assign(var, value) => value.as_var_plus().filter(|(base, _)| base == var),
            _ => None,
        }
    }

    /// Whether it only assigns, stores or evaluates.
    pub fn is_simple(&self) -> bool {
        matches!(self, Self::Assign(..) | Self::Store(..) | Self::Eval(_))
    }

    pub fn is_jump(&self) -> bool {
        matches!(self, Self::Exit(_) | Self::Return(_) | Self::Fail(_))
    }
}

/// Whether control may reach the end of the block, judging by its last statement alone.
pub fn falls_through(block: &[Stmt]) -> bool {
    !block.last().is_some_and(|last| last.kind.is_jump())
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    pub keys: Vec<i32>,
    pub body: Block,
}

/// Names a [`StmtKind::Labelled`] block; no two blocks of a function share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

/// The causes of run-time errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Failure {
    /// An index is outside its array.
    BadIndex,
    /// By `/` or by `%`.
    DivisionByZero,
    /// `new` was given one.
    NegativeSize,
    /// `read` met the end of the input, no digit, or a number outside 32 bits.
    BadInput,
    /// A `switch` has no `default` either.
    NoMatchingCase,
    /// Calls are nested too deeply.
    OutOfStack,
    /// The arrays are too large.
    OutOfMemory,
    /// The system has refused to read the input.
    Unreadable,
    /// The system has refused to write the output.
    Unwritable,
}

impl Failure {
    /// What follows `error: `, in compiled and interpreted programs alike.
    pub fn message(self) -> &'static str {
        match self {
            Self::BadIndex => "array index out of bounds",
            Self::DivisionByZero => "division by zero",
            Self::NegativeSize => "negative array size",
            Self::BadInput => "expected a 32-bit number in the input",
            Self::NoMatchingCase => "no case matches the switch value",
            Self::OutOfStack => "out of stack: recursion is too deep",
            Self::OutOfMemory => "out of memory",
            Self::Unreadable => "cannot read the input",
            Self::Unwritable => "cannot write the output",
        }
    }
}
