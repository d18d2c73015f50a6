//! Removes assignments, stores and tests whose results are never used.
//!
//! Whatever may fail or has an effect is still evaluated. A `new` that replaces an array stays even
//! if nothing reads the new one, because `new(a[0])` is how a program lets go of the old one.

use super::identities::negation;
use crate::analysis::{Cell, Context, Places};
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked, VarSet};
use crate::ir::walk::each_stmt;
use crate::ir::{BinaryOp, Block, Check, Expr, Function, Stmt, StmtKind};

/// How many overwritten cells are remembered at once.
const MAX_CELLS: usize = 16;

pub fn remove(function: &mut Function, context: &Context) {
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
    let (places, tracked) = (Places::new(function, context), Tracked::busiest(function));
    let liveness = Liveness::new(tracked, &mut function.body);
    Sweeper { liveness, places, used }.block(&mut function.body, 0);
}

struct Sweeper {
    liveness: Liveness,
    places: Places,
    used: Vec<bool>,
}

impl BackwardWalk for Sweeper {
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

impl Sweeper {
    fn drop_dead_target(&self, stmt: &mut Stmt, live: VarSet, overwritten: &[Cell]) {
        let dead_value = match &mut stmt.kind {
            StmtKind::Assign(var, value) => {
                let is_unread = self.liveness.tracked.bit(*var) & !live != 0;
                let is_dead =
                    !self.used[var.index()] || is_unread && !matches!(value, Expr::New(..));
                is_dead.then_some(value)
            }
            StmtKind::Store(element, value) if element.check == Check::Proven => {
                self.places.cell(element).filter(|cell| overwritten.contains(cell)).map(|_| value)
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
                overwritten.extend(self.places.cell(element));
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
            Expr::Element(element) => match self.places.cell(element) {
                Some(read) => overwritten.retain(|cell| !self.places.may_be_same_cell(*cell, read)),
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
