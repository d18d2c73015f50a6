//! Errors and warnings that point into a source text.

mod render;

use std::fmt;
use std::ops::Range;

pub(crate) use classfile::messages::{MAX_MESSAGES, quote};

/// An error or a warning about a place in the source.
///
/// `Display` gives the message alone, and [`Diagnostic::render`] the full report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    primary: Label,
    related: Vec<Label>,
    help: Vec<String>,
    fixes: Vec<Fix>,
}

/// A cure that an editor can apply. The help says the same in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub title: String,
    /// Bytes of the source, which do not overlap, and the text to put in their place.
    pub edits: Vec<(Range<usize>, String)>,
}

/// Whether a [`Diagnostic`] stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub span: Range<usize>,
    pub text: String,
}

// The binary makes diagnostics too, but these are no part of the library's interface.
#[doc(hidden)]
impl Diagnostic {
    /// An error about these bytes of the source. An empty span points between two characters.
    pub fn error(span: impl Into<Range<usize>>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            primary: Label { span: span.into(), text: String::new() },
            related: Vec::new(),
            help: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// A warning about these bytes of the source.
    pub fn warning(span: impl Into<Range<usize>>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// Sets the words beside the caret.
    #[must_use]
    pub fn with_label(mut self, text: impl Into<String>) -> Self {
        self.primary.text = text.into();
        self
    }

    /// Points at another place too, such as an earlier definition.
    #[must_use]
    pub fn with_related(mut self, span: impl Into<Range<usize>>, text: impl Into<String>) -> Self {
        self.related.push(Label { span: span.into(), text: text.into() });
        self
    }

    /// Adds advice under the source lines.
    #[must_use]
    pub fn with_help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }
}

impl Diagnostic {
    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the source that it is about.
    pub fn span(&self) -> Range<usize> {
        self.primary.span.clone()
    }
}

impl Diagnostic {
    pub(crate) fn with_fix<S: Into<Range<usize>>, T: Into<String>>(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (S, T)>,
    ) -> Self {
        let edits = edits.into_iter().map(|(span, text)| (span.into(), text.into())).collect();
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Adds the fix that puts `text` in the place of `span`, which may be empty.
    pub(crate) fn with_replacement(self, span: impl Into<Range<usize>>, text: &str) -> Self {
        let span = span.into();
        let verb = if span.is_empty() { "Insert" } else { "Change to" };
        self.with_fix(format!("{verb} {}", quote(text.trim())), [(span, text)])
    }

    /// Adds the fix that removes `span`, which holds `text`.
    pub(crate) fn with_removal(self, span: impl Into<Range<usize>>, text: &str) -> Self {
        self.with_fix(format!("Remove {}", quote(text)), [(span, "")])
    }
}

/// For the language server, which shows the parts in its own way.
#[cfg(feature = "cli")]
impl Diagnostic {
    pub(crate) fn label(&self) -> &str {
        &self.primary.text
    }

    pub(crate) fn related(&self) -> &[Label] {
        &self.related
    }

    pub(crate) fn help(&self) -> &[String] {
        &self.help
    }

    pub(crate) fn fixes(&self) -> &[Fix] {
        &self.fixes
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// Marks the last error of a full list, so that nobody takes the list for complete.
pub(crate) fn mark_if_full(errors: &mut [Diagnostic]) {
    if let Some(last) = errors.get_mut(MAX_MESSAGES - 1) {
        last.help.push(format!("only {MAX_MESSAGES} errors are shown; there may be more"));
    }
}
