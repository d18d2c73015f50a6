//! Takes the operands from one line's tokens.

use std::ops::Range;

use super::keywords::Flags;
use super::lexer::{Token, TokenKind};
use super::{SyntaxError, numbers, quote};
use crate::{Access, Constant, Text};

pub type Outcome<T = ()> = Result<T, SyntaxError>;

pub struct Line<'t, 'a> {
    rest: &'t [Token<'a>],
    /// The span of the token last taken.
    pub last: Range<usize>,
    /// The end of the last token of the line.
    pub end: usize,
}

impl<'t, 'a> Line<'t, 'a> {
    pub fn new(tokens: &'t [Token<'a>]) -> Self {
        Self { rest: tokens, last: 0..0, end: tokens.last().map_or(0, |last| last.span.end) }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(&self, ahead: usize) -> Option<&'t TokenKind<'a>> {
        self.rest.get(ahead).map(|token| &token.kind)
    }

    pub fn peek_word(&self) -> Option<&'t str> {
        match self.peek(0) {
            Some(TokenKind::Word(word)) => Some(word),
            _ => None,
        }
    }

    fn skip(&mut self) {
        self.last = self.rest[0].span.clone();
        self.rest = &self.rest[1..];
    }

    pub fn eat(&mut self, kind: &TokenKind<'_>) -> bool {
        let found = self.peek(0) == Some(kind);
        if found {
            self.skip();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.eat(&TokenKind::Word(word.into()))
    }

    /// An error at the token last taken.
    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.last.clone(), message)
    }

    pub fn expected(&self, what: &str) -> SyntaxError {
        let span = self.rest.first().map_or(self.end..self.end, |token| token.span.clone());
        let found =
            self.peek_word().map_or(String::new(), |word| format!(", found {}", quote(word)));
        SyntaxError::new(span, format!("expected {what}{found}"))
    }

    pub fn finish(&self) -> Outcome {
        if self.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub fn keyword(&mut self, word: &str) -> Outcome {
        if self.eat_word(word) { Ok(()) } else { Err(self.expected(&quote(word))) }
    }

    pub fn colon(&mut self) -> Outcome {
        if self.eat(&TokenKind::Colon) { Ok(()) } else { Err(self.expected("`:`")) }
    }

    /// The next word, if `read` can make something of it.
    pub fn read<T>(&mut self, what: &str, read: impl FnOnce(&'t str) -> Option<T>) -> Outcome<T> {
        let value = self.peek_word().and_then(read).ok_or_else(|| self.expected(what))?;
        self.skip();
        Ok(value)
    }

    pub fn word(&mut self, what: &str) -> Outcome<&'t str> {
        self.read(what, Some)
    }

    pub fn string(&mut self) -> Option<Constant> {
        let Some(TokenKind::Quoted(units)) = self.peek(0) else { return None };
        self.skip();
        Some(
            String::from_utf16(units)
                .map_or_else(|_| Constant::Utf16(units[..].into()), Constant::from),
        )
    }

    /// A word, or text in quotation marks.
    pub fn name(&mut self, what: &str) -> Outcome<Text> {
        match self.string() {
            Some(Constant::String(text)) => Ok(text),
            Some(_) => Err(self.error("a name cannot hold half of a surrogate pair")),
            None => self.word(what).map(Text::from),
        }
    }

    /// A class name or descriptor, in which a dot means a slash.
    pub fn type_name(&mut self, what: &str) -> Outcome<Text> {
        self.name(what)
            .map(|name| if name.contains('.') { name.replace('.', "/").into() } else { name })
    }

    pub fn integer<T: TryFrom<i64>>(&mut self, what: &str) -> Outcome<T> {
        self.read(what, |word| numbers::integer(word)?.try_into().ok())
    }

    fn has_signature_at(&self, ahead: usize) -> bool {
        self.peek(ahead) == Some(&TokenKind::Word("signature".into()))
            && matches!(self.peek(ahead + 1), Some(TokenKind::Quoted(_)))
    }

    /// The flags before a declaration. Its last `operands` words are none, however they are spelt.
    pub fn flags(&mut self, known: Flags, operands: usize) -> Access {
        let mut access = Access::NONE;
        while matches!(self.peek(operands), Some(TokenKind::Word(_) | TokenKind::Quoted(_)))
            && !self.has_signature_at(operands)
            && let Some((_, flag)) = known.iter().find(|(word, _)| Some(*word) == self.peek_word())
        {
            access |= *flag;
            self.skip();
        }
        access
    }
}
