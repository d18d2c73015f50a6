//! For the language server, with no promise of stability: text that may be half typed.

use std::ops::Range;

use super::lexer::{Lexer, Token, TokenKind};
use super::{Options, Parsed};
use crate::jasmin::{SyntaxError, keywords};
use crate::{Label, Place, opcode};

/// As [`super::parse`], but a line with an error is only left out of the class.
pub fn parse(text: &str) -> (Parsed, Vec<SyntaxError>) {
    super::parse_what_fits(text, &Options::default())
}

/// The bytes from `.method` to `.end method`.
pub fn method_span(parsed: &Parsed, method: usize) -> Option<Range<usize>> {
    let head = parsed.span(Place::Method(method))?;
    Some(head.start..head.end.max(parsed.code.get(method)?.end))
}

/// Where the jumps, switches and directives of a method name labels, in the order of the text.
pub fn label_uses(parsed: &Parsed, method: usize) -> &[(Label, Range<usize>)] {
    parsed.code.get(method).map_or(&[], |code| &code.label_uses)
}

/// The start of an instruction.
pub struct Operation<'a> {
    /// The name in the JVM specification, where the text may have one of Jasmin's own.
    pub mnemonic: &'static str,
    /// The bytes of that name in the line.
    pub span: Range<usize>,
    /// The word after it.
    pub operand: Option<&'a str>,
}

/// The instruction on one line, whether or not its operands are right.
pub fn operation(line: &str) -> Option<Operation<'_>> {
    let mut tokens = Vec::new();
    // What follows the mnemonic may be a string that is not closed yet.
    _ = Lexer::new(line).next_line(&mut tokens)?;
    let mut rest = &tokens[..];
    while let [_label, Token { kind: TokenKind::Colon, .. }, after @ ..] = rest {
        rest = after;
    }
    let word = |position: usize| match rest.get(position)?.kind {
        TokenKind::Word(word) => Some(word),
        _ => None,
    };
    let mnemonic = opcode::row(keywords::instruction(word(0)?)?.0).mnemonic;
    Some(Operation { mnemonic, span: rest[0].span.clone(), operand: word(1) })
}
