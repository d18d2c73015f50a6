//! The syntax tree, and the error that every stage gives.

use classfile::Type;

#[derive(Debug)]
pub struct Error {
    pub line: usize,
    pub message: String,
}

pub type Outcome<T> = Result<T, Error>;

pub fn fail<T>(line: usize, message: impl Into<String>) -> Outcome<T> {
    Err(Error { line, message: message.into() })
}

pub struct Class {
    pub line: usize,
    pub name: String,
    pub parent: Option<String>,
    pub fields: Vec<Variable>,
    pub methods: Vec<Method>,
}

pub struct Variable {
    pub line: usize,
    pub ty: Type,
    pub name: String,
}

pub struct Method {
    pub line: usize,
    /// Only `main` is.
    pub is_static: bool,
    pub result: Type,
    pub name: String,
    pub parameters: Vec<Variable>,
    pub body: Vec<At<Statement>>,
    pub last_line: usize,
}

/// Something, and its line.
pub struct At<T>(pub usize, pub T);

pub enum Statement {
    Declare(Variable),
    Block(Vec<At<Statement>>),
    If(Operand, Box<At<Statement>>, Option<Box<At<Statement>>>),
    While(Operand, Box<At<Statement>>),
    Print(Operand),
    Assign(String, Operand),
    AssignElement(Operand, Operand, Operand),
    Return(Operand),
}

pub type Operand = Box<At<Expression>>;

pub enum Expression {
    Int(i32),
    Boolean(bool),
    /// A variable, or `this`.
    Name(String),
    Not(Operand),
    Binary(Operand, &'static str, Operand),
    Element(Operand, Operand),
    Length(Operand),
    Call(Operand, String, Vec<Operand>),
    New(String),
    /// The array's type, and its length.
    NewArray(Type, Operand),
}
