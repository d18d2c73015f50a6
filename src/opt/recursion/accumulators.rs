//! Accumulator introduction. Where a function only adds to or multiplies the result of calling
//! itself, it can do that arithmetic before the call. The call is then a tail call, and becomes a
//! loop.
//!
//! ```text
//! def f(n) {                      def f(n) {                        // $sum starts at 0, $scale at 1
//!   if n < 2 then return 1;         if n < 2 then return $sum + $scale * 1;
//!   return n * f(n - 1)             $scale *= n; go on with f(n - 1)
//! }                               }
//! ```
//!
//! Like any variable `$sum` starts at 0, and `$scale` is set to 1. The invariant is that the first
//! call's result is `$sum + $scale * f(parameters)`. Wrapping arithmetic is a ring, so
//! `return x + f(...)` may add to `$sum` before the call instead of after it. What stands to the
//! left of the call is evaluated first anyway. What stands to its right moves ahead of it only if
//! it reads nothing but the caller's variables, and cannot fail.

use std::slice::from_ref;

use super::{most_calls_on_a_path, tail_calls};
use crate::ir::BinaryOp::{self, Add, Gt, Mul, Sub};
use crate::ir::walk::{any_stmt, rewrite_stmts};
use crate::ir::{Abort, Block, Expr, Function, FunctionId, MAX_EXPR_NODES, Stmt, StmtKind, Type};

/// No stack holds this many frames. The loop fails here, so that a base case which is missed is
/// still an error, and not a hang.
const MAX_DEPTH: i32 = 1 << 28;

pub fn introduce(function: &mut Function, id: FunctionId) {
    return_calls_directly(&mut function.body, id);
    let gains = |stmt: &Stmt| match &stmt.kind {
        StmtKind::Return(value) => unwrap_call(value, id).is_some_and(|it| !it.0.is_empty()),
        _ => false,
    };
    if !any_stmt(&function.body, gains) {
        return;
    }
    // This comes first, so that the accumulators are not among the variables that each iteration
    // resets.
    let mut body = tail_calls::restartable_body(function);
    let [sum, scale, depth, result] =
        ["$sum", "$scale", "$depth", "$result"].map(|name| function.add_variable(name, Type::INT));
    rewrite_stmts(&mut body, &mut |stmt, out| {
        let StmtKind::Return(value) = &stmt.kind else { return out.push(stmt) };
        // If another call comes first, that one mostly runs out of stack by itself when a base case
        // is missed. So the hottest loops, those of tree recursions, need not count.
        let recent = [out.last().filter(|it| it.kind.is_simple()), Some(&stmt)];
        let calls: usize =
            recent.into_iter().flatten().map(|it| most_calls_on_a_path(from_ref(it), &[id])).sum();
        let mut push = |kind: StmtKind| out.push(kind.at(stmt.line));
        let Some((operations, call)) = unwrap_call(value, id) else {
            let mut value = value.clone();
            // A call with very many arguments may not be part of a larger expression.
            if let Expr::Call(..) = value {
                push(result.set(std::mem::replace(&mut value, result.get())));
            }
            return push(StmtKind::Return(sum.get() + scale.get() * value));
        };
        let counts = calls == 1 && !operations.is_empty();
        for (op, operand) in operations {
            push(match op {
                Mul => scale.set(scale.get() * operand),
                _ => sum.set(sum.get().with(op, scale.get() * operand)),
            });
        }
        if counts {
            let fail = StmtKind::Fail(Abort::OutOfStack).at(stmt.line);
            push(StmtKind::advance(depth, 1));
            push(StmtKind::when(depth.get().with(Gt, MAX_DEPTH), vec![fail]));
        }
        push(StmtKind::Return(call.clone()));
    });
    tail_calls::loop_on_itself(function, id, body);
    function.body.insert(0, scale.set(1).at(0));
}

/// Reads the value as a call of the function to itself, evaluated last, inside sums and products.
/// Gives what is done to the call's result, outermost first, and the call.
fn unwrap_call(value: &Expr, id: FunctionId) -> Option<(Vec<(BinaryOp, Expr)>, &Expr)> {
    if let Expr::Call(callee, _) = value {
        return (*callee == id).then(|| (Vec::new(), value));
    }
    let (op, left, right) = value.as_binary().filter(|it| matches!(it.0, Add | Sub | Mul))?;
    let (mut operations, inner) = match op {
        _ if right.is_local() => (vec![(op, right.clone())], left),
        Sub => (vec![(Add, left.clone()), (Mul, Expr::Const(-1))], right),
        _ => (vec![(op, left.clone())], right),
    };
    let (inner_operations, call) = unwrap_call(inner, id)?;
    operations.extend(inner_operations);
    Some((operations, call))
}

/// Joins `x := f(...); return y + x`, so that the call stands in the `return`.
fn return_calls_directly(block: &mut Block, id: FunctionId) {
    block.iter_mut().for_each(|stmt| stmt.each_block_mut(|inner| return_calls_directly(inner, id)));
    if let [.., assignment, Stmt { kind: StmtKind::Return(value), .. }] = &block[..]
        && let StmtKind::Assign(var, call) = &assignment.kind
        && value.is_local()
        && value.node_count() + call.node_count() < MAX_EXPR_NODES / 2
    {
        let mut uses = 0;
        value.each_node(&mut |node| uses += usize::from(*node == var.get()));
        let joined = value.replacing(*var, call);
        if uses == 1 && unwrap_call(&joined, id).is_some() {
            let joined = StmtKind::Return(joined).at(assignment.line);
            block.splice(block.len() - 2.., [joined]);
        }
    }
}
