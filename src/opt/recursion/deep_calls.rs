//! Keeps the first descent of a very deep recursion away from HotSpot's compiler.
//!
//! HotSpot compiles a function while the recursion is still on its way down, and leaves out every
//! branch that has not been taken yet. On the way back, each frame that needs one of those is
//! deoptimised by itself, which takes several microseconds: seconds for a million frames.
//! Interpreting those frames takes a twentieth as long.
//!
//! ```text
//! def f(n) { ... f(n - 1) ... }        def f(n, $levels) {
//!                                        if $levels == 0 then return f$deep(n);
//!                                        ... f(n - 1, $levels - 1) ...
//!                                      }
//!                                      def f$deep(n) {                  // never compiled
//!                                        if $deepCalls >= 1000000 then return f(n, -1);
//!                                        $deepCalls += 1; ... f$deep(n - 1) ...
//!                                      }
//! ```
//!
//! The interpreted copy serves only a limited number of calls, and a loop in it is paid for in
//! advance, as so many more calls. So a program that stays deep for long loses little. By then
//! HotSpot has seen the function return, and compiles the branches that it has taken. A later
//! descent that needs yet another branch is as slow as it is in Java.
//!
//! Both versions do the same, and a call passes from one to the other before it has done anything
//! but test for its base cases. So whichever runs, the program behaves alike.

use rustc_hash::FxHashMap;

use super::{is_base_case, is_call_in};
use crate::ir::BinaryOp::{Eq, Ge};
use crate::ir::walk::{each_stmt, each_stmt_mut, rewrite_stmts};
use crate::ir::{
    Block, Expr, Field, Function, FunctionId, Program, Stmt, StmtKind, Type, Var, Variable,
    falls_through,
};
use crate::options::Options;
use crate::tuning::{
    COMPILED_DEPTH, ITERATIONS_PER_CALL, MAX_CALLS_PER_LEVEL, MAX_INTERPRETED_CALLS,
};

/// The functions that call each other, and a copy of each as the source has it.
pub struct Recursion {
    members: Vec<FunctionId>,
    copies: Vec<Function>,
}

impl Recursion {
    /// `None` if no frame is likely to be deoptimised, or if the interpreter could be kept busy for
    /// longer than can be told beforehand.
    pub fn at_risk(program: &Program, members: &[FunctionId], options: &Options) -> Option<Self> {
        let functions = || members.iter().map(|id| program.function(*id));
        let branches =
            functions().any(|it| risk_after(&it.body, members, Risk::None) == Risk::Shared);
        // One more argument must not make a call wide.
        let has_room = functions().all(|it| it.param_count + 1 < options.max_expr_nodes());
        (branches && has_room && functions().all(|it| has_known_work(&it.body, members)))
            .then(|| Self { members: members.into(), copies: functions().cloned().collect() })
    }
}

/// Whether the body has no loop, or a single one of known length that makes all its recursive
/// calls. Any other loop could start on the way back, when it is too late to leave the interpreter.
fn has_known_work(body: &Block, members: &[FunctionId]) -> bool {
    let count_calls = |block: &[Stmt]| {
        let mut count = 0;
        each_stmt(block, &mut |it| {
            it.each_node(|node| count += usize::from(is_call_in(node, members)))
        });
        count
    };
    let mut loops = Vec::new();
    each_stmt(body, &mut |stmt| {
        loops.extend(matches!(stmt.kind, StmtKind::While { .. }).then_some(stmt))
    });
    match loops[..] {
        [] => true,
        [only] => {
            estimate_trip_count(only).is_some()
                && count_calls(std::slice::from_ref(only)) == count_calls(body)
        }
        _ => false,
    }
}

/// The condition of a loop, and about how many iterations are ahead if that holds. A loop along a
/// linked list counts as none, since the lists of a graph are short on average.
fn estimate_trip_count(stmt: &Stmt) -> Option<(&Expr, Expr)> {
    let StmtKind::While { condition, body } = &stmt.kind else { return None };
    let (_, tested, bound) = condition.as_comparison();
    let last = &body.last().filter(|_| !condition.has_action())?.kind;
    let (var, iterations) = match (last, last.as_advance()) {
        (_, Some((var, step))) => (var, (bound.clone() - var) * step.signum()),
        (StmtKind::Assign(var, Expr::Element(_)), _) => (*var, 0.into()),
        _ => return None,
    };
    (*tested == var.get()).then_some((condition, iterations))
}

/// How close a path has come to a branch that runs both on the way down and on the way back.
/// HotSpot knows nothing of any other branch after a call, and so compiles both its ways.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Risk {
    None,
    AfterCall,
    AfterCallAndBranch,
    /// The branch stands between two recursive calls, or in a loop with one.
    Shared,
}

fn risk_after(block: &Block, members: &[FunctionId], mut risk: Risk) -> Risk {
    let after_branch = |risk| if risk == Risk::AfterCall { Risk::AfterCallAndBranch } else { risk };
    for stmt in block {
        stmt.each_node(|node| match risk {
            Risk::None if is_call_in(node, members) => risk = Risk::AfterCall,
            Risk::AfterCallAndBranch if is_call_in(node, members) => risk = Risk::Shared,
            _ if node.is_conditional() => risk = after_branch(risk),
            _ => {}
        });
        let (before, is_loop) = (after_branch(risk), matches!(stmt.kind, StmtKind::While { .. }));
        stmt.each_block(|inner| {
            risk = risk.max(match risk_after(inner, members, before) {
                Risk::None => Risk::None,
                _ if is_loop => Risk::Shared,
                after if after == Risk::Shared || falls_through(inner) => after,
                _ => before,
            });
        });
    }
    risk
}

pub fn add_interpreted_copies(
    program: &mut Program,
    recursions: Vec<Recursion>,
    options: &Options,
) {
    let (depth, limit) =
        options.stress.deep_calls.unwrap_or((COMPILED_DEPTH, MAX_INTERPRETED_CALLS));
    // For each function that counts its levels: the number of its recursion, and its copy.
    let (mut counting, mut all_members) = (FxHashMap::default(), Vec::new());
    for (number, Recursion { members, copies }) in recursions.into_iter().enumerate() {
        for (&id, mut copy) in members.iter().zip(copies) {
            copy.name += "$deep";
            let copy = program.add_function(copy);
            counting.insert(id, (number, copy));
            add_levels(&mut program.functions[id.index()], copy, &members);
        }
        all_members.push(members);
    }
    let originals: FxHashMap<_, _> = counting.iter().map(|(id, (_, copy))| (*copy, *id)).collect();
    for (id, function) in (0..).map(FunctionId).zip(&mut program.functions) {
        let original = originals.get(&id).copied();
        let own = counting.get(&original.unwrap_or(id)).map(|(number, _)| *number);
        let members = own.map_or(&[][..], |number| &all_members[number]);
        let base_cases = function.body.iter().take_while(|it| is_base_case(it, members)).count();
        let last_param = function.param_vars().last();
        each_stmt_mut(&mut function.body, &mut |stmt| {
            stmt.each_node_mut(|node| {
                let Expr::Call(callee, arguments) = node else { return };
                match counting.get(callee) {
                    None => {}
                    Some((number, _)) if Some(*number) != own => arguments.push(depth.into()),
                    Some((_, copy)) if original.is_some() => *callee = *copy,
                    Some(_) => arguments.extend(last_param.map(Var::get)),
                }
            });
        });
        if let Some(original) = original {
            let per_level = members.len().min(MAX_CALLS_PER_LEVEL) as i32;
            limit_calls(function, original, base_cases, limit.saturating_mul(per_level));
        }
    }
}

/// Adds the parameter that counts the levels left, and the call of `copy` for when it is 0.
fn add_levels(function: &mut Function, copy: FunctionId, members: &[FunctionId]) {
    let hand_over = hand_over(function, copy, None);
    let levels = Var(function.param_count as u32);
    // Most calls end in a base case, and so need not count.
    let at = function.body.iter().take_while(|stmt| is_base_case(stmt, members)).count();
    let variable = Variable { name: "$levels".into(), ty: Type::INT, field: None, spilled: None };
    function.variables.insert(levels.index(), variable);
    function.param_count += 1;
    function.body.insert(at, StmtKind::when(0.into(), hand_over).at(0));
    each_stmt_mut(&mut function.body, &mut |stmt| {
        stmt.each_var_mut(|var| var.0 += u32::from(*var >= levels));
    });
    function.body[at].each_expr_mut(|condition| *condition = levels.get().with(Eq, 0));
    function.body.insert(at + 1, StmtKind::advance(levels, -1).at(0));
}

/// Makes the copy hand its calls back to the `original` once all the copies have had `limit` calls.
/// Its first `at` statements are base cases, which do not count.
fn limit_calls(copy: &mut Function, original: FunctionId, at: usize, limit: i32) {
    let (name, field) = ("$deepCalls".into(), Some(Field::DeepCalls));
    let calls = copy.adopt(Variable { name, ty: Type::INT, field, spilled: None });
    let charge = |amount: Expr| calls.set(calls.get() + amount);
    rewrite_stmts(&mut copy.body, &mut |stmt, out| {
        if let Some((condition, iterations)) = estimate_trip_count(&stmt) {
            let charged = vec![charge(iterations / ITERATIONS_PER_CALL).at(stmt.line)];
            out.push(StmtKind::when(condition.clone(), charged).at(stmt.line));
        }
        out.push(stmt);
    });
    // From -1, the levels do not come to 0 again.
    let test = StmtKind::when(calls.get().with(Ge, limit), hand_over(copy, original, Some(-1)));
    copy.body.splice(at..at, [test.at(0), charge(1.into()).at(0)]);
    copy.is_interpreted = true;
}

/// Returns what `other` does for the same arguments. It is no tail call, which would merge the two.
fn hand_over(function: &mut Function, other: FunctionId, levels: Option<i32>) -> Block {
    let arguments = function.param_vars().map(Var::get).chain(levels.map(Expr::Const)).collect();
    let result = function.add_variable("$result", Type::INT);
    vec![result.set(Expr::Call(other, arguments)).at(0), StmtKind::Return(result.get()).at(0)]
}
