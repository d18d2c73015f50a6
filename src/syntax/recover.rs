//! Saying what went wrong, and finding a place to go on from.
//!
//! Nothing here runs on a correct program but the quick tests that lead into it. It stays out of
//! line so that the frames of the recursive rules are small.

use super::ast::{Name, Span};
use super::hints;
use super::lexer::Kind;
use super::parser::{Parsed, Parser, Reported};
use crate::diagnostic::{Diagnostic, quote};
use crate::ir::BinaryOp;
use crate::limits::MAX_NESTING;

pub const TOO_DEEP: &str = "the program is nested more than";

impl Parser<'_> {
    #[cold]
    pub fn expected(&mut self, what: &str) -> Reported {
        self.expected_with(what, |_| None)
    }

    #[cold]
    pub fn expected_name(&mut self, what: &str) -> Reported {
        self.expected_with(what, |parser| hints::reserved_word(parser.text()))
    }

    #[cold]
    pub fn expected_value(&mut self, what: &str) -> Reported {
        self.expected_with(what, |parser| match parser.token.kind {
            Kind::String => Some("a string can only be written: `write \"text\"`".into()),
            Kind::Read => Some("`read` is a statement: `read x`".into()),
            Kind::OpenBracket | Kind::OpenBrace if parser.previous.kind == Kind::Assign => {
                Some("create an array with `new(a[3])`, and then set each cell".into())
            }
            Kind::CloseBracket if parser.previous.kind == Kind::OpenBracket => {
                Some("a cell needs an index; a whole array is passed without `[]`".into())
            }
            Kind::Name => Some("a case is a number, a character, `true` or `false`".into()),
            _ if parser.previous.kind == Kind::Operator(BinaryOp::Mul) && parser.text() == "*" => {
                Some("there is no power operator; multiply in a loop".into())
            }
            _ => None,
        })
    }

    #[cold]
    pub fn expected_statement(&mut self) -> Reported {
        self.expected_with("a statement", |parser| {
            let help = match parser.token.kind {
                Kind::Case | Kind::Default => "this belongs directly inside a `switch`",
                Kind::Semicolon | Kind::CloseBrace => "to do nothing, write `skip`",
                _ if parser.rest().starts_with("--") || parser.rest().starts_with("(*") => {
                    "a comment is `// ...` or `/* ... */`"
                }
                _ => return None,
            };
            Some(help.into())
        })
    }

    /// After a name, or its indices, at the start of a statement.
    #[cold]
    pub fn expected_assignment(&mut self, target: Name) -> Reported {
        let name = target.span.text(self.source);
        if self.at(Kind::Operator(BinaryOp::Eq)) {
            let message = format!("expected `:=`, found {}", self.found());
            let help = format!("{} compares two values; to assign, write `:=`", self.found());
            return self.report(Diagnostic::error(self.token.span, message).with_help(help));
        }
        if !matches!(self.token.kind, Kind::Operator(_) | Kind::Colon)
            && self.previous.span == target.span
            && let Some(help) = hints::foreign_statement(name)
        {
            let message = format!("{} is not a keyword", quote(name));
            return self.report(Diagnostic::error(target.span, message).with_help(help));
        }
        self.expected_with("`:=`", |parser| match parser.token.kind {
            Kind::Operator(BinaryOp::Add | BinaryOp::Sub) if parser.peek() == parser.token.kind => {
                Some(format!("there is no `{0}{0}`; write `{0}= 1`", parser.text()))
            }
            Kind::Operator(_) if parser.peek() == Kind::Operator(BinaryOp::Eq) => {
                Some(format!("write it out: `x := x {} ...`", parser.text()))
            }
            Kind::Colon => Some("write `:=` with no space in it".into()),
            _ => None,
        })
    }

    fn expected_with(
        &mut self,
        what: &str,
        help: impl FnOnce(&Self) -> Option<String>,
    ) -> Reported {
        if !self.is_reporting() {
            return Reported;
        }
        let error = self.expectation(what);
        let help = help(self).or_else(|| self.misplaced_token());
        self.report(help.into_iter().fold(error, Diagnostic::with_help))
    }

    /// What is missing at the end of a line is shown there, not on the line after.
    fn expectation(&self, what: &str) -> Diagnostic {
        let message = format!("expected {what}, found {}", self.found());
        let mid_statement =
            !matches!(self.previous.kind, Kind::Semicolon | Kind::OpenBrace | Kind::CloseBrace);
        if self.at(Kind::End) || (mid_statement && self.at_line_start()) {
            Diagnostic::error(self.previous.span.after(), message)
        } else {
            Diagnostic::error(self.token.span, message)
        }
    }

    /// The source from the next token on.
    fn rest(&self) -> &str {
        &self.source[self.token.span.start as usize..]
    }

    fn found(&self) -> String {
        match self.token.kind {
            Kind::End => "the end of the file".into(),
            Kind::String => "a string".into(),
            _ => quote(self.text()),
        }
    }

    /// Advice on a token that is wrong in the same way wherever it surprises the parser.
    fn misplaced_token(&self) -> Option<String> {
        let previous = self.previous.span.text(self.source);
        let reserved = hints::reserved_word(previous);
        match self.token.kind {
            Kind::Assign | Kind::Update(_) if reserved.is_some() => reserved,
            Kind::Assign => Some("`:=` assigns; to compare two values, write `==`".into()),
            Kind::Comma | Kind::Operator(_) if self.previous.kind == Kind::String => {
                Some("`write` takes one string or one number; use a `write` for each".into())
            }
            Kind::Else => {
                Some("no `if` comes just before; a longer `then` part needs `{ }`".into())
            }
            _ => hints::foreign_operator(previous).or_else(|| hints::foreign_word(self.text())),
        }
    }

    /// Succeeds if the parser can go on as though the `;` were there.
    #[cold]
    pub fn missing_semicolon(&mut self) -> Parsed<()> {
        // Such a `def` gets an error of its own, and what is missing is more likely a `}`.
        if self.at(Kind::Def) && !self.is_top_level() {
            return Ok(());
        }
        if !self.at_statement() {
            return Err(self.expected_with("`;`", |parser| {
                let help = match parser.token.kind {
                    Kind::Assign => "an assignment is a statement of its own, after a `;`",
                    Kind::Comma if parser.previous.kind != Kind::String => {
                        "`read`, `write` and `:=` take one value each; repeat the statement"
                    }
                    _ => return None,
                };
                Some(help.into())
            }));
        }
        let error = Diagnostic::error(self.previous.span.after(), "missing `;` between statements")
            .with_label("add `;` here")
            .with_related(self.token.span, "the next statement starts here");
        self.report_mended(error);
        Ok(())
    }

    /// Succeeds if the parser can go on as though `then` or `do` were there.
    #[cold]
    pub fn missing_keyword(&mut self, keyword: &str) -> Parsed<()> {
        if self.at(Kind::Do) || !self.at_statement() {
            let help = match self.token.kind {
                Kind::Do | Kind::Then => Some("`if` goes with `then`, and a loop with `do`".into()),
                _ => None,
            };
            return Err(self.expected_with(&format!("`{keyword}`"), |_| help));
        }
        let error = Diagnostic::error(self.previous.span.after(), format!("missing `{keyword}`"))
            .with_label(format!("add `{keyword}` here"))
            .with_help(format!("`{keyword}` may be left out only before `{{`"));
        self.report_mended(error);
        Ok(())
    }

    /// Whether the next tokens look like the start of a statement.
    fn at_statement(&self) -> bool {
        use Kind::*;
        match self.token.kind {
            Skip | If | While | Do | For | Break | Continue | Read | Write | New | Def | Return
            | Switch | OpenBrace => true,
            Name if hints::foreign_word(self.text()).is_some() => false,
            Name if hints::foreign_operator(self.previous.span.text(self.source)).is_some() => {
                false
            }
            Name => {
                self.at_line_start()
                    || matches!(self.peek(), Assign | Update(_) | OpenBracket | OpenParen)
            }
            _ => false,
        }
    }

    #[cold]
    pub fn chained_comparison(&mut self, first: Span) {
        let error = Diagnostic::error(self.token.span, "comparisons cannot be chained")
            .with_related(first, "")
            .with_help("join them with `&&`, as in `a < b && b < c`");
        self.report(error);
    }

    #[cold]
    pub fn empty_arm(&mut self, keyword: Span) {
        let error = Diagnostic::error(keyword.to(self.previous.span), "this case has no statement")
            .with_help("cases do not fall through: write `case 1, 2:` to share a statement")
            .with_help("to do nothing, write `skip`");
        self.report_mended(error);
    }

    #[cold]
    pub fn nested_function(&mut self) {
        let error = Diagnostic::error(self.token.span, "a function must stand at top level")
            .with_help("move it out of the enclosing statement, or add a missing `}` above it");
        self.suspects_open_brace = true;
        self.report_mended(error);
    }

    #[cold]
    pub fn too_deep(&mut self) -> Reported {
        let message = format!("{TOO_DEEP} {MAX_NESTING} levels deep");
        self.halt(
            Diagnostic::error(self.token.span, message).with_label("the limit is passed here"),
        )
    }

    #[cold]
    pub fn unclosed_bracket(&mut self, open: Span) -> Reported {
        if !self.is_reporting() {
            return Reported;
        }
        let is_index = open.text(self.source) == "[";
        let error = self.expectation(if is_index { "`]`" } else { "`)`" });
        let help = if is_index && self.at(Kind::Comma) {
            Some("each index has its own brackets: `g[i][j]`".into())
        } else {
            self.misplaced_token()
        };
        let error = error.with_related(open, "opened here");
        self.report(help.into_iter().fold(error, Diagnostic::with_help))
    }

    /// Uses up the `}` of the block that began at `open`.
    pub fn close_brace(&mut self, open: Span) -> Parsed<()> {
        if self.eat(Kind::CloseBrace) {
            Ok(())
        } else if self.has_halted() || self.suspects_open_brace {
            Err(Reported)
        } else {
            Err(self.halt(hints::unclosed_brace(self.source, open, self.previous.span)))
        }
    }

    /// A string that lacks its closing quote runs on to the next string's opening one. So an error
    /// right after a string of several lines most likely has that cause.
    pub fn runaway_string(&self) -> Option<Diagnostic> {
        let string = self.previous.span;
        let suspect = self.previous.kind == Kind::String
            && string.text(self.source).contains(['\n', '\r'])
            && !self.at(Kind::End)
            && !self.at_line_start();
        suspect.then(|| {
            let closing_quote = Span { start: string.end - 1, end: string.end };
            hints::unclosed_string(self.source, string)
                .with_related(closing_quote, "so it runs on to this quote")
        })
    }

    /// Skips the rest of the faulty statement that began at `start`: at least one token of it.
    /// Its blocks are parsed, as errors there do not depend on this one.
    #[cold]
    pub fn skip_statement(&mut self, start: Span) {
        use Kind::*;
        let (mut braces, mut brackets) = (0, 0_usize);
        loop {
            let moved = self.token.span != start;
            let before_body = matches!(self.previous.kind, Then | Else | Do);
            match self.token.kind {
                End => return,
                _ if braces + brackets > MAX_NESTING => {
                    self.too_deep();
                    return;
                }
                OpenBrace if braces == 0 && self.at_block() => {
                    let goes_on = self.block(&mut Vec::new()).is_ok() && self.at(Else);
                    if !goes_on {
                        return;
                    }
                }
                OpenBrace => braces += 1,
                CloseBrace if braces == 0 => return,
                CloseBrace => braces -= 1,
                OpenParen | OpenBracket => brackets += 1,
                CloseParen | CloseBracket => brackets = brackets.saturating_sub(1),
                _ if braces > 0 || !moved => {}
                Semicolon if self.peek() != Else => return,
                Case | Default => return,
                Do => {}
                _ if !before_body && self.at_line_start() && self.at_statement() => return,
                _ => {}
            }
            self.advance();
        }
    }

    /// Whether the next token, a `{`, opens statements rather than cases or a list of values.
    fn at_block(&self) -> bool {
        use Kind::*;
        !matches!(self.previous.kind, Assign | Operator(_))
            && !matches!(self.peek(), Case | Default | Number | Character | String)
    }

    /// Skips what is left of `for (...)`, whose `;` does not end a statement.
    #[cold]
    pub fn skip_loop_header(&mut self) {
        use Kind::*;
        while !matches!(self.token.kind, Do | OpenBrace | CloseBrace | End) && !self.at_line_start()
        {
            self.advance();
        }
    }
}
