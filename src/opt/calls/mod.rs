//! Passes over calls. HotSpot inlines small methods by itself, so these do only what it does not:
//! they let the passes over loops see through a call, and make recursion take fewer calls.

mod accumulate;
mod expand;
mod returns;

use crate::analysis::{CallGraph, Footprint, Places, Summaries};
use crate::ir::walk::{any_stmt, each_stmt};
use crate::ir::{Expr, Function, FunctionId, Program, Stmt, StmtKind, falls_through};
use crate::opt::growth::Growth;
use crate::tuning::{MAX_INLINED_SIZE, MAX_SELF_INLINED_SIZE};
use expand::{Expander, Template};

/// Inlines small functions where their calls may be hot, callees first, and reshapes recursion.
pub fn reshape(program: &mut Program, exact_errors: bool, growth: &mut Growth) {
    let (graph, summaries) = (CallGraph::new(program), Summaries::new(program));
    let mut small: Vec<Option<Template>> = program.functions.iter().map(|_| None).collect();
    for component in graph.components() {
        let is_recursive = graph.is_recursive(&component);
        for &id in &component {
            let (function, context) =
                (&mut program.functions[id.index()], summaries.of_function(id));
            let mut expand =
                |function: &mut Function, templates: &dyn Fn(FunctionId) -> Option<Template>| {
                    let expander =
                        Expander::new(function, &context, templates, exact_errors, growth);
                    expander.expand_calls();
                };
            if graph.callees(id).any(|callee| small[callee.index()].is_some()) {
                expand(function, &|callee| small[callee.index()].clone());
            }
            let template = |function: &Function, max_size, may_loop: bool| {
                let places = Places::new(function, &context);
                let footprint = Footprint::new(&places, &function.body, max_size)?;
                let size = footprint.size + function.variables.len();
                let makes_array =
                    footprint.assigned.iter().any(|it| places.type_of(*it).is_array());
                (size <= max_size && !makes_array && (may_loop || !footprint.has_loop))
                    .then(|| Template::new(function, size))
            };
            if !is_recursive && id != FunctionId::MAIN {
                small[id.index()] = template(function, MAX_INLINED_SIZE, false);
            } else if is_recursive && component.len() == 1 {
                returns::flatten(&mut function.body);
                let base_cases =
                    base_cases(function, id).and_then(|it| template(&it, MAX_INLINED_SIZE, false));
                let branches = branches(&function.body, id);
                accumulate::into_loop(function, id, branches);
                let whole = template(function, MAX_SELF_INLINED_SIZE, true);
                for template in [whole, base_cases].into_iter().flatten().filter(|_| branches) {
                    expand(function, &|callee| (callee == id).then(|| template.clone()));
                }
            }
        }
    }
}

/// The function's first few `if`s that return, and then a call of it for all the rest. That call
/// tests the conditions again, so they must have no effect.
fn base_cases(function: &Function, id: FunctionId) -> Option<Function> {
    let is_base_case = |stmt: &&Stmt| match &stmt.kind {
        StmtKind::If { condition, then, otherwise } => {
            !condition.has_action()
                && otherwise.is_empty()
                && !falls_through(then)
                && count_calls(then, id) == 0
        }
        _ => false,
    };
    let mut body: Vec<Stmt> = function.body.iter().take_while(is_base_case).cloned().collect();
    let line = function.body.get(body.len()).filter(|_| !body.is_empty())?.line;
    let params = function.param_vars().map(Expr::Var).collect();
    body.push(StmtKind::Return(Expr::Call(id, params)).at(line));
    let mut shallow = function.clone();
    shallow.body = body;
    Some(shallow)
}

/// Whether most calls of the function are base cases: it calls itself twice in a row, and has no loop.
/// Backtracking, which calls itself in a loop, took up to 1.8 times as long once it was inlined.
fn branches(body: &[Stmt], id: FunctionId) -> bool {
    most_calls_on_a_path(body, id) > 1
        && !any_stmt(body, |stmt| matches!(stmt.kind, StmtKind::While { .. }))
}

fn most_calls_on_a_path(block: &[Stmt], id: FunctionId) -> usize {
    let (mut going_on, mut most) = (0, 0);
    for stmt in block {
        stmt.each_node(|node| going_on += usize::from(is_call_of(node, id)));
        let mut longest = 0;
        stmt.each_block(|inner| {
            let calls = most_calls_on_a_path(inner, id);
            most = most.max(going_on + calls);
            longest = longest.max(if falls_through(inner) { calls } else { 0 });
        });
        going_on += longest;
    }
    most.max(going_on)
}

fn count_calls(block: &[Stmt], id: FunctionId) -> usize {
    let mut count = 0;
    each_stmt(block, &mut |stmt| stmt.each_node(|node| count += usize::from(is_call_of(node, id))));
    count
}

fn is_call_of(node: &Expr, id: FunctionId) -> bool {
    matches!(node, Expr::Call(callee, _) if *callee == id)
}
