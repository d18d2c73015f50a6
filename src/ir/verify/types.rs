//! Checks that each operand is a number, or an array of the right type, as its place demands.

use crate::ir::{Element, Expr, Function, Program, Stmt, StmtKind, Type, Var, Variable};

pub type Flaw = &'static str;

pub fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    holds.then_some(()).ok_or(flaw)
}

#[derive(Clone, Copy)]
pub struct Types<'a> {
    pub program: &'a Program,
    pub function: &'a Function,
}

impl<'a> Types<'a> {
    /// Leaves out the blocks inside the statement.
    pub fn statement(self, stmt: &Stmt) -> Result<(), Flaw> {
        match (&stmt.kind, self.function.result) {
            (StmtKind::Assign(var, value), _) => self.expect(self.variable(*var)?.ty, value),
            (StmtKind::Store(element, value), _) => self.expect(self.element(element)?, value),
            (StmtKind::Return(value), Some(result)) => self.expect(result, value),
            (StmtKind::Eval(value) | StmtKind::Return(value), _) => self.result(value).map(drop),
            _ => {
                let mut verdict = Ok(());
                stmt.each_expr(|expr| {
                    verdict = verdict.and_then(|()| self.expect(Type::INT, expr))
                });
                verdict
            }
        }
    }

    /// Any number will do for another: a narrow one wraps.
    fn expect(self, wanted: Type, value: &Expr) -> Result<(), Flaw> {
        let given = self.value(value)?;
        require(given == wanted || !given.is_array() && !wanted.is_array(), "types differ")
    }

    fn value(self, expr: &Expr) -> Result<Type, Flaw> {
        self.result(expr)?.ok_or("a call with no result is used as a value")
    }

    fn result(self, expr: &Expr) -> Result<Option<Type>, Flaw> {
        Ok(Some(match expr {
            Expr::Var(var) => self.variable(*var)?.ty,
            Expr::Element(element) => self.element(element)?,
            Expr::Length(array) => self.array(array).map(|_| Type::INT)?,
            Expr::Call(callee, arguments) => {
                let callee =
                    self.program.functions.get(callee.index()).ok_or("no such function")?;
                require(arguments.len() == callee.param_count, "wrong number of arguments")?;
                for (param, argument) in callee.variables.iter().zip(arguments) {
                    self.expect(param.ty, argument)?;
                }
                return Ok(callee.result);
            }
            Expr::New(width, sizes) => {
                self.numbers(expr)?;
                let rank = u8::try_from(sizes.len()).ok().filter(|rank| *rank > 0);
                Type { width: *width, rank: rank.ok_or("no array has that rank")? }
            }
            _ => self.numbers(expr).map(|()| Type::INT)?,
        }))
    }

    fn numbers(self, operands_of: &Expr) -> Result<(), Flaw> {
        let mut verdict = Ok(());
        operands_of.each_operand(|it| verdict = verdict.and_then(|()| self.expect(Type::INT, it)));
        verdict
    }

    fn element(self, element: &Element) -> Result<Type, Flaw> {
        self.expect(Type::INT, &element.index)?;
        Ok(self.array(&element.array)?.element())
    }

    fn array(self, expr: &Expr) -> Result<Type, Flaw> {
        Some(self.value(expr)?).filter(|ty| ty.is_array()).ok_or("a number is used as an array")
    }

    fn variable(self, var: Var) -> Result<&'a Variable, Flaw> {
        self.function.variables.get(var.index()).ok_or("no such variable")
    }
}
