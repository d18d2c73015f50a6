//! Checks the invariants of the IR between passes, in debug builds only.

use rustc_hash::FxHashSet;

use super::{Block, Expr, Function, Label, Program, Stmt, StmtKind, Type};

impl Program {
    /// Panics if `pass` has left the program malformed, which is a bug in that pass.
    pub fn debug_verify(&self, pass: &str) {
        if cfg!(debug_assertions) {
            for function in &self.functions {
                let (open, seen) = Default::default();
                Verifier { program: self, function, pass, open, seen }.block(&function.body);
            }
        }
    }
}

struct Verifier<'a> {
    program: &'a Program,
    function: &'a Function,
    pass: &'a str,
    open: FxHashSet<Label>,
    seen: FxHashSet<Label>,
}

impl Verifier<'_> {
    fn require(&self, holds: bool, what: &str) {
        assert!(holds, "after {}, in {}: {what}", self.pass, self.function.name);
    }

    fn require_assignable(&self, target: Type, value: &Expr) {
        let given = self.program.type_of(self.function, value);
        self.require(given == target || !given.is_array() && !target.is_array(), "types differ");
    }

    fn block(&mut self, block: &Block) {
        block.iter().for_each(|stmt| self.statement(stmt));
    }

    fn statement(&mut self, stmt: &Stmt) {
        stmt.each_var(|var| {
            self.require(var.index() < self.function.variables.len(), "no variable")
        });
        stmt.each_expr(|expr| self.expression(expr));
        match &stmt.kind {
            StmtKind::Assign(var, value) => {
                self.require_assignable(self.function.type_of(*var), value);
            }
            StmtKind::Store(element, value) => {
                let array = self.program.type_of(self.function, &element.array);
                self.require_assignable(array.element(), value);
            }
            StmtKind::Exit(label) => self.require(self.open.contains(label), "exit from no block"),
            StmtKind::Labelled(label, _) => {
                let fresh = self.seen.insert(*label) && self.open.insert(*label);
                self.require(fresh, "a label is used twice");
            }
            _ => {}
        }
        stmt.each_block(|inner| self.block(inner));
        if let StmtKind::Labelled(label, _) = &stmt.kind {
            self.open.remove(label);
        }
    }

    fn expression(&self, expr: &Expr) {
        expr.each_node(&mut |node| {
            if let Expr::Call(callee, arguments) = node {
                let params = self.program.function(*callee).params();
                self.require(params.len() == arguments.len(), "wrong number of arguments");
                for (param, argument) in params.iter().zip(arguments) {
                    self.require_assignable(param.ty, argument);
                }
            }
        });
    }
}
