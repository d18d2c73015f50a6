//! Holds in a local each covered cell that does not move. HotSpot reloads such a cell after every
//! store to any array of its type, and then cannot vectorise the loop.
//!
//! No other access may reach the cell while either of the two stores. That is known, or is tested
//! before the loop. A stored cell is written back after the loop, which is not left
//! early; after a failure nobody sees it.
//!
//! Where the round's last store passes over the cell, as `d[i][j]` passes `d[i][k]`, the loop runs in
//! two segments: up to that round, and, with the cell loaded again, from there on.

use super::round::{FastLoop, replace_loads};
use crate::analysis::{Footprint, Overlap, Sweep, affine};
use crate::ir::BinaryOp::{And, Ge, Gt, Le, Lt, Or};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{Block, Check, Element, Expr, Stmt, StmtKind, Var};
use crate::opt::loops::versions::{is_before, rounds};
use crate::tuning::MAX_HELD_CELLS;

/// A cell that is loaded at the start of each segment.
pub struct Segment {
    load: StmtKind,
    /// The counter's value in the round that may store to the cell.
    meeting: Expr,
    stop: Var,
}

impl Segment {
    pub fn around(self, sweep: Sweep, end: Var, round: Block, line: u32) -> Stmt {
        let (ahead, within) = if sweep.step > 0 { (Ge, Lt) } else { (Le, Gt) };
        let stop = self.stop;
        let meets = stop.get().with(ahead, sweep.counter).with(And, stop.get().with(within, end));
        let body = vec![
            self.load.at(line),
            stop.set(self.meeting).at(line),
            stop.set(Expr::choice(meets, stop.get().plus(sweep.step), end.get())).at(line),
            rounds(sweep, stop.get(), round, line),
        ];
        StmtKind::While { condition: is_before(sweep, end.get()), body }.at(line)
    }
}

impl FastLoop<'_> {
    /// Holds the cells that the loop stores to, and those that no store can reach.
    pub fn hold_cells(&mut self) {
        self.hold_each(|fast, whole, cell| {
            fast.is_stored(whole, cell) || fast.rivals(whole, cell).is_empty()
        });
    }

    /// Holds the other cells. By now the round's stores are as plain as they will get.
    pub fn hold_cells_that_stores_pass(&mut self) -> Option<Segment> {
        let snapshot = self.snapshot();
        let whole = self.footprint(&snapshot);
        let passed =
            self.fixed_cells(&whole).find_map(|cell| Some((cell, self.meeting(&whole, cell)?)));
        let segment = passed.map(|(cell, meeting)| {
            let load = self.use_local(&whole, cell).set(Expr::Element(Box::new(cell.clone())));
            Segment { load, meeting, stop: self.number("stop") }
        });
        self.hold_each(|_, _, _| true);
        segment
    }

    fn hold_each(&mut self, is_wanted: impl Fn(&Self, &Footprint<'_>, &Element) -> bool) {
        for _ in 0..MAX_HELD_CELLS {
            let snapshot = self.snapshot();
            let whole = self.footprint(&snapshot);
            let wanted = self.fixed_cells(&whole).filter(|cell| is_wanted(self, &whole, cell));
            let Some((cell, tests)) =
                { wanted }.find_map(|it| Some((it, self.alone_if(&whole, it)?)))
            else {
                return;
            };
            tests.into_iter().for_each(|test| self.preamble.require(test));
            let (is_stored, line) = (self.is_stored(&whole, cell), self.preamble.line);
            let (local, element) = (self.use_local(&whole, cell), Box::new(cell.clone()));
            // Later tests may need the cell, so it is loaded among them.
            self.preamble.set(local, Expr::Element(element.clone()));
            self.after.extend(is_stored.then(|| StmtKind::Store(element, local.get()).at(line)));
        }
    }

    fn fixed_cells<'s>(&self, whole: &Footprint<'s>) -> impl Iterator<Item = &'s Element> {
        whole.accesses().filter(|cell| {
            cell.check == Check::Proven
                && self.places.rank(cell) == 0
                && whole.overlap(self.places, cell, cell) == Overlap::Same
        })
    }

    fn is_stored(&self, whole: &Footprint<'_>, cell: &Element) -> bool {
        whole.stores.iter().any(|store| whole.overlap(self.places, store, cell) == Overlap::Same)
    }

    /// The accesses by other names that would go wrong if they reached the cell.
    fn rivals<'s>(&self, whole: &Footprint<'s>, cell: &Element) -> Vec<&'s Element> {
        let loads = if self.is_stored(whole, cell) { &whole.loads[..] } else { &[] };
        let others = loads.iter().chain(&whole.stores).copied();
        others.filter(|other| whole.overlap(self.places, other, cell) == Overlap::Unknown).collect()
    }

    /// The conditions under which the cell may be held, if there are any.
    fn alone_if(&self, whole: &Footprint<'_>, cell: &Element) -> Option<Vec<Expr>> {
        let apart = |rival: &Element| {
            let pairs = affine::subscripts(cell).zip(affine::subscripts(rival));
            let tests = pairs.filter(|(a, b)| a != b).map(|(a, b)| self.test.never_meet(a, b));
            tests.reduce(|a, b| a.with(Or, b)).filter(|_| rival.check == Check::Proven)
        };
        self.rivals(whole, cell).into_iter().map(apart).collect()
    }

    /// The counter's value in the only round that may change a cell which is never stored to by name.
    fn meeting(&self, whole: &Footprint<'_>, cell: &Element) -> Option<Expr> {
        let store = last_store(&self.round)?;
        let counter = self.sweep.counter;
        let passes = !self.is_stored(whole, cell)
            && matches!(self.rivals(whole, cell)[..], [_])
            && whole.overlap(self.places, store, cell) == Overlap::Unknown
            && store.check == Check::Proven
            && self.sweep.step.abs() == 1
            && affine::constant_slope(&store.index, counter) == Some(1);
        passes.then(|| cell.index.clone() - store.index.replacing(counter, &0.into()))
    }

    /// Puts a local in the stead of the cell throughout the round.
    fn use_local(&mut self, whole: &Footprint<'_>, cell: &Element) -> Var {
        let (local, places) = (self.local_for("held", cell), &*self.places);
        let is_cell = |other: &Element| whole.overlap(places, other, cell) == Overlap::Same;
        each_stmt_mut(&mut self.round, &mut |stmt| {
            if let StmtKind::Store(element, value) = &mut stmt.kind
                && is_cell(element)
            {
                stmt.kind = local.set(value.take());
            }
        });
        replace_loads(&mut self.round, local, is_cell);
        self.gains |= !whole.stores.is_empty();
        local
    }
}

/// The store that is the last thing a round does, if the `if`s around it let it be made.
fn last_store(block: &[Stmt]) -> Option<&Element> {
    match &block.last()?.kind {
        StmtKind::Store(store, _) => Some(store),
        StmtKind::If { then, otherwise, .. } => last_store(then).or(last_store(otherwise)),
        _ => None,
    }
}
