//! The warning about a statement whose indentation puts it in a body that has no braces.
//!
//! The parser calls in here after every statement, so the check starts with one comparison, and
//! looks at a bounded part of the text.

use super::ast::Span;
use super::lexer::{Kind, Lexer};
use super::parser::Parser;
use crate::diagnostic::{Diagnostic, MAX_MESSAGES};

/// Nobody lines text up further to the right than this.
const MAX_WIDTH: usize = 200;
/// Where tabs and spaces are mixed, a statement must look indented at both of the usual widths.
const NARROW_TAB: usize = 4;
const WIDE_TAB: usize = 8;

#[derive(Default)]
pub struct Layout {
    pub warnings: Vec<Diagnostic>,
    /// The latest bodies without braces that end at the same token, innermost first.
    bare_bodies: Vec<BareBody>,
    /// Where those bodies end.
    bodies_end: Option<u32>,
}

#[derive(Clone, Copy)]
struct BareBody {
    /// The `then`, `else` or `do` before it.
    keyword: Span,
    /// Its first token.
    start: Span,
}

/// How far to the right a token stands.
#[derive(Clone, Copy)]
struct Column<'a> {
    column: usize,
    /// The white space at the start of its line.
    margin: &'a str,
    /// The column at which that white space ends.
    indentation: usize,
}

impl<'a> Column<'a> {
    fn of(source: &'a str, token: Span, tab: usize) -> Option<Self> {
        let before = &source[..token.start as usize];
        let is_line_end = |byte| matches!(byte, b'\n' | b'\r');
        let length =
            before.bytes().rev().take(MAX_WIDTH).take_while(|&it| !is_line_end(it)).count();
        let text = before.get(before.len() - length..).filter(|_| length < MAX_WIDTH)?;
        let margin = &text[..text.len() - text.trim_start().len()];
        Some(Self { column: width(text, tab), margin, indentation: width(margin, tab) })
    }

    fn starts_line(self) -> bool {
        self.indentation == self.column
    }
}

fn width(text: &str, tab: usize) -> usize {
    let after = |column, next| if next == '\t' { (column / tab + 1) * tab } else { column + 1 };
    text.chars().fold(0, after)
}

impl Parser<'_> {
    /// Notes that a body without braces has just ended.
    pub fn after_bare_body(&mut self, keyword: Span, start: Span) {
        let end = Some(self.previous.span.end);
        if std::mem::replace(&mut self.layout.bodies_end, end) != end {
            self.layout.bare_bodies.clear();
        }
        self.layout.bare_bodies.push(BareBody { keyword, start });
    }

    /// If the statement that began at `start` has ended in a body without braces, looks at how the
    /// next one is indented.
    #[inline]
    pub fn after_statement(&mut self, start: Span) {
        if self.layout.bodies_end == Some(self.previous.span.end) {
            self.check_indentation(start);
        }
    }

    fn check_indentation(&mut self, statement: Span) {
        self.eat(Kind::Semicolon);
        if self.layout.warnings.len() < MAX_MESSAGES
            && self.at_statement()
            && let Some(body) = self.suggested_body(statement, WIDE_TAB)
            && self.suggested_body(statement, NARROW_TAB).is_some()
        {
            self.layout.warnings.push(self.outside_the_body(body));
        }
    }

    /// The body that the next token seems to continue. That is so if it stands to the right of the
    /// statement before it, under the start of an indented body, or on the line of such a body.
    fn suggested_body(&self, statement: Span, tab: usize) -> Option<BareBody> {
        let column = |token| Column::of(self.source, token, tab);
        let (statement, next) = (column(statement)?, column(self.token.span)?);
        let bodies = &self.layout.bare_bodies;
        if !next.starts_line() {
            let is_indented = |it: Column| it.starts_line() && it.column > statement.column;
            let shares_line = |body: &&BareBody| {
                column(body.start).is_some_and(is_indented)
                    && !body.start.to(self.token.span).text(self.source).contains(['\n', '\r'])
            };
            return bodies.iter().find(shares_line).copied();
        }
        let next = next.column;
        if next <= statement.indentation || next == statement.column {
            return None;
        }
        if next > statement.column {
            let is_left = |body: &&BareBody| column(body.start).is_some_and(|it| it.column <= next);
            return bodies.iter().find(is_left).or(bodies.last()).copied();
        }
        let is_above = |it: Column| it.starts_line() && it.column == next;
        bodies.iter().find(|body| column(body.start).is_some_and(is_above)).copied()
    }

    #[cold]
    fn outside_the_body(&self, body: BareBody) -> Diagnostic {
        let keyword = body.keyword.text(self.source);
        let margin = Column::of(self.source, body.keyword, WIDE_TAB).map_or("", |it| it.margin);
        let braces = [
            (body.keyword.after(), " {".into()),
            (self.end_of_indented(), format!("\n{margin}}}")),
        ];
        let message =
            format!("this statement is indented, but is not in the body after `{keyword}`");
        Diagnostic::warning(self.token.span, message)
            .with_related(body.start, "the body is this one statement")
            .with_help("indentation means nothing; put `{ }` around several statements")
            .with_fix("Put braces around the indented statements", braces)
    }

    /// The place after the lines that are indented as far as the next token's.
    fn end_of_indented(&self) -> Span {
        let start = self.token.span.start as usize;
        let column = |token| Column::of(self.source, token, WIDE_TAB);
        let indentation = column(self.token.span).map_or(0, |it| it.indentation);
        let mut lexer = Lexer::new(&self.source[start..]);
        let (mut depth, mut end) = (0, start);
        loop {
            let token = lexer.next_token();
            let span =
                Span::from(start + token.span.start as usize..start + token.span.end as usize);
            match token.kind {
                Kind::End => break,
                Kind::CloseBrace | Kind::Case | Kind::Default | Kind::Def if depth == 0 => break,
                _ if depth == 0 && column(span).is_some_and(|it| it.indentation < indentation) => {
                    break;
                }
                Kind::OpenBrace => depth += 1,
                Kind::CloseBrace => depth -= 1,
                _ => {}
            }
            end = span.end as usize;
        }
        let rest_of_line = self.source[end..].split(['\n', '\r']).next().unwrap_or_default();
        if rest_of_line.trim_start().starts_with("//") {
            end += rest_of_line.len();
        }
        Span::from(end..end)
    }
}
