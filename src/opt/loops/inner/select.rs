//! Turns an `if` that only chooses between values into assignments of minima, maxima and choices.
//!
//! Both branches are read as values for each variable and cell, in terms of the values before the `if`.
//! That needs every two cells to be known the same or apart. All the accesses are covered and nothing
//! else can fail, so it is harmless to evaluate the branch that is not taken, and to store a cell's own
//! value back.

use super::round::FastLoop;
use crate::analysis::{Footprint, Overlap, dependence};
use crate::ir::BinaryOp::{self, And, Ge, Gt, Le, Lt, Max, Min, Or};
use crate::ir::{Block, Check, Expr, MAX_EXPR_NODES, Stmt, StmtKind, Var, Width};
use crate::tuning::{MAX_SELECT_NODES, SWAP_SAMPLES};

/// For each variable or cell that has been assigned, the expression that reads it, and its value.
type Values = Vec<(Expr, Expr)>;

impl FastLoop<'_> {
    /// `is_scratch` accepts variables whose values at the end of a round are never used.
    pub fn select_without_branches(&mut self, is_scratch: impl Fn(Var) -> bool) {
        let snapshot = self.snapshot();
        let whole = self.footprint(&snapshot);
        for (position, stmt) in std::mem::take(&mut self.round).into_iter().enumerate() {
            let mut values = Values::new();
            let is_select = matches!(stmt.kind, StmtKind::If { .. })
                && self.run(&whole, &stmt, &mut values).is_some();
            let is_used =
                |var| !is_scratch(var) || dependence::mentions(&snapshot[position + 1..], var);
            values.retain(|(target, _)| !matches!(target, Expr::Var(var) if !is_used(*var)));
            if is_select && self.is_worthwhile(&snapshot, &stmt, &values) {
                self.require_some_swaps(&whole, &stmt, &values);
                self.assign_all(values, stmt.line);
                self.gains = true;
            } else {
                self.round.push(stmt);
            }
        }
    }

    fn run(&self, whole: &Footprint<'_>, stmt: &Stmt, values: &mut Values) -> Option<()> {
        match &stmt.kind {
            StmtKind::Assign(var, value) if !self.places.type_of(*var).is_array() => {
                let value = self.evaluate(whole, value, values)?;
                self.set(whole, var.get(), value, values)
            }
            StmtKind::Store(cell, value) if cell.check == Check::Proven => {
                let value = self.evaluate(whole, value, values)?;
                self.set(whole, Expr::Element(cell.clone()), value, values)
            }
            StmtKind::Eval(value) => value.is_removable().then_some(()),
            StmtKind::If { condition, then, otherwise } => {
                let condition = self.evaluate(whole, condition, values)?;
                let branch = |block: &Block| {
                    let mut values = values.clone();
                    block.iter().try_for_each(|stmt| self.run(whole, stmt, &mut values))?;
                    Some(values)
                };
                let (then, otherwise) = (branch(then)?, branch(otherwise)?);
                for (target, _) in then.iter().chain(&otherwise) {
                    let value = |values: &Values| {
                        Some(
                            self.find(whole, target, values)?
                                .map_or(target, |it| &values[it].1)
                                .clone(),
                        )
                    };
                    let chosen = select(&condition, value(&then)?, value(&otherwise)?);
                    self.set(whole, target.clone(), chosen, values)?;
                }
                Some(())
            }
            _ => None,
        }
    }

    /// Where the target stands among the values, if it does; `None` if that cannot be told.
    fn find(&self, whole: &Footprint<'_>, target: &Expr, values: &Values) -> Option<Option<usize>> {
        for (position, (other, _)) in values.iter().enumerate() {
            let overlap = match (target, other) {
                (Expr::Element(a), Expr::Element(b)) => self.overlap_in_round(whole, a, b),
                _ if target == other => Overlap::Same,
                _ => Overlap::Apart,
            };
            match overlap {
                Overlap::Same => return Some(Some(position)),
                Overlap::Apart => {}
                Overlap::Unknown => return None,
            }
        }
        Some(None)
    }

    fn set(
        &self,
        whole: &Footprint<'_>,
        target: Expr,
        value: Expr,
        values: &mut Values,
    ) -> Option<()> {
        (value.node_count() <= MAX_SELECT_NODES).then_some(())?;
        match self.find(whole, &target, values)? {
            Some(position) => values[position].1 = value,
            None => values.push((target, value)),
        }
        Some(())
    }

    fn evaluate(&self, whole: &Footprint<'_>, expr: &Expr, values: &Values) -> Option<Expr> {
        if !expr.is_removable() || expr.node_count() > MAX_SELECT_NODES {
            return None;
        }
        let mut result = expr.clone();
        match expr {
            // A covered subscript reads nothing that the round assigns, but a lenient one may.
            Expr::Element(element) if element.check != Check::Proven => return None,
            Expr::Var(_) | Expr::Element(_) => {
                if let Some(position) = self.find(whole, expr, values)? {
                    result = self.wrapped(values[position].1.clone(), expr);
                }
            }
            _ => {
                let mut known = true;
                result.each_operand_mut(|operand| match self.evaluate(whole, operand, values) {
                    Some(value) => *operand = value,
                    None => known = false,
                });
                known.then_some(())?;
            }
        }
        Some(result)
    }

    /// What reads back from the target once it has been given the value.
    fn wrapped(&self, value: Expr, target: &Expr) -> Expr {
        let width = |expr| self.function.type_of_expr(expr).width;
        let kept: Width = width(target);
        if width(&value) <= kept { value } else { value & kept.mask() }
    }

    /// A branch on data is often mispredicted, but HotSpot already removes one that only chooses between
    /// numbers in locals, if its profile says so. So this is for choices that end in a cell or in a minimum
    /// or maximum. None may add a store or a division that the source would have skipped, or leave the
    /// branch behind for a flag or a count: bubble sort with a flag took 1.4 times as long.
    fn is_worthwhile(&self, round: &[Stmt], stmt: &Stmt, values: &Values) -> bool {
        let is_extreme = |node: &Expr| matches!(node, Expr::Binary(Min | Max, _));
        let is_on_data =
            matches!(&stmt.kind, StmtKind::If { condition, .. } if self.is_data(condition));
        let mut gains = false;
        for (target, value) in values {
            gains |= match target {
                _ if value.any_node(divides) => return false,
                // A running maximum seldom changes, so its branch is well predicted.
                Expr::Var(var) if is_extreme(value) => dependence::is_private(round, *var),
                Expr::Var(_) if value.any_node(is_extreme) => is_on_data,
                _ if may_keep(value, target) => return false,
                Expr::Var(_) => false,
                _ => is_on_data,
            };
        }
        gains
    }

    /// A swap that is never made costs next to nothing as a branch, so where a few samples of its
    /// condition are all false, the original loop runs.
    fn require_some_swaps(&mut self, whole: &Footprint<'_>, stmt: &Stmt, values: &Values) {
        let (StmtKind::If { condition, otherwise, .. }, sweep) = (&stmt.kind, self.sweep) else {
            return;
        };
        let cells = values.iter().filter(|(target, _)| matches!(target, Expr::Element(_)));
        let varies = |node: &Expr| matches!(node, Expr::Var(var) if *var != sweep.counter && whole.assigns(*var));
        let is_short = condition.node_count() * SWAP_SAMPLES as usize <= MAX_EXPR_NODES / 2;
        if cells.count() > 1 && otherwise.is_empty() && is_short && !condition.any_node(varies) {
            // If the condition reads a cell that moves, that is covered, so the extent has not overflowed.
            let gap = self.number("gap");
            self.preamble.set(gap, sweep.extent() / SWAP_SAMPLES);
            let sample = |n| condition.replacing(sweep.counter, &(sweep.low() + gap.get() * n));
            self.preamble
                .require((1..SWAP_SAMPLES).fold(sample(0), |any, n| any.with(Or, sample(n))));
        }
    }

    /// Gives each target its value, all at once.
    fn assign_all(&mut self, mut values: Values, line: u32) {
        for (_, value) in values.iter_mut().skip(1) {
            let chosen = self.number("chosen");
            self.round.push(chosen.set(std::mem::replace(value, chosen.get())).at(line));
        }
        self.round.extend(values.into_iter().filter_map(|(target, value)| match target {
            Expr::Var(var) => Some(var.set(value).at(line)),
            Expr::Element(cell) => Some(StmtKind::Store(cell, value).at(line)),
            _ => None,
        }));
    }
}

pub fn divides(node: &Expr) -> bool {
    matches!(node, Expr::Binary(BinaryOp::Div | BinaryOp::Rem, _))
}

/// Whether some branch leaves the target as it is.
fn may_keep(value: &Expr, target: &Expr) -> bool {
    match value {
        Expr::Choice(operands) => operands[1..].iter().any(|value| may_keep(value, target)),
        _ => value == target,
    }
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
