//! What is wrong with a Jasmin text, as diagnostics. `check`, `explore` and the language server all
//! say the same, because they all ask here.

use classfile::jasmin::{self, Parsed, SyntaxError};
use classfile::verify::{self, Finding};
use classfile::{Error, ErrorKind, Hierarchy};

use crate::diagnostic::Diagnostic;

/// The class in a text and all that is wrong with it, or else the text's syntax errors.
pub fn check(text: &str, hierarchy: &dyn Hierarchy) -> (Option<Parsed>, Vec<Diagnostic>) {
    match jasmin::parse(text) {
        Ok(parsed) => {
            let found = diagnostics(text, &parsed, hierarchy);
            (Some(parsed), found)
        }
        Err(errors) => (None, errors.iter().map(|it| of_syntax(it, Diagnostic::error)).collect()),
    }
}

/// All that is wrong with `text`, which gave `parsed`.
pub fn diagnostics(text: &str, parsed: &Parsed, hierarchy: &dyn Hierarchy) -> Vec<Diagnostic> {
    verify::jasmin(text, parsed, hierarchy).iter().map(diagnostic).collect()
}

/// A finding in a text, with the JVM's name for it in the message and its hints as help.
pub fn diagnostic(finding: &Finding) -> Diagnostic {
    let severity: Severity =
        if finding.is_warning { Diagnostic::warning } else { Diagnostic::error };
    let mut diagnostic = severity(finding.span.clone().unwrap_or_default(), finding.summary());
    if let Some(stack) = stack_label(&finding.error) {
        diagnostic = diagnostic.with_label(stack);
    }
    if let Some((span, words)) = &finding.related {
        diagnostic = diagnostic.with_related(span.clone(), *words);
    }
    help(finding).fold(diagnostic, Diagnostic::with_help)
}

/// The hints of a finding, with what only the command can advise.
pub fn help(finding: &Finding) -> impl Iterator<Item = &str> {
    let is_unknown = matches!(finding.error.kind(), ErrorKind::UnknownClass(_));
    let advice = "if it exists, check its file too, or give its folder or jar with `--classpath`";
    finding.hints.iter().map(String::as_str).chain(is_unknown.then_some(advice))
}

/// The stack at a mistake in the types, in words.
pub fn stack_label(error: &Error) -> Option<String> {
    Some(match error.stack()? {
        [] => "the stack here is empty: []".into(),
        stack => format!("the stack here, top last: [{}]", stack.join(", ")),
    })
}

/// Makes an error or a warning.
pub type Severity = fn(std::ops::Range<usize>, String) -> Diagnostic;

/// What the parser has said, as a diagnostic.
pub fn of_syntax(error: &SyntaxError, severity: Severity) -> Diagnostic {
    let diagnostic = severity(error.span.clone(), error.message.clone());
    let first = error.first_defined.iter();
    first.fold(diagnostic, |it, first| it.with_related(first.clone(), "first defined here"))
}
