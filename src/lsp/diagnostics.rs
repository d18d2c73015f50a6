//! Errors and warnings in the protocol's form, and their fixes.

use gen_lsp_types::{
    self as lsp, CodeAction, CodeActionKind, CodeActionParams, DiagnosticRelatedInformation,
    DiagnosticSeverity,
};

use super::document::{Document, Documents, find};
use super::server::Answer;
use crate::diagnostic::{Diagnostic, Severity};

pub fn all(document: &Document) -> Vec<lsp::Diagnostic> {
    document.analysis.diagnostics.iter().map(|it| convert(document, it)).collect()
}

fn convert(document: &Document, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let mut message = diagnostic.message().to_owned();
    if !diagnostic.label().is_empty() {
        message += &format!("\n{}", diagnostic.label());
    }
    message.extend(diagnostic.help().iter().map(|help| format!("\nhelp: {help}")));
    let related = diagnostic.related().iter().filter(|label| !label.text.is_empty()).map(|label| {
        DiagnosticRelatedInformation::new(document.location(&label.span), label.text.clone())
    });
    lsp::Diagnostic {
        range: document.text.range(&diagnostic.span()),
        severity: Some(match diagnostic.severity() {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
        }),
        code: None,
        code_description: None,
        source: Some("whilejvm".into()),
        message: message.into(),
        tags: None,
        related_information: Some(related.collect()),
        data: None,
    }
}

/// The fixes for all that is wrong on the lines of the selection, so that a cursor need not be
/// exactly on the mistake.
pub fn quick_fixes(documents: &Documents, params: CodeActionParams) -> Answer<Vec<CodeAction>> {
    let document = find(documents, &params.text_document)?;
    let is_wanted = params.context.only.is_none_or(|only| only.contains(&CodeActionKind::QuickFix));
    let is_near = |diagnostic: &&Diagnostic| {
        let range = document.text.range(&diagnostic.span());
        range.start.line <= params.range.end.line && params.range.start.line <= range.end.line
    };
    let diagnostics = document.analysis.diagnostics.iter().filter(|it| is_wanted && is_near(it));
    let actions = diagnostics.flat_map(|diagnostic| {
        diagnostic.fixes().iter().map(|fix| CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![convert(document, diagnostic)]),
            edit: Some(document.edit(fix.edits.iter().map(|(span, text)| (span, &**text)))),
            ..CodeAction::default()
        })
    });
    Ok(actions.collect())
}
