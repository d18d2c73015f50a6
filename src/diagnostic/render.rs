//! Draws a diagnostic with its source lines.
//!
//! A line may be as long as the file, so only an excerpt ever reaches `annotate_snippets`.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::count_line_ends;

/// Lines up to this long are shown whole.
const MAX_LINE_CHARS: usize = 120;
/// How much of a longer line is shown on each side of the place.
const WINDOW_CHARS: usize = 36;
/// Places further apart than this get an excerpt each.
const MAX_EXCERPT_BYTES: usize = 64 << 10;

impl Diagnostic {
    /// The full report, ending in a newline: the message, `file:line:column`, and the lines of
    /// `source` with a caret. `colour` adds a terminal's escape sequences.
    pub fn render(&self, file_name: &str, source: &str, colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.clone().primary_title(&self.message);
        let help = self.help.iter().map(|text| Level::HELP.message(text));
        let primary = (AnnotationKind::Primary, &self.primary);
        let related = self.related.iter().map(|label| (AnnotationKind::Context, label));
        let marks: Vec<Mark> = std::iter::once(primary)
            .chain(related)
            .map(|(kind, label)| Mark::new(source, kind, &label.span, &label.text))
            .collect();

        if let Some(excerpt) = whole_lines(source, &marks) {
            let report = title.element(excerpt.path(file_name)).elements(help);
            return renderer.render(&[report]) + "\n";
        }
        // A window does not know its column, so the place is drawn apart from it.
        let Mark { span, line, .. } = &marks[0];
        let origin = Origin::path(file_name)
            .line(line_number(source, span.start))
            .char_column(source[line.start..span.start].chars().count() + 1);
        let windows = marks.iter().map(|mark| mark.window(source));
        let body = Group::with_level(level).elements(windows).elements(help);
        let mut head = renderer.render(&[title.element(origin)]);
        let last_start = marks.iter().map(|mark| mark.span.start).max().unwrap_or(0);
        let gutter = " ".repeat(line_number(source, last_start).to_string().len());
        head.insert_str(head.rfind('\n').map_or(0, |end| end + 1), &gutter);
        format!("{head}\n{}\n", renderer.render(&[body]))
    }
}

/// A label, clipped to the line on which it starts.
struct Mark<'a> {
    kind: AnnotationKind,
    text: &'a str,
    span: Range<usize>,
    /// Ends early if the line goes on beyond what any excerpt would show.
    line: Range<usize>,
}

impl<'a> Mark<'a> {
    fn new(source: &str, kind: AnnotationKind, span: &Range<usize>, text: &'a str) -> Self {
        let boundary = |at: usize| {
            (0..=at.min(source.len())).rfind(|&at| source.is_char_boundary(at)).unwrap_or(0)
        };
        let start = boundary(span.start);
        let ends_line = |byte| matches!(byte, b'\n' | b'\r');
        let line_start = source[..start].bytes().rposition(ends_line).map_or(0, |end| end + 1);
        let horizon = boundary(start + MAX_EXCERPT_BYTES);
        let line_end =
            source[start..horizon].bytes().position(ends_line).map_or(horizon, |end| start + end);
        let span = start..boundary(span.end).clamp(start, line_end);
        Self { kind, text, span, line: line_start..line_end }
    }

    fn annotation(&self, span: Range<usize>) -> Annotation<'a> {
        self.kind.span(span).label(Some(self.text).filter(|text| !text.is_empty()))
    }

    /// The part of the line around the mark, with `...` for what is left out.
    fn window(&self, source: &str) -> Snippet<'a, Annotation<'a>> {
        let before = &source[self.line.start..self.span.start];
        let after = &source[self.span.start..self.line.end];
        let mut text = match before.char_indices().nth_back(WINDOW_CHARS) {
            Some((cut, _)) => format!("...{}", &before[cut..]),
            None => before.to_owned(),
        };
        let start = text.len();
        match after.char_indices().nth(WINDOW_CHARS) {
            Some((cut, _)) => text.extend([&after[..cut], "..."]),
            None => text.push_str(after),
        }
        let end = text.len().min(start + self.span.len());
        Snippet::source(text)
            .line_start(line_number(source, self.span.start))
            .annotation(self.annotation(start..end))
    }
}

/// One excerpt that holds all the marks, unless it would be too large to show.
fn whole_lines<'a>(source: &'a str, marks: &[Mark<'a>]) -> Option<Snippet<'a, Annotation<'a>>> {
    let start = marks.iter().map(|mark| mark.line.start).min()?;
    let end = marks.iter().map(|mark| mark.line.end).max()?;
    let text = &source[start..end];
    let is_short = |mark: &Mark| source[mark.line.clone()].chars().nth(MAX_LINE_CHARS).is_none();
    let fits = text.len() <= MAX_EXCERPT_BYTES && marks.iter().all(is_short);
    let annotations =
        marks.iter().map(|mark| mark.annotation(mark.span.start - start..mark.span.end - start));
    fits.then(|| {
        Snippet::source(text).line_start(line_number(source, start)).annotations(annotations)
    })
}

fn line_number(source: &str, offset: usize) -> usize {
    1 + count_line_ends(source, 0..offset)
}
