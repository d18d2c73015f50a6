//! Turns an [`Effect`] back into statements.

use super::temporaries::Temporaries;
use crate::analysis::{Context, Effect, Place, Places, Spans};
use crate::ir::{Block, Expr, Function, StmtKind, Type, Width};

/// A function that statements are being made for.
pub struct Emitter<'a> {
    pub function: &'a mut Function,
    pub places: Places,
    pub temporaries: Temporaries,
}

/// What becomes of a cell whose first value is read more than once.
#[derive(Clone, Copy, PartialEq)]
pub enum Rereads {
    FromArray,
    FromTemporary,
}

impl<'a> Emitter<'a> {
    pub fn new(function: &'a mut Function, context: &Context) -> Self {
        Self {
            places: Places::new(function, context),
            function,
            temporaries: Temporaries::default(),
        }
    }

    pub fn temporary(&mut self, width: Width) -> Place {
        Place::Var(self.temporaries.take(
            self.function,
            &mut self.places,
            "t",
            Type { width, rank: 0 },
        ))
    }

    /// Statements with the effect's assignments, which fail if any checked cell is out of range.
    pub fn emit(&mut self, effect: &Effect, rereads: Rereads, line: u32) -> Block {
        let mut pending: Vec<_> =
            effect.values.iter().filter(|(place, _)| effect.changes(*place)).collect();
        let reads: Vec<Place> = pending.iter().flat_map(|(_, value)| value.places()).collect();
        let mut out = Block::new();

        let mut accessed = Spans::default();
        for place in reads.iter().chain(pending.iter().map(|(place, _)| place)) {
            if let Place::Cell(cell) = place {
                accessed.add(*cell);
            }
        }
        for end in effect.checked.ends() {
            if !accessed.contains(end) {
                accessed.add(end);
                out.push(StmtKind::Eval(end.read()).at(line));
            }
        }

        let mut copies: Vec<(Place, Place)> = Vec::new();
        let copy_of =
            |copies: &[(Place, Place)], place| copies.iter().find(|c| c.0 == place).map(|c| c.1);
        let mut save = |place: Place, copies: &mut Vec<_>, out: &mut Block| {
            let copy = self.temporary(self.places.width(place));
            out.push(copy.assign(place.read()).at(line));
            copies.push((place, copy));
        };
        while let Some((first, _)) = pending.first() {
            let is_needed = |place: Place| {
                copy_of(&copies, place).is_none()
                    && pending.iter().any(|(other, value)| *other != place && value.mentions(place))
            };
            let Some(position) = pending.iter().position(|(place, _)| !is_needed(*place)) else {
                // Every target is still to be read, as in a swap.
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
            let value: Expr =
                value.to_expr(*target, |place| copy_of(&copies, place).unwrap_or(place).read());
            out.push(target.assign(value).at(line));
        }
        out
    }
}
