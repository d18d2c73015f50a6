//! The grammar of branches and loops.

use super::ast::{
    Assign, Block, Case, Chain, Condition, Expr, If, Loop, Place, Span, Stmt, StmtKind, Switch,
};
use super::lexer::Kind;
use super::parser::{Nest, Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::ir::BinaryOp;
use crate::options::Assoc;

impl Parser<'_> {
    pub fn if_statement(&mut self) -> Parsed<StmtKind> {
        let mut arms = Vec::with_capacity(1);
        let otherwise = loop {
            self.advance();
            let condition = self.condition()?;
            arms.push((condition, self.body_after(Kind::Then, "then")?));
            self.refuse_semicolon_before(Kind::Else, "else");
            if self.mend_else_if() {
                continue;
            }
            if !self.eat(Kind::Else) {
                break Vec::new();
            }
            self.refuse_colon(None);
            if !self.at(Kind::If) {
                break self.body()?;
            }
        };
        Ok(StmtKind::If(Box::new(If { arms, otherwise })))
    }

    pub fn while_loop(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let condition = self.condition()?;
        self.loop_body(condition, Vec::new())
    }

    pub fn do_loop(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let body = self.body()?;
        self.refuse_semicolon_before(Kind::While, "while");
        self.expect(Kind::While, "`while` and the condition of this `do` loop")?;
        let condition = self.condition()?;
        Ok(StmtKind::Loop(Box::new(Loop { condition, tests_first: false, body, step: Vec::new() })))
    }

    /// Either form of `for`. What runs before the loop goes to `out`.
    pub fn for_loop(&mut self, out: &mut Block) -> Parsed<StmtKind> {
        self.advance();
        let (condition, step) = if self.at(Kind::OpenParen) {
            self.three_parts(out).inspect_err(|_| self.skip_loop_header())?
        } else {
            self.range(out)?
        };
        self.loop_body(condition, step)
    }

    /// `i := a upto b`, which is short for `(i := a; i <= b; i += 1)`.
    fn range(&mut self, out: &mut Block) -> Parsed<(Condition, Block)> {
        let line = self.line();
        let name = self.name("a variable to count with")?;
        if self.text() == "in" {
            return Err(self.for_in(name));
        }
        let set = |op, value| {
            let assign = Assign { target: Place::variable(name), op, value };
            Stmt { line, kind: StmtKind::Assign(Box::new(assign)) }
        };
        if !self.eat(Kind::Assign) {
            return Err(self.expected_assignment(name));
        }
        let (first, first_span) = self.spanned(Self::expression)?;
        out.push(set(None, first));
        self.expect(Kind::Upto, "`upto`")?;
        let (Condition { line, value: bound }, bound_span) = self.spanned(Self::condition)?;
        if matches!(self.text(), "step" | "by") && self.peek() != Kind::Assign {
            return Err(self.for_step(name, first_span, (bound, bound_span)));
        }
        let value = Expr::Chain(Box::new(Chain {
            first: Expr::Variable(name),
            rest: Box::new([(BinaryOp::Le, bound)]),
            assoc: Assoc::Left,
        }));
        Ok((Condition { line, value }, vec![set(Some(BinaryOp::Add), Expr::Number(1))]))
    }

    /// `(first; condition; step)`, where any part may be left out.
    fn three_parts(&mut self, out: &mut Block) -> Parsed<(Condition, Block)> {
        let open = self.advance();
        if !self.at(Kind::Semicolon) {
            self.body_into(out)?;
        }
        self.expect(Kind::Semicolon, "`;` and the loop's condition")?;
        let condition = if self.at(Kind::Semicolon) {
            Condition { line: self.line(), value: Expr::Number(1) }
        } else {
            self.condition()?
        };
        self.expect(Kind::Semicolon, "`;` and the loop's step")?;
        let step = if self.at(Kind::CloseParen) { Vec::new() } else { self.body()? };
        if !self.eat(Kind::CloseParen) {
            return Err(self.unclosed_bracket(open));
        }
        Ok((condition, step))
    }

    fn loop_body(&mut self, condition: Condition, step: Block) -> Parsed<StmtKind> {
        let body = self.body_after(Kind::Do, "do")?;
        Ok(StmtKind::Loop(Box::new(Loop { condition, tests_first: true, body, step })))
    }

    fn condition(&mut self) -> Parsed<Condition> {
        Ok(Condition { line: self.line(), value: self.expression()? })
    }

    /// A body after `then` or `do`, which only a `{` makes optional.
    fn body_after(&mut self, keyword: Kind, spelling: &str) -> Parsed<Block> {
        if self.at(Kind::Colon) {
            self.refuse_colon(Some(spelling));
        } else if !self.eat(keyword) && !self.at(Kind::OpenBrace) {
            self.missing_keyword(spelling)?;
        }
        self.body()
    }

    pub fn switch(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let mut switch = Switch { value: self.expression()?, cases: Vec::new(), default: None };
        let open = self.expect(Kind::OpenBrace, "the cases in `{ }`")?;
        let mut first_default = None;
        self.nested(Nest::Statement, |parser| {
            while !matches!(parser.token.kind, Kind::CloseBrace | Kind::End) {
                let start = parser.token.span;
                if !parser.eat(Kind::Semicolon)
                    && parser.arm(&mut switch, &mut first_default).is_err()
                {
                    parser.skip_statement(start);
                    parser.arm_body()?;
                }
            }
            parser.close_brace(open)
        })?;
        Ok(StmtKind::Switch(Box::new(switch)))
    }

    fn arm(&mut self, switch: &mut Switch, first_default: &mut Option<Span>) -> Parsed<()> {
        let keyword = self.token.span;
        let keys = if self.eat(Kind::Default) {
            if let Some(first) = first_default.replace(keyword) {
                let error = Diagnostic::error(keyword, "this `switch` has a `default` already");
                self.report_mended(error.with_related(first, "first defined here"));
            }
            None
        } else {
            self.expect(Kind::Case, "`case` or `default`")?;
            Some(self.separated(|parser| parser.spanned(Self::expression))?)
        };
        self.expect(Kind::Colon, "`:`")?;
        if matches!(self.token.kind, Kind::Case | Kind::Default) {
            self.empty_arm(keyword);
        }
        let body = self.arm_body()?;
        match keys {
            Some(keys) => switch.cases.push(Case { keys, body }),
            None => switch.default = Some(body),
        }
        Ok(())
    }

    /// The statements up to the next arm. Braces around them are no further level of nesting.
    fn arm_body(&mut self) -> Parsed<Block> {
        let mut body = Vec::new();
        if self.at(Kind::OpenBrace) {
            self.braces(&mut body)?;
        }
        self.statements(&mut body, &[Kind::Case, Kind::Default]);
        body.shrink_to_fit();
        Ok(body)
    }
}
