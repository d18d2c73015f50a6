//! Tail-call elimination. The language promises that tail calls never pile up on the stack, and the
//! JVM has no jump between methods, so each cycle of tail calls has to become a loop within one method.
//!
//! ```text
//! def gcd(a, b) {                   def gcd(a, b) {
//!   if b == 0 then return a;          while 1 do {
//!   return gcd(b, a % b)                if b == 0 then return a;
//! }                                     $next := b; b := a % b; a := $next
//!                                   } }
//! ```
//!
//! Functions that call each other in this way become the arms of one `switch` in one loop, and each
//! is left as a call into that loop. Tail calls that are only part of a recursion are merged too,
//! or every level would hold a frame for each.
//!
//! Two kinds stay calls, and `codegen` lets go of their caller's arrays. One outside any recursion
//! cannot be on the stack twice. The other kind is made by a relay: a small function that no tail
//! call in its recursion calls, and whose own calls into the recursion are all tail calls. It adds
//! one frame to a level, which `codegen::stack` makes room for. Merged, a search took a third longer.
//!
//! The caller has nothing left to do after a tail call, so its variables are free for the callee.
//! All the arguments are evaluated, in order, as if no parameter changed before the last; and each
//! local that may be read before it is set is reset, as a fresh call would find it. The
//! caller's arrays must go too, so each of its parameters that the callee does not set is emptied.

use std::collections::BTreeMap;
use std::ptr;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};
use thin_vec::ThinVec;

use super::push_split_return;
use crate::analysis::CallGraph;
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked};
use crate::ir::walk::{each_stmt, each_stmt_mut, rewrite_stmts};
use crate::ir::{
    Arm, Block, Expr, Function, FunctionId, Label, MAX_EXPR_NODES, Program, StmtKind, Temporaries,
    Type, Var, falls_through,
};
use crate::methods::size;
use crate::methods::wide_calls::{self, Transfers};
use crate::opt::Session;
use crate::tuning::{MAX_DIRECT_MEMBERS, MAX_RELAY_BYTES};

pub fn run(program: &mut Program, session: &mut Session) {
    if program.functions.len() == 1 {
        return;
    }
    for function in &mut program.functions[1..] {
        rewrite_stmts(&mut function.body, &mut |it, out| push_split_return(it, ends_in_call, out));
    }
    for group in groups(program) {
        if let [alone] = group[..] {
            let function = &mut program.functions[alone.index()];
            let body = restartable_body(function);
            loop_on_itself(function, alone, body);
        } else {
            merge(program, &group, session.options.debug);
        }
    }
}

fn ends_in_call(value: &Expr) -> bool {
    match value {
        Expr::Choice(operands) => operands[1..].iter().any(ends_in_call),
        _ => matches!(value, Expr::Call(..)),
    }
}

/// The functions that are linked by tail calls from which the caller can be reached again. It marks
/// the relays, whose calls link nothing.
fn groups(program: &mut Program) -> impl Iterator<Item = Vec<FunctionId>> + use<> {
    let count = program.functions.len();
    let mut recursion_of = vec![0; count];
    for (number, component) in CallGraph::new(program).components().into_iter().enumerate() {
        component.into_iter().for_each(|id| recursion_of[id.index()] = number);
    }
    let is_small = |function| size::of_function(function) <= MAX_RELAY_BYTES;
    let mut may_relay: Vec<_> = program.functions.iter().map(is_small).collect();
    let mut tail_calls = Vec::new();
    for (caller, function) in program.functions.iter().enumerate() {
        each_stmt(&function.body, &mut |stmt| {
            stmt.each_node(|node| match node {
                Expr::Call(callee, _) if recursion_of[callee.index()] == recursion_of[caller] => {
                    let is_tail = matches!(&stmt.kind, StmtKind::Return(it) if ptr::eq(it, node));
                    tail_calls.extend(is_tail.then_some((caller, callee.index())));
                    may_relay[if is_tail { callee.index() } else { caller }] = false;
                }
                _ => {}
            });
        });
    }
    let (mut links, mut is_linked) = (UnionFind::new(count), vec![false; count]);
    for (caller, callee) in tail_calls {
        program.functions[caller].is_relay = may_relay[caller];
        if !may_relay[caller] {
            links.union(caller, callee);
            (is_linked[caller], is_linked[callee]) = (true, true);
        }
    }
    let mut groups = BTreeMap::<usize, Vec<FunctionId>>::new();
    for id in (0..is_linked.len()).filter(|id| is_linked[*id]) {
        groups.entry(links.find_mut(id)).or_default().push(FunctionId(id as u32));
    }
    groups.into_values()
}

/// Takes the body, made to reset the variables it may read unset and never to fall off its end.
pub fn restartable_body(function: &mut Function) -> Block {
    let tracked = Tracked::busiest(function);
    let mut body = std::mem::take(&mut function.body);
    let mut liveness = Liveness::new(tracked, &mut body);
    let live = liveness.block(&mut body, 0);
    let resets = (function.param_count as u32..function.variables.len() as u32)
        .map(Var)
        .filter(|var| {
            function.variable(*var).field.is_none() && liveness.tracked.bit(*var) & !live == 0
        })
        .map(|var| var.set(function.type_of(var).initial_value()).at(0));
    body.splice(0..0, resets);
    if falls_through(&body) {
        body.push(StmtKind::Return(0.into()).at(0));
    }
    body
}

/// Gives the function this restartable body, in a loop that its tail calls to itself go round.
pub fn loop_on_itself(function: &mut Function, id: FunctionId, mut body: Block) {
    let (params, restart) = (function.param_vars().collect(), function.add_label());
    let entries = FxHashMap::from_iter([(id, Entry { params, selector: None, direct: None })]);
    jump_to_entries(function, &mut body, id, &entries, restart, &mut Temporaries::default());
    function.body = endless_loop(restart, body);
}

/// How a tail call enters a function of the cycle.
struct Entry {
    params: Vec<Var>,
    /// The variable that chooses the function, and its value for this one.
    selector: Option<(Var, i32)>,
    /// The block to exit, if the function's body lies ahead and so needs no selector.
    direct: Option<Label>,
}

/// With `keeps_array_names`, each array is still in a variable of its own name, for messages.
fn merge(program: &mut Program, cycle: &[FunctionId], keeps_array_names: bool) {
    let merged_id = FunctionId(program.functions.len() as u32);
    let name = format!("{}$cycle", program.function(cycle[0]).name);
    let mut merged = Function::synthetic(name, Some(Type::INT));
    merged.is_interpreted = program.function(cycle[0]).is_interpreted;
    let selector = merged.add_param("$function", Type::INT);

    // Only one member runs at a time, so all of them use the same variables.
    let (mut shared, mut entries) = (Temporaries::default(), FxHashMap::default());
    for (key, &id) in (0..).zip(cycle) {
        shared.release_all();
        let own = program.function(id).params().iter();
        let params = own.map(|param| shared.take(&mut merged, "$param", param.ty)).collect();
        let direct = (cycle.len() <= MAX_DIRECT_MEMBERS).then(|| merged.add_label());
        entries.insert(id, Entry { params, selector: Some((selector, key)), direct });
    }
    merged.param_count = merged.variables.len();
    let (restart, mut arms, mut starts) = (merged.add_label(), Vec::new(), Vec::new());
    for (key, &id) in (0..).zip(cycle) {
        let member = &mut program.functions[id.index()];
        let body = restartable_body(member);
        // From here on, the start of this member lies behind.
        starts.extend(entries.get_mut(&id).and_then(|entry| entry.direct.take()));
        let params = &entries[&id].params;
        let (mut vars, mut copies) = (params.clone(), Block::new());
        shared.release_all();
        let locals = &member.variables[member.param_count..];
        vars.extend(locals.iter().map(|local| shared.take(&mut merged, "$local", local.ty)));
        for (position, variable) in member.variables.iter().enumerate() {
            if variable.field.is_some() || keeps_array_names && variable.ty.is_array() {
                vars[position] = merged.adopt(variable.clone());
                copies.extend(params.get(position).map(|param| vars[position].set(*param).at(0)));
            }
        }
        let mut body = merged.copy_of(&body);
        each_stmt_mut(&mut body, &mut |stmt| stmt.each_var_mut(|var| *var = vars[var.index()]));
        body.splice(0..0, copies);
        jump_to_entries(&mut merged, &mut body, id, &entries, restart, &mut shared);
        arms.push(Arm { keys: vec![key], body });
        member.body = call_of_cycle(member, (merged_id, &merged), key, params);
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
    let (mut body, mut arguments) = (Block::new(), ThinVec::new());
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

/// Runs the arm that `selector` names. With `starts`, the bodies follow each other, each after the
/// end of the block that has its label, so that a call of a later member can jump straight to it.
fn dispatch(selector: Var, mut arms: Vec<Arm>, starts: Vec<Label>) -> Block {
    let take_body = |(arm, start): (&mut Arm, Label)| {
        (start, std::mem::replace(&mut arm.body, vec![StmtKind::Exit(start).at(0)]))
    };
    let bodies: Vec<_> = arms.iter_mut().zip(starts).map(take_body).collect();
    let default = arms.pop().map(|arm| arm.body).unwrap_or_default();
    let switch = StmtKind::Switch { value: selector.get(), arms, default };
    bodies.into_iter().fold(vec![switch.at(0)], |earlier, (start, mut body)| {
        body.insert(0, StmtKind::Labelled(start, earlier).at(0));
        body
    })
}

fn jump_to_entries(
    function: &mut Function,
    body: &mut Block,
    caller: FunctionId,
    entries: &FxHashMap<FunctionId, Entry>,
    restart: Label,
    temporaries: &mut Temporaries,
) {
    rewrite_stmts(body, &mut |stmt, out| match stmt.kind {
        StmtKind::Return(Expr::Call(callee, arguments)) if entries.contains_key(&callee) => {
            let Entry { params, selector, direct } = &entries[&callee];
            let mut kinds = parallel_assignment(function, temporaries, params, arguments);
            let passed = FxHashSet::from_iter(params);
            let arrays = entries[&caller].params.iter().map(|it| (it, function.type_of(*it)));
            let stale = arrays.filter(|(param, ty)| ty.is_array() && !passed.contains(param));
            kinds.extend(stale.map(|(param, ty)| param.set(ty.initial_value())));
            kinds.extend(selector.filter(|_| direct.is_none()).map(|(var, key)| var.set(key)));
            kinds.push(StmtKind::Exit(direct.unwrap_or(restart)));
            out.extend(kinds.into_iter().map(|kind| kind.at(stmt.line)));
        }
        _ => out.push(stmt),
    });
}

/// Assignments that evaluate `values` in order, as if no target changed until the last is known.
fn parallel_assignment(
    function: &mut Function,
    temporaries: &mut Temporaries,
    targets: &[Var],
    values: ThinVec<Expr>,
) -> Vec<StmtKind> {
    let mut last_reader = FxHashMap::default();
    for (position, value) in values.iter().enumerate() {
        value.each_node(&mut |node| {
            if let Expr::Var(var) = node {
                last_reader.insert(*var, position);
            }
        });
    }
    temporaries.release_all();
    let (mut now, mut later) = (Vec::new(), Vec::new());
    for (position, (&target, value)) in targets.iter().zip(values).enumerate() {
        if value == target.get() {
            continue;
        }
        if last_reader.get(&target).is_some_and(|reader| *reader > position) {
            let next = temporaries.take(function, "$next", function.type_of(target));
            now.push(next.set(value));
            later.push(target.set(next));
        } else {
            now.push(target.set(value));
        }
    }
    now.append(&mut later);
    now
}

fn endless_loop(restart: Label, body: Block) -> Block {
    let body = vec![StmtKind::Labelled(restart, body).at(0)];
    vec![StmtKind::While { condition: 1.into(), body }.at(0)]
}
