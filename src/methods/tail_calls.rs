//! Turns cycles of tail calls into loops, since the JVM has no jump between methods.
//!
//! A function that calls itself in tail position becomes a loop. Functions that so call each
//! other become the arms of one switch in a loop, and each is left as a call into that loop.
//! In a small cycle a call of a later function jumps straight to its arm.
//!
//! Tail calls that are only part of a recursion are merged too, or every level would hold a frame
//! for each. Any other tail call stays a call: it cannot be on the stack twice.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::wide_calls::{self, Transfers};
use crate::analysis::CallGraph;
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked};
use crate::ir::walk::{each_stmt, each_stmt_mut, rewrite_stmts};
use crate::ir::{
    Arm, Block, Expr, Function, FunctionId, Label, MAX_EXPR_NODES, Program, Stmt, StmtKind, Type,
    Var, falls_through,
};
use crate::tuning::MAX_DIRECT_MEMBERS;

/// With `keeps_array_names`, each array is still in a variable of its own name, for messages.
pub fn eliminate(program: &mut Program, keeps_array_names: bool) {
    if program.functions.len() == 1 {
        return;
    }
    for function in &mut program.functions[1..] {
        rewrite_stmts(&mut function.body, &mut expose_tail_calls);
    }
    for group in groups(program) {
        match group[..] {
            [alone] => loop_on_itself(alone, &mut program.functions[alone.index()]),
            _ => merge(program, &group, keeps_array_names),
        }
    }
}

/// The functions that are linked by tail calls from which the caller can be reached again.
fn groups(program: &Program) -> impl Iterator<Item = Vec<FunctionId>> + use<> {
    let mut recursion_of = vec![0; program.functions.len()];
    for (number, component) in CallGraph::new(program).components().into_iter().enumerate() {
        component.into_iter().for_each(|id| recursion_of[id.index()] = number);
    }
    let mut links = UnionFind::new(program.functions.len());
    let mut is_linked = vec![false; program.functions.len()];
    for (caller, function) in program.functions.iter().enumerate() {
        each_stmt(&function.body, &mut |stmt| {
            if let StmtKind::Return(Expr::Call(callee, _)) = stmt.kind
                && recursion_of[callee.index()] == recursion_of[caller]
            {
                links.union(caller, callee.index());
                (is_linked[caller], is_linked[callee.index()]) = (true, true);
            }
        });
    }
    let mut groups = BTreeMap::<usize, Vec<FunctionId>>::new();
    for id in (0..is_linked.len()).filter(|id| is_linked[*id]) {
        groups.entry(links.find_mut(id)).or_default().push(FunctionId(id as u32));
    }
    groups.into_values()
}

/// Rewrites `return c ? f() : g()` as an `if` with a `return` in each branch.
fn expose_tail_calls(stmt: Stmt, out: &mut Block) {
    fn ends_in_call(expr: &Expr) -> bool {
        match expr {
            Expr::Choice(operands) => operands[1..].iter().any(ends_in_call),
            _ => matches!(expr, Expr::Call(..)),
        }
    }
    match stmt.kind {
        StmtKind::Return(Expr::Choice(operands)) if operands[1..].iter().any(ends_in_call) => {
            let [condition, first, second] = *operands;
            let mut then = Block::new();
            expose_tail_calls(StmtKind::Return(first).at(stmt.line), &mut then);
            out.push(StmtKind::when(condition, then).at(stmt.line));
            expose_tail_calls(StmtKind::Return(second).at(stmt.line), out);
        }
        _ => out.push(stmt),
    }
}

fn loop_on_itself(id: FunctionId, function: &mut Function) {
    let mut body = restartable_body(function);
    let params = function.param_vars().collect();
    let restart = function.add_label();
    let entries = FxHashMap::from_iter([(id, Entry { params, selector: None, direct: None })]);
    jump_to_entries(function, &mut body, &entries, restart);
    function.body = endless_loop(restart, body);
}

fn merge(program: &mut Program, cycle: &[FunctionId], keeps_array_names: bool) {
    let merged_id = FunctionId(program.functions.len() as u32);
    let name = format!("{}$cycle", program.function(cycle[0]).name);
    let mut merged = Function::synthetic(name, Some(Type::INT));
    let selector = merged.add_param("$function", Type::INT);

    // Only one member runs at a time, so all of them use the same variables.
    let (mut params, mut locals) = (SharedVars::default(), SharedVars::default());
    let mut entries = FxHashMap::default();
    for (key, &id) in (0..).zip(cycle) {
        let types = program.function(id).params().iter().map(|param| param.ty);
        let params = params.take(types, |ty, n| merged.add_param(format!("$param{n}"), ty));
        let direct = (cycle.len() <= MAX_DIRECT_MEMBERS).then(|| merged.add_label());
        entries.insert(id, Entry { params, selector: Some((selector, key)), direct });
    }
    let restart = merged.add_label();
    let mut arms = Vec::new();
    let mut starts = Vec::new();
    for (key, &id) in (0..).zip(cycle) {
        let member = &mut program.functions[id.index()];
        let mut body = restartable_body(member);
        let types = member.variables[member.param_count..].iter().map(|local| local.ty);
        let locals = locals.take(types, |ty, n| merged.add_variable(format!("$local{n}"), ty));
        // From here on, the start of this member lies behind.
        starts.extend(entries.get_mut(&id).and_then(|entry| entry.direct.take()));
        let own_params = &entries[&id].params;
        let (mut vars, mut copies) = ([&own_params[..], &locals].concat(), Block::new());
        for (position, variable) in member.variables.iter().enumerate() {
            if keeps_array_names && variable.ty.is_array() {
                let own = merged.adopt(variable.clone());
                let shared = Expr::Var(std::mem::replace(&mut vars[position], own));
                let is_param = position < member.param_count;
                copies.extend(is_param.then(|| StmtKind::Assign(own, shared).at(0)));
            }
        }
        move_into(&mut merged, &mut body, &vars);
        body.splice(0..0, copies);
        jump_to_entries(&mut merged, &mut body, &entries, restart);
        arms.push(Arm { keys: vec![key], body });
        member.body = call_of_cycle(member, (merged_id, &merged), key, own_params);
    }
    merged.body = endless_loop(restart, dispatch(selector, arms, starts));
    if is_wide(&merged) {
        wide_calls::receive_in_fields(&mut merged);
    }
    program.add_function(merged);
}

/// Whether the merged function takes its arguments in fields. Each member then sets only its own,
/// so that one member with many parameters does not make the calls of all the others long.
fn is_wide(merged: &Function) -> bool {
    merged.param_count >= MAX_EXPR_NODES
}

/// What is left of a member: it passes its key, and its parameters as the `shared` ones.
fn call_of_cycle(
    member: &mut Function,
    (merged_id, merged): (FunctionId, &Function),
    key: i32,
    shared: &[Var],
) -> Block {
    let own = shared.iter().map(|param| param.index()).zip(member.param_vars().map(Expr::Var));
    let passed = std::iter::once((0, Expr::Const(key))).chain(own);
    let (mut body, mut arguments) = (Block::new(), Vec::new());
    if is_wide(merged) {
        let mut fields = Transfers::default();
        for (position, value) in passed {
            let field = fields.argument(member, position, merged.params()[position].ty);
            body.push(field.set(value).at(0));
        }
    } else {
        arguments.extend(merged.params().iter().map(|param| param.ty.initial_value()));
        passed.for_each(|(position, value)| arguments[position] = value);
    }
    body.push(StmtKind::Return(Expr::Call(merged_id, arguments)).at(0));
    body
}

/// Runs the arm that `selector` names. With `starts`, the bodies follow each other, each after
/// the end of the block that has its label.
fn dispatch(selector: Var, mut arms: Vec<Arm>, starts: Vec<Label>) -> Block {
    let take_body = |(arm, start): (&mut Arm, Label)| {
        (start, std::mem::replace(&mut arm.body, vec![StmtKind::Exit(start).at(0)]))
    };
    let bodies: Vec<_> = arms.iter_mut().zip(starts).map(take_body).collect();
    let default = arms.pop().map(|arm| arm.body).unwrap_or_default();
    let switch = StmtKind::Switch { value: Expr::Var(selector), arms, default };
    bodies.into_iter().fold(vec![switch.at(0)], |earlier, (start, mut body)| {
        body.insert(0, StmtKind::Labelled(start, earlier).at(0));
        body
    })
}

/// How a tail call enters a function of the cycle.
struct Entry {
    params: Vec<Var>,
    /// The variable that chooses the function, and its value for this one.
    selector: Option<(Var, i32)>,
    /// The block to exit, if the function's body lies ahead and so needs no selector.
    direct: Option<Label>,
}

/// Variables handed out by type, the same ones to every taker.
#[derive(Default)]
pub struct SharedVars {
    by_position: FxHashMap<(Type, usize), Var>,
}

impl SharedVars {
    fn take(
        &mut self,
        types: impl Iterator<Item = Type>,
        mut create: impl FnMut(Type, usize) -> Var,
    ) -> Vec<Var> {
        let mut taken = FxHashMap::<Type, usize>::default();
        let next = |ty| {
            let position = *taken.entry(ty).and_modify(|count| *count += 1).or_default();
            let serial = self.by_position.len();
            *self.by_position.entry((ty, position)).or_insert_with(|| create(ty, serial))
        };
        types.map(next).collect()
    }
}

/// Takes the body, made to reset the variables it may read unset and never to fall off its end.
fn restartable_body(function: &mut Function) -> Block {
    let tracked = Tracked::busiest(function);
    let mut body = std::mem::take(&mut function.body);
    let mut liveness = Liveness::new(tracked, &mut body);
    let live = liveness.block(&mut body, 0);
    let resets = (function.param_count as u32..function.variables.len() as u32)
        .map(Var)
        .filter(|var| liveness.tracked.bit(*var) & !live == 0)
        .map(|var| StmtKind::Assign(var, function.type_of(var).initial_value()).at(0));
    body.splice(0..0, resets);
    if falls_through(&body) {
        body.push(StmtKind::Return(Expr::Const(0)).at(0));
    }
    body
}

/// Renames the variables and labels of another function's body to those of `function`.
pub fn move_into(function: &mut Function, body: &mut Block, vars: &[Var]) {
    let mut labels = FxHashMap::default();
    each_stmt_mut(body, &mut |stmt| {
        stmt.each_var_mut(|var| *var = vars[var.index()]);
        if let StmtKind::Labelled(label, _) | StmtKind::Exit(label) = &mut stmt.kind {
            *label = *labels.entry(*label).or_insert_with(|| function.add_label());
        }
    });
}

fn jump_to_entries(
    function: &mut Function,
    body: &mut Block,
    entries: &FxHashMap<FunctionId, Entry>,
    restart: Label,
) {
    let mut temporaries = SharedVars::default();
    rewrite_stmts(body, &mut |stmt, out| match stmt.kind {
        StmtKind::Return(Expr::Call(callee, arguments)) if entries.contains_key(&callee) => {
            let entry = &entries[&callee];
            let moves = parallel_assignment(function, &mut temporaries, &entry.params, arguments);
            let select = entry
                .selector
                .filter(|_| entry.direct.is_none())
                .map(|(var, key)| (var, Expr::Const(key)));
            let assignments = moves.into_iter().chain(select);
            out.extend(assignments.map(|(var, value)| StmtKind::Assign(var, value).at(stmt.line)));
            out.push(StmtKind::Exit(entry.direct.unwrap_or(restart)).at(stmt.line));
        }
        _ => out.push(stmt),
    });
}

/// Assignments that evaluate `values` in order, as if no target changed until the last is known.
pub fn parallel_assignment(
    function: &mut Function,
    temporaries: &mut SharedVars,
    targets: &[Var],
    values: Vec<Expr>,
) -> Vec<(Var, Expr)> {
    let mut last_reader = FxHashMap::default();
    for (position, value) in values.iter().enumerate() {
        value.each_node(&mut |node| {
            if let Expr::Var(var) = node {
                last_reader.insert(*var, position);
            }
        });
    }
    let types: Vec<_> = targets.iter().map(|target| function.type_of(*target)).collect();
    let spare =
        temporaries.take(types.into_iter(), |ty, n| function.add_variable(format!("$next{n}"), ty));
    let (mut now, mut later) = (Vec::new(), Vec::new());
    for (position, (&target, value)) in targets.iter().zip(values).enumerate() {
        if value == Expr::Var(target) {
            continue;
        }
        if last_reader.get(&target).is_some_and(|reader| *reader > position) {
            now.push((spare[position], value));
            later.push((target, Expr::Var(spare[position])));
        } else {
            now.push((target, value));
        }
    }
    now.append(&mut later);
    now
}

fn endless_loop(restart: Label, body: Block) -> Block {
    let body = vec![StmtKind::Labelled(restart, body).at(0)];
    vec![StmtKind::While { condition: Expr::Const(1), body }.at(0)]
}
