//! Dead-code elimination: removes assignments, stores and tests whose results are never used.
//!
//! ```text
//! x := a * b; a[0] := 1; x := 1 / n; a[0] := 2        eval 1 / n; a[0] := 2
//! ```
//!
//! An assignment is dead if its variable is not live after it. A store is dead if it cannot fail,
//! and the same block stores to its cell again before anything may read that. Whatever may fail or
//! has an effect is still evaluated. A `new` that replaces an array stays even if nothing reads the
//! new one, because `new(a[0])` is how a program lets go of the old one.

use super::identities::negation;
use crate::analysis::{Aliases, Cell};
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked, VarSet};
use crate::ir::walk::each_stmt;
use crate::ir::{BinaryOp, Block, Check, Expr, Stmt, StmtKind};
use crate::opt::Editor;

/// How many overwritten cells are remembered at once.
const MAX_CELLS: usize = 16;

pub fn run(editor: &mut Editor) {
    let Editor { function, aliases, .. } = editor;
    let mut used = vec![false; function.variables.len()];
    each_stmt(&function.body, &mut |stmt| {
        // `n += 1` alone is no use of `n`.
        let feeds = match &stmt.kind {
            StmtKind::Assign(var, value) if value.is_removable() => Some(*var),
            _ => None,
        };
        stmt.each_node(|node| match node {
            Expr::Var(var) if feeds != Some(*var) => used[var.index()] = true,
            _ => {}
        });
    });
    let liveness = Liveness::new(Tracked::busiest(function), &mut function.body);
    Sweeper { liveness, aliases, used }.block(&mut function.body, 0);
}

struct Sweeper<'a> {
    liveness: Liveness,
    aliases: &'a Aliases,
    /// Which variables are read at all. Liveness tracks only the busiest ones.
    used: Vec<bool>,
}

impl BackwardWalk for Sweeper<'_> {
    fn liveness(&mut self) -> &mut Liveness {
        &mut self.liveness
    }

    fn block(&mut self, block: &mut Block, mut live: VarSet) -> VarSet {
        // The cells that are stored to later in the block, before anything may read them.
        let mut overwritten = Vec::new();
        let mut kept = Block::with_capacity(block.len());
        for mut stmt in block.drain(..).rev() {
            self.drop_dead_target(&mut stmt, live, &overwritten);
            if let StmtKind::Eval(expr) = &mut stmt.kind {
                keep_only_effects(expr);
                if expr.is_removable() {
                    continue;
                }
            }
            live = self.statement(&mut stmt, live);
            self.track_cells(&stmt, &mut overwritten);
            kept.extend(without_empty_branches(stmt));
        }
        kept.reverse();
        *block = kept;
        live
    }
}

impl Sweeper<'_> {
    fn drop_dead_target(&self, stmt: &mut Stmt, live: VarSet, overwritten: &[Cell]) {
        let dead_value = match &mut stmt.kind {
            StmtKind::Assign(var, value) => {
                let is_unread = self.liveness.tracked.bit(*var) & !live != 0;
                let is_dead =
                    !self.used[var.index()] || is_unread && !matches!(value, Expr::New(..));
                is_dead.then_some(value)
            }
            StmtKind::Store(element, value) if element.check == Check::Proven => {
                self.aliases.cell(element).filter(|cell| overwritten.contains(cell)).map(|_| value)
            }
            _ => None,
        };
        if let Some(value) = dead_value {
            stmt.kind = StmtKind::Eval(value.take());
        }
    }

    fn track_cells(&self, stmt: &Stmt, overwritten: &mut Vec<Cell>) {
        match &stmt.kind {
            StmtKind::Store(element, _) => {
                overwritten.extend(self.aliases.cell(element));
                overwritten.drain(..overwritten.len().saturating_sub(MAX_CELLS));
            }
            StmtKind::Assign(var, _) => overwritten.retain(|cell| !cell.depends_on(*var)),
            StmtKind::Eval(_)
            | StmtKind::PutChar(_)
            | StmtKind::WriteText(_)
            | StmtKind::WriteNumber { .. } => {}
            _ => overwritten.clear(),
        }
        stmt.each_node(|node| match node {
            Expr::Element(element) => match self.aliases.cell(element) {
                Some(read) => {
                    overwritten.retain(|cell| !self.aliases.may_be_same_cell(*cell, read))
                }
                None => overwritten.clear(),
            },
            Expr::Call(..) => overwritten.clear(),
            _ => {}
        });
    }
}

/// Strips the operators from an unused value, as far as only one operand has effects.
fn keep_only_effects(expr: &mut Expr) {
    while expr.own_failure().is_none() {
        *expr = match expr {
            Expr::Unary(_, operand) => operand.take(),
            Expr::Binary(_, operands) if operands[1].is_removable() => operands[0].take(),
            Expr::Binary(op, operands)
                if !matches!(op, BinaryOp::And | BinaryOp::Or) && operands[0].is_removable() =>
            {
                operands[1].take()
            }
            _ => return,
        };
    }
}

fn without_empty_branches(stmt: Stmt) -> Option<Stmt> {
    let kind = match stmt.kind {
        StmtKind::If { condition, then, otherwise } if then.is_empty() => {
            match otherwise.is_empty() {
                true if condition.is_removable() => return None,
                true => StmtKind::Eval(condition),
                false => StmtKind::when(negation(condition), otherwise),
            }
        }
        kind => kind,
    };
    Some(kind.at(stmt.line))
}
