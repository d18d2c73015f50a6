//! The grammar of functions and constants.

use super::ast::{Constant, Function, Name};
use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::ir::{Type, Width};

impl Parser<'_> {
    /// `const` is not reserved. It is a keyword only before a name, where a variable or a call of
    /// that spelling could not stand.
    pub fn at_constant(&self) -> bool {
        self.peek() == Kind::Name && self.text() == "const"
    }

    pub fn constant(&mut self) -> Parsed<()> {
        if !self.is_top_level() {
            let error = Diagnostic::error(self.token.span, "a constant must stand at top level")
                .with_help("move it there, where every function sees it, or leave out `const`");
            self.report_mended(error);
        }
        self.advance();
        let name = self.name("a name for the constant")?;
        if !self.eat(Kind::Assign) {
            return Err(self.expected_constant_value(name));
        }
        let (value, value_span) = self.spanned(Self::expression)?;
        self.constants.push(Constant { name, value, value_span });
        Ok(())
    }

    /// A function that has an error is kept as far as it goes, so that an editor can use it.
    pub fn function(&mut self) -> Parsed<()> {
        if !self.is_top_level() {
            self.nested_function();
        }
        let span = self.advance();
        let name = self.name("a name for the function")?;
        let mut function = Function { name, params: Vec::new(), body: Vec::new(), span };
        let was_in_function = std::mem::replace(&mut self.in_function, true);
        let parsed = self.parameters_and_body(&mut function);
        self.in_function = was_in_function;
        let is_open = parsed.is_err() && self.at(Kind::End);
        function.span.end = if is_open { self.source.len() as u32 } else { self.previous.span.end };
        function.body.shrink_to_fit();
        self.functions.push(function);
        parsed
    }

    fn parameters_and_body(&mut self, function: &mut Function) -> Parsed<()> {
        if !self.at(Kind::OpenParen) {
            return Err(self.expected("`(` and the parameters"));
        }
        function.params = self.list(Self::parameter)?;
        self.refuse_fun()?;
        if !self.at(Kind::OpenBrace) {
            return Err(self.expected("the function's body in `{ }`"));
        }
        self.block(&mut function.body)
    }

    fn parameter(&mut self) -> Parsed<(Name, Type)> {
        let name = self.name("a name for the parameter")?;
        if self.at(Kind::Name) {
            return Err(self.typed_parameter(name));
        }
        self.refuse_fun()?;
        let mut dimensions = 0;
        while self.eat(Kind::OpenBracket) {
            self.expect(Kind::CloseBracket, "`]`, as a parameter has no size")?;
            dimensions += 1;
        }
        let rank = self.rank(name, dimensions)?;
        let width = if rank > 0 { self.cell_width()? } else { Width::I32 };
        Ok((name, Type { width, rank }))
    }
}
