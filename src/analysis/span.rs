//! Stretches of cells. If both ends of a stretch are inside their array, so is all of it.

use smallvec::SmallVec;

use super::place::Cell;
use crate::ir::Var;

/// The cells from `first` to the one beside it at offset `last`.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub first: Cell,
    pub last: i32,
}

impl Span {
    pub fn ends(self) -> [Cell; 2] {
        [self.first, Cell { offset: self.last, ..self.first }]
    }
}

/// For each array and base, the shortest span that holds all the cells added.
#[derive(Clone, Debug, Default)]
pub struct Spans(SmallVec<[Span; 2]>);

impl Spans {
    pub fn add(&mut self, cell: Cell) {
        match self.0.iter_mut().find(|span| span.first.is_beside(cell)) {
            Some(span) => {
                span.first.offset = span.first.offset.min(cell.offset);
                span.last = span.last.max(cell.offset);
            }
            None => self.0.push(Span { first: cell, last: cell.offset }),
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        other.ends().for_each(|cell| self.add(cell));
    }

    pub fn ends(&self) -> impl Iterator<Item = Cell> {
        self.0.iter().flat_map(|span| span.ends())
    }

    pub fn beside(&self, cell: Cell) -> Option<Span> {
        self.0.iter().copied().find(|span| span.first.is_beside(cell))
    }

    pub fn contains(&self, cell: Cell) -> bool {
        self.beside(cell).is_some_and(|span| (span.first.offset..=span.last).contains(&cell.offset))
    }

    pub fn contains_all(&self, other: &Self) -> bool {
        other.ends().all(|cell| self.contains(cell))
    }

    /// Keeps only the newest few spans.
    pub fn trim(&mut self) {
        const MAX_SPANS: usize = 8;
        self.0.drain(..self.0.len().saturating_sub(MAX_SPANS));
    }

    pub fn forget(&mut self, var: Var) {
        self.0.retain(|span| !span.first.depends_on(var));
    }

    /// Names the same cells after `base` has grown by `step`.
    pub fn follow(&mut self, base: Var, step: i32) {
        self.0.retain(|span| {
            let ends = span.ends().map(|cell| cell.moved(base, step));
            if let [Some(first), Some(last)] = ends {
                *span = Span { first, last: last.offset };
            }
            ends.iter().all(Option::is_some)
        });
    }
}
