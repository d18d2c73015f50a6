//! Tokens. Every character belongs to a token or to white space; the parser reports the bad ones.

use logos::{FilterResult, Logos};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::ast::Span;
use crate::ir::BinaryOp;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = Flaw)]
#[logos(skip r"[ \t\n\r\x0b\x0c]+")]
// Spaces from word processors and web pages, byte-order marks, and the end-of-file mark of DOS.
#[logos(skip r"[\u{85}\u{a0}\u{2000}-\u{200b}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}\u{feff}\x1a]")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
pub enum Kind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    /// Takes in what a number cannot hold too, so that `12ab` and `1.5` are one error each.
    #[regex(r"[0-9][A-Za-z0-9_]*(\.[0-9]+)?")]
    Number,
    #[token("'", character)]
    Character,
    #[token("\"", string)]
    #[regex("[“”„]", curly_string)]
    String,

    #[token("skip")]
    Skip,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("do")]
    Do,
    #[token("for")]
    For,
    #[token("upto")]
    Upto,
    #[token("break")]
    Break,
    #[token("continue")]
    Continue,
    #[token("read")]
    Read,
    #[token("write")]
    Write,
    #[token("new")]
    New,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("def")]
    Def,
    #[token("return")]
    Return,
    #[token("switch")]
    Switch,
    #[token("case")]
    Case,
    #[token("default")]
    Default,

    #[token("+", |_| BinaryOp::Add)]
    #[token("-", |_| BinaryOp::Sub)]
    #[token("*", |_| BinaryOp::Mul)]
    #[token("/", |_| BinaryOp::Div)]
    #[token("\\", |_| BinaryOp::Div)]
    #[token("%", |_| BinaryOp::Rem)]
    #[token("&", |_| BinaryOp::BitAnd)]
    #[token("|", |_| BinaryOp::BitOr)]
    #[token("^", |_| BinaryOp::BitXor)]
    #[token("<<", |_| BinaryOp::ShiftLeft)]
    #[token(">>", |_| BinaryOp::ShiftRight)]
    #[token(">>>", |_| BinaryOp::ShiftRightUnsigned)]
    #[token("==", |_| BinaryOp::Eq)]
    #[token("=", |_| BinaryOp::Eq)]
    #[token("!=", |_| BinaryOp::Ne)]
    #[token("<", |_| BinaryOp::Lt)]
    #[token("<=", |_| BinaryOp::Le)]
    #[token(">", |_| BinaryOp::Gt)]
    #[token(">=", |_| BinaryOp::Ge)]
    #[token("&&", |_| BinaryOp::And)]
    #[token("||", |_| BinaryOp::Or)]
    Operator(BinaryOp),
    #[token(":=")]
    Assign,
    #[token("+=", |_| BinaryOp::Add)]
    #[token("-=", |_| BinaryOp::Sub)]
    #[token("*=", |_| BinaryOp::Mul)]
    #[token("/=", |_| BinaryOp::Div)]
    #[token("%=", |_| BinaryOp::Rem)]
    Update(BinaryOp),
    #[token("!")]
    Bang,
    #[token("~")]
    Tilde,
    #[token("?")]
    Question,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,

    #[token("/*", block_comment)]
    #[regex("=>|=<|<>|===|!==", |_| Flaw::Stray)]
    #[regex("[‘’`]", curly_character)]
    #[regex(r"#[^\r\n]*", |_| Flaw::HashComment, allow_greedy = true)]
    Flawed(Flaw),
    End,
}

impl Kind {
    pub const MINUS: Self = Self::Operator(BinaryOp::Sub);
}

/// What is wrong with some text that is not a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flaw {
    /// A character or an operator that the language does not have.
    #[default]
    Stray,
    HashComment,
    CurlyQuotes,
    UnclosedComment,
    UnclosedString,
    UnclosedCharacter,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub struct Lexer<'a>(logos::Lexer<'a, Kind>);

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self(Kind::lexer(source))
    }

    /// The next token; at the end of the text, [`Kind::End`] for ever.
    pub fn next_token(&mut self) -> Token {
        let mut kind = self.0.next().map_or(Kind::End, |kind| kind.unwrap_or_else(Kind::Flawed));
        let beyond_ascii = self.0.remainder().bytes().next().is_some_and(|byte| !byte.is_ascii());
        if (beyond_ascii || kind == Kind::Flawed(Flaw::Stray)) && self.finish_unicode_name() {
            kind = Kind::Name;
        }
        Token { kind, span: self.0.span().into() }
    }

    /// Extends the token if it begins a name with letters beyond ASCII. Unicode's classes would
    /// make the generated automaton many times larger.
    fn finish_unicode_name(&mut self) -> bool {
        let start = self.0.slice();
        if !start.starts_with(|first| first == '_' || is_xid_start(first)) {
            return false;
        }
        let rest = self.0.remainder();
        self.0.bump(rest.find(|next| !is_xid_continue(next)).unwrap_or(rest.len()));
        !self.0.slice().is_ascii()
    }
}

type Scanner<'a> = logos::Lexer<'a, Kind>;

fn block_comment(scanner: &mut Scanner) -> FilterResult<Flaw, Flaw> {
    let Some(length) = scanner.remainder().find("*/") else {
        scanner.bump(scanner.remainder().len());
        return FilterResult::Emit(Flaw::UnclosedComment);
    };
    scanner.bump(length + "*/".len());
    FilterResult::Skip
}

fn string(scanner: &mut Scanner) -> Result<(), Flaw> {
    close_quote(scanner, &['"'], &[]).then_some(()).ok_or(Flaw::UnclosedString)
}

fn character(scanner: &mut Scanner) -> Result<(), Flaw> {
    close_quote(scanner, &['\''], &['\n', '\r']).then_some(()).ok_or(Flaw::UnclosedCharacter)
}

fn curly_string(scanner: &mut Scanner) -> Result<(), Flaw> {
    close_quote(scanner, &['"', '“', '”'], &['\n', '\r']);
    Err(Flaw::CurlyQuotes)
}

fn curly_character(scanner: &mut Scanner) -> Flaw {
    close_quote(scanner, &['\'', '‘', '’', '`'], &['\n', '\r']);
    Flaw::CurlyQuotes
}

/// Moves past the first of `quotes` that is not escaped, or else up to the first of `stops`.
fn close_quote(scanner: &mut Scanner, quotes: &[char], stops: &[char]) -> bool {
    let rest = scanner.remainder();
    let mut escaped = false;
    for (at, next) in rest.char_indices() {
        if stops.contains(&next) {
            scanner.bump(at);
            return false;
        }
        if !escaped && quotes.contains(&next) {
            scanner.bump(at + next.len_utf8());
            return true;
        }
        escaped = !escaped && next == '\\';
    }
    scanner.bump(rest.len());
    false
}
