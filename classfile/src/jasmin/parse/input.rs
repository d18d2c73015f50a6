//! The parser's place in the text: a line at a time, a token at a time, and the errors so far.
//!
//! An error costs the rest of its line, and reading goes on with the next.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token, TokenKind};
use crate::Constant;
use crate::jasmin::error::{Outcome, SyntaxError, quote};
use crate::messages::MAX_MESSAGES;

/// Bounds the recursion. Annotations and dynamic constants have lower limits of their own.
const MAX_NESTING: usize = 80;

/// The most text that the values of `.set` may add up to where they are used.
const MAX_SUBSTITUTED_BYTES: usize = 64 << 20;

pub struct Input<'a> {
    pub text: &'a str,
    lexer: Lexer<'a>,
    tokens: Vec<Token<'a>>,
    taken: usize,
    /// Whether the line has been put back, to come again.
    is_put_back: bool,
    nesting: usize,
    /// What `.set` has defined.
    variables: FxHashMap<&'a str, TokenKind<'a>>,
    substituted_bytes: usize,
    pub line_number: usize,
    /// The span of the token last taken.
    pub last: Range<usize>,
    pub errors: Vec<SyntaxError>,
    pub warnings: Vec<SyntaxError>,
}

impl<'a> Input<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            lexer: Lexer::new(text),
            tokens: Vec::new(),
            taken: 0,
            is_put_back: false,
            nesting: 0,
            variables: FxHashMap::default(),
            substituted_bytes: 0,
            line_number: 0,
            last: 0..0,
            errors: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Moves to the next line that has tokens, unless the text or the patience for errors has ended.
    pub fn next_line(&mut self) -> bool {
        self.taken = 0;
        if std::mem::take(&mut self.is_put_back) {
            return true;
        }
        while !self.has_given_up() {
            let number = self.lexer.next_line(&mut self.tokens);
            match number.map(|number| number.and_then(|it| self.substitute().map(|()| it))) {
                None => break,
                Some(Err(error)) => self.errors.push(error),
                Some(Ok(number)) => {
                    self.line_number = number;
                    return true;
                }
            }
        }
        self.tokens.clear();
        false
    }

    pub fn has_given_up(&self) -> bool {
        self.errors.len() >= MAX_MESSAGES
    }

    /// Reads the rest of `.set NAME VALUE`, after which `$NAME` stands for the value.
    pub fn set(&mut self) -> Outcome {
        let name = self.peek_word().ok_or_else(|| self.expected("a name"))?;
        self.skip();
        self.eat(&TokenKind::Equals);
        if matches!(self.peek(0), None | Some(TokenKind::Colon | TokenKind::Equals)) {
            return Err(self.expected("a value"));
        }
        self.variables.insert(name, self.tokens[self.taken].kind.clone());
        self.skip();
        Ok(())
    }

    pub fn has_variables(&self) -> bool {
        !self.variables.is_empty()
    }

    fn substitute(&mut self) -> Outcome {
        if !self.has_variables() {
            return Ok(());
        }
        for token in &mut self.tokens {
            if let TokenKind::Word(word) = token.kind
                && let Some(value) = word.strip_prefix('$').and_then(|it| self.variables.get(it))
            {
                self.substituted_bytes += match value {
                    TokenKind::Word(word) => word.len(),
                    TokenKind::Name(text) | TokenKind::String(Constant::String(text)) => text.len(),
                    TokenKind::String(Constant::Utf16(units)) => units.len(),
                    _ => 0,
                };
                if self.substituted_bytes > MAX_SUBSTITUTED_BYTES {
                    let message = "the values of `.set` make the text too long";
                    return Err(SyntaxError::new(token.span.clone(), message));
                }
                token.kind = value.clone();
            }
        }
        Ok(())
    }

    /// Leaves the whole line for the next call of [`Self::next_line`].
    pub fn put_back(&mut self) {
        self.is_put_back = !self.tokens.is_empty();
        self.taken = self.tokens.len();
    }

    /// Notes what went wrong with a line, which may be that some of it is left.
    pub fn settle(&mut self, outcome: Outcome) {
        if let Err(error) = outcome.and_then(|()| self.finish())
            && !self.has_given_up()
        {
            self.errors.push(error);
        }
    }

    /// Reads the lines up to `.end NAME` into what `head` made of the line that opens them.
    pub fn block<T>(
        &mut self,
        name: &str,
        head: Outcome<T>,
        mut each: impl FnMut(&mut Self, &mut T) -> Outcome,
    ) -> Outcome<T> {
        let span = self.tokens.first().map_or(0, |first| first.span.start)..self.end();
        let mut value = head.and_then(|value| match self.nesting {
            MAX_NESTING => Err(SyntaxError::new(span.clone(), "this is nested too deeply")),
            _ => self.finish().map(|()| value),
        });
        let errors_before = self.errors.len();
        while self.next_line() {
            if self.peek_word() == Some(".end") && self.peek(1) == Some(&TokenKind::Word(name)) {
                self.skip();
                self.skip();
                return value;
            }
            let ends_method = self.peek(1) == Some(&TokenKind::Word("method"));
            if matches!(
                (self.peek_word(), ends_method),
                (Some(".method" | ".field"), _) | (Some(".end"), true)
            ) {
                self.put_back();
                break;
            }
            if let Ok(value) = &mut value {
                self.nesting += 1;
                let outcome = each(self, value);
                self.nesting -= 1;
                self.settle(outcome);
            }
        }
        // The lines that did not fit were most likely not meant to be in the block.
        if !self.has_given_up() {
            self.errors.truncate(errors_before);
        }
        value.and(Err(SyntaxError::new(span, format!("this has no `.end {name}`"))))
    }

    /// The end of the line's last token.
    fn end(&self) -> usize {
        self.tokens.last().map_or(self.last.end, |last| last.span.end)
    }

    /// From the token last taken to the end of the line.
    pub fn span_from_last(&self) -> Range<usize> {
        self.last.start..self.end()
    }

    pub fn is_empty(&self) -> bool {
        self.taken == self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenKind<'a>> {
        self.tokens.get(self.taken + ahead).map(|token| &token.kind)
    }

    pub fn peek_word(&self) -> Option<&'a str> {
        match self.peek(0) {
            Some(TokenKind::Word(word)) => Some(word),
            _ => None,
        }
    }

    /// Takes a token that has been peeked at.
    pub fn skip(&mut self) {
        self.last = self.tokens[self.taken].span.clone();
        self.taken += 1;
    }

    pub fn skip_rest(&mut self) {
        self.taken = self.tokens.len();
    }

    pub fn eat(&mut self, kind: &TokenKind<'_>) -> bool {
        let found = self.peek(0) == Some(kind);
        if found {
            self.skip();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.eat(&TokenKind::Word(word))
    }

    /// An error at the token last taken.
    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.last.clone(), message)
    }

    /// A warning at the token last taken.
    pub fn warn(&mut self, message: String) {
        self.warnings.push(self.error(message));
    }

    pub fn expected(&self, what: &str) -> SyntaxError {
        let Some(token) = self.tokens.get(self.taken) else {
            return SyntaxError::new(self.end()..self.end(), format!("expected {what}"));
        };
        let found = quote(self.peek_word().unwrap_or(&self.text[token.span.clone()]));
        SyntaxError::new(token.span.clone(), format!("expected {what}, found {found}"))
    }

    pub fn finish(&self) -> Outcome {
        if self.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }
}
