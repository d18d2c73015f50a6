//! From text to words, numbers and symbols.

use crate::tree::{At, Outcome, fail};

/// `++` and `--` are no part of the language, but `a--b` must not pass for `a - -b`.
const PAIRS: [&str; 8] = ["&&", "||", "<=", ">=", "==", "!=", "++", "--"];
const SINGLES: &str = "{}()[];,.=<>+-*/%!";

pub fn is_word_part(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '0'..='9' | '_' | '$')
}

fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

/// The tokens with their lines. The last is empty, and marks the end.
pub fn tokens(mut text: &str) -> Outcome<Vec<At<&str>>> {
    let (mut tokens, mut line) = (Vec::new(), 1);
    while let Some(first) = text.chars().next() {
        let (length, is_token) = match first {
            _ if text.starts_with("\r\n") => (2, false),
            _ if first.is_ascii_whitespace() => (1, false),
            _ if text.starts_with("//") => (text.find(['\n', '\r']).unwrap_or(text.len()), false),
            _ if text.starts_with("/*") => match text[2..].find("*/") {
                Some(inside) => (inside + 4, false),
                None => return fail(line, "this comment is never closed"),
            },
            _ if is_word_part(first) => {
                (text.find(|it| !is_word_part(it)).unwrap_or(text.len()), true)
            }
            _ if PAIRS.iter().any(|pair| text.starts_with(pair)) => (2, true),
            _ if SINGLES.contains(first) => (1, true),
            _ => return fail(line, format!("unexpected character {first:?}")),
        };
        let (token, rest) = text.split_at(length);
        // Java would put in the character even in a comment, which a line break then ends.
        if let Some(at) = token.replace("\\\\", "  ").find("\\u") {
            return fail(line + line_breaks(&token[..at]), "MiniJava has no `\\u` escapes");
        }
        tokens.extend(is_token.then_some(At(line, token)));
        line += line_breaks(token);
        text = rest;
    }
    tokens.push(At(tokens.last().map_or(1, |last| last.0), ""));
    Ok(tokens)
}
