//! Chooses the covered cells that `scalar_replacement` keeps in variables. HotSpot reloads an
//! invariant cell after every store to any array of its type, and then cannot vectorise the loop.
//!
//! An access that may conflict with the cell is ruled out by one more test before the loop, which
//! compares their subscripts. That fails if a store passes over the cell, as `d[i][j]` passes
//! `d[i][k]`. If that store is the last thing an iteration does, the loop is cut in two there,
//! which is index-set splitting. The cell cannot change before the end of that iteration, and is
//! loaded again after it.
//!
//! ```text
//! for j := 0 upto n do          $t := d[i][k]; for j := 0 upto k do d[i][j] += $t;
//!   d[i][j] += d[i][k]          $t := d[i][k]; for j := k + 1 upto n do d[i][j] += $t
//! ```

use super::fast_version::FastVersion;
use crate::analysis::{InvariantCell, IterationRange, ModRef, Overlap, affine};
use crate::ir::BinaryOp::{And, Ge, Gt, Le, Lt, Or};
use crate::ir::{Block, Check, Element, Expr, Stmt, StmtKind, Type, Var};
use crate::opt::Part;
use crate::opt::loops::scalar_replacement::replace;
use crate::opt::loops::versioning::counted_loop;
use crate::tuning::MAX_REPLACED_CELLS;

/// What goes before the loop, after it, and around it.
pub struct Replaced {
    pub loads: Block,
    pub stores: Block,
    pub split: Option<Split>,
}

pub struct Split {
    load: Block,
    /// The counter's value in the iteration that may store to the cell.
    meeting: Expr,
    stop: Var,
}

impl Split {
    /// One copy of the body serves both halves: it runs up to the meeting if that lies ahead, and
    /// otherwise up to `end`.
    pub fn around(self, range: IterationRange, end: Var, body: Block) -> Stmt {
        let Self { load: mut half, meeting, stop } = self;
        let (line, (ahead, before)) =
            (half[0].line, if range.step > 0 { (Ge, Lt) } else { (Le, Gt) });
        let meets = stop.get().with(ahead, range.counter).with(And, stop.get().with(before, end));
        half.extend([
            stop.set(meeting).at(line),
            stop.set(Expr::choice(meets, stop.get().plus(range.step), end.get())).at(line),
            counted_loop(range, stop.get(), body, line),
        ]);
        StmtKind::While { condition: range.counter.get().with(before, end), body: half }.at(line)
    }
}

impl FastVersion<'_, '_> {
    pub fn replace_invariant_cells(&mut self) -> Replaced {
        let snapshot = self.snapshot();
        let whole = self.mod_ref(&snapshot);
        let mut cells = whole.invariant_cells(&self.editor.aliases);
        cells
            .retain(|cell| cell.element.check == Check::Covered && self.runs(Part::InvariantCells));
        cells.truncate(MAX_REPLACED_CELLS);

        let passed = (0..cells.len()).find_map(|at| Some((at, self.meeting(&whole, &cells[at])?)));
        let split = passed.map(|(position, meeting)| {
            let [load, _] = self.replace(&whole, &[cells.remove(position)]);
            Split { load, meeting, stop: self.editor.temporary("$stop", Type::INT) }
        });
        cells.retain(|cell| self.require_no_conflict(&whole, cell).is_some());
        let [loads, stores] = self.replace(&whole, &cells);
        Replaced { loads, stores, split }
    }

    fn replace(&mut self, whole: &ModRef<'_>, cells: &[InvariantCell<'_>]) -> [Block; 2] {
        self.gains |= !cells.is_empty() && !whole.stores.is_empty();
        replace(self.editor, whole, cells, Check::Covered, &mut self.body, self.line)
    }

    /// `None` if there is a conflict that no test can rule out.
    fn require_no_conflict(&mut self, whole: &ModRef<'_>, cell: &InvariantCell<'_>) -> Option<()> {
        let is_apart = |other: &Element| {
            let pairs = affine::subscripts(cell.element).zip(affine::subscripts(other));
            let tests = pairs.filter(|(a, b)| a != b).map(|(a, b)| self.test.never_meet(a, b));
            tests.reduce(|a, b| a.with(Or, b)).filter(|_| other.check == Check::Covered)
        };
        let tests: Option<Vec<_>> =
            whole.conflicts(&self.editor.aliases, cell).map(is_apart).collect();
        tests?.into_iter().for_each(|test| self.versioning.require(test));
        Some(())
    }

    /// The counter's value in the only iteration that may change the cell, if it does so at its
    /// end.
    fn meeting(&self, whole: &ModRef<'_>, cell: &InvariantCell<'_>) -> Option<Expr> {
        let (aliases, counter) = (&self.editor.aliases, self.range.counter);
        let store = last_store(&self.body).filter(|_| self.runs(Part::IndexSetSplitting))?;
        let passes = !cell.is_stored
            && whole.conflicts(aliases, cell).count() == 1
            && whole.overlap(aliases, store, cell.element) == Overlap::Unknown
            && store.check == Check::Covered
            && self.range.step.abs() == 1
            && affine::constant_slope(&store.index, counter) == Some(1);
        passes.then(|| cell.element.index.clone() - store.index.replacing(counter, &0.into()))
    }
}

/// The store that is the last thing an iteration does, if the `if`s around it let it be made.
fn last_store(block: &[Stmt]) -> Option<&Element> {
    match &block.last()?.kind {
        StmtKind::Store(store, _) => Some(store),
        StmtKind::If { then, otherwise, .. } => last_store(then).or(last_store(otherwise)),
        _ => None,
    }
}
