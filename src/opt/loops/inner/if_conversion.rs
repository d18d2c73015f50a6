//! If-conversion: turns an `if` that only chooses a value for one variable or cell into an
//! assignment.
//!
//! ```text
//! if x < d[j] then d[j] := x                          d[j] := min(x, d[j])
//! if s[i] == t[j] then b[j] := x else b[j] := y       b[j] := s[i] == t[j] ? x : y
//! ```
//!
//! Each branch makes at most one assignment, so the condition and all the values see the state from
//! before the `if`. Every access in it is covered and nothing else can fail. So it is harmless to
//! evaluate the branch that is not taken, and to store a cell's own value back.

use super::fast_version::FastVersion;
use crate::analysis::dependence;
use crate::ir::BinaryOp::{And, Div, Ge, Gt, Le, Lt, Max, Min, Rem};
use crate::ir::walk::{any_stmt, each_stmt};
use crate::ir::{Expr, Stmt, StmtKind};
use crate::tuning::MAX_SELECT_NODES;

impl FastVersion<'_, '_> {
    /// An `if` that mostly does nothing is well predicted, and saves a store: a knapsack took
    /// nearly twice as long without its branch. So those are converted only if HotSpot can then
    /// vectorise the loop.
    pub fn convert_ifs(&mut self) {
        let original = self.body.clone();
        self.convert(true);
        if !self.is_vectorisable() {
            self.body.clone_from(&original);
            self.convert(false);
        }
        self.gains |= self.body != original;
    }

    fn convert(&mut self, in_vectors: bool) {
        for position in 0..self.body.len() {
            if let Some(assignment) = self.converted(position, in_vectors) {
                self.body[position].kind = assignment;
            }
        }
    }

    fn converted(&self, position: usize, in_vectors: bool) -> Option<StmtKind> {
        let whole = &self.body[position..=position];
        let StmtKind::If { condition, .. } = &whole[0].kind else { return None };
        let mut target = None;
        each_stmt(whole, &mut |stmt| target = target.take().or(target_of(stmt)));
        let target = target.filter(|_| !any_stmt(whole, |stmt| !stmt.is_speculatable()))?;
        let value = value_after(whole, &target)?;

        // A branch on anything but data is well predicted, and so is that of a running maximum.
        let pays = self.is_data(condition, &self.body[..position])
            && !value.any_node(divides)
            && (in_vectors || always_assigns(whole))
            && match &target {
                Expr::Var(var) => dependence::is_private(&self.body, *var),
                _ => target.mentions(self.range.counter),
            };
        match target {
            Expr::Var(var) if pays => Some(var.set(value)),
            Expr::Element(cell) if pays => Some(StmtKind::Store(cell, value)),
            _ => None,
        }
    }
}

/// The expression that reads what the statement assigns.
fn target_of(stmt: &Stmt) -> Option<Expr> {
    match &stmt.kind {
        StmtKind::Assign(var, _) => Some(var.get()),
        StmtKind::Store(cell, _) => Some(Expr::Element(cell.clone())),
        _ => None,
    }
}

/// The value that the block leaves in the target, if it does nothing else.
fn value_after(block: &[Stmt], target: &Expr) -> Option<Expr> {
    let value = match block {
        [] => target.clone(),
        [Stmt { kind: StmtKind::If { condition, then, otherwise }, .. }] => {
            select(condition, value_after(then, target)?, value_after(otherwise, target)?)
        }
        [only @ Stmt { kind: StmtKind::Assign(_, value) | StmtKind::Store(_, value), .. }] => {
            (target_of(only)? == *target).then(|| value.clone())?
        }
        _ => return None,
    };
    (value.node_count() <= MAX_SELECT_NODES).then_some(value)
}

pub fn divides(node: &Expr) -> bool {
    matches!(node, Expr::Binary(Div | Rem, _))
}

fn always_assigns(block: &[Stmt]) -> bool {
    block.iter().any(|stmt| match &stmt.kind {
        StmtKind::If { then, otherwise, .. } => always_assigns(then) && always_assigns(otherwise),
        _ => true,
    })
}

/// `condition ? then : otherwise`, as a minimum or maximum where it is one.
pub fn select(condition: &Expr, then: Expr, otherwise: Expr) -> Expr {
    match condition.as_binary() {
        _ if then == otherwise => then,
        Some((op @ (Lt | Le | Gt | Ge), left, right))
            if [left, right] == [&then, &otherwise] || [right, left] == [&then, &otherwise] =>
        {
            let takes_lower = matches!(op, Lt | Le) == (*left == then);
            Expr::binary(if takes_lower { Min } else { Max }, then, otherwise)
        }
        // The second test may make a minimum. This copies `otherwise`, which must not happen again
        // inside it, or a chain of choices would double with each link.
        Some((And, first, second)) if !otherwise.any_node(|it| matches!(it, Expr::Choice(_))) => {
            Expr::choice(first.clone(), select(second, then, otherwise.clone()), otherwise)
        }
        _ => Expr::choice(condition.clone(), then, otherwise),
    }
}
