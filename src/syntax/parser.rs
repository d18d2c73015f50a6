//! The parser's state, and the steps that the grammar is written in.
//!
//! A rule that fails reports why and returns [`Reported`]; the enclosing list of statements then
//! skips to the next one. To avoid cascades, nothing more is reported until the parser has passed
//! a `;`, a brace or a line end.

use std::mem::take;

use rustc_hash::FxHashMap;

use super::ast::{Constant, Function, Mention, Name, Program, Span, Symbol};
use super::hints;
use super::layout::Layout;
use super::lexer::{Flaw, Kind, Lexer, Token};
use crate::diagnostic::{Diagnostic, MAX_MESSAGES, mark_if_full};
use crate::options::{Assoc, Options};
use crate::source::count_line_ends;

/// Shows that a failed rule has dealt with its error.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

/// The two kinds of nesting. Each has the whole limit, so the deepest body can still use `a[i]`.
#[derive(Clone, Copy)]
pub enum Nest {
    Statement,
    Expression,
}

pub struct Parser<'a> {
    pub source: &'a str,
    pub assoc: Assoc,
    /// The next token to use.
    pub token: Token,
    pub previous: Token,
    pub functions: Vec<Function>,
    pub constants: Vec<Constant>,
    pub layout: Layout,
    /// Every name so far, if they are wanted.
    pub mentions: Option<Vec<Mention>>,
    pub in_function: bool,
    /// The first token of the latest statement.
    pub statement_start: Span,
    /// Whether a missing `}` has already been offered as the cause of an error.
    pub suspects_open_brace: bool,
    /// The keywords that the program has been told not to use as names.
    pub misused_keywords: Vec<Kind>,
    following: Token,
    lexer: Lexer<'a>,
    symbols: FxHashMap<&'a str, Symbol>,
    depths: [usize; 2],
    max_nesting: usize,
    /// An offset up to which the lines have been counted, and its line.
    counted: (usize, u32),
    errors: Vec<Diagnostic>,
    muted: bool,
    halted: bool,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str, options: &Options) -> Self {
        let start = Token { kind: Kind::Semicolon, span: Span::default() };
        let mut lexer = Lexer::new(source);
        Self {
            source,
            assoc: options.assoc,
            max_nesting: options.max_nesting,
            token: start,
            previous: start,
            functions: Vec::new(),
            constants: Vec::new(),
            layout: Layout::default(),
            mentions: None,
            in_function: false,
            statement_start: Span::default(),
            suspects_open_brace: false,
            misused_keywords: Vec::new(),
            following: lexer.next_token(),
            lexer,
            symbols: FxHashMap::default(),
            depths: [0; 2],
            counted: (0, 1),
            errors: Vec::new(),
            muted: false,
            halted: false,
        }
    }

    pub fn program(&mut self) -> (Program, Vec<Diagnostic>) {
        let mut main = Vec::new();
        self.advance();
        loop {
            self.statements(&mut main, &[]);
            if self.at(Kind::End) {
                break;
            }
            // After an error, the missing `{` has most likely been reported in other words.
            if self.errors.is_empty() {
                self.report(Diagnostic::error(self.token.span, "this `}` has no `{` to close"));
            }
            self.advance();
        }
        mark_if_full(&mut self.errors);
        let (functions, constants) = (take(&mut self.functions), take(&mut self.constants));
        let warnings = take(&mut self.layout.warnings);
        (Program { main, functions, constants, warnings }, take(&mut self.errors))
    }

    /// A parser that reads the text again from `start`, and reports nothing. Its spans count from
    /// there.
    pub fn again_from(&self, start: Span) -> Self {
        let mut parser = Self::new(&self.source[start.start as usize..], &Options::default());
        (parser.depths, parser.max_nesting, parser.halted) = (self.depths, self.max_nesting, true);
        parser.advance();
        parser
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    /// The token after the next one.
    pub fn peek(&self) -> Kind {
        self.following.kind
    }

    pub fn peek_span(&self) -> Span {
        self.following.span
    }

    pub fn text(&self) -> &'a str {
        self.token.span.text(self.source)
    }

    /// Whether a line ends between the previous token and the next.
    pub fn at_line_start(&self) -> bool {
        let gap = Span { start: self.previous.span.end, end: self.token.span.start };
        gap.text(self.source).contains(['\n', '\r'])
    }

    /// The line of the next token. Tokens only move on, so each byte is counted once.
    pub fn line(&mut self) -> u32 {
        let (from, line) = self.counted;
        let to = self.token.span.start as usize;
        self.counted = (to, line + count_line_ends(self.source, from..to) as u32);
        self.counted.1
    }

    /// Uses up the next token, and gives its span.
    pub fn advance(&mut self) -> Span {
        if self.at(Kind::End) {
            return self.token.span;
        }
        (self.previous, self.token) = (self.token, self.following);
        self.following = self.lexer.next_token();
        if self.muted {
            use Kind::{CloseBrace, OpenBrace, Semicolon};
            let separated = matches!(self.previous.kind, Semicolon | OpenBrace | CloseBrace);
            self.muted = !separated && !self.at_line_start();
        }
        let used = self.previous.span;
        match self.token.kind {
            Kind::Flawed(flaw) => self.flawed_token(flaw),
            Kind::Def | Kind::Return | Kind::Switch | Kind::Case | Kind::Default => {
                self.mend_reserved_name();
            }
            _ => {}
        }
        used
    }

    /// Reports a flawed token, and puts in its place the one that was meant, if that is clear.
    #[cold]
    fn flawed_token(&mut self, flaw: Flaw) {
        let span = self.token.span;
        if matches!(flaw, Flaw::UnclosedString | Flaw::UnclosedComment) {
            let error = self.runaway_string().unwrap_or(hints::flaw(flaw, self.source, span));
            self.halt(error);
            return;
        }
        if let Some(meant) = hints::spelling_meant_by(self.text()) {
            self.token.kind = Lexer::new(meant).next_token().kind;
        }
        if !self.muted {
            self.report(hints::flaw(flaw, self.source, span));
        }
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Parsed<Span> {
        if self.at(kind) { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        if self.at(Kind::Name) { Ok(self.take_name()) } else { Err(self.expected_name(what)) }
    }

    /// Uses up the next token, which is a name.
    pub fn take_name(&mut self) -> Name {
        let unused = Symbol(self.symbols.len() as u32);
        let symbol = *self.symbols.entry(self.text()).or_insert(unused);
        let name = Name { symbol, span: self.token.span };
        if let Some(mentions) = &mut self.mentions {
            let is_function =
                self.following.kind == Kind::OpenParen || self.previous.kind == Kind::Def;
            mentions.push(Mention { name, is_function });
        }
        self.advance();
        name
    }

    /// Whether the text so far has used this name.
    pub fn has_seen(&self, name: &str) -> bool {
        self.symbols.contains_key(name)
    }

    /// Runs a rule one level of nesting further in.
    pub fn nested<T>(
        &mut self,
        nest: Nest,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.depths[nest as usize] == self.max_nesting {
            return Err(self.too_deep());
        }
        self.depths[nest as usize] += 1;
        let result = rule(self);
        self.depths[nest as usize] -= 1;
        result
    }

    pub fn is_top_level(&self) -> bool {
        self.depths[Nest::Statement as usize] == 0
    }

    /// Whether an error would be shown now; if not, there is no need to word it.
    pub fn is_reporting(&self) -> bool {
        !self.muted && !self.halted
    }

    pub fn report(&mut self, error: Diagnostic) -> Reported {
        self.report_mended(error);
        self.muted = true;
        Reported
    }

    /// Reports an error whose cure is so clear that what follows can still be trusted.
    pub fn report_mended(&mut self, error: Diagnostic) {
        if !self.is_reporting() {
            return;
        }
        if let Some(cause) = self.runaway_string() {
            self.halt(cause);
        } else if self.errors.len() + 1 == MAX_MESSAGES {
            self.halt(error);
        } else {
            self.errors.push(self.explain_comment(error));
        }
    }

    /// Reports a last error, and acts as if the text ended here.
    pub fn halt(&mut self, error: Diagnostic) -> Reported {
        if !self.halted {
            self.errors.push(self.explain_comment(error));
        }
        self.halted = true;
        self.token.kind = Kind::End;
        Reported
    }

    pub fn has_halted(&self) -> bool {
        self.halted
    }
}
