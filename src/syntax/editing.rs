//! What an editor asks about a text, which may be half typed.

use super::ast::{Mention, Program};
pub use super::hints::KEYWORDS;
use super::lexer::{Kind, Lexer};
use super::parser::Parser;
use crate::diagnostic::Diagnostic;
use crate::options::Options;

/// As [`super::parse`], and also gives every name in the order of the text, even from statements
/// that the tree lacks. The source must be within the limit on its size.
pub fn parse_with_mentions(
    source: &str,
    options: &Options,
) -> (Program, Vec<Diagnostic>, Vec<Mention>) {
    let mut parser = Parser::new(source, options);
    parser.mentions = Some(Vec::new());
    let (program, errors) = parser.program();
    (program, errors, parser.mentions.unwrap_or_default())
}

/// Whether this text is one name, with nothing around it.
pub fn is_name(text: &str) -> bool {
    let token = Lexer::new(text).next_token();
    token.kind == Kind::Name && token.span.text(text) == text
}

/// Whether a letter typed after this text would be part of a name, and not of a comment, a string or
/// a number.
pub fn name_may_follow(text: &str) -> bool {
    let text = format!("{text}_");
    let mut lexer = Lexer::new(&text);
    loop {
        let token = lexer.next_token();
        if token.span.end as usize == text.len() {
            return token.kind == Kind::Name;
        }
    }
}
