//! A function that seems to update a variable of the top level, and updates its own instead.

use rustc_hash::FxHashMap;

use super::Warnings;
use crate::check::Scopes;
use crate::diagnostic::{Diagnostic, quote};
use crate::syntax::ast::{Assign, Block, Expr, Name, Place, Program, StmtKind, Symbol};

/// What a function has done so far, in the order of its text, with one of its variables.
#[derive(Clone, Copy)]
enum Use {
    Unused,
    /// It set the variable first, so it knows that the variable is its own.
    Set,
    /// It read the variable first.
    Read,
    /// It read the variable first, and here gives it a value made from the old one.
    Updated(Name),
}

/// The variables of one function, parameters aside, that share a name with one at top level.
struct Namesakes(FxHashMap<Symbol, Use>);

impl Warnings<'_> {
    pub fn lost_updates(&mut self, program: &Program, scopes: &Scopes) {
        let top_level = &scopes.all()[0];
        for (function, scope) in program.functions.iter().zip(&scopes.all()[1..]) {
            let shared = || {
                let locals = scope.declarations().skip(function.params.len());
                locals.filter_map(|local| Some(top_level.variable(local.name)?.1.name))
            };
            let mut namesakes = Namesakes(shared().map(|it| (it.symbol, Use::Unused)).collect());
            if !namesakes.0.is_empty() {
                namesakes.block(&function.body);
            }
            for outer in shared() {
                if let Use::Updated(local) = namesakes.0[&outer.symbol] {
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
                    for (condition, body) in &branch.arms {
                        self.read(&condition.value);
                        self.block(body);
                    }
                    self.block(&branch.otherwise);
                }
                StmtKind::Loop(repeat) => {
                    if repeat.tests_first {
                        self.read(&repeat.condition.value);
                    }
                    stmt.each_block(|inner| self.block(inner));
                }
                StmtKind::Switch(switch) => {
                    self.read(&switch.value);
                    stmt.each_block(|inner| self.block(inner));
                }
                _ => {}
            }
        }
    }

    fn assign(&mut self, Assign { target, op, value }: &Assign) {
        let mut is_update = op.is_some();
        value.each_variable(&mut |name| {
            is_update |= name.symbol == target.name.symbol;
            self.first(name, Use::Read);
        });
        match self.0.get_mut(&target.name.symbol) {
            Some(used @ (Use::Unused | Use::Read)) if is_update && target.indices.is_empty() => {
                *used = Use::Updated(target.name);
            }
            _ => self.set(target),
        }
    }

    fn set(&mut self, place: &Place) {
        place.each_index_variable(&mut |name| self.first(name, Use::Read));
        self.first(place.name, Use::Set);
    }

    fn read(&mut self, expr: &Expr) {
        expr.each_variable(&mut |name| self.first(name, Use::Read));
    }

    /// Records a use, if it is the variable's first.
    fn first(&mut self, name: Name, new: Use) {
        if let Some(used @ Use::Unused) = self.0.get_mut(&name.symbol) {
            *used = new;
        }
    }
}
