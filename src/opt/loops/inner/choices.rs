//! Leaves HotSpot no work inside the branches of a choice on data, so that it can do without them.
//!
//! With both values in locals it picks a conditional move, unless its profile shows the branch to be
//! well predicted. But it vectorises no choice at all, and before Java 21 no `Math.min`. So in a loop
//! that it could vectorise, `c ? x : y` becomes `y ^ ((x ^ y) & m)`, where `m` is all ones if `c` holds
//! and zero if not.
//!
//! Only values that cannot fail and have no effect are taken apart, so all their parts may be evaluated,
//! in any order.

use super::round::FastLoop;
use super::select::{divides, select};
use crate::analysis::dependence;
use crate::ir::BinaryOp::{And, Eq, Ge, Gt, Le, Lt, Max, Min, Ne, Or};
use crate::ir::{Check, Expr, Stmt, StmtKind, Width};
use crate::tuning::MAX_SELECT_NODES;

impl FastLoop<'_> {
    pub fn prepare_choices(&mut self) {
        let in_vectors = self.is_vectorisable();
        for mut stmt in std::mem::take(&mut self.round) {
            let line = stmt.line;
            if let StmtKind::Assign(_, value) | StmtKind::Store(_, value) = &mut stmt.kind
                && value.is_removable()
                && value.node_count() <= MAX_SELECT_NODES
            {
                self.prepare(value, in_vectors, line);
            }
            self.round.push(stmt);
        }
    }

    fn prepare(&mut self, expr: &mut Expr, in_vectors: bool, line: u32) {
        if let Expr::Choice(operands) = expr {
            let [condition, then, otherwise] = &mut **operands;
            *expr = select(condition, then.take(), otherwise.take());
            self.gains |= !matches!(expr, Expr::Choice(_));
        }
        match &*expr {
            Expr::Choice(operands) if !self.is_data(&operands[0]) || expr.any_node(divides) => {
                return;
            }
            Expr::Element(_) => return,
            _ => expr.each_operand_mut(|operand| self.prepare(operand, in_vectors, line)),
        }
        let (condition, then, otherwise) = match expr {
            Expr::Choice(operands) => operands.each_mut().map(Expr::take).into(),
            Expr::Binary(op @ (Min | Max), operands) if in_vectors => {
                let [a, b] = operands.each_mut().map(|it| self.name(it.take(), line));
                (a.clone().with(if *op == Min { Lt } else { Gt }, b.clone()), a, b)
            }
            _ => return,
        };
        let [then, otherwise] = [then, otherwise].map(|value| self.name(value, line));
        // HotSpot keeps the branches of `&&` and `||` whatever its profile says.
        let chosen = if in_vectors || matches!(condition, Expr::Binary(And | Or, _)) {
            otherwise.clone() ^ ((then ^ otherwise) & self.mask(condition, line))
        } else {
            Expr::choice(condition, then, otherwise)
        };
        *expr = self.name(chosen, line);
        self.gains = true;
    }

    /// All ones where the condition holds, and zero elsewhere.
    fn mask(&mut self, condition: Expr, line: u32) -> Expr {
        let (op, left, right) = match condition.as_binary() {
            Some((op, left, right)) if op.is_boolean() => (op, left.clone(), right.clone()),
            _ => (Ne, condition, 0.into()),
        };
        let mask = if let And | Or = op {
            let [left, right] = [left, right].map(|operand| self.mask(operand, line));
            if op == And { left & right } else { left | right }
        } else {
            let (a, b) = if matches!(op, Gt | Le) { (right, left) } else { (left, right) };
            let [a, b] = [a, b].map(|it| self.name(it, line));
            let difference = self.name(a.clone() - b.clone(), line);
            let sign = match op {
                Eq | Ne => difference.clone() | (Expr::from(0) - difference),
                // The difference's sign, corrected where the subtraction has overflowed.
                _ => difference.clone() ^ ((a.clone() ^ b) & (difference ^ a)),
            };
            if matches!(op, Eq | Le | Ge) { (sign >> 31) ^ -1 } else { sign >> 31 }
        };
        self.name(mask, line)
    }

    /// An expression for the value that is cheap to repeat.
    fn name(&mut self, value: Expr, line: u32) -> Expr {
        if matches!(value, Expr::Const(_) | Expr::Var(_)) {
            return value;
        }
        let name = self.number("t");
        self.round.push(name.set(value).at(line));
        name.get()
    }

    /// Whether HotSpot will do several rounds at once if there is only arithmetic in them. Before
    /// Java 21 or so that takes one index for all the arrays, and `Math.min` is in the way.
    fn is_vectorisable(&self) -> bool {
        let whole = self.footprint(&self.round);
        let is_plain = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Assign(var, _) => dependence::is_private(&self.round, *var),
            _ => matches!(stmt.kind, StmtKind::Store(..) | StmtKind::Eval(_)) && !stmt.may_fail(),
        };
        let Some(store) = whole.stores.first() else { return false };
        self.sweep.step == 1
            && self.round.iter().all(is_plain)
            && whole.accesses().filter(|cell| self.places.rank(cell) == 0).all(|cell| {
                cell.check == Check::Proven
                    && cell.index == store.index
                    && !cell.array.mentions(self.sweep.counter)
                    && self.function.type_of_expr(&cell.array).width == Width::I32
            })
    }
}
