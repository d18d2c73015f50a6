//! Puts a function's body in the stead of a call.
//!
//! The body goes before the statement that makes the call, so the call must be one that the statement
//! always makes, and whatever the statement evaluates before it goes first, in order. The callee sees
//! none of the caller's variables, so those may be read later. Its own are set anew at each call.
//! Statements keep their lines, and where errors are exact, arrays keep their names.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::returns;
use crate::analysis::{Context, Places};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{
    BinaryOp, Block, Expr, Function, FunctionId, Stmt, StmtKind, Type, Var, Variable, falls_through,
};
use crate::opt::growth::Growth;
use crate::opt::temporaries::Temporaries;

/// A function to copy from. It assigns no array variable, and ends in a jump.
#[derive(Clone)]
pub struct Template {
    function: Rc<Function>,
    size: usize,
}

impl Template {
    pub fn new(function: &Function, size: usize) -> Self {
        let mut function = function.clone();
        if falls_through(&function.body) {
            function.body.push(StmtKind::Return(0.into()).at(0));
        }
        Self { function: Rc::new(function), size }
    }
}

pub struct Expander<'a> {
    function: &'a mut Function,
    places: Places,
    temporaries: Temporaries,
    /// The variables that stand for array parameters, by name, type and the array that is passed.
    array_params: FxHashMap<(String, Type, Option<Var>), Var>,
    templates: &'a dyn Fn(FunctionId) -> Option<Template>,
    exact_errors: bool,
    growth: &'a mut Growth,
}

impl<'a> Expander<'a> {
    pub fn new(
        function: &'a mut Function,
        context: &Context,
        templates: &'a dyn Fn(FunctionId) -> Option<Template>,
        exact_errors: bool,
        growth: &'a mut Growth,
    ) -> Self {
        let (places, temporaries) = (Places::new(function, context), Temporaries::default());
        let array_params = FxHashMap::default();
        Self { function, places, temporaries, array_params, templates, exact_errors, growth }
    }

    /// The top level runs once, so only its loops are worth the code.
    pub fn expand_calls(mut self) {
        let mut body = std::mem::take(&mut self.function.body);
        self.block(&mut body, !self.places.context.is_top_level());
        self.function.body = body;
    }

    fn block(&mut self, block: &mut Block, repeats: bool) {
        for mut stmt in std::mem::take(block) {
            let is_loop = matches!(stmt.kind, StmtKind::While { .. });
            stmt.each_block_mut(|inner| self.block(inner, repeats || is_loop));
            // A tail call takes no stack, and the calls in its callee may rely on that.
            let is_tail_call =
                matches!(stmt.kind, StmtKind::Return(Expr::Call(..) | Expr::Choice(_)));
            if repeats
                && !is_loop
                && !is_tail_call
                && !self.growth.is_spent()
                && self.rows_stay(&stmt)
            {
                self.temporaries.release();
                let mut operands = Vec::new();
                stmt.each_expr_mut(|expr| operands.push(expr.take()));
                self.expand_in_order(&mut operands, stmt.line, block);
                operands.reverse();
                stmt.each_expr_mut(|expr| *expr = operands.pop().unwrap_or_else(|| expr.take()));
            }
            block.push(stmt);
        }
    }

    /// Whether the rows that the statement names are the same before and after its calls.
    fn rows_stay(&self, stmt: &Stmt) -> bool {
        let mut names_row = false;
        stmt.each_element(|element| names_row |= self.places.rank(element) > 0);
        !names_row || self.places.context.is_rectangular()
    }

    fn has_site(&self, expr: &Expr) -> bool {
        let mut found =
            matches!(expr, Expr::Call(callee, _) if (self.templates)(*callee).is_some());
        let mut sure = sure_operands(expr);
        expr.each_operand(|operand| {
            found = found || sure > 0 && self.has_site(operand);
            sure = sure.saturating_sub(1);
        });
        found
    }

    fn expand_in_order(&mut self, operands: &mut [Expr], line: u32, out: &mut Block) {
        let Some(last) = operands.iter().rposition(|operand| self.has_site(operand)) else {
            return;
        };
        for (position, operand) in operands[..=last].iter_mut().enumerate() {
            self.expand(operand, line, out);
            if position < last {
                self.evaluate_now(operand, line, out);
            }
        }
    }

    fn expand(&mut self, expr: &mut Expr, line: u32, out: &mut Block) {
        let mut operands = Vec::new();
        expr.each_operand_mut(|operand| operands.push(operand.take()));
        let sure = sure_operands(expr).min(operands.len());
        self.expand_in_order(&mut operands[..sure], line, out);
        operands.reverse();
        expr.each_operand_mut(|operand| {
            *operand = operands.pop().unwrap_or_else(|| operand.take())
        });
        if let Expr::Call(callee, arguments) = expr
            && let Some(template) = (self.templates)(*callee)
            && self.growth.allows(template.size)
        {
            *expr =
                self.instantiate(&template.function, std::mem::take(arguments), line, out).get();
        }
    }

    /// Leaves an expression that gives the same value after any call, and cannot fail.
    fn evaluate_now(&mut self, expr: &mut Expr, line: u32, out: &mut Block) {
        let ty = self.function.type_of_expr(expr);
        match expr {
            // A row stays as it is written, so that an error can name its array.
            Expr::Element(row) if ty.is_array() => {
                self.evaluate_now(&mut row.array, line, out);
                self.evaluate_now(&mut row.index, line, out);
                out.push(StmtKind::Eval(expr.clone()).at(line));
            }
            _ if expr.is_local() => {}
            _ => {
                let ty = if ty.is_array() { ty } else { Type::INT };
                let early = self.temporaries.take(self.function, &mut self.places, "t", ty);
                out.push(early.set(std::mem::replace(expr, early.get())).at(line));
            }
        }
    }

    /// Appends the body, and returns the variable that then holds its result.
    fn instantiate(
        &mut self,
        callee: &Function,
        arguments: Vec<Expr>,
        line: u32,
        out: &mut Block,
    ) -> Var {
        let mut arguments = arguments.into_iter();
        let mut vars = Vec::new();
        for variable in &callee.variables {
            let value = arguments.next().unwrap_or_else(|| variable.ty.initial_value());
            let var = match value {
                _ if !variable.ty.is_array() => {
                    self.temporaries.take(self.function, &mut self.places, "local", variable.ty)
                }
                Expr::Var(own)
                    if !self.exact_errors || self.function.variable(own).name == variable.name =>
                {
                    vars.push(own);
                    continue;
                }
                _ => self.array_param(variable, &value),
            };
            out.push(var.set(value).at(line));
            vars.push(var);
        }
        let mut body = self.function.copy_of(&callee.body);
        each_stmt_mut(&mut body, &mut |stmt| stmt.each_var_mut(|var| *var = vars[var.index()]));
        let result = self.temporaries.take(self.function, &mut self.places, "result", Type::INT);
        out.extend(returns::assign_instead(self.function, body, result, line));
        result
    }

    /// The variable for an array of the callee. All calls that pass the same array, or rows of it,
    /// share one: an inlined body is done with it before the next one starts.
    fn array_param(&mut self, param: &Variable, argument: &Expr) -> Var {
        let key = (param.name.clone(), param.ty, argument.root());
        *(self.array_params.entry(key))
            .or_insert_with(|| self.places.add_named(self.function, param.name.clone(), param.ty))
    }
}

/// How many of the node's first operands are evaluated whatever their values are.
fn sure_operands(expr: &Expr) -> usize {
    match expr {
        Expr::Choice(_) | Expr::Binary(BinaryOp::And | BinaryOp::Or, _) => 1,
        _ => usize::MAX,
    }
}
