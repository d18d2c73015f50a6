//! The grammar of expressions, by precedence climbing.

use super::ast::{Builtin, Call, Chain, Choice, Expr, Name, Place, Span};
use super::lexer::Kind;
use super::literal;
use super::parser::{Nest, Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::ir::{BinaryOp, UnaryOp};
use crate::options::Assoc;

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Choice,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
}

impl Precedence {
    fn of(op: BinaryOp) -> Self {
        use BinaryOp::*;
        match op {
            Or => Self::Or,
            And => Self::And,
            Eq | Ne | Lt | Le | Gt | Ge => Self::Comparison,
            BitOr => Self::BitOr,
            BitXor => Self::BitXor,
            BitAnd => Self::BitAnd,
            ShiftLeft | ShiftRight | ShiftRightUnsigned => Self::Shift,
            Add | Sub => Self::Sum,
            Mul | Div | Rem => Self::Product,
            Min | Max => unreachable!("no token stands for these"),
        }
    }
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        let first = self.prefixed()?;
        self.expression_from(first)
    }

    /// The rest of an expression whose first operand has been read.
    pub fn expression_from(&mut self, first: Expr) -> Parsed<Expr> {
        let mut last = self.extended(first, Precedence::Choice)?;
        if !self.at(Kind::Question) {
            return Ok(last);
        }
        let mut arms = Vec::new();
        while self.eat(Kind::Question) {
            let value = self.nested(Nest::Expression, Self::expression)?;
            self.expect(Kind::Colon, "`:` and the value for a false condition")?;
            arms.push((last, value));
            last = self.tighter_than(Precedence::Choice)?;
        }
        Ok(Expr::Choice(Box::new(Choice { arms, otherwise: last })))
    }

    fn tighter_than(&mut self, floor: Precedence) -> Parsed<Expr> {
        let first = self.prefixed()?;
        self.extended(first, floor)
    }

    /// `left`, with the operators after it that bind more tightly than `floor`.
    fn extended(&mut self, mut left: Expr, floor: Precedence) -> Parsed<Expr> {
        while let Some((_, level)) = self.operator().filter(|&(_, level)| level > floor) {
            left = self.chain(left, level)?;
        }
        Ok(left)
    }

    fn operator(&self) -> Option<(BinaryOp, Precedence)> {
        match self.token.kind {
            Kind::Operator(op) => Some((op, Precedence::of(op))),
            _ => None,
        }
    }

    fn chain(&mut self, first: Expr, level: Precedence) -> Parsed<Expr> {
        let first_operator = self.token.span;
        let mut rest = Vec::with_capacity(1);
        while let Some((op, _)) = self.operator().filter(|&(_, next)| next == level) {
            if level == Precedence::Comparison && rest.len() == 1 {
                self.chained_comparison(first_operator);
            }
            self.advance();
            rest.push((op, self.tighter_than(level)?));
        }
        let assoc = if level >= Precedence::Sum { self.assoc } else { Assoc::Left };
        Ok(Expr::Chain(Box::new(Chain { first, rest: rest.into(), assoc })))
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        let op = match self.token.kind {
            Kind::MINUS if !matches!(self.peek(), Kind::Number | Kind::Character) => {
                UnaryOp::Negate
            }
            Kind::Bang => UnaryOp::Not,
            Kind::Tilde => UnaryOp::Complement,
            _ => return self.primary(),
        };
        self.advance();
        // As with a body and its braces, an operator and its parentheses are one level.
        let operand = if self.at(Kind::OpenParen) {
            self.primary()?
        } else {
            self.nested(Nest::Expression, Self::prefixed)?
        };
        Ok(Expr::Unary(op, Box::new(operand)))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let operand = match self.token.kind {
            Kind::OpenParen => self.bracketed(Kind::CloseParen, Self::expression)?,
            Kind::Name => {
                let name = self.name("a name")?;
                match self.token.kind {
                    Kind::OpenParen => Expr::Call(self.call(name)?),
                    Kind::OpenBracket => Expr::Element(Box::new(self.place(name)?)),
                    _ => Expr::Variable(name),
                }
            }
            _ => Expr::Number(self.number()?),
        };
        self.after_operand();
        Ok(operand)
    }

    /// A number or a character, with or without a minus sign, or `true` or `false`.
    fn number(&mut self) -> Parsed<i32> {
        let negative = self.eat(Kind::MINUS);
        let span = self.token.span;
        let value = match self.token.kind {
            Kind::Number => literal::number(self.source, span, negative),
            Kind::Character => literal::character(self.source, span)
                .map(|code| if negative { -code } else { code }),
            Kind::True if !negative => Ok(1),
            Kind::False if !negative => Ok(0),
            _ => return Err(self.expected_value()),
        };
        self.literal(value)
    }

    /// Uses up the next token, which is a literal with this value or this error.
    pub fn literal<T>(&mut self, value: Result<T, Box<Diagnostic>>) -> Parsed<T> {
        let value = value.map_err(|error| self.report(*error));
        self.advance();
        value
    }

    /// The indices, if any, that follow a name.
    pub fn place(&mut self, name: Name) -> Parsed<Place> {
        let mut indices = Vec::with_capacity(usize::from(self.at(Kind::OpenBracket)));
        while self.at(Kind::OpenBracket) {
            indices.push(self.bracketed(Kind::CloseBracket, Self::expression)?);
        }
        Ok(Place { name, indices: indices.into() })
    }

    /// The arguments that follow a name.
    pub fn call(&mut self, name: Name) -> Parsed<Box<Call>> {
        let args = self.list(|parser| parser.spanned(Self::expression))?;
        Ok(Box::new(Call { name, builtin: Builtin::named(name.span.text(self.source)), args }))
    }

    /// `(item, item)`, from the opening parenthesis on.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.bracketed(Kind::CloseParen, |parser| {
            if parser.at(Kind::CloseParen) { Ok(Vec::new()) } else { parser.separated(item) }
        })
    }

    /// One or more items, with commas between them.
    pub fn separated<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Kind::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// What stands between the next token, an opening bracket, and `close`.
    pub fn bracketed<T>(
        &mut self,
        close: Kind,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.nested(Nest::Expression, |parser| {
            let open = parser.advance();
            let value = inside(parser)?;
            if parser.eat(close) { Ok(value) } else { Err(parser.unclosed_bracket(open)) }
        })
    }

    pub fn spanned<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<(T, Span)> {
        let start = self.token.span;
        Ok((rule(self)?, start.to(self.previous.span)))
    }

    pub fn at_expression(&self) -> bool {
        use Kind::*;
        matches!(
            self.token.kind,
            Name | Number
                | Character
                | String
                | True
                | False
                | OpenParen
                | Bang
                | Tilde
                | Kind::MINUS
        )
    }
}
