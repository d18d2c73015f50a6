//! A whole recursion as one function, in which a call is a push and a jump.
//!
//! The function takes the number of the member to run, and finds that one's arguments in static
//! fields. Each member has its own variables there, and a call saves those that it needs later.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::hoist::Hoister;
use super::stacks::{Stacks, Supplies};
use super::states::{Code, Selector};
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked, VarSet};
use crate::ir::walk::each_stmt;
use crate::ir::{
    Block, Expr, Function, FunctionId, Label, Program, Stmt, StmtKind, Type, Var, Variable,
    falls_through,
};
use crate::methods::tail_calls::{SharedVars, move_into, parallel_assignment};
use crate::methods::wide_calls::Transfers;

/// A million larger frames would not fit in the heap that a small machine gives the JVM.
const MAX_SAVED: usize = 48;

/// One function of the recursion, in the machine's variables.
struct Member {
    entry: Label,
    params: Vec<Var>,
    body: Block,
    /// What each of its calls saves, in the order of the calls.
    saved: Vec<Vec<Var>>,
}

/// `None` if the recursion is better left on the JVM's stack.
pub fn of_recursion(
    program: &mut Program,
    group: &[FunctionId],
    rows_stay: bool,
    supplies: &mut Supplies,
) -> Option<Function> {
    let numbers: FxHashMap<FunctionId, usize> = group.iter().copied().zip(0..).collect();
    let name = format!("{}$deep", program.function(group[0]).name);
    let mut function = Function::synthetic(name, Some(Type::INT));
    let var = function.add_param("$state", Type::INT);
    let member = |id: &FunctionId| member(program, *id, &numbers, rows_stay, &mut function);
    let members: Vec<Member> = group.iter().map(member).collect::<Option<_>>()?;

    let mut stacks = Stacks::default();
    stacks.allow_for(&[], &mut function, program, supplies);
    for saved in members.iter().flat_map(|member| &member.saved) {
        stacks.allow_for(saved, &mut function, program, supplies);
    }
    let mut machine = Machine {
        selector: Selector { var, dispatch: function.add_label(), states: IndexSet::new() },
        result: function.add_variable("$result", Type::INT),
        returned: function.add_label(),
        entries: (group.iter().zip(&members))
            .map(|(id, member)| (*id, (member.entry, member.params.clone())))
            .collect(),
        saved: Vec::new().into_iter(),
        spare: SharedVars::default(),
        stacks,
        function,
    };
    let mut code = Code::default();
    members.iter().for_each(|member| machine.receive_arguments(member, &mut code));
    for member in members {
        machine.saved = member.saved.into_iter();
        code.start(member.entry);
        code.append(machine.block(member.body));
    }
    Some(machine.finish(code))
}

fn member(
    program: &Program,
    id: FunctionId,
    members: &FxHashMap<FunctionId, usize>,
    rows_stay: bool,
    machine: &mut Function,
) -> Option<Member> {
    let mut function = program.function(id).clone();
    let mut body = std::mem::take(&mut function.body);
    if falls_through(&body) {
        body.push(StmtKind::Return(Expr::Const(0)).at(0));
    }
    let can_be_stacked = |variable: &Variable| variable.ty.rank < u8::MAX;
    if function.result != Some(Type::INT) || !function.variables.iter().all(can_be_stacked) {
        return None;
    }
    let temporaries = Default::default();
    Hoister { program, function: &mut function, members, rows_stay, temporaries }.block(&mut body);

    function.body = body;
    let tracked = Tracked::busiest(&function);
    let mut body = std::mem::take(&mut function.body);
    let mut liveness = Liveness::new(tracked, &mut body);
    let read_unset = liveness.block(&mut body, 0);
    let mut needs = vec![Need::Unused; function.variables.len()];
    survey(&body, id, members, &mut needs);
    // A variable that is not tracked may be live anywhere.
    let locals: Vec<Var> = (0..needs.len() as u32)
        .map(Var)
        .filter(|var| needs[var.index()] != Need::Unused && function.variable(*var).field.is_none())
        .collect();
    let live = |set: VarSet| {
        let tracked = &liveness.tracked;
        locals.iter().copied().filter(move |var| tracked.bit(*var) & !set == 0)
    };

    let own: Vec<Var> = function.variables.iter().map(|it| machine.adopt(it.clone())).collect();
    let never_changes = |var: Var| {
        members.len() == 1 && var.index() < function.param_count && needs[var.index()] == Need::Read
    };
    let (mut saved, mut fits) = (Vec::new(), true);
    each_stmt(&body, &mut |stmt| {
        if let Some((label, result, ..)) = as_call(stmt, members).filter(|_| fits) {
            let needed = live(liveness.after_label(label));
            let needed = needed.filter(|var| *var != result && !never_changes(*var));
            saved.push(Vec::from_iter(needed.map(|var| own[var.index()])));
            fits = saved[saved.len() - 1].len() <= MAX_SAVED;
        }
    });
    let unset = live(read_unset).filter(|var| var.index() >= function.param_count);
    let reset = |var| StmtKind::Assign(var, function.type_of(var).initial_value()).at(0);
    body.splice(0..0, unset.map(reset));
    move_into(machine, &mut body, &own);
    let params = own[..function.param_count].to_vec();
    fits.then(|| Member { entry: machine.add_label(), params, body, saved })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Unused,
    Read,
    /// It is assigned, or is a parameter that the function passes something else for.
    Changed,
}

fn survey(
    body: &Block,
    id: FunctionId,
    members: &FxHashMap<FunctionId, usize>,
    needs: &mut [Need],
) {
    each_stmt(body, &mut |stmt| {
        stmt.each_var(|var| needs[var.index()] = needs[var.index()].max(Need::Read));
        if let StmtKind::Assign(var, _) = stmt.kind {
            needs[var.index()] = Need::Changed;
        }
        if let Some((.., arguments)) = as_call(stmt, members).filter(|call| call.2 == id) {
            for (param, argument) in (0..).map(Var).zip(arguments) {
                if *argument != Expr::Var(param) {
                    needs[param.index()] = Need::Changed;
                }
            }
        }
    });
}

/// The label, the result, the callee and the arguments of a call as `hoist` leaves it.
fn as_call<'a, T>(
    stmt: &'a Stmt,
    members: &FxHashMap<FunctionId, T>,
) -> Option<(Label, Var, FunctionId, &'a [Expr])> {
    let StmtKind::Labelled(label, body) = &stmt.kind else { return None };
    let [Stmt { kind: StmtKind::Assign(result, Expr::Call(callee, arguments)), .. }] = &body[..]
    else {
        return None;
    };
    members.contains_key(callee).then_some((*label, *result, *callee, arguments))
}

struct Machine {
    function: Function,
    selector: Selector,
    stacks: Stacks,
    /// Where each member starts, and its parameters.
    entries: FxHashMap<FunctionId, (Label, Vec<Var>)>,
    /// What the calls save that are still to come in the current member.
    saved: std::vec::IntoIter<Vec<Var>>,
    /// The state that follows each `return`, and the variable that has its value.
    returned: Label,
    result: Var,
    spare: SharedVars,
}

impl Machine {
    /// These states come first, so that a member's number is also its state's.
    fn receive_arguments(&mut self, member: &Member, code: &mut Code) {
        let (state, mut transfers) = (self.function.add_label(), Transfers::default());
        self.selector.value_for(state);
        code.start(state);
        for (position, &param) in member.params.iter().enumerate() {
            let ty = self.function.type_of(param);
            let field = transfers.argument(&mut self.function, position, ty);
            code.end().push(StmtKind::Assign(param, Expr::Var(field)).at(0));
        }
        code.end().push(StmtKind::Exit(member.entry).at(0));
    }

    fn block(&mut self, block: Block) -> Code {
        let mut code = Code::default();
        for mut stmt in block {
            if let Some((back, result, callee, arguments)) = as_call(&stmt, &self.entries) {
                let saved = self.saved.next().expect("the calls are the same");
                let (place, line) = (self.selector.value_for(back), stmt.line);
                self.stacks.push(&self.function, &saved, place, line, code.end());
                let (entry, params) = &self.entries[&callee];
                let moves = parallel_assignment(
                    &mut self.function,
                    &mut self.spare,
                    params,
                    arguments.to_vec(),
                );
                let moves = moves.into_iter().map(|(var, value)| StmtKind::Assign(var, value));
                code.end().extend(moves.chain([StmtKind::Exit(*entry)]).map(|kind| kind.at(line)));

                code.start(back);
                self.stacks.pop(&self.function, &saved, code.end());
                code.end().push(StmtKind::Assign(result, Expr::Var(self.result)).at(0));
            } else if let StmtKind::Return(value) = stmt.kind {
                let leave = [StmtKind::Assign(self.result, value), StmtKind::Exit(self.returned)];
                code.end().extend(leave.map(|kind| kind.at(stmt.line)));
            } else {
                let mut inner = Vec::new();
                stmt.each_block_mut(|block| inner.push(self.block(std::mem::take(block))));
                code.add(stmt, inner, &mut self.function);
            }
        }
        code
    }

    fn finish(mut self, mut code: Code) -> Function {
        code.start(self.returned);
        let leave = vec![StmtKind::Return(Expr::Var(self.result)).at(0)];
        let go_back = [
            StmtKind::when(self.stacks.is_empty(), leave),
            StmtKind::Assign(self.selector.var, self.stacks.place()),
            StmtKind::Exit(self.selector.dispatch),
        ];
        code.end().extend(go_back.map(|kind| kind.at(0)));
        self.function.body = self.stacks.open().chain(self.selector.join(code)).collect();
        self.function
    }
}
