//! Brackets that have no partner.

use crate::diagnostic::Diagnostic;

pub fn unclosed(at: usize) -> Diagnostic {
    Diagnostic::error(at..at + 1, "this `[` is never closed").with_label("it needs a `]`")
}

pub fn unopened(at: usize) -> Diagnostic {
    Diagnostic::error(at..at + 1, "this `]` has no `[`").with_label("no loop is open here")
}

/// An error for each of them, for an editor; a translation stops at the first.
#[cfg(feature = "cli")]
pub fn unmatched_brackets(source: &str, dialect: &super::Dialect) -> Vec<Diagnostic> {
    use super::commands::{Command, Commands};
    use crate::diagnostic::{MAX_MESSAGES, mark_if_full};

    let (mut open, mut surplus) = (Vec::new(), Vec::new());
    for (command, span) in Commands::new(source, dialect) {
        match command {
            Command::Open => open.push(span.start),
            Command::Close if open.pop().is_none() => surplus.push(span.start),
            _ => {}
        }
    }
    let errors = surplus.into_iter().map(unopened).chain(open.into_iter().map(unclosed));
    let mut errors: Vec<_> = errors.take(MAX_MESSAGES).collect();
    mark_if_full(&mut errors);
    errors
}
