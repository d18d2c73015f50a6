//! Reads and writes the assembly language of Jasmin 2.4.
//!
//! ```
//! let text = "
//! .class public Answer
//! .method public static get()I
//!     bipush 42
//!     ireturn
//! .end method";
//! let parsed = classfile::jasmin::parse(text).expect("the text is valid");
//! assert!(classfile::jasmin::print(&parsed.class)?.contains(".limit stack 1"));
//! # Ok::<(), classfile::Error>(())
//! ```

mod body;
mod directives;
mod instructions;
mod keywords;
mod lexer;
mod line;
mod numbers;
mod print;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::{Class, Place};
pub use print::print;

/// Reads one class. The errors, at most 20, are in the order of the text.
pub fn parse(text: &str) -> Result<Parsed, Vec<SyntaxError>> {
    directives::parse(text, false)
}

/// As [`parse`], but stack traces will give the lines of `text` itself, and `.line` is ignored.
pub fn parse_with_own_lines(text: &str) -> Result<Parsed, Vec<SyntaxError>> {
    directives::parse(text, true)
}

/// A class, and where its parts stand in the text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The class, not yet checked; [`Class::assemble`] does that.
    pub class: Class,
    /// Numbers that wrap round, as Jasmin lets them.
    pub warnings: Vec<SyntaxError>,
    /// For each method, the span of each entry of its code.
    code_spans: Vec<Vec<Range<usize>>>,
    other_spans: FxHashMap<Place, Range<usize>>,
}

impl Parsed {
    /// The bytes of the text that an [`Error`](crate::Error) in the unchanged class is about.
    pub fn span(&self, place: Place) -> Option<Range<usize>> {
        match place {
            Place::Instruction(method, position) => self.code_spans.get(method)?.get(position),
            _ => self.other_spans.get(&place),
        }
        .cloned()
    }
}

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

impl SyntaxError {
    fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), first_defined: None }
    }
}

/// A word of the text in backquotes, shortened to suit a message.
fn quote(word: &str) -> String {
    const MAX_CHARS: usize = 60;
    let shown: String =
        word.chars().take(MAX_CHARS).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if word.chars().nth(MAX_CHARS).is_some() { "..." } else { "" })
}
