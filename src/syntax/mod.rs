//! From text to a syntax tree.
//!
//! Tokens are read one at a time, so a file past the nesting limit is refused as soon as the
//! limit is reached. The parser knows nothing of what names mean.

pub mod ast;
mod control;
mod definitions;
#[cfg(feature = "cli")]
pub mod editing;
mod expr;
mod foreign;
mod habits;
mod hints;
mod layout;
mod lexer;
mod literal;
mod parser;
mod recover;
mod skip;
mod slashes;
mod stmt;
mod walk;
mod write;

pub use hints::keyword_meant_by;

use crate::diagnostic::Diagnostic;
use crate::limits::MAX_SOURCE_BYTES;
use crate::options::Options;
use crate::source::DecodeError;

/// Parses a program. If there are errors, the tree lacks the parts that held them.
pub fn parse(source: &str, options: &Options) -> (ast::Program, Vec<Diagnostic>) {
    if source.len() > MAX_SOURCE_BYTES {
        let error = Diagnostic::error(0..0, DecodeError::TooLarge.to_string());
        return (ast::Program::default(), vec![error]);
    }
    parser::Parser::new(source, options).program()
}

/// Whether parsing has stopped at the limit on nesting.
pub fn is_too_deep(errors: &[Diagnostic]) -> bool {
    errors.last().is_some_and(|last| last.message().starts_with(recover::TOO_DEEP))
}
