//! What can be wrong with a class, and where.

use std::fmt;

use crate::{Class, Label};

/// Why a class cannot be written, or why the JVM would reject it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    place: Place,
    member: String,
    stack: Option<Vec<String>>,
}

/// The part of a [`Class`] that an [`Error`] is about. The numbers index the class's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Place {
    /// The class as a whole.
    Class,
    /// A field.
    Field(usize),
    /// A method as a whole.
    Method(usize),
    /// A method, and an entry of its code.
    Instruction(usize, usize),
    /// A method, and one of its handlers.
    Handler(usize, usize),
    /// A method, and one of its named variables.
    Variable(usize, usize),
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The constant pool would pass its 65,534 slots.
    #[error("the constant pool is full: a class holds at most 65,534 names and constants")]
    PoolFull,
    /// A method's code would pass 65,535 bytes.
    #[error("the code is longer than the 65,535 bytes that a method can hold")]
    CodeTooLong,
    /// A name or string has this many bytes, where 65,535 are allowed.
    #[error("a name or string takes {0} bytes, but a class file allows 65,535")]
    TextTooLong(usize),
    /// Another limit of the format is passed.
    #[error("too many {what}: the limit is {limit}")]
    TooMany {
        /// What is counted.
        what: &'static str,
        /// The most there may be.
        limit: usize,
    },
    /// A name or descriptor is malformed.
    #[error("`{}` is not a valid {what}", .text.escape_debug())]
    Malformed {
        /// What it should have been.
        what: &'static str,
        /// The name or descriptor.
        text: String,
    },
    /// A rule of the format is broken; the text says which.
    #[error("{0}")]
    Illegal(&'static str),
    /// Two members have one name and descriptor, or an interface is listed twice.
    #[error("`{0}` is declared twice")]
    Duplicate(String),
    /// A label is used but never placed.
    #[error("label {} is not defined", .0.0)]
    UndefinedLabel(Label),
    /// A label is placed twice.
    #[error("label {} is defined twice", .0.0)]
    DuplicateLabel(Label),
    /// The instruction with this mnemonic takes more values than the stack has.
    #[error("stack underflow: `{0}` needs more values than the stack holds")]
    StackUnderflow(&'static str),
    /// Two paths meet with different stacks; this is the other path's.
    #[error("the stack differs between the paths that meet here: on another it is [{}]", .0.join(", "))]
    StacksDiffer(Vec<String>),
    /// An instruction meets a value of the wrong type.
    #[error("`{mnemonic}` needs {needed}, but finds {found}")]
    WrongType {
        /// The instruction.
        mnemonic: &'static str,
        /// What it takes.
        needed: String,
        /// What it gets.
        found: String,
    },
    /// This local variable is read where some path has not set it.
    #[error("local {0} is read, but it is not set, with one type, on every path to here")]
    UnsetLocal(u16),
    /// Control can run past the last instruction.
    #[error("control falls off the end of the method; it needs a return")]
    FallsOffEnd,
    /// A constructor returns without having called another.
    #[error("the constructor returns before it has called `<init>` on `this`")]
    UninitialisedThis,
}

impl Error {
    pub(crate) fn new(class: &Class, place: Place, kind: ErrorKind) -> Self {
        let member = match place {
            Place::Class => String::new(),
            Place::Field(field) => class.fields[field].name.to_string(),
            Place::Method(method)
            | Place::Instruction(method, _)
            | Place::Handler(method, _)
            | Place::Variable(method, _) => {
                format!("{}{}", class.methods[method].name, class.methods[method].descriptor)
            }
        };
        Self(Box::new(Details { kind, place, member, stack: None }))
    }

    pub(crate) fn with_stack(mut self, stack: Vec<String>) -> Self {
        self.0.stack = Some(stack);
        self
    }

    /// What is wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Where it is wrong.
    pub fn place(&self) -> Place {
        self.0.place
    }

    /// For code that would fail verification, the types on the stack there, deepest first.
    pub fn stack(&self) -> Option<&[String]> {
        self.0.stack.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, place, member, stack } = &*self.0;
        match place {
            Place::Class => Ok(()),
            Place::Field(_) => write!(out, "field {member}: "),
            Place::Method(_) => write!(out, "method {member}: "),
            Place::Instruction(_, index) => write!(out, "method {member}, instruction {index}: "),
            Place::Handler(_, index) => write!(out, "method {member}, handler {index}: "),
            Place::Variable(_, index) => write!(out, "method {member}, variable {index}: "),
        }?;
        write!(out, "{kind}")?;
        stack.iter().try_for_each(|stack| write!(out, " (stack: [{}])", stack.join(", ")))
    }
}

impl std::error::Error for Error {}

/// `count` as the 16 bits that the format has for it.
pub(crate) fn count_u16(count: usize, what: &'static str) -> Result<u16, ErrorKind> {
    u16::try_from(count).map_err(|_| ErrorKind::TooMany { what, limit: u16::MAX.into() })
}
