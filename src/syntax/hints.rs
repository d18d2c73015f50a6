//! What a beginner probably meant: habits from other languages, and text pasted from documents.

use super::ast::Span;
use super::lexer::{Flaw, Kind, Lexer};
use crate::diagnostic::{Diagnostic, quote};

pub const KEYWORDS: [&str; 20] = [
    "skip", "if", "then", "else", "while", "do", "for", "upto", "break", "continue", "read",
    "write", "new", "true", "false", "def", "return", "switch", "case", "default",
];

/// Advice for an error, with the edit that follows it if that is sure to be right.
pub struct Hint {
    help: String,
    edit: Option<(Span, String)>,
}

impl<T: Into<String>> From<T> for Hint {
    fn from(help: T) -> Self {
        Self { help: help.into(), edit: None }
    }
}

impl Hint {
    pub fn replacing(self, span: Span, text: impl Into<String>) -> Self {
        Self { edit: Some((span, text.into())), ..self }
    }

    pub fn add_to(self, error: Diagnostic) -> Diagnostic {
        let error = error.with_help(self.help);
        match self.edit {
            Some((span, text)) => error.with_replacement(span, &text),
            None => error,
        }
    }
}

/// The keyword that differs from this name only in case.
pub fn keyword_meant_by(name: &str) -> Option<&'static str> {
    KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(name))
}

pub fn reserved_word(word: &str) -> Option<String> {
    KEYWORDS.contains(&word).then(|| format!("`{word}` is reserved, so it cannot be a name"))
}

/// The token that this text, which is not one, stands for.
pub fn spelling_meant_by(text: &str) -> Option<&'static str> {
    Some(match text {
        "=>" | "≥" => ">=",
        "=<" | "≤" => "<=",
        "<>" | "≠" | "!==" => "!=",
        "===" => "==",
        "−" | "–" | "—" | "‐" | "‑" => "-",
        "×" | "∗" | "·" => "*",
        "÷" => "/",
        "≔" | "←" => ":=",
        "∧" => "&&",
        "∨" => "||",
        "¬" => "!",
        "；" | "\u{37e}" => ";",
        "（" => "(",
        "）" => ")",
        _ => return None,
    })
}

/// Advice on a word that stands where an operator or a keyword should.
pub fn foreign_word(source: &str, span: Span) -> Option<Hint> {
    let word = span.text(source);
    if let Some(keyword) = keyword_meant_by(word).filter(|&keyword| keyword != word) {
        let help = format!("keywords are in lower case: `{keyword}`");
        return Some(Hint::from(help).replacing(span, keyword));
    }
    Some(match word {
        "to" => instead(word, "upto").replacing(span, "upto"),
        _ if means_else_if(word) => instead(word, "else if").replacing(span, "else if"),
        "downto" => instead(word, "for (i := 9; i >= 0; i -= 1)"),
        "begin" | "end" | "fi" | "od" | "endif" => instead(word, "{ ... }"),
        _ => return foreign_operator(source, span),
    })
}

fn instead(word: &str, meant: &str) -> Hint {
    format!("instead of `{word}`, write `{meant}`").into()
}

pub fn means_else_if(word: &str) -> bool {
    matches!(word, "elif" | "elsif" | "elseif")
}

pub fn foreign_operator(source: &str, span: Span) -> Option<Hint> {
    let word = span.text(source);
    let meant = match word {
        "and" => "&&",
        "or" => "||",
        "mod" => "%",
        "div" => "/",
        // No edit is safe, since `not a < b` does not mean `!a < b`.
        "not" => return Some(instead(word, "!")),
        _ => return None,
    };
    Some(instead(word, meant).replacing(span, meant))
}

/// Advice on a word that starts a statement but is not assigned to.
pub fn foreign_statement(source: &str, span: Span) -> Option<Hint> {
    let word = span.text(source);
    let mut after = Lexer::new(&source[span.end as usize..]);
    Some(match word {
        "printf" => "to print, use `write`".into(),
        "print" | "println" | "writeln" | "echo" => {
            Hint::from("to print, use `write`").replacing(span, "write")
        }
        "input" | "readln" => Hint::from("to read a number, use `read`").replacing(span, "read"),
        "function" | "func" | "fun" | "fn" | "void" => {
            Hint::from("a function starts with `def`").replacing(span, "def")
        }
        "int" | "var" | "let" | "val" => match [after.next_token(), after.next_token()] {
            [name, _] if name.kind != Kind::Name => {
                "variables need no declaration: `x := 1`".into()
            }
            [_, next] if next.kind == Kind::OpenParen => {
                Hint::from("a function starts with `def`").replacing(span, "def")
            }
            [_, next] if next.kind == Kind::OpenBracket => {
                "an array needs no declaration; create it with `new(a[10])`".into()
            }
            [name, _] => {
                let both = Span { start: span.start, end: span.end + name.span.end };
                let name = name.span.text(&source[span.end as usize..]);
                Hint::from("variables need no declaration: `x := 1`").replacing(both, name)
            }
        },
        _ => {
            let is_near = |keyword: &&str| strsim::osa_distance(word, keyword) == 1;
            let near =
                || KEYWORDS.into_iter().filter(|_| (3..10).contains(&word.len())).find(is_near);
            let slip =
                |meant| Hint::from(format!("did you mean `{meant}`?")).replacing(span, meant);
            return foreign_word(source, span).or_else(|| near().map(slip));
        }
    })
}

/// The error for some text that is not a token.
pub fn flaw(flaw: Flaw, source: &str, span: Span) -> Diagnostic {
    let opening = |length| Span { start: span.start, end: span.start + length };
    match flaw {
        Flaw::Stray => stray(span.text(source), span),
        Flaw::HashComment => Diagnostic::error(opening(1), "unexpected character `#`")
            .with_help("a comment starts with `//`")
            .with_replacement(opening(1), "//"),
        Flaw::CurlyQuotes => {
            let plain = span.text(source).replace(['“', '”', '„'], "\"");
            let plain = if plain.starts_with('"') {
                plain
            } else {
                plain.replace(['‘', '’', '`'], "'")
            };
            Diagnostic::error(span, "these are not plain quotes")
                .with_help("retype them: `\"` around a string, `'` around a character")
                .with_fix("Use plain quotes", [(span, plain)])
        }
        Flaw::UnclosedString => unclosed_string(source, span),
        Flaw::UnclosedComment => Diagnostic::error(opening(2), "this comment is never closed")
            .with_label("no `*/` follows"),
        Flaw::UnclosedCharacter => Diagnostic::error(opening(1), "this character is never closed")
            .with_help(r"a character looks like `'a'`, `'\n'` or `'\''`"),
    }
}

fn stray(text: &str, span: Span) -> Diagnostic {
    let message = match text.chars().next() {
        Some(first) if !first.is_ascii_graphic() => {
            format!("unexpected character `{}` (U+{:04X})", first.escape_debug(), first as u32)
        }
        _ if text.len() > 1 => format!("there is no operator {}", quote(text)),
        _ => format!("unexpected character {}", quote(text)),
    };
    let error = Diagnostic::error(span, message);
    match spelling_meant_by(text) {
        Some(meant) if text.is_ascii() => {
            error.with_help(format!("write `{meant}`")).with_replacement(span, meant)
        }
        Some(meant) => error
            .with_help(format!("text pasted from a document? Retype it as `{meant}`"))
            .with_replacement(span, meant),
        None if text == "." => {
            error.with_help("numbers are whole, and an array's length is `len(a)`")
        }
        None => error,
    }
}

pub fn unclosed_string(source: &str, string: Span) -> Diagnostic {
    let opening_quote = Span { start: string.start, end: string.start + 1 };
    let error =
        Diagnostic::error(opening_quote, "this string is not closed").with_label("it starts here");
    let first_line = string.text(source).lines().next().unwrap_or_default();
    if first_line.contains(['“', '”']) {
        error.with_help("a curly quote does not close it; retype that as `\"`")
    } else {
        error.with_help("add the closing `\"`")
    }
}

/// The error for a `{` at `open` that is still open after the last token.
pub fn unclosed_brace(source: &str, open: Span, last: Span) -> Diagnostic {
    let error = Diagnostic::error(open, "this `{` is never closed")
        .with_related(last.after(), "the file ends here");
    match misaligned_braces(source, open) {
        Some((inner, close)) => error
            .with_related(inner, "the missing `}` may be this one's")
            .with_related(close, "as this `}`, which closes it, is indented less"),
        None => error,
    }
}

/// The first pair of braces after `outer` whose `}` starts a line and is indented less than the
/// line of its `{`.
fn misaligned_braces(source: &str, outer: Span) -> Option<(Span, Span)> {
    let mut lexer = Lexer::new(source);
    let mut open = Vec::new();
    let (mut previous_end, mut indent) = (0, 0);
    loop {
        let token = lexer.next_token();
        let gap = Span { start: previous_end, end: token.span.start }.text(source);
        let margin = gap.rsplit_once(['\n', '\r']).map(|(_, margin)| margin.len());
        indent = margin.unwrap_or(indent);
        previous_end = token.span.end;
        match token.kind {
            Kind::End => return None,
            _ if token.span.start <= outer.start => {}
            Kind::OpenBrace => open.push((token.span, indent)),
            Kind::CloseBrace => match open.pop() {
                Some((brace, opened_at)) if margin.is_some() && indent < opened_at => {
                    return Some((brace, token.span));
                }
                _ => {}
            },
            _ => {}
        }
    }
}
