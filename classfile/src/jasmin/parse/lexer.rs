//! Splits the text into lines of tokens.
//!
//! A `;` starts a comment only where a token could start, since descriptors hold them too.

use std::ops::Range;

use crate::jasmin::error::{Outcome, SyntaxError};
use crate::{Constant, Text, name_from_units};

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind<'a> {
    /// A keyword, a number or a name, by its spelling and its place.
    Word(&'a str),
    /// In single quotes or with an escape, and so never a keyword or a number.
    Name(Text),
    /// In double quotes.
    String(Constant),
    Colon,
    Equals,
}

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// The number of the line that `at` is on.
    line: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: if text.starts_with('\u{feff}') { 3 } else { 0 }, line: 1 }
    }

    /// Fills `tokens` from the next line that has any, and gives that line's number.
    pub fn next_line(&mut self, tokens: &mut Vec<Token<'a>>) -> Option<Outcome<usize>> {
        tokens.clear();
        while let Some(first) = self.text[self.at..].chars().next() {
            let start = self.at;
            let kind = match first {
                ' ' | '\t' => {
                    self.at += 1;
                    continue;
                }
                '\n' | '\r' if !tokens.is_empty() => break,
                '\n' => {
                    (self.at, self.line) = (self.at + 1, self.line + 1);
                    continue;
                }
                ';' => {
                    self.skip_line();
                    continue;
                }
                _ if is_space(first) => {
                    self.advance(first.len_utf8());
                    continue;
                }
                ':' | '=' => {
                    self.at += 1;
                    Ok(if first == ':' { TokenKind::Colon } else { TokenKind::Equals })
                }
                '"' => self.quoted(b'"').map(|units| TokenKind::String(string(units))),
                '\'' => self.quoted(b'\'').map(|units| TokenKind::Name(name_from_units(&units))),
                _ => self.word(),
            };
            match kind {
                Ok(kind) => tokens.push(Token { kind, span: start..self.at }),
                Err(error) => {
                    self.skip_line();
                    return Some(Err(error));
                }
            }
        }
        (!tokens.is_empty()).then_some(Ok(self.line))
    }

    fn advance(&mut self, bytes: usize) {
        let text = self.text.as_bytes();
        let ends_line = |at: &usize| {
            text[*at] == b'\n' || text[*at] == b'\r' && text.get(at + 1) != Some(&b'\n')
        };
        self.line += (self.at..self.at + bytes).filter(ends_line).count();
        self.at += bytes;
    }

    fn skip_line(&mut self) {
        self.at += self.text[self.at..].find(['\n', '\r']).unwrap_or(self.text.len() - self.at);
    }

    fn word(&mut self) -> Outcome<TokenKind<'a>> {
        let (start, rest) = (self.at, &self.text[self.at..]);
        // Most words are plain ASCII throughout, and bytes are quicker to look at than characters.
        let is_plain = |byte: u8| byte.is_ascii_graphic() && !matches!(byte, b':' | b'=' | b'\\');
        let plain = rest.bytes().position(|byte| !is_plain(byte)).unwrap_or(rest.len());
        if matches!(rest.as_bytes().get(plain), Some(b' ' | b'\n')) {
            self.at += plain;
            return Ok(TokenKind::Word(&rest[..plain]));
        }
        let others = rest[plain..].find(|c| is_space(c) || c == ':' || c == '=');
        let word = &rest[..others.map_or(rest.len(), |others| plain + others)];
        self.at += word.len();
        // U+FDD0 has a meaning of its own in a `Text`.
        if !word[plain..].contains(['\\', '\u{fdd0}']) {
            return Ok(TokenKind::Word(word));
        }
        Ok(TokenKind::Name(name_from_units(&unescape(word, start)?)))
    }

    fn quoted(&mut self, quote: u8) -> Outcome<Vec<u16>> {
        let start = self.at + 1;
        let mut escaped = false;
        let closes = |byte: u8| {
            let closes = byte == quote && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        };
        let Some(length) = self.text[start..].bytes().position(closes) else {
            return Err(SyntaxError::new(self.at..start, "this quotation mark is never closed"));
        };
        self.advance(length + 2);
        unescape(&self.text[start..start + length], start)
    }
}

fn string(units: Vec<u16>) -> Constant {
    String::from_utf16(&units).map_or_else(|_| Constant::Utf16(units.into()), Constant::from)
}

fn is_space(c: char) -> bool {
    // DOS editors end a file with Ctrl-Z.
    c.is_whitespace() || c == '\x1a'
}

/// `text` starts at byte `offset` of the file.
fn unescape(text: &str, offset: usize) -> Outcome<Vec<u16>> {
    let mut units = Vec::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let Some((unit, length)) = escaped_unit(escape) else {
            let start = offset + text.len() - escape.len() - 1;
            let end = start + 1 + escape.chars().next().map_or(0, char::len_utf8);
            let known = r#"\n \t \r \f \b \" \' \\, \uXXXX and octal"#;
            return Err(SyntaxError::new(start..end, format!("bad escape: there are {known}")));
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    Ok(units)
}

/// The value and the length of the escape that `text` starts with, after its backslash.
fn escaped_unit(text: &str) -> Option<(u16, usize)> {
    let byte = match text.bytes().next()? {
        b'n' => b'\n',
        b't' => b'\t',
        b'r' => b'\r',
        b'f' => 0x0c,
        b'b' => 0x08,
        same @ (b'"' | b'\'' | b'\\') => same,
        b'u' => {
            let digits = text.get(1..5).filter(|digits| !digits.starts_with('+'))?;
            return Some((u16::from_str_radix(digits, 16).ok()?, 5));
        }
        _ => {
            // As in Java, an octal escape stops before it would pass \377.
            let most = if text.starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
            let length =
                text.bytes().take(most).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
            return Some((u16::from_str_radix(&text[..length], 8).ok()?, length));
        }
    };
    Some((byte.into(), 1))
}
