//! What Jasmin 2.4 itself would make of a text that our parser has accepted.
//!
//! Our parser is the more forgiving, and drops what the assembler computes, such as limits. The
//! verifier needs both, and so reads the tokens once more. Each rule here was found by trying it.

mod code;
mod directives;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token, TokenKind};
use super::parsed::Parsed;
use crate::jasmin::error::quote;
use crate::jasmin::{keywords, numbers};
use crate::messages::MAX_MESSAGES;

/// Words that we reserve and Jasmin does not.
const ADDED_WORDS: [&str; 7] =
    ["mandated", "module", "open", "strictfp", "super", "transitive", "wide"];

#[derive(Default)]
pub struct Written {
    /// Whether the text has something that only our language has, and that is no slip.
    pub uses_additions: bool,
    pub states_version: bool,
    /// By method, the last `.limit stack` and the last `.limit locals`.
    pub limits: Vec<[Option<StatedLimit>; 2]>,
    /// The count after each `invokeinterface`, by where that starts in the text.
    pub counts: FxHashMap<usize, i64>,
    pub refusals: Vec<Refusal>,
}

/// The number in a `.limit`, and where the directive stands.
type StatedLimit = (u16, Range<usize>);

pub struct Refusal {
    pub span: Range<usize>,
    pub message: String,
    pub by: Refuser,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Refuser {
    Jasmin,
    /// Jasmin writes a class whose format is wrong.
    Jvm,
}

struct Scan<'a> {
    text: &'a str,
    parsed: &'a Parsed,
    written: Written,
    /// The furthest that the directives have come in the order that Jasmin wants.
    rank: Option<usize>,
    has_super: bool,
    is_in_switch: bool,
}

impl Written {
    pub fn of(text: &str, parsed: &Parsed) -> Self {
        let written = Self::default();
        let mut scan =
            Scan { text, parsed, written, rank: None, has_super: false, is_in_switch: false };
        let (mut lexer, mut tokens) = (Lexer::new(text), Vec::new());
        while let Some(Ok(_)) = lexer.next_line(&mut tokens) {
            scan.line(&tokens);
        }
        scan.written.limits.resize(parsed.class.methods.len(), Default::default());
        scan.header();
        (0..parsed.class.methods.len()).for_each(|number| scan.body(number));
        scan.written
    }
}

fn word<'a>(token: Option<&Token<'a>>) -> &'a str {
    match token {
        Some(Token { kind: TokenKind::Word(word), .. }) => word,
        _ => "",
    }
}

impl Scan<'_> {
    fn refuse(&mut self, by: Refuser, span: &Range<usize>, message: impl Into<String>) {
        if self.written.refusals.len() <= MAX_MESSAGES {
            self.written.refusals.push(Refusal { span: span.clone(), message: message.into(), by });
        }
    }

    fn line(&mut self, mut line: &[Token<'_>]) {
        if self.is_in_switch {
            self.is_in_switch = word(line.first()) != "default";
            return;
        }
        while let [label, Token { kind: TokenKind::Colon, .. }, rest @ ..] = line {
            self.label(label, rest.is_empty());
            line = rest;
        }
        let [first, operands @ ..] = line else { return };
        let span = first.span.start..operands.last().unwrap_or(first).span.end;
        match word(Some(first)) {
            directive if directive.starts_with('.') => self.directive(directive, operands, &span),
            mnemonic => self.instruction(mnemonic, operands, &span),
        }
    }

    /// Checks the name of a class, source file, field, variable or label.
    fn name(&mut self, token: &Token<'_>) {
        let name = word(Some(token));
        let reason = if keywords::is_reserved(name) && !ADDED_WORDS.contains(&name) {
            "is one of Jasmin's own words"
        } else if name.starts_with(|it: char| it.is_ascii_digit() || ".+-".contains(it)) {
            "starts as a number does"
        } else {
            return;
        };
        let message = format!("{} {reason}, so Jasmin does not take it for a name", quote(name));
        self.refuse(Refuser::Jasmin, &token.span, message);
    }

    /// Checks a class or a descriptor in one of the places where Jasmin keeps dots.
    fn slashes(&mut self, token: &Token<'_>) {
        let name = word(Some(token));
        if name.contains('.') {
            let message =
                format!("Jasmin keeps the dots here; write {}", quote(&name.replace('.', "/")));
            self.refuse(Refuser::Jvm, &token.span, message);
        }
    }

    /// Whether this is a number that Jasmin can read. One that it cannot is refused.
    fn number(&mut self, token: &Token<'_>) -> bool {
        let spelling = word(Some(token));
        if !numbers::looks_numeric(spelling) {
            return false;
        }
        let is_integer = numbers::plain_integer(spelling).is_some() && !spelling.starts_with("-0x");
        if !is_integer && !spelling.contains('.') {
            let message = "Jasmin cannot read this number: a real one needs a point, and a whole one \
                           has no letter after it";
            self.refuse(Refuser::Jasmin, &token.span, message);
        }
        is_integer || spelling.contains('.')
    }
}
