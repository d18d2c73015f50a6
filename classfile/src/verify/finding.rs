//! What the verifier says, and the JVM's names for it.

use std::fmt;
use std::ops::Range;

use crate::error::clip;
use crate::{Error, Place};

pub const CLASS_FORMAT: &str = "ClassFormatError";
pub const VERIFY: &str = "VerifyError";
pub const INCOMPATIBLE: &str = "IncompatibleClassChangeError";
pub const ILLEGAL_ACCESS: &str = "IllegalAccessError";
pub const ABSTRACT_METHOD: &str = "AbstractMethodError";

/// One thing that is wrong with a class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The cause and the place, and for a mistake in the types, the stack there.
    pub error: Error,
    /// Whether the program may run all the same, as when a class is only not known here.
    pub is_warning: bool,
    /// For a Jasmin text: whether the class that our own assembler writes is free of it.
    pub is_repaired: bool,
    /// What the JVM calls it, such as `VerifyError`. `None` if the JVM would not say anything,
    /// because it does not mind or because Jasmin would write no class.
    pub jvm_name: Option<&'static str>,
    /// Advice, such as the name that was probably meant.
    pub hints: Vec<String>,
    /// For an instruction in a class file, its offset in the method's code.
    pub offset: Option<usize>,
    /// For a Jasmin text, the bytes that it is about.
    pub span: Option<Range<usize>>,
    /// Another place in the text that matters, and words for it.
    pub related: Option<(Range<usize>, &'static str)>,
}

impl Finding {
    pub(super) fn new(error: Error, jvm_name: Option<&'static str>) -> Self {
        let (is_warning, hints, offset, span, related) = Default::default();
        Self { error, is_warning, is_repaired: false, jvm_name, hints, offset, span, related }
    }

    pub(super) fn hint(&mut self, hint: impl Into<Option<String>>) -> &mut Self {
        self.hints.extend(hint.into());
        self
    }

    pub(super) fn soften(&mut self) -> &mut Self {
        self.is_warning = true;
        self
    }

    /// The cause in one line, and then the JVM's name for it in parentheses.
    pub fn summary(&self) -> String {
        let cause = self.error.kind();
        self.jvm_name.map_or_else(|| cause.to_string(), |name| format!("{cause} ({name})"))
    }

    /// The member and the offset in words, such as `method f(I)V, offset 7`. Empty for the class.
    pub fn location(&self) -> String {
        let member = self.error.member();
        let (kind, detail) = match (self.error.place(), self.offset) {
            _ if member.is_empty() => return String::new(),
            (Place::Field(_), _) => ("field", String::new()),
            (Place::Handler(_, index), _) => ("method", format!(", handler {index}")),
            (_, Some(offset)) => ("method", format!(", offset {offset}")),
            _ => ("method", String::new()),
        };
        format!("{kind} {member}{detail}")
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location() {
            location if location.is_empty() => out.write_str(&self.summary()),
            location => write!(out, "{location}: {}", self.summary()),
        }
    }
}

/// A name in backquotes.
pub fn named(name: &str) -> String {
    format!("`{}`", clip(name))
}

/// A field or method in backquotes, as Jasmin writes it.
pub fn member(name: &str, descriptor: &str) -> String {
    let gap = if descriptor.starts_with('(') { "" } else { " " };
    format!("`{}{gap}{}`", clip(name), clip(descriptor))
}
