//! The grammar of blocks and simple statements.
//!
//! Rules append to a block that they are given, as a statement may leave nothing or several.

use super::ast::{Assign, Block, Follows, Name, Place, Stmt, StmtKind};
use super::lexer::Kind;
use super::parser::{Nest, Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::ir::Width;

impl Parser<'_> {
    /// Statements up to a `}`, the end of the text, or one of `stops`.
    pub fn statements(&mut self, out: &mut Block, stops: &[Kind]) {
        let at_stop = |parser: &Self| {
            matches!(parser.token.kind, Kind::CloseBrace | Kind::End)
                || stops.contains(&parser.token.kind)
        };
        while !at_stop(self) {
            if self.eat(Kind::Semicolon) {
                continue;
            }
            let start = self.token.span;
            let parsed = self.statement(out).and_then(|()| {
                let ended = self.at(Kind::Semicolon) || self.previous.kind == Kind::CloseBrace;
                if ended || at_stop(self) { Ok(()) } else { self.missing_semicolon() }
            });
            if parsed.is_err() {
                self.skip_statement(start);
            } else {
                self.after_statement(start);
            }
        }
    }

    /// One statement or a block, as the body of another.
    pub fn body(&mut self) -> Parsed<Block> {
        let mut body = Vec::new();
        self.body_into(&mut body)?;
        body.shrink_to_fit();
        Ok(body)
    }

    pub fn body_into(&mut self, out: &mut Block) -> Parsed<()> {
        if self.at(Kind::OpenBrace) {
            return self.block(out);
        }
        let (keyword, start) = (self.previous.span, self.token.span);
        self.nested(Nest::Statement, |parser| parser.statement(out))?;
        self.after_bare_body(keyword, start);
        Ok(())
    }

    /// `{ statements }`, from the opening brace on.
    pub fn block(&mut self, out: &mut Block) -> Parsed<()> {
        self.nested(Nest::Statement, |parser| parser.braces(out))
    }

    /// A block whose level of nesting has been counted already.
    pub fn braces(&mut self, out: &mut Block) -> Parsed<()> {
        let open = self.advance();
        self.statements(out, &[]);
        self.close_brace(open)
    }

    fn statement(&mut self, out: &mut Block) -> Parsed<()> {
        let line = self.line();
        self.statement_start = self.token.span;
        let kind = match self.token.kind {
            Kind::OpenBrace => return self.block(out),
            Kind::Name if self.at_constant() => return self.constant(),
            Kind::Name => return self.named_statement(out),
            Kind::Def => return self.function(),
            Kind::Skip => {
                self.advance();
                return Ok(());
            }
            Kind::If => self.if_statement()?,
            Kind::While => self.while_loop()?,
            Kind::Do => self.do_loop()?,
            Kind::For => self.for_loop(out)?,
            Kind::Switch => self.switch()?,
            Kind::Break => {
                let follows = match self.previous.kind {
                    Kind::Colon => Follows::Colon,
                    Kind::OpenBrace => Follows::OpenBrace,
                    _ => Follows::Other,
                };
                StmtKind::Break(self.advance(), follows)
            }
            Kind::Continue => StmtKind::Continue(self.advance()),
            Kind::Return => self.return_statement()?,
            Kind::Read => self.read()?,
            Kind::Write => return self.write(line, out),
            Kind::New => self.new_array()?,
            Kind::OpenParen if self.at_group() => return self.refuse_group(out),
            _ => return Err(self.expected_statement()),
        };
        out.push(Stmt { line, kind });
        Ok(())
    }

    /// An assignment or a call.
    fn named_statement(&mut self, out: &mut Block) -> Parsed<()> {
        let line = self.line();
        if self.mend_keyword() {
            return self.statement(out);
        }
        let before = self.previous.kind;
        let name = self.name("a statement")?;
        let kind = if self.at(Kind::OpenParen) {
            self.refuse_foreign_print(name)?;
            StmtKind::Call(self.call(name)?)
        } else {
            let target = self.place(name)?;
            if self.at(Kind::Comma) {
                return Err(self.parallel_assignment(name, before));
            }
            self.assignment(target)?
        };
        out.push(Stmt { line, kind });
        Ok(())
    }

    fn assignment(&mut self, target: Place) -> Parsed<StmtKind> {
        let op = match self.token.kind {
            Kind::Assign => None,
            Kind::Update(op) => Some(op),
            _ => return Err(self.expected_assignment(target.name)),
        };
        self.advance();
        if op.is_none() && self.eat(Kind::New) {
            if self.at(Kind::Name) && self.peek() == Kind::OpenBracket {
                return Err(self.typed_new(&target));
            }
            let size = self.opened(Kind::OpenBracket, "a size in `[ ]`", Self::expression)?;
            return Ok(StmtKind::NewRow(Box::new((target, size))));
        }
        Ok(StmtKind::Assign(Box::new(Assign { target, op, value: self.expression()? })))
    }

    fn return_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let value = if self.at_expression() { Some(self.expression()?.into()) } else { None };
        Ok(StmtKind::Return(value))
    }

    fn read(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let target = |parser: &mut Self| {
            let name = parser.name("a variable to read into")?;
            parser.place(name)
        };
        let place = if self.at(Kind::OpenParen) {
            self.bracketed(Kind::CloseParen, target)?
        } else {
            target(self)?
        };
        Ok(StmtKind::Read(Box::new(place)))
    }

    fn new_array(&mut self) -> Parsed<StmtKind> {
        self.advance();
        self.opened(Kind::OpenParen, "`(`, as in `new(a[10])`", |parser| {
            let name = parser.name("a name for the array")?;
            if !parser.at(Kind::OpenBracket) {
                return Err(parser.expected("a size in `[ ]`"));
            }
            let array = parser.place(name)?;
            parser.rank(name, array.indices.len())?;
            Ok(StmtKind::New(Box::new(array), parser.cell_width()?))
        })
    }

    /// As [`Self::bracketed`], where the opening bracket may be missing.
    fn opened<T>(
        &mut self,
        open: Kind,
        what: &str,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if !self.at(open) {
            return Err(self.expected(what));
        }
        let close = if open == Kind::OpenParen { Kind::CloseParen } else { Kind::CloseBracket };
        self.bracketed(close, inside)
    }

    pub fn cell_width(&mut self) -> Parsed<Width> {
        if !self.eat(Kind::Colon) {
            return Ok(Width::I32);
        }
        let width = match self.text() {
            "u8" => Width::U8,
            "u16" => Width::U16,
            _ => return Err(self.expected("the cell type `u8` or `u16`")),
        };
        self.advance();
        Ok(width)
    }

    pub fn rank(&mut self, array: Name, dimensions: usize) -> Parsed<u8> {
        u8::try_from(dimensions).map_err(|_| {
            let message = format!("an array has at most {} dimensions", u8::MAX);
            let label = format!("this one has {dimensions}");
            self.report(Diagnostic::error(array.span, message).with_label(label))
        })
    }
}
