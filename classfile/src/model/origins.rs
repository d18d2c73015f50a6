//! Which lines of Rust wrote a method, for the errors of a [`CodeBuilder`](crate::CodeBuilder).

use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::Location;
use std::sync::Arc;

use super::{Instruction, Label, Method};
use crate::{ErrorKind, Place};

pub type Origin = &'static Location<'static>;

/// Empty for a method that no builder wrote. It is no part of what a method means, so all are equal.
#[derive(Clone, Default)]
pub struct Origins(Option<Arc<Built>>);

struct Built {
    method: Origin,
    /// By position in the code.
    code: Vec<Origin>,
    misuse: Option<Misuse>,
}

/// A call that the builder could make no code of.
#[derive(Debug)]
pub struct Misuse {
    pub kind: ErrorKind,
    pub origin: Origin,
    /// The line of the source that was being compiled.
    pub line: Option<u16>,
}

impl Origins {
    pub fn new(method: Origin, code: Vec<Origin>, misuse: Option<Misuse>) -> Self {
        Self(Some(Arc::new(Built { method, code, misuse })))
    }

    pub fn misuse(&self) -> Option<&Misuse> {
        self.0.as_ref()?.misuse.as_ref()
    }
}

impl Method {
    /// The call that made this part of the method, or else the one that made the method.
    pub(crate) fn origin(&self, place: Place) -> Option<Origin> {
        let built = self.origins.0.as_ref()?;
        let find = |label: Label| self.code.iter().position(|it| *it == Instruction::Label(label));
        let position = match place {
            Place::Instruction(_, position) => Some(position),
            Place::Handler(_, index) => self.handlers.get(index).and_then(|it| find(it.handler)),
            Place::Variable(_, index) => self.variables.get(index).and_then(|it| find(it.range?.0)),
            _ => None,
        };
        // Positions mean nothing once entries have been added or removed.
        let position = position.filter(|_| built.code.len() == self.code.len());
        Some(position.and_then(|at| built.code.get(at).copied()).unwrap_or(built.method))
    }
}

impl PartialEq for Origins {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origins {}

impl Hash for Origins {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Origins {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("..")
    }
}
