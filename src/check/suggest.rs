//! The wording of errors about names and types.
//!
//! A search for a similar name reads every name once. Only the few errors that are shown pay for
//! one, so the total stays linear.

use classfile::messages::closest;

use crate::diagnostic::{Diagnostic, quote};
use crate::ir::{Type, Width};
use crate::syntax::ast::{Builtin, Function, Name, Program};
use crate::syntax::keyword_meant_by;

use super::scope::{Declaration, Scope, Scopes};

/// Functions that other languages have built in.
const COMMON_FUNCTIONS: [(&str, &str); 3] = [
    ("abs", "def abs(x) { return x < 0 ? -x : x }"),
    ("min", "def min(a, b) { return a < b ? a : b }"),
    ("max", "def max(a, b) { return a > b ? a : b }"),
];

/// Everything that a wrong name may have been meant for.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub source: &'a str,
    pub program: &'a Program,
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
        Some(&self.program.functions[self.scopes.function(name)?.index() - 1])
    }

    /// The variable of this name, or else the constant.
    pub fn declaration(&self, name: Name) -> Option<Declaration> {
        let constant =
            || Some(Declaration { name: self.scopes.constants.definition(name)?, ty: Type::INT });
        self.scope.variable(name).map(|(_, variable)| variable).or_else(constant)
    }

    fn constants(&self) -> impl Iterator<Item = &'a str> {
        self.program.constants.iter().map(|constant| self.text(constant.name))
    }

    /// For a name in a case, or in the value of a constant.
    pub fn not_constant(&self, name: Name, in_case: bool) -> Diagnostic {
        let error =
            Diagnostic::error(name.span, format!("{} is not a constant", self.quoted(name)));
        let text = self.text(name);
        match closest(text, self.constants().filter(|&constant| constant != text)) {
            Some(meant) if self.scope.variable(name).is_none() => did_you_mean(error, name, meant),
            _ if in_case => error
                .with_help("a case is made of numbers and of constants, such as `const N := 8`")
                .with_help("to compare with a variable, use `if`"),
            _ => error.with_help("a constant is made of numbers, operators and other constants"),
        }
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
            let error = error
                .with_related(other.name.span, "this is a different variable")
                .with_help("each function has its own variables; pass the value as an argument");
            match self.scopes.all()[0].variable(name) {
                Some(_) if !other.ty.is_array() => {
                    error.with_help("if it never changes, a `const` lets every function see it")
                }
                _ => error,
            }
        } else if self.scopes.function(name).is_some() || text == "getchar" {
            error.with_help(format!("{quoted} is a function; a call needs `( )` after it"))
        } else if let Some(meant) =
            closest(text, variables.chain(self.constants()).chain(["true", "false"]))
        {
            did_you_mean(error, name, meant)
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
        if let Some((_, definition)) = COMMON_FUNCTIONS.iter().find(|(known, _)| *known == text) {
            return error
                .with_help(format!("it is not built in; define it: `{definition}`"))
                .with_fix(format!("Define `{text}`"), [(0..0, format!("{definition}\n"))]);
        }
        let defined = self.program.functions.iter().map(|function| self.text(function.name));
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
            (None, Some(meant)) => did_you_mean(error, name, meant),
            (None, None) => error,
        }
    }
}

fn did_you_mean(error: Diagnostic, name: Name, meant: &str) -> Diagnostic {
    error.with_help(format!("did you mean `{meant}`?")).with_replacement(name.span, meant)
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
