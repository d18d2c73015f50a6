//! Turns a [`SymbolicState`] back into statements.
//!
//! The state assigns all its places at once, so the statements are ordered to read each old value
//! before it is overwritten. Where there is no such order, as in a swap, one value is copied first.

use super::Editor;
use crate::analysis::{Place, Spans, SymbolicState};
use crate::ir::{Block, StmtKind, Type};

/// What becomes of a cell whose first value is read more than once.
#[derive(Clone, Copy, PartialEq)]
pub enum Rereads {
    FromArray,
    FromTemporary,
}

impl Editor<'_> {
    /// Statements with the state's assignments, which fail if any checked cell is out of range.
    pub fn emit(&mut self, state: &SymbolicState, rereads: Rereads, line: u32) -> Block {
        let mut pending: Vec<_> =
            state.values.iter().filter(|(place, _)| state.changes(*place)).collect();
        let reads: Vec<Place> = pending.iter().flat_map(|(_, value)| value.places()).collect();
        let mut out = Block::new();

        let mut accessed = Spans::default();
        for place in reads.iter().chain(pending.iter().map(|(place, _)| place)) {
            if let Place::Cell(cell) = place {
                accessed.add(*cell);
            }
        }
        for end in state.checked.ends() {
            if !accessed.contains(end) {
                accessed.add(end);
                out.push(StmtKind::Eval(end.read()).at(line));
            }
        }

        let mut copies: Vec<(Place, Place)> = Vec::new();
        let copy_of =
            |copies: &[(Place, Place)], place| copies.iter().find(|c| c.0 == place).map(|c| c.1);
        let mut save = |place: Place, copies: &mut Vec<_>, out: &mut Block| {
            let copy = self.temporary("$t", Type { width: self.aliases.width(place), rank: 0 });
            out.push(copy.set(place.read()).at(line));
            copies.push((place, Place::Var(copy)));
        };
        while let Some((first, _)) = pending.first() {
            let is_needed = |place: Place| {
                copy_of(&copies, place).is_none()
                    && pending.iter().any(|(other, value)| *other != place && value.mentions(place))
            };
            let Some(position) = pending.iter().position(|(place, _)| !is_needed(*place)) else {
                let uncopied = pending.iter().map(|p| p.0).find(|p| copy_of(&copies, *p).is_none());
                save(uncopied.unwrap_or(*first), &mut copies, &mut out);
                continue;
            };
            let (target, value) = pending.remove(position);
            for place in value.places() {
                if rereads == Rereads::FromTemporary
                    && matches!(place, Place::Cell(_))
                    && copy_of(&copies, place).is_none()
                    && reads.iter().filter(|read| **read == place).count() > 1
                {
                    save(place, &mut copies, &mut out);
                }
            }
            let value =
                value.to_expr(*target, |place| copy_of(&copies, place).unwrap_or(place).read());
            out.push(target.assign(value).at(line));
        }
        out
    }
}
