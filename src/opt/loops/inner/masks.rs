//! Takes the branches out of a choice on data, or leaves HotSpot free to.
//!
//! ```text
//! b[j] := x < y ? u : v        $m := (all ones if x < y, else 0); b[j] := v ^ ((u ^ v) & $m)
//! ```
//!
//! With both values in variables HotSpot picks a conditional move, unless its profile shows the
//! branch to be well predicted; a mask in its place took 1.3 to 1.7 times as long for a longest
//! common subsequence. So a choice becomes a mask only in three cases:
//! - The loop could be vectorised. HotSpot vectorises no choice, and before Java 21 no `Math.min`.
//! - The condition has `&&` or `||`, whose branches HotSpot always keeps.
//! - A minimum or maximum follows. Java 17 then keeps the branch, and an edit distance took twice
//!   as long.
//!
//! Only values that cannot fail and have no effect are taken apart, so all their parts may be
//! evaluated, in any order.

use super::fast_version::FastVersion;
use super::if_conversion::{divides, select};
use crate::analysis::dependence;
use crate::ir::BinaryOp::{And, Eq, Ge, Gt, Le, Lt, Max, Min, Ne, Or};
use crate::ir::{Element, Expr, Stmt, StmtKind, Type};
use crate::tuning::MAX_SELECT_NODES;

impl FastVersion<'_, '_> {
    pub fn mask_choices(&mut self) {
        let in_vectors = self.is_vectorisable();
        let last_extreme = self.body.iter().rposition(|stmt| {
            let mut found = false;
            stmt.each_node(|node| found |= matches!(node, Expr::Binary(Min | Max, _)));
            found
        });
        for (position, mut stmt) in std::mem::take(&mut self.body).into_iter().enumerate() {
            if let StmtKind::Assign(_, value) | StmtKind::Store(_, value) = &mut stmt.kind
                && value.is_speculatable()
                && value.node_count() <= MAX_SELECT_NODES
            {
                self.flatten(value, in_vectors, Some(position) < last_extreme);
            }
            self.body.push(stmt);
        }
    }

    fn flatten(&mut self, expr: &mut Expr, in_vectors: bool, before_extreme: bool) {
        if let Expr::Choice(operands) = expr {
            let [condition, then, otherwise] = &mut **operands;
            *expr = select(condition, then.take(), otherwise.take());
            self.gains |= !matches!(expr, Expr::Choice(_));
        }
        match &*expr {
            Expr::Choice(it) if !self.is_data(&it[0], &self.body) || expr.any_node(divides) => {
                return;
            }
            Expr::Element(_) => return,
            _ => expr.each_operand_mut(|operand| self.flatten(operand, in_vectors, before_extreme)),
        }
        let (condition, then, otherwise) = match expr {
            Expr::Choice(operands) => operands.each_mut().map(Expr::take).into(),
            Expr::Binary(op @ (Min | Max), operands) if in_vectors => {
                let [a, b] = operands.each_mut().map(|operand| self.atom(operand.take()));
                (a.clone().with(if *op == Min { Lt } else { Gt }, b.clone()), a, b)
            }
            _ => return,
        };
        let [then, otherwise] = [then, otherwise].map(|value| self.atom(value));
        let chosen =
            if in_vectors || before_extreme || matches!(condition, Expr::Binary(And | Or, _)) {
                otherwise.clone() ^ ((then ^ otherwise) & self.mask(&condition))
            } else {
                Expr::choice(condition, then, otherwise)
            };
        (*expr, self.gains) = (self.atom(chosen), true);
    }

    /// An atom that is all ones where the condition holds, and zero elsewhere.
    fn mask(&mut self, condition: &Expr) -> Expr {
        let mask = match condition.as_binary() {
            Some((And, left, right)) => self.mask(left) & self.mask(right),
            Some((Or, left, right)) => self.mask(left) | self.mask(right),
            _ => {
                let (op, left, right) = condition.as_comparison();
                let operands = if matches!(op, Gt | Le) { [right, left] } else { [left, right] };
                let [a, b] = operands.map(|operand| self.atom(operand.clone()));
                let difference = self.atom(a.clone() - b.clone());
                let sign = match op {
                    Eq | Ne => difference.clone() | (Expr::from(0) - difference),
                    // The difference's sign, corrected where the subtraction has overflowed.
                    _ => difference.clone() ^ ((a.clone() ^ b) & (difference ^ a)),
                };
                if matches!(op, Eq | Le | Ge) { (sign >> 31) ^ -1 } else { sign >> 31 }
            }
        };
        self.atom(mask)
    }

    /// Evaluates the value at the end of the body so far.
    fn atom(&mut self, value: Expr) -> Expr {
        self.editor.atom(value, Type::INT, self.line, &mut self.body)
    }

    /// Whether HotSpot will do several iterations at once if there is only arithmetic in them.
    /// Before Java 21 or so, that takes one subscript for all the cells that move.
    pub fn is_vectorisable(&self) -> bool {
        let whole = self.mod_ref(&self.body);
        let is_plain = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Assign(var, _) => dependence::is_private(&self.body, *var),
            kind => kind.is_simple(),
        };
        let moves = |cell: &&Element| {
            cell.index.mentions(self.range.counter) || cell.array.mentions(self.range.counter)
        };
        let Some(store) = whole.stores.first() else { return false };
        self.range.step == 1
            && self.body.iter().all(|stmt| is_plain(stmt) && stmt.is_speculatable())
            && whole.stores.iter().all(moves)
            && whole.accesses().filter(moves).all(|cell| {
                cell.index == store.index
                    && !cell.array.mentions(self.range.counter)
                    && self.editor.function.type_of_element(cell) == Type::INT
            })
    }
}
