//! The syntax tree.
//!
//! Its depth follows the nesting of the source: chains of operators and of `else if` are lists.
//! Nodes are small, because a translated Brainfuck program has millions of them.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::ir::{BinaryOp, Type, UnaryOp, Width};
use crate::options::Assoc;

/// Some bytes of the source, which is small enough for 32-bit offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The empty span just before this one.
    pub fn before(self) -> Self {
        Self { start: self.start, end: self.start }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }

    pub fn text(self, source: &str) -> &str {
        &source[Range::from(self)]
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start as usize..span.end as usize
    }
}

/// Stands for a spelling: two names have the same symbol when they read the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Program {
    pub main: Block,
    pub functions: Vec<Function>,
    pub constants: Vec<Constant>,
    /// About spaces and comments that mislead, of which the tree shows nothing.
    pub warnings: Vec<Diagnostic>,
}

/// One appearance of a name in the text.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "it is for the language server"))]
pub struct Mention {
    pub name: Name,
    /// Functions have names of their own, apart from those of variables and constants.
    pub is_function: bool,
}

/// `const name := value`.
#[derive(Debug)]
pub struct Constant {
    pub name: Name,
    pub value: Expr,
    pub value_span: Span,
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub params: Vec<(Name, Type)>,
    pub body: Block,
    /// From `def` to the closing brace.
    pub span: Span,
}

/// Statements in order. `skip` and plain braces leave no trace in it.
pub type Block = Vec<Stmt>;

#[derive(Debug)]
pub struct Stmt {
    /// The line on which it starts, counted from 1.
    pub line: u32,
    pub kind: StmtKind,
}

#[derive(Debug)]
pub enum StmtKind {
    Assign(Box<Assign>),
    Read(Box<Place>),
    /// `new(a[n] : u8)`, with the sizes where a place has its indices.
    New(Box<Place>, Width),
    /// `g[i] := new[k]`.
    NewRow(Box<(Place, Expr)>),
    /// A `write` becomes a statement for each of its items.
    WriteNumber {
        value: Box<Expr>,
        /// Only the last item may end the line.
        is_last: bool,
        span: Span,
    },
    WriteText(Box<str>),
    Call(Box<Call>),
    If(Box<If>),
    Loop(Box<Loop>),
    Switch(Box<Switch>),
    Break(Span, Follows),
    Continue(Span),
    Return(Option<Box<Expr>>),
}

/// `target := value`, or with an operator `target += value`.
#[derive(Debug)]
pub struct Assign {
    pub target: Place,
    pub op: Option<BinaryOp>,
    pub value: Expr,
}

/// An `if` with all its `else if` arms.
#[derive(Debug)]
pub struct If {
    pub arms: Vec<(Condition, Block)>,
    pub otherwise: Block,
}

#[derive(Debug)]
pub struct Condition {
    pub line: u32,
    pub value: Expr,
}

/// Any loop. A `for` is its first statement, followed by a loop with a step.
#[derive(Debug)]
pub struct Loop {
    pub condition: Condition,
    /// False for `do ... while`.
    pub tests_first: bool,
    pub body: Block,
    pub step: Block,
}

#[derive(Debug)]
pub struct Switch {
    pub value: Expr,
    pub cases: Vec<Case>,
    pub default: Option<Block>,
}

/// What stands just before a `break`, which hints at what it is meant to leave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Follows {
    /// The `:` of a case.
    Colon,
    OpenBrace,
    /// Such as another statement.
    Other,
}

#[derive(Debug)]
pub struct Case {
    pub keys: Vec<(Expr, Span)>,
    pub body: Block,
}

#[derive(Debug)]
pub enum Expr {
    Number(i32),
    Variable(Name),
    /// A place with at least one index.
    Element(Box<Place>),
    Call(Box<Call>),
    Unary(UnaryOp, Box<Expr>),
    Chain(Box<Chain>),
    Choice(Box<Choice>),
}

/// A variable, or with indices a row or a cell.
#[derive(Debug)]
pub struct Place {
    pub name: Name,
    pub indices: Box<[Expr]>,
}

impl Place {
    pub fn variable(name: Name) -> Self {
        Self { name, indices: Box::default() }
    }
}

#[derive(Debug)]
pub struct Call {
    pub name: Name,
    pub builtin: Option<Builtin>,
    pub args: Vec<(Expr, Span)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Len,
    PutChar,
    GetChar,
}

impl Builtin {
    pub const ALL: [(&str, Self); 3] =
        [("len", Self::Len), ("putchar", Self::PutChar), ("getchar", Self::GetChar)];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find_map(|(spelling, builtin)| (spelling == name).then_some(builtin))
    }
}

/// Two or more operands, joined by operators of one precedence.
#[derive(Debug)]
pub struct Chain {
    pub first: Expr,
    pub rest: Box<[(BinaryOp, Expr)]>,
    pub assoc: Assoc,
}

/// `c1 ? v1 : c2 ? v2 : otherwise`.
#[derive(Debug)]
pub struct Choice {
    pub arms: Vec<(Expr, Expr)>,
    pub otherwise: Expr,
}

const _: () = assert!(size_of::<Expr>() <= 16 && size_of::<Stmt>() <= 32);
