//! A function that seems to update a variable of the top level, and updates its own instead.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Warnings;
use crate::check::Scopes;
use crate::diagnostic::{Diagnostic, quote};
use crate::syntax::ast::{Assign, Block, Expr, Name, Place, Program, Stmt, StmtKind, Symbol};

/// What a function has done so far, in the order of its text, with one of its variables.
#[derive(Clone, Copy)]
enum Use {
    Unused,
    /// It set the variable first, at this time, so it knows that the variable is its own.
    Set(usize),
    /// It read the variable first.
    Read,
    /// It read the variable first, and here gives it a new value.
    Updated(Name),
}

/// Follows the variables of one function, parameters aside, that share a name with one at top level.
#[derive(Default)]
struct Namesakes {
    uses: FxHashMap<Symbol, Use>,
    /// The time, which is how many statements have begun.
    clock: usize,
    /// For each enclosing `if` or `switch`, the times of its branches before the current one.
    other_branches: Vec<Range<usize>>,
    in_loop: bool,
}

impl Warnings<'_> {
    pub fn lost_updates(&mut self, program: &Program, scopes: &Scopes) {
        let top_level = &scopes.all()[0];
        for (function, scope) in program.functions.iter().zip(&scopes.all()[1..]) {
            let shared = || {
                let locals = scope.declarations().skip(function.params.len());
                locals.filter_map(|local| Some(top_level.variable(local.name)?.1.name))
            };
            let uses = shared().map(|it| (it.symbol, Use::Unused)).collect();
            let mut namesakes = Namesakes { uses, ..Namesakes::default() };
            if !namesakes.uses.is_empty() {
                namesakes.block(&function.body);
            }
            for outer in shared() {
                if let Use::Updated(local) = namesakes.uses[&outer.symbol] {
                    let source = self.source;
                    self.add(|| lost_update(source, function.name, local, outer));
                }
            }
        }
    }
}

fn lost_update(source: &str, function: Name, local: Name, outer: Name) -> Diagnostic {
    let (function, name) = (quote(function.span.text(source)), local.span.text(source));
    let message =
        format!("this {} belongs to {function}, and starts as 0 at each call", quote(name));
    Diagnostic::warning(local.span, message)
        .with_related(outer.span, "this is a different variable, and does not change")
        .with_help("pass the value as an argument, and `return` the new one")
        .with_help(format!(
            "if a variable of its own is meant, start {function} with {}",
            quote(&format!("{name} := 0"))
        ))
}

impl Namesakes {
    fn block(&mut self, block: &Block) {
        for stmt in block {
            self.clock += 1;
            match &stmt.kind {
                StmtKind::Assign(assign) => self.assign(assign),
                StmtKind::Read(place) | StmtKind::New(place, _) => self.set(place),
                StmtKind::NewRow(row) => {
                    self.set(&row.0);
                    self.read(&row.1);
                }
                StmtKind::WriteNumber { value, .. } | StmtKind::Return(Some(value)) => {
                    self.read(value);
                }
                StmtKind::Call(call) => call.args.iter().for_each(|(value, _)| self.read(value)),
                StmtKind::If(branch) => {
                    branch.arms.iter().for_each(|(condition, _)| self.read(&condition.value));
                    self.branches(stmt);
                }
                StmtKind::Switch(switch) => {
                    self.read(&switch.value);
                    self.branches(stmt);
                }
                StmtKind::Loop(repeat) => {
                    if repeat.tests_first {
                        self.read(&repeat.condition.value);
                    }
                    let was_in_loop = std::mem::replace(&mut self.in_loop, true);
                    stmt.each_block(|inner| self.block(inner));
                    self.in_loop = was_in_loop;
                }
                _ => {}
            }
        }
    }

    /// One branch cannot follow another, unless a loop comes round to it.
    fn branches(&mut self, stmt: &Stmt) {
        let start = self.clock + 1;
        stmt.each_block(|body| {
            self.other_branches.push(start..if self.in_loop { start } else { self.clock + 1 });
            self.block(body);
            self.other_branches.pop();
        });
    }

    fn assign(&mut self, Assign { target, op, value }: &Assign) {
        self.read(value);
        let mut is_update = op.is_some();
        value.each_variable(&mut |name| is_update |= name.symbol == target.name.symbol);
        let (in_loop, now) = (self.in_loop, self.clock);
        match self.use_of(target.name).filter(|_| target.indices.is_empty()) {
            Some(used @ (Use::Unused | Use::Read)) if is_update => {
                *used = Use::Updated(target.name)
            }
            // In a loop, what was read may be what an earlier round has set.
            Some(used @ Use::Read) if in_loop => *used = Use::Set(now),
            Some(used @ Use::Read) => *used = Use::Updated(target.name),
            _ => self.set(target),
        }
    }

    fn set(&mut self, place: &Place) {
        place.indices.iter().for_each(|index| self.read(index));
        self.first(place.name, Use::Set(self.clock));
    }

    fn read(&mut self, expr: &Expr) {
        expr.each_variable(&mut |name| self.first(name, Use::Read));
    }

    /// Records a use, if it is the variable's first.
    fn first(&mut self, name: Name, new: Use) {
        if let Some(used @ Use::Unused) = self.use_of(name) {
            *used = new;
        }
    }

    /// What has happened to a variable on the way here. Setting it in another branch does not count.
    fn use_of(&mut self, name: Name) -> Option<&mut Use> {
        let used = self.uses.get_mut(&name.symbol)?;
        if let Use::Set(time) = *used {
            let earlier = self.other_branches.partition_point(|branches| branches.end <= time);
            if self.other_branches.get(earlier).is_some_and(|branches| branches.contains(&time)) {
                *used = Use::Unused;
            }
        }
        Some(used)
    }
}
