//! Turns a call of a function to itself into a loop, where its result is only added or multiplied.
//!
//! The loop keeps `sum` and `scale` such that the function's result is `sum + scale * f(parameters)`.
//! Wrapping arithmetic is a ring, so `return x + f(...)` may add to `sum` before the call instead of
//! after it. What stands to the left of the call is evaluated first anyway; what stands to its right
//! moves ahead of it only if it reads nothing but the caller's variables and cannot fail.

use crate::ir::BinaryOp::{self, Add, Gt, Mul, Sub};
use crate::ir::walk::{any_stmt, rewrite_stmts};
use crate::ir::{
    Abort, Block, Expr, Function, FunctionId, MAX_EXPR_NODES, Stmt, StmtKind, Type, Var,
    falls_through,
};

/// No stack holds this many frames. The loop fails here, so that a base case which is missed is still
/// an error, and not a hang.
const MAX_DEPTH: i32 = 1 << 28;

/// `branches` says that the function calls itself twice in a row. One of those calls then remains, and
/// runs out of stack by itself if a base case is missed, so the loop need not count its depth.
pub fn into_loop(function: &mut Function, id: FunctionId, branches: bool) {
    let mut body = std::mem::take(&mut function.body);
    return_calls_directly(&mut body, id);
    let gains = |stmt: &Stmt| match &stmt.kind {
        StmtKind::Return(value) => {
            unwrap_call(value, id).is_some_and(|(steps, _)| !steps.is_empty())
        }
        _ => false,
    };
    if !any_stmt(&body, gains) {
        function.body = body;
        return;
    }
    if falls_through(&body) {
        body.push(StmtKind::Return(0.into()).at(0));
    }
    let locals = (function.param_count as u32..function.variables.len() as u32).map(Var);
    let reset: Block =
        locals.map(|var| var.set(function.type_of(var).initial_value()).at(0)).collect();
    let [sum, scale, depth] =
        ["$sum", "$scale", "$depth"].map(|name| function.add_variable(name, Type::INT));
    let params: Vec<Var> = function.param_vars().collect();
    let (mut next_values, mut result) = (vec![None; params.len()], None);
    let again = function.add_label();

    rewrite_stmts(&mut body, &mut |stmt, out| {
        let StmtKind::Return(value) = &stmt.kind else { return out.push(stmt) };
        let mut push = |kind: StmtKind| out.push(kind.at(stmt.line));
        let Some((steps, arguments)) = unwrap_call(value, id) else {
            let mut value = value.clone();
            // A wide call must stay the whole value of a statement.
            if let Expr::Call(..) = value {
                let result =
                    *result.get_or_insert_with(|| function.add_variable("$result", Type::INT));
                push(result.set(std::mem::replace(&mut value, result.get())));
            }
            return push(StmtKind::Return(sum.get() + scale.get() * value));
        };
        let counts = !branches && !steps.is_empty();
        for (op, operand) in steps {
            push(match op {
                Mul => scale.set(scale.get() * operand),
                _ => sum.set(sum.get().with(op, scale.get() * operand)),
            });
        }
        let changed =
            || params.iter().zip(arguments).filter(|(param, value)| **value != param.get());
        let mut next = |param: Var| {
            let ty = function.type_of(param);
            *next_values[param.index()].get_or_insert_with(|| function.add_variable("$next", ty))
        };
        changed().for_each(|(param, value)| push(next(*param).set(value.clone())));
        changed().for_each(|(param, _)| push(param.set(next(*param))));
        if counts {
            push(StmtKind::advance(depth, 1));
            push(StmtKind::when(
                depth.get().with(Gt, MAX_DEPTH),
                vec![StmtKind::Fail(Abort::OutOfStack).at(stmt.line)],
            ));
        }
        push(StmtKind::Exit(again));
    });
    let round = StmtKind::Labelled(again, [reset, body].concat()).at(0);
    function.body =
        vec![scale.set(1).at(0), StmtKind::While { condition: 1.into(), body: vec![round] }.at(0)];
}

/// What is done to the result of a call, outermost first, and the call's arguments.
type Wrapped<'a> = (Vec<(BinaryOp, Expr)>, &'a [Expr]);

/// Reads the value as a call of the function to itself, evaluated last, inside sums and products.
fn unwrap_call(value: &Expr, id: FunctionId) -> Option<Wrapped<'_>> {
    if let Expr::Call(callee, arguments) = value {
        return (*callee == id).then(|| (Vec::new(), &arguments[..]));
    }
    let (op, left, right) = value.as_binary().filter(|it| matches!(it.0, Add | Sub | Mul))?;
    let (mut steps, inner) = match op {
        _ if right.is_local() => (vec![(op, right.clone())], left),
        Sub => (vec![(Add, left.clone()), (Mul, Expr::Const(-1))], right),
        _ => (vec![(op, left.clone())], right),
    };
    let (inner_steps, arguments) = unwrap_call(inner, id)?;
    steps.extend(inner_steps);
    Some((steps, arguments))
}

/// Joins `x := f(...); return y + x`, so that the call stands in the `return`.
fn return_calls_directly(block: &mut Block, id: FunctionId) {
    block.iter_mut().for_each(|stmt| stmt.each_block_mut(|inner| return_calls_directly(inner, id)));
    if let [
        ..,
        Stmt { kind: StmtKind::Assign(var, call), line },
        Stmt { kind: StmtKind::Return(value), .. },
    ] = &block[..]
        && value.is_local()
        && value.node_count() + call.node_count() < MAX_EXPR_NODES / 2
    {
        let mut uses = 0;
        value.each_node(&mut |node| uses += usize::from(*node == var.get()));
        let joined = value.replacing(*var, call);
        if uses == 1 && unwrap_call(&joined, id).is_some() {
            let joined = StmtKind::Return(joined).at(*line);
            block.splice(block.len() - 2.., [joined]);
        }
    }
}
