//! What can be wrong in the text.

use std::ops::Range;

pub use crate::messages::quote;

/// Something wrong in the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The bytes of the text that it is about.
    pub span: Range<usize>,
    /// What is wrong, in one line.
    pub message: String,
    /// For something defined twice, its first definition.
    pub first_defined: Option<Range<usize>>,
}

pub type Outcome<T = ()> = Result<T, SyntaxError>;

impl SyntaxError {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), first_defined: None }
    }

    pub(super) fn after(self, first: Range<usize>) -> Self {
        Self { first_defined: Some(first), ..self }
    }
}
