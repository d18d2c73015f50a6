//! The warning about Python's `x // 2`, which here is `x` and a comment.
//!
//! Only a guess can tell that from a real comment, such as the result in `write fib(10) // 55`. The
//! parser calls in here after every operand, so the check starts with one comparison, and looks at
//! a bounded part of the text.

use super::ast::Span;
use super::lexer::{Kind, Lexer};
use super::parser::Parser;
use crate::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::ir::BinaryOp;

/// Nobody writes a longer divisor than this.
const MAX_LENGTH: usize = 200;

/// How a comment would read as the rest of its line.
enum Reading {
    Prose,
    /// Numbers and operators alone, which may be a divisor or the value of what is before them.
    Numbers,
    Code,
}

impl Parser<'_> {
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

    /// Adds the likely cause to an error at a token that follows `x // 2` or `x //= 2`.
    pub fn explain_comment(&self, error: Diagnostic) -> Diagnostic {
        let gap = self.previous.span.end as usize..self.token.span.start as usize;
        let warned = self.layout.warnings.last().map(Diagnostic::span);
        let in_update = || {
            let comment = self.source.get(gap.clone())?.trim_start_matches(' ');
            let (start, follows_place) = (
                gap.end - comment.len(),
                matches!(self.previous.kind, Kind::Name | Kind::CloseBracket),
            );
            (follows_place && comment.starts_with("//= ")).then_some(start..start + "//".len())
        };
        match warned.filter(|slashes| gap.contains(&slashes.start)).or_else(in_update) {
            Some(slashes) => error
                .with_related(slashes.clone(), "this starts a comment")
                .with_help("to divide, write `/`")
                .with_replacement(slashes, "/"),
            None => error,
        }
    }

    /// The `//` right after the previous token, if what follows it reads as a divisor.
    fn floor_division(&self) -> Option<Span> {
        let gap = Span { start: self.previous.span.end, end: self.token.span.start };
        let text = gap.text(self.source);
        let comment = text.strip_prefix(' ').unwrap_or(text).strip_prefix("//")?;
        let start = gap.end - (comment.len() + "//".len()) as u32;
        let line = comment.split(['\n', '\r']).next()?.trim();
        if line.len() > MAX_LENGTH || line == self.previous.span.text(self.source) {
            return None;
        }
        let is_divisor = match self.reading(line) {
            Reading::Prose => false,
            Reading::Numbers => self.is_likely_divisor(line),
            Reading::Code => true,
        };
        is_divisor.then_some(Span { start, end: start + "//".len() as u32 })
    }

    /// Code is operands and operators in turn, with no names but the program's own. A comment such
    /// as `// x = 5` or `// 1, 2, 3` is prose, unless the rest of a statement follows.
    fn reading(&self, comment: &str) -> Reading {
        let mut lexer = Lexer::new(comment);
        let [mut after_operand, mut has_words, mut compares, mut is_list] = [false; 4];
        let mut depth = 0;
        loop {
            let token = lexer.next_token();
            let is_known = |name| name == "len" || self.has_seen(name);
            match (token.kind, after_operand) {
                (Kind::Number, false) => {}
                (Kind::String, false) if is_list => has_words = true,
                (Kind::Name, false) if is_known(token.span.text(comment)) => has_words = true,
                (Kind::OpenParen, _) | (Kind::OpenBracket, true) => depth += 1,
                (Kind::CloseParen | Kind::CloseBracket, true) => depth -= 1,
                (Kind::Comma, true) => is_list = true,
                (Kind::Operator(op), true) => compares |= BinaryOp::is_comparison(op),
                (Kind::End, true) if depth < 0 => return Reading::Code,
                (Kind::End, true) if !compares && has_words => return Reading::Code,
                (Kind::End, true) if !compares && !is_list => return Reading::Numbers,
                // This may end `a[i // 2] := 0`; otherwise it is in a statement that was put aside.
                (Kind::Assign, true) if depth < 0 => return Reading::Code,
                (Kind::Semicolon | Kind::OpenBrace | Kind::CloseBrace, true)
                | (Kind::Then | Kind::Else | Kind::Do | Kind::Upto, true) => return Reading::Code,
                _ => return Reading::Prose,
            }
            after_operand = matches!(
                token.kind,
                Kind::Number | Kind::String | Kind::Name | Kind::CloseParen | Kind::CloseBracket
            );
        }
    }

    /// People note the value of what they print, and of what has no variable in it. There, only
    /// the commonest divisors count.
    fn is_likely_divisor(&self, numbers: &str) -> bool {
        let first = Lexer::new(numbers).next_token().span.text(numbers);
        let statement = self.statement_start.to(self.previous.span).text(self.source);
        let is_written = self.statement_start.text(self.source) == "write";
        let value = match statement {
            _ if statement.len() > MAX_LENGTH => None,
            _ if is_written => statement.strip_prefix("write"),
            _ => statement.split_once(":=").map(|(_, value)| value),
        };
        match (first.parse::<u32>(), value.map(str::trim)) {
            (Ok(0 | 1), _) => false,
            (_, Some(value)) if !has_variable(value) => {
                let is_number = |text: &str| text.parse::<i32>().is_ok();
                numbers == "2" || (is_number(value) && is_number(numbers))
            }
            (Ok(divisor), _) if is_written => matches!(divisor, 2..=10 | 60 | 100 | 1000),
            _ => true,
        }
    }
}

/// Whether an expression has a name in it that is not being called.
fn has_variable(expression: &str) -> bool {
    let mut lexer = Lexer::new(expression);
    let mut previous = Kind::End;
    loop {
        match lexer.next_token().kind {
            next if previous == Kind::Name && next != Kind::OpenParen => return true,
            Kind::End => return false,
            next => previous = next,
        }
    }
}
