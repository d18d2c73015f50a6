//! What a beginner probably meant: habits from other languages, and text pasted from documents.

use super::ast::Span;
use super::lexer::{Flaw, Kind, Lexer};
use crate::diagnostic::{Diagnostic, quote};

const KEYWORDS: [&str; 20] = [
    "skip", "if", "then", "else", "while", "do", "for", "upto", "break", "continue", "read",
    "write", "new", "true", "false", "def", "return", "switch", "case", "default",
];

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
pub fn foreign_word(word: &str) -> Option<String> {
    if let Some(keyword) = keyword_meant_by(word).filter(|&keyword| keyword != word) {
        return Some(format!("keywords are in lower case: `{keyword}`"));
    }
    let instead = match word {
        "to" => "upto",
        _ if means_else_if(word) => "else if",
        "downto" => "for (i := 9; i >= 0; i -= 1)",
        "begin" | "end" | "fi" | "od" | "endif" => "{ ... }",
        _ => return foreign_operator(word),
    };
    Some(format!("instead of `{word}`, write `{instead}`"))
}

pub fn means_else_if(word: &str) -> bool {
    matches!(word, "elif" | "elsif" | "elseif")
}

pub fn foreign_operator(word: &str) -> Option<String> {
    let instead = match word {
        "and" => "&&",
        "or" => "||",
        "not" => "!",
        "mod" => "%",
        "div" => "/",
        _ => return None,
    };
    Some(format!("instead of `{word}`, write `{instead}`"))
}

/// Advice on a word that starts a statement but is not assigned to.
pub fn foreign_statement(word: &str) -> Option<String> {
    let help = match word {
        "print" | "println" | "printf" | "writeln" | "echo" => "to print, use `write`",
        "input" | "readln" => "to read a number, use `read`",
        "int" | "var" | "let" | "val" | "const" => "variables need no declaration: `x := 1`",
        "function" | "func" | "fun" | "fn" | "void" => "a function starts with `def`",
        _ => {
            let is_near = |keyword: &&str| strsim::osa_distance(word, keyword) == 1;
            let near =
                || KEYWORDS.into_iter().filter(|_| (3..10).contains(&word.len())).find(is_near);
            return foreign_word(word).or_else(|| Some(format!("did you mean `{}`?", near()?)));
        }
    };
    Some(help.into())
}

/// The error for some text that is not a token.
pub fn flaw(flaw: Flaw, source: &str, span: Span) -> Diagnostic {
    let opening = |length| Span { start: span.start, end: span.start + length };
    match flaw {
        Flaw::Stray => stray(span.text(source), span),
        Flaw::HashComment => Diagnostic::error(opening(1), "unexpected character `#`")
            .with_help("a comment starts with `//`"),
        Flaw::CurlyQuotes => Diagnostic::error(span, "these are not plain quotes")
            .with_help("retype them: `\"` around a string, `'` around a character"),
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
        Some(meant) if text.is_ascii() => error.with_help(format!("write `{meant}`")),
        Some(meant) => {
            error.with_help(format!("text pasted from a document? Retype it as `{meant}`"))
        }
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
