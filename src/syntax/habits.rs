//! Spots the habits of other languages, and mends them so that parsing can go on.

use super::ast::{Block, Name};
use super::hints;
use super::lexer::{Kind, Lexer};
use super::parser::{Nest, Parsed, Parser, Reported};
use crate::diagnostic::{Diagnostic, quote};
use crate::ir::BinaryOp;
use crate::limits::MAX_NESTING;

impl Parser<'_> {
    /// Reports and skips the `:` with which Python starts a body, where `keyword` should stand.
    pub fn refuse_colon(&mut self, keyword: Option<&str>) {
        if self.at(Kind::Colon) {
            let colon = self.token.span;
            let error = Diagnostic::error(colon, "a body does not start with `:`")
                .with_help("indentation means nothing; put `{ }` around several statements");
            let is_spaced = self.peek_span().start > colon.end;
            let space = if is_spaced { "" } else { " " };
            self.report_mended(match keyword {
                Some(keyword) => error
                    .with_label(format!("write `{keyword}` here"))
                    .with_replacement(colon, &format!(" {keyword}{space}")),
                None => {
                    error.with_label("remove this `:`").with_fix("Remove `:`", [(colon, space)])
                }
            });
            self.advance();
        }
    }

    /// Reports `print("text")`, which no function of the program's could be.
    pub fn refuse_foreign_print(&mut self, name: Name) -> Parsed<()> {
        if self.peek() == Kind::String && hints::foreign_statement(self.source, name.span).is_some()
        {
            return Err(self.expected_assignment(name));
        }
        Ok(())
    }

    #[cold]
    pub fn typed_parameter(&mut self, first_word: Name) -> Reported {
        let error =
            Diagnostic::error(first_word.span.to(self.token.span), "a parameter is one name")
                .with_help("parameters have commas between them, and no types: `def f(n, a[])`");
        self.report(error)
    }

    /// The course's WHILE lacks five of our keywords, so its programs may use them as names. Reports
    /// the first such use, and takes it and all that follow for names.
    pub fn mend_reserved_name(&mut self) {
        let keyword = self.token.kind;
        if !self.misused_keywords.contains(&keyword) {
            let is_name = matches!(self.peek(), Kind::Assign | Kind::Update(_))
                || self.previous.kind == Kind::Read
                || (self.previous.kind, self.peek()) == (Kind::Def, Kind::OpenParen)
                || (matches!(self.previous.kind, Kind::OpenParen | Kind::Comma)
                    && matches!(self.peek(), Kind::OpenBracket | Kind::Comma | Kind::CloseParen));
            let Some(message) = is_name.then(|| hints::reserved_word(self.text())).flatten() else {
                return;
            };
            let help = format!("choose another name, such as `{}_value`", self.text());
            self.misused_keywords.push(keyword);
            self.report_mended(Diagnostic::error(self.token.span, message).with_help(help));
        }
        if !self.has_halted() && (keyword, self.peek()) != (Kind::Default, Kind::Colon) {
            self.token.kind = Kind::Name;
        }
    }

    /// Whether the next token, a `(`, has statements after it.
    #[cold]
    pub fn at_group(&self) -> bool {
        use Kind::*;
        let mut lexer = Lexer::new(&self.source[self.token.span.end as usize..]);
        match lexer.next_token().kind {
            Name => matches!(lexer.next_token().kind, Assign | Update(_) | OpenBracket | OpenParen),
            kind => matches!(kind, Skip | If | While | Do | For | Read | Write | New | Switch),
        }
    }

    /// Reports statements in parentheses, and takes them for a block.
    #[cold]
    pub fn refuse_group(&mut self, out: &mut Block) -> Parsed<()> {
        let error = Diagnostic::error(self.token.span, "parentheses do not group statements")
            .with_help("write braces: `{ first; second }`");
        self.report_mended(error);
        self.nested(Nest::Statement, |parser| {
            parser.advance();
            parser.statements(out, &[Kind::CloseParen]);
            // As after a `}`, no `;` need follow.
            if parser.eat(Kind::CloseParen) {
                parser.previous.kind = Kind::CloseBrace;
            }
            Ok(())
        })
    }

    /// Stops at the `=` or the type with which a definition goes on in Fun. The rest of such a file
    /// is no WHILE either.
    pub fn refuse_fun(&mut self) -> Parsed<()> {
        let is_body = self.text() == "=" && self.previous.kind == Kind::CloseParen;
        let is_type = self.at(Kind::Colon) && {
            let rest = self.source[self.token.span.end as usize..].trim_start();
            ["Int", "Double", "Void"].iter().any(|name| rest.starts_with(name))
        };
        if !is_body && !is_type {
            return Ok(());
        }
        let message = "this looks like Fun, the course's other language, and not like WHILE";
        let help = "a function in WHILE is `def f(n) { return n + 1 }`";
        Err(self.halt(Diagnostic::error(self.token.span, message).with_help(help)))
    }

    /// If the next token is `elif` or its like, reports that so that it can stand for `else if`.
    pub fn mend_else_if(&mut self) -> bool {
        let is_meant =
            self.at(Kind::Name) && hints::means_else_if(self.text()) && !self.may_start_statement();
        if is_meant {
            let message = format!("{} is not a keyword", quote(self.text()));
            self.report_mended(
                Diagnostic::error(self.token.span, message)
                    .with_help("write `else if`")
                    .with_replacement(self.token.span, "else if"),
            );
        }
        is_meant
    }

    /// Whether the next token, a name, may rightly start a statement, as in `If := 1` or `Write(x)`.
    fn may_start_statement(&self) -> bool {
        match self.peek() {
            Kind::Assign | Kind::Update(_) | Kind::Operator(BinaryOp::Eq) | Kind::OpenBracket => {
                true
            }
            Kind::OpenParen => !self.call_runs_into_body(),
            _ => false,
        }
    }

    /// Reports and skips a `;` that cuts a statement off from its `else` or its `while`.
    pub fn refuse_semicolon_before(&mut self, keyword: Kind, spelling: &str) {
        if self.at(Kind::Semicolon) && self.peek() == keyword {
            let error = Diagnostic::error(self.token.span, format!("`;` before `{spelling}`"))
                .with_label("remove this `;`")
                .with_help(format!("a `;` ends the whole statement, leaving `{spelling}` alone"))
                .with_removal(self.token.span, ";");
            self.report_mended(error);
            self.advance();
        }
    }

    /// If a statement starts with a keyword in capitals, reports that and takes it as the keyword.
    pub fn mend_keyword(&mut self) -> bool {
        let meant = (!self.may_start_statement()).then(|| hints::keyword_meant_by(self.text()));
        let Some(keyword) = meant.flatten() else { return false };
        self.token.kind = Lexer::new(keyword).next_token().kind;
        let message = format!("{} is not a keyword", quote(self.text()));
        let help = format!("keywords are in lower case: `{keyword}`");
        let error = Diagnostic::error(self.token.span, message).with_help(help);
        self.report(error.with_replacement(self.token.span, keyword));
        true
    }

    /// Whether the parentheses after the next token are followed by what cannot follow a call.
    fn call_runs_into_body(&self) -> bool {
        let mut lexer = Lexer::new(&self.source[self.token.span.end as usize..]);
        let mut depth = 0;
        loop {
            match lexer.next_token().kind {
                Kind::OpenParen if depth < MAX_NESTING => depth += 1,
                Kind::CloseParen if depth > 1 => depth -= 1,
                Kind::CloseParen => break,
                Kind::Semicolon | Kind::String => return true,
                Kind::Name | Kind::Number | Kind::Character | Kind::True | Kind::False => {}
                Kind::Operator(_) | Kind::Bang | Kind::Tilde | Kind::Question | Kind::Colon => {}
                Kind::OpenBracket | Kind::CloseBracket | Kind::Comma => {}
                Kind::Assign => return true,
                _ => return false,
            }
        }
        matches!(
            lexer.next_token().kind,
            Kind::Then | Kind::Do | Kind::OpenBrace | Kind::Operator(_)
        )
    }
}
