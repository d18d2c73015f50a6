//! The passes over recursion. `tail_calls` turns tail calls into jumps, at every level. [`run`]
//! makes a recursion take fewer and cheaper calls, in four steps:
//! - `accumulators` turns the last of a function's calls to itself into a tail call, and so into a
//!   loop.
//! - The function is inlined into itself once, which halves the calls that remain.
//! - Its base cases are inlined at each call, so that the leaves of the recursion cost none.
//! - `deep_calls` guards against a weakness of HotSpot's, which very deep recursions run into.
//!
//! ```text
//! def fib(n) { if n < 2 then return n; ... }
//!
//! x := fib(n - 1)        $n := n - 1; if $n < 2 then x := $n else x := fib($n)
//! ```
//!
//! The middle steps are ordinary inlining, and are legal for the reasons that `inlining` gives. The
//! call that remains after the base cases tests their conditions again, so those must have no
//! effect.

mod accumulators;
mod deep_calls;
pub mod tail_calls;

use super::inlining::{Template, expand_calls};
use super::{Editor, Part, Session};
use crate::analysis::{CallGraph, Context, Summaries};
use crate::ir::walk::{any_stmt, rewrite_stmts};
use crate::ir::{Block, Expr, Function, FunctionId, Program, Stmt, StmtKind, falls_through};
use crate::tuning::{MAX_INLINED_SIZE, MAX_SELF_INLINED_SIZE};

pub fn run(program: &mut Program, session: &mut Session) {
    if program.functions.len() == 1 {
        return;
    }
    let (graph, summaries) = (CallGraph::new(program), Summaries::new(program));
    let mut at_risk = Vec::new();
    for members in graph.components().iter().filter(|members| graph.is_recursive(members)) {
        for id in members {
            rewrite_stmts(&mut program.functions[id.index()].body, &mut push_with_early_returns);
        }
        // The copies are optional, like methods for loops, and take room in the pool as they do.
        if session.runs(Part::DeepCalls) && session.plan.outline_loops {
            at_risk.extend(deep_calls::Recursion::at_risk(program, members, &session.options));
        }
        if let [id] = members[..] {
            save_calls(&mut program.functions[id.index()], id, &summaries.of_function(id), session);
        }
    }
    deep_calls::add_interpreted_copies(program, at_risk, &session.options);
}

/// The first three steps, for a function that calls itself.
fn save_calls(function: &mut Function, id: FunctionId, context: &Context, session: &mut Session) {
    let base_cases = only_base_cases(function, id)
        .and_then(|shallow| Template::new(&shallow, context, MAX_INLINED_SIZE))
        .filter(|template| !template.has_loop && session.runs(Part::BaseCases));
    let is_tree = is_tree_recursion(&function.body, id);
    if session.runs(Part::Accumulators) {
        accumulators::introduce(function, id);
    }
    let whole = Template::new(function, context, MAX_SELF_INLINED_SIZE)
        .filter(|_| session.runs(Part::SelfInlining));
    // A recursion that marks cells, as a flood fill does, may go very deep. Inlining would put
    // branches after its calls, which is what `deep_calls` guards against, and one took five times
    // as long.
    let pays =
        is_tree && !any_stmt(&function.body, |stmt| matches!(stmt.kind, StmtKind::Store(..)));
    for template in [whole, base_cases].into_iter().flatten().filter(|_| pays) {
        let editor = &mut Editor::new(function, context, session);
        expand_calls(editor, &|callee| (callee == id).then(|| template.clone()));
    }
}

/// Gives each case a `return` of its own, and ends each `if` at the branch that returns.
fn push_with_early_returns(stmt: Stmt, out: &mut Block) {
    match stmt.kind {
        StmtKind::If { condition, then, otherwise } if !falls_through(&then) => {
            out.push(StmtKind::when(condition, then).at(stmt.line));
            out.extend(otherwise);
        }
        _ => push_split_return(stmt, |_| true, out),
    }
}

/// Writes `return c ? a : b` as `if c then return a; return b`, for each choice that `splits`
/// accepts.
fn push_split_return(stmt: Stmt, splits: fn(&Expr) -> bool, out: &mut Block) {
    let is_split = matches!(&stmt.kind, StmtKind::Return(value) if splits(value));
    match stmt.kind {
        StmtKind::Return(Expr::Choice(operands)) if is_split => {
            let ([condition, first, second], mut then) = (*operands, Block::new());
            push_split_return(StmtKind::Return(first).at(stmt.line), splits, &mut then);
            out.push(StmtKind::when(condition, then).at(stmt.line));
            push_split_return(StmtKind::Return(second).at(stmt.line), splits, out);
        }
        _ => out.push(stmt),
    }
}

/// Whether the statement either does nothing, or returns with no further call of these functions.
fn is_base_case(stmt: &Stmt, members: &[FunctionId]) -> bool {
    matches!(&stmt.kind, StmtKind::If { condition, then, otherwise }
        if !condition.has_action()
            && otherwise.is_empty()
            && !falls_through(then)
            && most_calls_on_a_path(then, members) == 0)
}

/// A function with the base cases that this one starts with, and a call of it for all the rest.
fn only_base_cases(function: &Function, id: FunctionId) -> Option<Function> {
    let count = function.body.iter().take_while(|stmt| is_base_case(stmt, &[id])).count();
    let line = function.body.get(count).filter(|_| count > 0)?.line;
    let call = Expr::Call(id, function.param_vars().map(Expr::Var).collect());
    let mut shallow = function.clone();
    shallow.body.splice(count.., [StmtKind::Return(call).at(line)]);
    Some(shallow)
}

/// Whether most calls of the function are base cases: it calls itself twice in a row, and has no
/// loop. Backtracking, which calls itself in a loop, took up to 1.8 times as long once it was
/// inlined.
fn is_tree_recursion(body: &[Stmt], id: FunctionId) -> bool {
    most_calls_on_a_path(body, &[id]) > 1
        && !any_stmt(body, |stmt| matches!(stmt.kind, StmtKind::While { .. }))
}

fn most_calls_on_a_path(block: &[Stmt], members: &[FunctionId]) -> usize {
    let (mut so_far, mut most) = (0, 0);
    for stmt in block {
        stmt.each_node(|node| so_far += usize::from(is_call_in(node, members)));
        let mut longest = 0;
        stmt.each_block(|inner| {
            let calls = most_calls_on_a_path(inner, members);
            most = most.max(so_far + calls);
            longest = longest.max(if falls_through(inner) { calls } else { 0 });
        });
        so_far += longest;
    }
    most.max(so_far)
}

/// `members` are sorted, as the call graph gives them.
fn is_call_in(node: &Expr, members: &[FunctionId]) -> bool {
    matches!(node, Expr::Call(callee, _) if members.binary_search(callee).is_ok())
}
