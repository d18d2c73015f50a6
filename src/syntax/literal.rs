//! The values of numbers, characters and strings.

use std::num::IntErrorKind;

use super::ast::Span;
use crate::diagnostic::{Diagnostic, quote};

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// The value of the number at `span`, negated if it follows a minus sign.
pub fn number(source: &str, span: Span, negative: bool) -> Result<i32> {
    let text = span.text(source);
    let hex_digits = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let (magnitude, largest) = match hex_digits {
        Some(digits) => (u32::from_str_radix(digits, 16), u32::MAX),
        None => (text.parse(), i32::MAX as u32 + u32::from(negative)),
    };
    let (problem, help) = match magnitude {
        Ok(magnitude) if magnitude <= largest => {
            let value = magnitude as i32;
            return Ok(if negative { value.wrapping_neg() } else { value });
        }
        Err(_) if text.contains('.') => ("is not a whole number", "every value is an integer"),
        Err(error) if *error.kind() != IntErrorKind::PosOverflow => (
            "is not a number",
            "numbers look like `42` or `0x2a`, and a name cannot start with a digit",
        ),
        _ => ("does not fit in 32 bits", "numbers run from -2147483648 to 2147483647"),
    };
    Err(Diagnostic::error(span, format!("{} {problem}", quote(text))).with_help(help).into())
}

/// The code of the quoted character at `span`.
pub fn character(source: &str, span: Span) -> Result<i32> {
    let text = string(source, span)?;
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) => Ok(only as i32),
        _ => Err(Diagnostic::error(span, "single quotes must hold exactly one character")
            .with_help("a string stands in double quotes: `write \"text\"`")
            .into()),
    }
}

/// The text between the quotes at `span`, with its escapes replaced and `\n` for each line end.
pub fn string(source: &str, span: Span) -> Result<String> {
    let inside = Span { start: span.start + 1, end: span.end - 1 };
    let mut characters = inside.text(source).char_indices().peekable();
    let mut text = String::new();
    while let Some((at, next)) = characters.next() {
        text.push(match next {
            '\r' => {
                characters.next_if(|&(_, next)| next == '\n');
                '\n'
            }
            '\\' => {
                let (_, letter) = characters.next().expect("a closing quote is never escaped");
                let backslash = inside.start as usize + at;
                escape(letter).ok_or_else(|| unknown_escape(backslash, letter))?
            }
            plain => plain,
        });
    }
    Ok(text)
}

fn escape(letter: char) -> Option<char> {
    match letter {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        '0' => Some('\0'),
        '\\' | '"' | '\'' => Some(letter),
        _ => None,
    }
}

fn unknown_escape(backslash: usize, letter: char) -> Diagnostic {
    let message = match letter {
        '\n' | '\r' => "a backslash cannot end a line".to_owned(),
        _ => format!("unknown escape `\\{letter}`"),
    };
    Diagnostic::error(backslash..backslash + 1 + letter.len_utf8(), message)
        .with_help(r#"the escapes are \n \t \r \0 \" \' and, for a backslash itself, \\"#)
}
