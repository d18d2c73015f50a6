//! Replaces lenient reads and stores with calls of small helpers that test the index.
//!
//! ```text
//! a[i] := a[j]        $store(a, i, $load(a, j))
//! ```
//!
//! HotSpot inlines them, and the code stays as short as a plain access. A call evaluates the array,
//! the index and the value in the order in which the access did.

use crate::ir::walk::each_stmt_mut;
use crate::ir::{Check, Expr, Function, Program, StmtKind};
use crate::opt::{Helper, Helpers, Session};

pub fn run(program: &mut Program, session: &mut Session) {
    let helpers = &mut session.helpers;
    for function in &mut program.functions {
        let mut body = std::mem::take(&mut function.body);
        each_stmt_mut(&mut body, &mut |stmt| {
            if let StmtKind::Store(element, value) = &mut stmt.kind
                && element.check == Check::Lenient
            {
                let helper = Helper::Store(function.type_of_expr(&element.array));
                let arguments = vec![element.array.take(), element.index.take(), value.take()];
                stmt.kind = StmtKind::Eval(helpers.call(helper, arguments));
            }
            stmt.each_expr_mut(|expr| replace_loads(function, expr, helpers));
        });
        function.body = body;
    }
}

/// Works from the outside in, while the array's type can still be read off the expression.
fn replace_loads(function: &Function, expr: &mut Expr, helpers: &mut Helpers) {
    if let Expr::Element(element) = expr
        && element.check == Check::Lenient
    {
        let helper = Helper::Load(function.type_of_expr(&element.array));
        *expr = helpers.call(helper, vec![element.array.take(), element.index.take()]);
    }
    expr.each_operand_mut(|operand| replace_loads(function, operand, helpers));
}
