//! Predication of the swap in a partitioning loop, whose branch is as good as random.
//!
//! ```text
//! if a[j] < pivot then {                 $m := (all ones if a[j] < pivot, else 0);
//!   t := a[i];                           $x := a[i]; $y := a[j]; $d := ($x ^ $y) & $m;
//!   a[i] := a[j]; a[j] := t;             a[i] := $x ^ $d; a[j] := $y ^ $d;
//!   i += 1                               t := $m ? $x : t; i -= $m
//! }
//! ```
//!
//! `i` is a second induction variable, which grows by at most 1 in each iteration. So it has a
//! range too, as long as the counter's, and the test before the loop covers both cells for all of
//! it. Where the condition is false, each cell then gets its own value back. Where the two cells
//! are one, `$d` is 0, and a swap would have changed nothing either.
//!
//! A well-predicted branch is faster than all this. So the condition is first sampled at a few
//! points of the range, and the original loop runs if it is the same at all of them, as it is for
//! sorted data.

use super::fast_version::FastVersion;
use super::masks::blend;
use crate::analysis::{IterationRange, ModRef, RangeTest};
use crate::ir::BinaryOp::{Ge, Or};
use crate::ir::walk::any_stmt;
use crate::ir::{Block, Element, Expr, MAX_EXPR_NODES, Stmt, StmtKind, Type, Var};
use crate::opt::Part;
use crate::opt::loops::versioning::counted_loop;
use crate::opt::values::negation;
use crate::tuning::{MIN_PARTITIONED_CELLS, PARTITION_SAMPLES};

impl FastVersion<'_, '_> {
    /// The loop without its branch, if it is one that partitions. `whole` is what it touches.
    pub fn as_partition(&mut self, whole: &ModRef<'_>) -> Option<Block> {
        let (range, line) = (self.range, self.line);
        let [Stmt { kind: StmtKind::If { condition, then, otherwise }, .. }] = &self.body[..]
        else {
            return None;
        };
        let (condition, mut then) = (condition.clone(), then.clone());
        let position = then.iter().position(|stmt| stmt.kind.as_advance().is_some())?;
        let (boundary, step) = then.remove(position).kind.as_advance()?;
        let varies = |node: &Expr| matches!(node, Expr::Var(it) if *it != range.counter && whole.assigns(*it));
        let fits = otherwise.is_empty()
            && (step, range.step) == (1, 1)
            && (position == 0 || position == then.len())
            && self.editor.aliases.type_of(boundary) == Type::INT
            && condition.is_speculatable()
            && condition.node_count() * PARTITION_SAMPLES as usize <= MAX_EXPR_NODES / 4
            && !condition.any_node(varies)
            && self.is_data(&condition, &[]);
        if !fits || !self.runs(Part::Partitioning) || as_swap(&then).is_none() {
            return None;
        }
        // If it grows before the swap, the swap's subscripts are one further than it is at the
        // start.
        if position == 0 {
            let next = boundary.get().plus(1);
            then.iter_mut()
                .for_each(|it| it.each_expr_mut(|expr| *expr = expr.replacing(boundary, &next)));
        }
        let [first, last] = ["$first", "$last"].map(|it| self.editor.temporary(it, Type::INT));
        let boundaries = IterationRange { counter: boundary, step, first, last };
        let mut test = RangeTest::new(vec![range, boundaries]);
        for stmt in &mut then {
            stmt.each_element_mut(|element| test.cover(&self.editor.aliases, whole, element));
        }
        let (spare, [one, other]) = as_swap(&then)?;
        let function = &self.editor.function;
        if any_stmt(&then, |stmt| !stmt.is_speculatable())
            || spare == boundary
            || function.type_of(spare) != Type::INT
            || function.type_of_element(one) != function.type_of_element(other)
        {
            return None;
        }

        self.versioning.require(range.extent().with(Ge, MIN_PARTITIONED_CELLS));
        self.versioning.set(first, boundary.get());
        self.versioning.set(last, boundary.get() + range.extent());
        self.versioning.require(last.get().with(Ge, first));
        self.versioning.require_in_range(&test);
        self.require_mixed_samples(&condition);

        self.body.clear();
        let mask = self.mask(&condition);
        let [x, y] = [one, other].map(|cell| self.atom(Expr::Element(cell.clone().into())));
        let change = self.atom((x.clone() ^ y.clone()) & mask.clone());
        let kinds = [
            StmtKind::Store(one.clone().into(), x.clone() ^ change.clone()),
            StmtKind::Store(other.clone().into(), y ^ change),
            spare.set(blend(mask.clone(), x, spare.get())),
            boundary.set(boundary.get() - mask),
        ];
        self.body.extend(kinds.map(|kind| kind.at(line)));
        self.gains = true;
        Some(vec![counted_loop(range, range.end(), std::mem::take(&mut self.body), line)])
    }

    /// Requires that the condition is true at one of a few evenly spaced iterations, and false at
    /// another.
    fn require_mixed_samples(&mut self, condition: &Expr) {
        let (range, gap) = (self.range, self.editor.temporary("$gap", Type::INT));
        self.versioning.set(gap, range.extent() / PARTITION_SAMPLES);
        for wanted in [condition.clone(), negation(condition.clone())] {
            let sample = |n| wanted.replacing(range.counter, &(range.low() + gap.get() * n));
            self.versioning.require(
                (1..PARTITION_SAMPLES)
                    .fold(wanted.replacing(range.counter, &range.low()), |any, n| {
                        any.with(Or, sample(n))
                    }),
            );
        }
    }
}

/// Reads the statements as `spare := one; one := other; other := spare`.
fn as_swap(stmts: &[Stmt]) -> Option<(Var, [&Element; 2])> {
    let [save, first, second] = stmts else { return None };
    let (
        StmtKind::Assign(spare, Expr::Element(saved)),
        StmtKind::Store(one, Expr::Element(moved)),
        StmtKind::Store(other, restored),
    ) = (&save.kind, &first.kind, &second.kind)
    else {
        return None;
    };
    (saved.is_same_as(one) && moved.is_same_as(other) && *restored == spare.get())
        .then_some((*spare, [one, other]))
}
