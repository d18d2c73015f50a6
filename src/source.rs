//! Turns the bytes of a file into text, however the editor saved it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits::MAX_SOURCE_BYTES;

const UTF_8_MARK: &[u8] = "\u{feff}".as_bytes();

/// Why some bytes are not a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The file is over the size limit.
    #[error("the source is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20)]
    TooLarge,
    /// The file is not text.
    #[error("this is a binary file, not source text (line {line} holds a zero byte)")]
    Binary {
        /// The line of the first zero byte, counted from 1.
        line: usize,
    },
}

/// Decodes a source file: UTF-8, UTF-16 or, failing those, Windows-1252. The text has no
/// byte-order mark, and every line ends in `\n` alone.
///
/// Given a `Vec` of UTF-8, it reuses the memory.
pub fn decode<'a>(bytes: impl Into<Cow<'a, [u8]>>) -> Result<String, DecodeError> {
    let bytes = bytes.into();
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let text = decode_any(bytes);
    match text.find('\0') {
        Some(zero) => Err(DecodeError::Binary { line: 1 + count_line_ends(&text, 0..zero) }),
        None => Ok(text),
    }
}

/// As [`decode`], but any bytes will do, as they must in the comments of Brainfuck.
pub fn decode_any<'a>(bytes: impl Into<Cow<'a, [u8]>>) -> String {
    let bytes = bytes.into();
    let text = decode_utf16(&bytes).unwrap_or_else(|| {
        let mut bytes = bytes.into_owned();
        if bytes.starts_with(UTF_8_MARK) {
            bytes.drain(..UTF_8_MARK.len());
        }
        String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        })
    });
    unify_line_ends(text)
}

/// The text, if these bytes are UTF-16.
///
/// Programs are mostly ASCII, which UTF-16 pairs with zero bytes. That gives the encoding away
/// where there is no mark, and exposes two bytes of comment that merely look like one.
fn decode_utf16(bytes: &[u8]) -> Option<String> {
    let ascii_units = |encoding: &'static Encoding| {
        let (low, high) = if encoding == UTF_16LE { (0, 1) } else { (1, 0) };
        bytes.chunks_exact(2).filter(|unit| unit[high] == 0 && unit[low] != 0).count()
    };
    let (encoding, units) = match bytes {
        [0xff, 0xfe] | [0xfe, 0xff] => return Some(String::new()),
        _ if !bytes.contains(&0) => return None,
        [0xff, 0xfe, units @ ..] => (UTF_16LE, units),
        [0xfe, 0xff, units @ ..] => (UTF_16BE, units),
        _ => ([UTF_16LE, UTF_16BE].into_iter().find(|e| ascii_units(e) > bytes.len() / 4)?, bytes),
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(units)?;
    (!text.contains('\0')).then(|| text.into_owned())
}

/// Rewrites CRLF and CR as LF.
fn unify_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut pieces = text.split('\r');
    let mut unified = String::with_capacity(text.len());
    unified.extend(pieces.next());
    for piece in pieces {
        unified.push('\n');
        unified.push_str(piece.strip_prefix('\n').unwrap_or(piece));
    }
    unified
}

/// How many lines end in this part of the text. A library user's text may not have been through
/// [`decode`], so CRLF and CR count too.
pub fn count_line_ends(text: &str, part: std::ops::Range<usize>) -> usize {
    let bytes = text.as_bytes();
    let ends_line = |&at: &usize| match bytes[at] {
        b'\n' => true,
        b'\r' => bytes.get(at + 1) != Some(&b'\n'),
        _ => false,
    };
    part.filter(ends_line).count()
}

/// Finds the line and the column of offsets that never go back, in one pass over the text.
pub struct Places<'a> {
    text: &'a str,
    offset: usize,
    place: (usize, usize),
}

impl<'a> Places<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, place: (1, 1) }
    }

    /// Both count from 1, and the column counts characters.
    pub fn of(&mut self, offset: usize) -> (usize, usize) {
        let (line, column) = &mut self.place;
        let passed = &self.text[self.offset..offset];
        // With no early exit, this test takes many bytes at a time.
        if passed.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
            *column += passed.len();
        } else {
            *line += count_line_ends(self.text, self.offset..offset);
            for passed in passed.chars() {
                *column = if matches!(passed, '\n' | '\r') { 1 } else { *column + 1 };
            }
        }
        self.offset = offset;
        self.place
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "write \"é€\";\nskip\n";

    fn utf16(text: &str, unit_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit_bytes).collect()
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r"] {
                let text = mark.to_owned() + &TEXT.replace('\n', line_end);
                assert_eq!(decode(text.as_bytes()).unwrap(), TEXT);
                assert_eq!(decode(utf16(&text, u16::to_le_bytes)).unwrap(), TEXT);
                assert_eq!(decode(utf16(&text, u16::to_be_bytes)).unwrap(), TEXT);
            }
        }
        assert_eq!(decode(b"write \"\xe9\x80\";\r\nskip\r\n").unwrap(), TEXT);
    }

    #[test]
    fn a_mark_alone_is_empty() {
        for mark in [&b"\xef\xbb\xbf"[..], b"\xff\xfe", b"\xfe\xff"] {
            assert_eq!(decode(mark).unwrap(), "");
        }
    }

    #[test]
    fn binary_files_are_refused() {
        assert_eq!(decode(b"\xca\xfe\n\xba\xbe\0\0\0\x34"), Err(DecodeError::Binary { line: 2 }));
    }

    #[test]
    fn oversized_files_are_refused() {
        assert_eq!(decode(vec![0; MAX_SOURCE_BYTES + 1]), Err(DecodeError::TooLarge));
    }

    #[test]
    fn stray_bytes_do_not_swallow_brainfuck_commands() {
        for comment in [&b"\xff\xfe"[..], b"\xfe\xff", b"\0\0\0\0", b"\xe2\x80", b"\xff\xfe\0\0"] {
            let text = decode_any([comment, b"+[-]>."].concat());
            assert!(text.ends_with("+[-]>."), "{comment:?} gave {text:?}");
        }
    }
}
