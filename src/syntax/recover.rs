//! Saying what went wrong.
//!
//! Nothing here runs on a correct program but the quick tests that lead into it. It stays out of
//! line so that the frames of the recursive rules are small.

use super::ast::{Name, Span};
use super::hints::{self, Hint};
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
        self.expected_with(what, |parser| hints::reserved_word(parser.text()).map(Hint::from))
    }

    #[cold]
    pub fn expected_value(&mut self) -> Reported {
        self.expected_with("an expression", |parser| match parser.token.kind {
            Kind::String => Some("a string can only be written: `write \"text\"`".into()),
            Kind::Read => Some("`read` is a statement: `read x`".into()),
            Kind::OpenBracket | Kind::OpenBrace if parser.previous.kind == Kind::Assign => {
                Some("create an array with `new(a[3])`, and then set each cell".into())
            }
            Kind::New => Some("an array is created by a statement: `new(a[10])`".into()),
            Kind::CloseBracket if parser.peek() == Kind::Name => {
                Some("an array needs no declaration; create it with `new(a[10])`".into())
            }
            Kind::CloseBracket if parser.previous.kind == Kind::OpenBracket => {
                Some("a cell needs an index; a whole array is passed without `[]`".into())
            }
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
        if self.at(Kind::Operator(BinaryOp::Eq)) {
            let help = format!("{} compares two values; to assign, write `:=`", self.found());
            let assign = Hint::from(help).replacing(self.token.span, ":=");
            return self.expected_with("`:=`", |parser| {
                let is_result = parser.text() == "==" && parser.in_function;
                is_result.then(|| parser.unused_value()).flatten().or(Some(assign))
            });
        }
        if !matches!(self.token.kind, Kind::Operator(_) | Kind::Colon)
            && self.previous.span == target.span
            && let Some(hint) = hints::foreign_statement(self.source, target.span)
        {
            let message = format!("{} is not a keyword", quote(target.span.text(self.source)));
            return self.report(hint.add_to(Diagnostic::error(target.span, message)));
        }
        self.expected_with("`:=`", |parser| {
            let (text, pair) = (parser.text(), parser.token.span.to(parser.peek_span()));
            let is_before_equals = parser.peek() == Kind::Operator(BinaryOp::Eq);
            match parser.token.kind {
                kind @ Kind::Operator(BinaryOp::Add | BinaryOp::Sub) if parser.peek() == kind => {
                    let help = format!("there is no `{text}{text}`; write `{text}= 1`");
                    Some(Hint::from(help).replacing(pair, format!(" {text}= 1")))
                }
                Kind::Operator(_) if is_before_equals => {
                    Some(format!("write it out: `x := x {text} ...`").into())
                }
                Kind::Colon if is_before_equals => {
                    Some(Hint::from("write `:=` with no space in it").replacing(pair, ":="))
                }
                Kind::Colon => Some("a variable needs no type: `x := 1`".into()),
                _ => None,
            }
        })
    }

    /// After `const` and a name.
    #[cold]
    pub fn expected_constant_value(&mut self, name: Name) -> Reported {
        if self.at(Kind::Operator(BinaryOp::Eq)) {
            return self.expected_assignment(name);
        }
        self.expected_with("`:=`", |_| Some("a constant is one number: `const N := 8`".into()))
    }

    pub fn expected_with(
        &mut self,
        what: &str,
        hint: impl FnOnce(&Self) -> Option<Hint>,
    ) -> Reported {
        if !self.is_reporting() {
            return Reported;
        }
        let error = self.expectation(what);
        let hint = hint(self).or_else(|| self.misplaced_token());
        self.report(hint.into_iter().fold(error, |error, hint| hint.add_to(error)))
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
    fn misplaced_token(&self) -> Option<Hint> {
        let reserved = hints::reserved_word(self.previous.span.text(self.source));
        let here = self.token.span;
        let goes_on = self.at_expression() || matches!(self.token.kind, Kind::Operator(_));
        let lacks_comma = self.at(Kind::String) || (self.previous.kind == Kind::String && goes_on);
        match self.token.kind {
            Kind::Assign | Kind::Update(_) if reserved.is_some() => reserved.map(Hint::from),
            Kind::Assign => Some(
                Hint::from("`:=` assigns; to compare two values, write `==`").replacing(here, "=="),
            ),
            _ if lacks_comma && self.statement_start.text(self.source) == "write" => {
                Some("`write` takes items with commas between them: `write \"n is \", n`".into())
            }
            Kind::Else => self.unused_value().or_else(|| {
                Some("no `if` comes just before; a longer `then` part needs `{ }`".into())
            }),
            _ => hints::foreign_operator(self.source, self.previous.span)
                .or_else(|| hints::foreign_word(self.source, here))
                .or_else(|| self.unused_value()),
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
                    Kind::Comma => "`read` and `:=` take one value each; repeat the statement",
                    _ => return None,
                };
                Some(help.into())
            }));
        }
        let error = Diagnostic::error(self.previous.span.after(), "missing `;` between statements")
            .with_label("add `;` here")
            .with_related(self.token.span, "the next statement starts here")
            .with_replacement(self.previous.span.after(), ";");
        self.report_mended(error);
        Ok(())
    }

    /// Succeeds if the parser can go on as though `then` or `do` were there.
    #[cold]
    pub fn missing_keyword(&mut self, keyword: &str) -> Parsed<()> {
        if self.at(Kind::Do) || !self.at_statement() {
            let help = match self.token.kind {
                Kind::Do | Kind::Then => Some(
                    Hint::from("`if` goes with `then`, and a loop with `do`")
                        .replacing(self.token.span, keyword),
                ),
                _ => None,
            };
            return Err(self.expected_with(&format!("`{keyword}`"), |_| help));
        }
        let error = Diagnostic::error(self.previous.span.after(), format!("missing `{keyword}`"))
            .with_label(format!("add `{keyword}` here"))
            .with_help(format!("`{keyword}` may be left out only before `{{`"))
            .with_replacement(self.previous.span.after(), &format!(" {keyword}"));
        self.report_mended(error);
        Ok(())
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
        let hint = if is_index && self.at(Kind::Comma) {
            Some("each index has its own brackets: `g[i][j]`".into())
        } else {
            self.misplaced_token()
        };
        let error = error.with_related(open, "opened here");
        self.report(hint.into_iter().fold(error, |error, hint| hint.add_to(error)))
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
}
