//! The user's text, line by line.

use std::cmp::Reverse;
use std::ops::Range;

use super::java;
use super::limits::{MAX_SOURCE_BYTES, MAX_SOURCE_LINES, MAX_WARNINGS};
use super::page::{Page, Source};
use crate::brainfuck::Translation;
use crate::diagnostic::Diagnostic;

/// A longer line of Brainfuck goes on in another row, so that rows are cheap to draw.
const MAX_ROW_BYTES: usize = 1000;

/// Where each line of a text starts.
pub struct LineStarts(Vec<usize>);

impl LineStarts {
    pub fn new(text: &str) -> Self {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at + 1);
        Self(
            [0].into_iter()
                .chain(ends.filter(|end| !text[end - 1..].starts_with("\r\n")))
                .collect(),
        )
    }

    /// The line, counted from 1, that holds this byte.
    pub fn line_of(&self, offset: usize) -> usize {
        self.0.partition_point(|start| *start <= offset)
    }
}

/// As much of a text as the page shows: each line with its offset.
fn shown_lines<'a>(page: &mut Page, title: &str, text: &'a str) -> Vec<(usize, &'a str)> {
    let starts = LineStarts::new(text).0;
    let end = starts.get(MAX_SOURCE_LINES).map_or(text.len(), |end| *end).min(MAX_SOURCE_BYTES);
    let shown = &text[..(0..=end).rfind(|end| text.is_char_boundary(*end)).unwrap_or(0)];
    let ends = starts.iter().skip(1).copied().chain([text.len()]).map(|end| end.min(shown.len()));
    let lines: Vec<_> = (starts.iter().zip(ends))
        .take_while(|(start, _)| **start < shown.len())
        .map(|(&start, end)| (start, shown[start..end].trim_end_matches(['\n', '\r'])))
        .collect();
    if shown.len() < text.len() {
        let (count, megabytes) = (lines.len(), MAX_SOURCE_BYTES / 1_000_000);
        page.omissions.push(format!(
            "{title}: the text after line {count}. The limits are {MAX_SOURCE_LINES} lines and \
             {megabytes} MB."
        ));
    }
    lines
}

pub fn add(page: &mut Page, title: &str, text: &str) {
    let lines = shown_lines(page, title, text).into_iter().map(|(_, line)| line.into()).collect();
    page.sources.push(Source { title: title.into(), lines, numbers: None, pieces: None });
}

/// Adds the Brainfuck, cut into the pieces that its translation's lines stand for, and the WHILE.
pub fn add_brainfuck(page: &mut Page, text: &str, translation: &Translation) {
    let (mut rows, mut numbers) = (Vec::new(), Vec::new());
    for (index, (mut start, mut line)) in
        shown_lines(page, "Brainfuck", text).into_iter().enumerate()
    {
        loop {
            let end = (MAX_ROW_BYTES..line.len()).find(|end| line.is_char_boundary(*end));
            let (row, rest) = line.split_at(end.unwrap_or(line.len()));
            rows.push((start, row));
            numbers.push(index + 1);
            (start, line) = (start + row.len(), rest);
            if line.is_empty() {
                break;
            }
        }
    }
    let mut pieces = Vec::new();
    for (line, origin) in origins(translation) {
        let first = rows.partition_point(|(start, row)| start + row.len() <= origin.start);
        let touched = rows.iter().enumerate().skip(first);
        for (index, (start, row)) in touched.take_while(|(_, (start, _))| *start < origin.end) {
            let column = |offset: usize| {
                row[..offset.saturating_sub(*start).min(row.len())].encode_utf16().count()
            };
            pieces.push([line, index, column(origin.start), column(origin.end)]);
        }
    }
    let lines = rows.into_iter().map(|(_, row)| row.into()).collect();
    let (numbers, pieces) = (Some(numbers), Some(pieces));
    page.sources.push(Source { title: "Brainfuck".into(), lines, numbers, pieces });
    add(page, "As WHILE", &translation.text);
}

/// Lines of the translation and the text that they came from, in the order of that text.
///
/// A long program's translation has functions. A call and the lines of its function may then stand
/// for the same passage, and the text goes to those lines, as they say more.
fn origins(translation: &Translation) -> Vec<(usize, Range<usize>)> {
    let lines = 1..=translation.text.lines().take(MAX_SOURCE_LINES).count();
    let mut origins: Vec<_> = lines.filter_map(|it| Some((it, translation.origin(it)?))).collect();
    origins.sort_by_key(|(_, origin)| (origin.start, Reverse(origin.end)));
    for next in 1..origins.len() {
        origins[next - 1].1.end = origins[next - 1].1.end.min(origins[next].1.start);
    }
    origins.retain(|(_, origin)| !origin.is_empty());
    origins
}

pub fn in_words(text: &str, warnings: &[Diagnostic]) -> Vec<String> {
    let starts = LineStarts::new(text);
    let in_words = |it: &Diagnostic| {
        format!("Line {}: {}", starts.line_of(it.span().start), java::shown(it.message()))
    };
    warnings.iter().take(MAX_WARNINGS).map(in_words).collect()
}
