//! Carries in a local the cell that one round stores and the next one loads, so that the next round
//! need not wait for the store.
//!
//! The store is made in every round, nothing after it in that round may store to its cell, and nothing
//! before the load in the next may either. The store itself stays, so the array is always up to date.
//! The first round's cell is loaded before the loop, where the test has covered it.

use super::round::{FastLoop, replace_loads};
use crate::analysis::{Footprint, Overlap, affine};
use crate::ir::{Check, Element, Expr, Stmt, StmtKind};

impl FastLoop<'_> {
    pub fn carry_stored_cells(&mut self) {
        let snapshot = self.snapshot();
        let whole = self.footprint(&snapshot);
        // From the last, since each carried store becomes two statements.
        (0..self.round.len()).rev().for_each(|position| _ = self.carry(&whole, position));
    }

    fn carry(&mut self, whole: &Footprint<'_>, position: usize) -> Option<()> {
        let Stmt { kind: StmtKind::Store(store, _), line } = &self.round[position] else {
            return None;
        };
        let (store, line, counter) = (store.clone(), *line, self.sweep.counter);
        let stride = affine::constant_slope(&store.index, counter)?.wrapping_mul(self.sweep.step);
        let previous =
            Element { index: store.index.clone().plus(stride.wrapping_neg()), ..*store.clone() };
        let may_store_to = |stmt: &Stmt, cell: &Element| {
            let own = self.footprint(std::slice::from_ref(stmt));
            own.stores.iter().any(|it| self.overlap_in_round(whole, it, cell) != Overlap::Apart)
        };
        if stride == 0
            || store.check != Check::Proven
            || store.array.mentions(counter)
            || self.round[position + 1..].iter().any(|later| may_store_to(later, &store))
        {
            return None;
        }
        // A plain store reads before it writes.
        let first_rival = self.round[..position].iter().position(|it| may_store_to(it, &previous));
        let readers = first_rival.map_or(position + 1, |rival| {
            rival + usize::from(matches!(self.round[rival].kind, StmtKind::Store(..)))
        });

        let local = self.local_for("carried", &store);
        let mut round = std::mem::take(&mut self.round);
        let is_carried = replace_loads(&mut round[..readers], local, |load| {
            load.check == Check::Proven
                && self.overlap_in_round(whole, load, &previous) == Overlap::Same
        });
        if is_carried && let StmtKind::Store(_, value) = &mut round[position].kind {
            let value = std::mem::replace(value, local.get());
            round.insert(position, local.set(value).at(line));
            self.before.push(local.set(Expr::Element(Box::new(previous))).at(line));
            self.gains = true;
        }
        self.round = round;
        Some(())
    }
}
