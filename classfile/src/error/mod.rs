//! An error, with its place in the class and in the sources.

mod kind;
mod wrong_kind;

use std::fmt;
use std::panic::Location;

use rustc_hash::FxHashSet;

use crate::{Class, Instruction, Label, Method, Origin, Text};
pub use kind::{ErrorKind, Obstacle};

/// Why a class cannot be written, or why the JVM would reject it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    place: Place,
    member: String,
    line: Option<u16>,
    variable: Option<Text>,
    origin: Option<Origin>,
    stack: Option<Vec<String>>,
    paths: Option<[Option<usize>; 2]>,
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

impl Place {
    /// The number of the method that it is, or that it is in.
    pub fn method(self) -> Option<usize> {
        match self {
            Self::Class | Self::Field(_) => None,
            Self::Method(method)
            | Self::Instruction(method, _)
            | Self::Handler(method, _)
            | Self::Variable(method, _) => Some(method),
        }
    }
}

/// An [`Error`] that has yet to learn its member's name.
pub(crate) type Fault = (Place, ErrorKind);

impl Error {
    pub(crate) fn new(class: &Class, place: Place, kind: ErrorKind) -> Self {
        let member = match place {
            Place::Class => String::new(),
            Place::Field(field) => class.fields[field].name.to_string(),
            Place::Method(method)
            | Place::Instruction(method, _)
            | Place::Handler(method, _)
            | Place::Variable(method, _) => {
                clip(&class.methods[method].name) + &clip(&class.methods[method].descriptor)
            }
        };
        let before = match place {
            Place::Instruction(method, position) => class.methods[method].code.get(..position),
            // A method as a whole is at the line that it starts with.
            Place::Method(method) => class.methods[method].code.get(..1),
            _ => None,
        };
        let line = before.unwrap_or_default().iter().rev().find_map(|entry| match entry {
            Instruction::Line(line) => Some(*line),
            _ => None,
        });
        let method = place.method().map(|number| &class.methods[number]);
        let (line, origin) = match method.and_then(|method| method.origins.misuse()) {
            Some(misuse) if misuse.kind == kind => (misuse.line, Some(misuse.origin)),
            _ => (line, method.and_then(|method| method.origin(place))),
        };
        let variable = match (method, place, &kind) {
            (Some(method), Place::Instruction(_, at), ErrorKind::UnsetLocal(slot)) => {
                variable_at(method, at, *slot)
            }
            _ => None,
        };
        Self(Box::new(Details {
            kind,
            place,
            member,
            line,
            variable,
            origin,
            stack: None,
            paths: None,
        }))
    }

    pub(crate) fn with_stack(
        mut self,
        stack: Option<Vec<String>>,
        paths: Option<[Option<usize>; 2]>,
    ) -> Self {
        (self.0.stack, self.0.paths) = (stack, paths);
        self
    }

    pub(crate) fn with_member(mut self, member: &str) -> Self {
        self.0.member = clip(member);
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

    /// The name of the field, or the name and descriptor of the method; empty for the class.
    pub fn member(&self) -> &str {
        &self.0.member
    }

    /// For an instruction, its source line: that of the last [`Instruction::Line`] before it. For
    /// a method, that of the one that its code starts with.
    pub fn line(&self) -> Option<u16> {
        self.0.line
    }

    /// For [`ErrorKind::UnsetLocal`], the variable's name, if the method gives it one there.
    pub fn variable(&self) -> Option<&str> {
        self.0.variable.as_deref()
    }

    /// For a method that a [`CodeBuilder`](crate::CodeBuilder) wrote, the Rust call that emitted the
    /// mistake. To see past a helper function of your own, mark that `#[track_caller]`.
    pub fn emitted_at(&self) -> Option<&'static Location<'static>> {
        self.0.origin
    }

    /// For code that would fail verification, the types on the stack there, deepest first.
    pub fn stack(&self) -> Option<&[String]> {
        self.0.stack.as_deref()
    }

    /// For [`ErrorKind::StacksDiffer`], the positions of the two instructions that lead here: the
    /// one that leaves [`Self::stack`], and the other. `None` is the method's entry. For
    /// [`ErrorKind::WrongFrame`], both are the instruction that leads here.
    pub fn paths(&self) -> Option<[Option<usize>; 2]> {
        self.0.paths
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, place, member, stack, origin, .. } = &*self.0;
        match place {
            Place::Class => Ok(()),
            Place::Field(_) => write!(out, "field {member}: "),
            Place::Method(_) => write!(out, "method {member}: "),
            Place::Instruction(_, index) => write!(out, "method {member}, instruction {index}: "),
            Place::Handler(_, index) => write!(out, "method {member}, handler {index}: "),
            Place::Variable(_, index) => write!(out, "method {member}, variable {index}: "),
        }?;
        write!(out, "{kind}")?;
        stack.iter().try_for_each(|stack| write!(out, " (stack: [{}])", stack.join(", ")))?;
        origin.iter().try_for_each(|origin| write!(out, ", emitted at {origin}"))
    }
}

impl std::error::Error for Error {}

/// The name that a slot has at a position in the code.
fn variable_at(method: &Method, position: usize, slot: u16) -> Option<Text> {
    let passed = method.code.iter().take(position).filter(|it| matches!(it, Instruction::Label(_)));
    let passed: FxHashSet<&Instruction> = passed.collect();
    let holds = |(start, end): (Label, Label)| {
        passed.contains(&Instruction::Label(start)) && !passed.contains(&Instruction::Label(end))
    };
    let found = method.variables.iter().find(|it| it.slot == slot && it.range.is_none_or(holds));
    found.map(|variable| variable.name.clone())
}

/// A name for an error to hold. Any number of errors may repeat one of 65,535 bytes.
pub(crate) fn clip(name: &str) -> String {
    const MAX_CHARS: usize = 500;
    match name.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => format!("{}...", &name[..end]),
        None => name.into(),
    }
}

/// `count` as the 16 bits that the format has for it.
pub(crate) fn count_u16(count: usize, what: &'static str) -> Result<u16, ErrorKind> {
    u16::try_from(count).map_err(|_| ErrorKind::TooMany { what, limit: u16::MAX.into() })
}
