//! Checks the invariants of the IR, and so all that the code generator assumes of it.

mod shaped;
#[cfg(test)]
mod tests;
mod types;

use rustc_hash::FxHashSet;

use super::{Check, Expr, Function, Label, MAX_EXPR_NODES, Program, Stmt, StmtKind, falls_through};
use types::{Flaw, Types, require};

/// A pass may turn each variable into `a[p + c]`, which has this many nodes.
const GROWTH: usize = 5;

/// How far a program has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// Anywhere from lowering on.
    Optimising,
    /// Each function is ready to become one method.
    Shaped,
}

impl Program {
    /// Says where the program is malformed, which is a bug in the pass that ran last. A call with
    /// `wide` arguments or more is a wide one.
    pub fn verify(&self, stage: Stage, wide: usize) -> Result<(), String> {
        for function in &self.functions {
            let (types, (open, seen)) = (Types { program: self, function }, Default::default());
            let mut verifier = Verifier { types, wide, open, seen };
            variables(function)
                .and_then(|()| verifier.block(&function.body))
                .and_then(
                    |()| if stage == Stage::Shaped { shaped::method(function) } else { Ok(()) },
                )
                .map_err(|flaw| format!("in {}: {flaw}", function.name))?;
        }
        if stage == Stage::Shaped { Ok(shaped::tail_calls(self)?) } else { Ok(()) }
    }
}

fn variables(function: &Function) -> Result<(), Flaw> {
    require(function.param_count <= function.variables.len(), "a parameter is no variable")?;
    require(function.params().iter().all(|it| it.field.is_none()), "a parameter is a field")?;
    let returns_array = function.result.is_some_and(|ty| ty.is_array());
    require(!returns_array || !falls_through(&function.body), "no array is returned at the end")
}

struct Verifier<'a> {
    types: Types<'a>,
    wide: usize,
    open: FxHashSet<Label>,
    seen: FxHashSet<Label>,
}

impl Verifier<'_> {
    fn block(&mut self, block: &[Stmt]) -> Result<(), Flaw> {
        block.iter().try_for_each(|stmt| self.statement(stmt))
    }

    fn statement(&mut self, stmt: &Stmt) -> Result<(), Flaw> {
        self.types.statement(stmt)?;
        self.sizes(stmt)?;
        let mut is_covered = false;
        stmt.each_element(|element| is_covered |= element.check == Check::Covered);
        require(!is_covered, "an element is still marked as covered")?;
        match &stmt.kind {
            StmtKind::Exit(label) => require(self.open.contains(label), "exit from no block")?,
            StmtKind::Labelled(label, _) => {
                let is_fresh = self.seen.insert(*label) && self.open.insert(*label);
                require(is_fresh, "a label is used twice")?;
                require(label.0 < self.types.function.label_count, "a label was never made")?;
            }
            StmtKind::Switch { arms, .. } => {
                let mut seen = FxHashSet::default();
                let mut keys = arms.iter().flat_map(|arm| &arm.keys);
                require(keys.all(|key| seen.insert(key)), "a key stands twice")?;
            }
            _ => {}
        }
        let mut verdict = Ok(());
        stmt.each_block(|inner| verdict = verdict.and_then(|()| self.block(inner)));
        if let StmtKind::Labelled(label, _) = &stmt.kind {
            self.open.remove(label);
        }
        verdict
    }

    fn sizes(&self, stmt: &Stmt) -> Result<(), Flaw> {
        if let StmtKind::Assign(_, value) | StmtKind::Eval(value) | StmtKind::Return(value) =
            &stmt.kind
            && let Expr::Call(_, arguments) = value
            && arguments.len() >= self.wide
        {
            return arguments.iter().try_for_each(|argument| {
                let calls = argument.any_node(|node| matches!(node, Expr::Call(..)));
                require(!calls, "an argument of a wide call makes a call")?;
                self.size(argument)
            });
        }
        let mut verdict = Ok(());
        stmt.each_expr(|expr| verdict = verdict.and_then(|()| self.size(expr)));
        verdict
    }

    fn size(&self, expr: &Expr) -> Result<(), Flaw> {
        let (mut nodes, mut has_wide_call) = (0, false);
        expr.each_node(&mut |node| {
            nodes += 1;
            // The helpers that the compiler makes are no concern of a limit that tests have
            // lowered.
            has_wide_call |= matches!(node, Expr::Call(callee, arguments)
                if arguments.len() >= MAX_EXPR_NODES
                    || arguments.len() >= self.wide && !self.types.program.function(*callee).synthetic);
        });
        require(!has_wide_call, "a wide call is part of something larger")?;
        require(nodes <= GROWTH * MAX_EXPR_NODES, "an expression is too large")
    }
}
