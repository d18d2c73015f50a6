//! The cells that a loop names by subscripts which do not change, and what else may reach them.

use super::affine::Overlap;
use super::aliasing::Aliases;
use super::mod_ref::ModRef;
use crate::ir::Element;

pub struct InvariantCell<'a> {
    /// The first of its accesses.
    pub element: &'a Element,
    /// How many loads and stores in the code are known to reach it.
    pub accesses: usize,
    pub is_stored: bool,
}

impl<'a> ModRef<'a> {
    /// Those of an array that is passed to a function are left out.
    pub fn invariant_cells(&self, aliases: &Aliases) -> Vec<InvariantCell<'a>> {
        let mut cells: Vec<InvariantCell<'a>> = Vec::new();
        for (position, element) in self.accesses().enumerate() {
            if aliases.rank(element) > 0 || !self.is_same(aliases, element, element) {
                continue;
            }
            let is_stored = position >= self.loads.len();
            match cells.iter_mut().find(|cell| self.is_same(aliases, cell.element, element)) {
                Some(cell) => (cell.accesses, cell.is_stored) = (cell.accesses + 1, is_stored),
                None => cells.push(InvariantCell { element, accesses: 1, is_stored }),
            }
        }
        cells.retain(|cell| cell.element.array.root().is_some_and(|it| !self.lends(aliases, it)));
        cells
    }

    /// The accesses that may or may not reach the cell, where that matters because one side stores.
    pub fn conflicts(
        &self,
        aliases: &Aliases,
        cell: &InvariantCell<'_>,
    ) -> impl Iterator<Item = &'a Element> {
        let loads = if cell.is_stored { &self.loads[..] } else { &[] };
        let others = loads.iter().chain(&self.stores).copied();
        others.filter(|other| self.overlap(aliases, other, cell.element) == Overlap::Unknown)
    }
}
