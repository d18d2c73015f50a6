//! The wording of errors about names and types.
//!
//! A search for a similar name reads every name once. Only the few errors that are shown pay for
//! one, so the total stays linear.

use crate::diagnostic::{Diagnostic, quote};
use crate::ir::{Type, Width};
use crate::syntax::ast::{Builtin, Function, Name};
use crate::syntax::keyword_meant_by;

use super::scope::{Scope, Scopes};

/// Comparing two names takes the product of their lengths.
const MAX_COMPARED_BYTES: usize = 64;

/// Everything that a wrong name may have been meant for.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub source: &'a str,
    pub functions: &'a [Function],
    pub scopes: &'a Scopes,
    /// The variables in sight.
    pub scope: &'a Scope,
}

impl<'a> Names<'a> {
    pub fn text(&self, name: Name) -> &'a str {
        name.span.text(self.source)
    }

    pub fn quoted(&self, name: Name) -> String {
        quote(self.text(name))
    }

    pub fn function(&self, name: Name) -> Option<&'a Function> {
        // The top level has the first id.
        Some(&self.functions[self.scopes.function(name)?.index() - 1])
    }

    pub fn unknown_variable(&self, name: Name, is_array: bool) -> Diagnostic {
        let quoted = self.quoted(name);
        let error = if is_array {
            Diagnostic::error(name.span, format!("the array {quoted} is never created"))
        } else {
            Diagnostic::error(name.span, format!("{quoted} is never set"))
        };
        let text = self.text(name);
        let variables = self.scope.declarations().map(|variable| self.text(variable.name));
        if let Some((_, other)) = self.scopes.all().iter().find_map(|scope| scope.variable(name)) {
            error
                .with_related(other.name.span, "this is a different variable")
                .with_help("each function has its own variables; pass the value as an argument")
        } else if self.scopes.function(name).is_some() || text == "getchar" {
            error.with_help(format!("{quoted} is a function; a call needs `( )` after it"))
        } else if let Some(meant) = closest(text, variables.chain(["true", "false"])) {
            error.with_help(format!("did you mean `{meant}`?"))
        } else if is_array {
            error
                .with_help(format!("create it first, as in {}", quote(&format!("new({text}[10])"))))
        } else {
            error.with_help(format!(
                "give it a value first, as in {}",
                quote(&format!("{text} := 0"))
            ))
        }
    }

    pub fn unknown_function(&self, name: Name) -> Diagnostic {
        let message = format!("there is no function {}", self.quoted(name));
        let error = Diagnostic::error(name.span, message);
        let text = self.text(name);
        let defined = self.functions.iter().map(|function| self.text(function.name));
        let known =
            defined.chain(Builtin::ALL.map(|(spelling, _)| spelling)).chain(["read", "write"]);
        let meant = match text {
            "print" | "println" | "printf" | "writeln" => Some("write"),
            "input" | "readln" => Some("read"),
            "length" | "size" => Some("len"),
            "not" => Some("!"),
            _ => keyword_meant_by(text).or_else(|| closest(text, known)),
        };
        match (self.scope.variable(name), meant) {
            (Some((_, variable)), _) if variable.ty.is_array() => {
                error.with_help("an array's index stands in `[ ]`")
            }
            (Some(_), _) => error.with_help("this is a variable; to multiply, write `*`"),
            (None, Some(meant)) => error.with_help(format!("did you mean `{meant}`?")),
            (None, None) => error,
        }
    }
}

/// The first of the nearest candidates, if it is near enough to be a slip of the fingers.
fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_COMPARED_BYTES {
        return None;
    }
    let most_edits = name.len() / 3;
    let name = name.to_lowercase();
    candidates
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= most_edits)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(edits, _)| edits <= most_edits)
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, candidate)| candidate)
}

/// A type in words, such as "a 2-dimensional array of u8".
pub fn describe(ty: Type) -> String {
    let cells = match ty.width {
        Width::U8 => " of u8",
        Width::U16 => " of u16",
        Width::I32 => "",
    };
    match ty.rank {
        0 => "a number".into(),
        1 => format!("an array{cells}"),
        rank => format!("a {rank}-dimensional array{cells}"),
    }
}

/// "1 index", "2 indices".
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
