//! A text, and the two ways to name a place in it. The compiler counts bytes of UTF-8; the protocol
//! counts lines, and units of UTF-16 within a line.

use std::ops::Range;

use gen_lsp_types::{self as lsp, Position};

pub struct Text {
    content: String,
    /// The offset at which each line starts. A line ends with LF, CRLF or CR.
    line_starts: Vec<usize>,
    /// For each character beyond ASCII, the offset after it, and how many more bytes than units of
    /// UTF-16 the text has up to there. With this no column needs a walk along its line.
    surpluses: Vec<(usize, usize)>,
}

impl Text {
    pub fn new(content: String) -> Self {
        let (mut line_starts, mut surpluses, mut surplus) = (vec![0], Vec::new(), 0);
        for (offset, next) in content.char_indices() {
            let end = offset + next.len_utf8();
            if next == '\n' || (next == '\r' && !content[end..].starts_with('\n')) {
                line_starts.push(end);
            } else if !next.is_ascii() {
                surplus += next.len_utf8() - next.len_utf16();
                surpluses.push((end, surplus));
            }
        }
        Self { content, line_starts, surpluses }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    fn units_before(&self, offset: usize) -> usize {
        let passed = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - self.surpluses[..passed].last().map_or(0, |&(_, surplus)| surplus)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let character = self.units_before(offset) - self.units_before(self.line_starts[line]);
        Position::new(line as u32, character as u32)
    }

    pub fn range(&self, span: &Range<usize>) -> lsp::Range {
        lsp::Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return self.content.len();
        };
        let mut units = 0;
        let is_reached = |next: char| {
            units += next.len_utf16();
            units > position.character as usize || matches!(next, '\n' | '\r')
        };
        self.content[start..].find(is_reached).map_or(self.content.len(), |column| start + column)
    }

    pub fn span(&self, range: lsp::Range) -> Range<usize> {
        let start = self.offset(range.start);
        start..self.offset(range.end).max(start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_after_every_kind_of_line_end() {
        let text = Text::new("é😀x\r\n名y\rz\n".into());
        let places =
            [(0, 0, 0), (2, 0, 1), (6, 0, 3), (7, 0, 4), (12, 1, 1), (14, 2, 0), (16, 3, 0)];
        for (offset, line, character) in places {
            assert_eq!(text.position(offset), Position::new(line, character));
            assert_eq!(text.offset(Position::new(line, character)), offset);
        }
    }

    #[test]
    fn a_position_that_is_no_place_gives_the_nearest_one_before() {
        let text = Text::new("é😀x\r\ny".into());
        for (line, character, offset) in [(0, 2, 2), (0, 99, 7), (1, 99, 10), (u32::MAX, 0, 10)] {
            assert_eq!(text.offset(Position::new(line, character)), offset);
        }
    }
}
