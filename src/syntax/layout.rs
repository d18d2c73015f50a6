//! Warnings about text that looks as if it meant something else: indentation that suggests a body,
//! and a comment that suggests a division.
//!
//! The parser calls in here after every operand and statement, so each check starts with one
//! comparison, and looks at a bounded part of the text.

use super::ast::Span;
use super::lexer::{Kind, Lexer};
use super::parser::Parser;
use crate::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::ir::BinaryOp;

/// Nobody lines text up further to the right than this, or writes a longer divisor.
const MAX_WIDTH: usize = 200;
const TAB_WIDTH: usize = 8;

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
}

impl<'a> Column<'a> {
    fn of(source: &'a str, token: Span) -> Option<Self> {
        let before = &source[..token.start as usize];
        let is_line_end = |byte| matches!(byte, b'\n' | b'\r');
        let length =
            before.bytes().rev().take(MAX_WIDTH).take_while(|&it| !is_line_end(it)).count();
        let text = before.get(before.len() - length..).filter(|_| length < MAX_WIDTH)?;
        Some(Self { column: width(text), margin: &text[..text.len() - text.trim_start().len()] })
    }

    fn starts_line(self) -> bool {
        width(self.margin) == self.column
    }
}

fn width(text: &str) -> usize {
    let after =
        |column, next| if next == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 };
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
            && self.at_line_start()
            && self.at_statement()
            && let Some(body) = self.suggested_body(statement)
        {
            self.layout.warnings.push(self.outside_the_body(body));
        }
    }

    /// The body that the next token seems to continue. That is so if it stands to the right of the
    /// statement before it, or under the start of an indented body.
    fn suggested_body(&self, statement: Span) -> Option<BareBody> {
        let column = |token| Column::of(self.source, token);
        let next = column(self.token.span).filter(|next| next.starts_line())?.column;
        let statement = column(statement)?;
        if next <= width(statement.margin) || next == statement.column {
            return None;
        }
        let bodies = &self.layout.bare_bodies;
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
        let margin = Column::of(self.source, body.keyword).map_or("", |it| it.margin);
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
        let column = |token| Column::of(self.source, token).filter(|it| it.starts_line());
        let indentation = column(self.token.span).map_or(0, |it| it.column);
        let mut lexer = Lexer::new(&self.source[start..]);
        let (mut depth, mut end) = (0, start);
        loop {
            let token = lexer.next_token();
            let span =
                Span::from(start + token.span.start as usize..start + token.span.end as usize);
            match token.kind {
                Kind::End => break,
                Kind::CloseBrace | Kind::Case | Kind::Default | Kind::Def if depth == 0 => break,
                _ if depth == 0 && column(span).is_some_and(|it| it.column < indentation) => break,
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

    /// Looks for Python's `x // 2` after the operand that has just been read.
    #[inline]
    pub fn after_operand(&mut self) {
        if self.token.span.start >= self.previous.span.end + "//2".len() as u32 {
            self.check_comment();
        }
    }

    fn check_comment(&mut self) {
        if self.layout.warnings.len() < MAX_MESSAGES
            && let Some(slashes) = self.floor_division()
        {
            let warning =
                Diagnostic::warning(slashes, "`//` starts a comment, and does not divide")
                    .with_label("the rest of the line is ignored")
                    .with_help("to divide, write `/`, which rounds toward zero")
                    .with_help("if a comment is meant, put `;` or a second space before it")
                    .with_replacement(slashes, "/");
            self.layout.warnings.push(warning);
        }
    }

    /// Adds the likely cause to an error at a token that follows `x // 2`.
    pub fn explain_comment(&self, error: Diagnostic) -> Diagnostic {
        let gap = self.previous.span.end as usize..self.token.span.start as usize;
        match self.layout.warnings.last().map(Diagnostic::span) {
            Some(slashes) if gap.contains(&slashes.start) => error
                .with_related(slashes.clone(), "this starts a comment")
                .with_help("to divide, write `/`")
                .with_replacement(slashes, "/"),
            _ => error,
        }
    }

    /// The `//` right after the previous token, if what follows it reads as a divisor.
    fn floor_division(&self) -> Option<Span> {
        let gap = Span { start: self.previous.span.end, end: self.token.span.start };
        let text = gap.text(self.source);
        let comment = text.strip_prefix(' ').unwrap_or(text).strip_prefix("//")?;
        let start = gap.end - (comment.len() + "//".len()) as u32;
        let line = comment.split(['\n', '\r']).next()?.trim();
        let is_pointless = ["0", "1", self.previous.span.text(self.source)].contains(&line);
        (line.len() < MAX_WIDTH && !is_pointless && self.is_divisor(line))
            .then_some(Span { start, end: start + "//".len() as u32 })
    }

    /// Whether a comment is operands and operators in turn, with no names but the program's own.
    /// A comment such as `// x = 5` is a remark, unless the rest of a statement follows.
    fn is_divisor(&self, comment: &str) -> bool {
        let mut lexer = Lexer::new(comment);
        let (mut after_operand, mut is_remark) = (false, false);
        loop {
            let token = lexer.next_token();
            let is_known = |name| name == "len" || self.has_seen(name);
            after_operand = match (token.kind, after_operand) {
                (Kind::Number | Kind::String, false) => true,
                (Kind::Name, false) if is_known(token.span.text(comment)) => true,
                (Kind::OpenParen, _) | (Kind::OpenBracket | Kind::Comma, true) => false,
                (Kind::CloseParen | Kind::CloseBracket, true) => true,
                (Kind::Operator(op), true) => {
                    is_remark |= BinaryOp::is_comparison(op);
                    false
                }
                (Kind::End, true) => return !is_remark,
                (Kind::Semicolon | Kind::Assign | Kind::OpenBrace | Kind::CloseBrace, true)
                | (Kind::Then | Kind::Else | Kind::Do | Kind::Upto, true) => return true,
                _ => return false,
            };
        }
    }
}
