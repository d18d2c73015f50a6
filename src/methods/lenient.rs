//! Replaces lenient reads and stores with calls of small functions that test the index.
//!
//! HotSpot inlines them, and the code stays as short as a plain access.

use indexmap::IndexSet;

use crate::ir::walk::each_stmt_mut;
use crate::ir::{
    BinaryOp, Check, Element, Expr, Function, FunctionId, Program, Stmt, StmtKind, Type,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Helper {
    Load(Type),
    Store(Type),
}

pub fn call_helpers(program: &mut Program) {
    let mut helpers = Helpers { first_id: program.functions.len(), needed: IndexSet::new() };
    for function in &mut program.functions {
        let mut body = std::mem::take(&mut function.body);
        each_stmt_mut(&mut body, &mut |stmt| helpers.statement(function, stmt));
        function.body = body;
    }
    program.functions.extend(helpers.needed.into_iter().enumerate().map(define));
}

struct Helpers {
    first_id: usize,
    needed: IndexSet<Helper>,
}

impl Helpers {
    fn call(&mut self, helper: Helper, arguments: Vec<Expr>) -> Expr {
        let id = self.first_id + self.needed.insert_full(helper).0;
        Expr::Call(FunctionId(id as u32), arguments)
    }

    fn statement(&mut self, function: &Function, stmt: &mut Stmt) {
        if let StmtKind::Store(element, value) = &mut stmt.kind
            && element.check == Check::Lenient
        {
            let helper = Helper::Store(function.type_of_expr(&element.array));
            let arguments = vec![element.array.take(), element.index.take(), value.take()];
            stmt.kind = StmtKind::Eval(self.call(helper, arguments));
        }
        stmt.each_expr_mut(|expr| self.expression(function, expr));
    }

    /// Works from the outside in, while the array's type can still be read off the expression.
    fn expression(&mut self, function: &Function, expr: &mut Expr) {
        if let Expr::Element(element) = expr
            && element.check == Check::Lenient
        {
            let helper = Helper::Load(function.type_of_expr(&element.array));
            *expr = self.call(helper, vec![element.array.take(), element.index.take()]);
        }
        expr.each_operand_mut(|operand| self.expression(function, operand));
    }
}

fn define((number, helper): (usize, Helper)) -> Function {
    let (Helper::Load(ty) | Helper::Store(ty)) = helper;
    let item = if ty.rank > 1 { ty.element() } else { Type::INT };
    let mut function = match helper {
        Helper::Load(_) => Function::synthetic(format!("$load{number}"), Some(item)),
        Helper::Store(_) => Function::synthetic(format!("$store{number}"), None),
    };
    let array = Expr::Var(function.add_param("array", ty));
    let index = Expr::Var(function.add_param("index", Type::INT));
    let inside = Expr::binary(
        BinaryOp::And,
        Expr::binary(BinaryOp::Ge, index.clone(), Expr::Const(0)),
        Expr::binary(BinaryOp::Lt, index.clone(), Expr::length(array.clone())),
    );
    let element = Box::new(Element { array, index, check: Check::Proven });
    function.body = match helper {
        Helper::Load(_) => vec![
            StmtKind::when(inside, vec![StmtKind::Return(Expr::Element(element)).at(0)]).at(0),
            StmtKind::Return(item.initial_value()).at(0),
        ],
        Helper::Store(_) => {
            let value = Expr::Var(function.add_param("value", ty.element()));
            vec![StmtKind::when(inside, vec![StmtKind::Store(element, value).at(0)]).at(0)]
        }
    };
    function
}
