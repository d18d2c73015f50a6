//! What is known at one point of a function.
//!
//! Each kind of fact is kept in a short list that forgets its oldest entry, so copying and
//! joining take constant time however large the function is.

use super::aliasing::Aliases;
use super::place::{Cell, MAX_OFFSET, Place};
use super::range::{MAX, MIN, Range};
use super::writes::LoopWrites;
use crate::ir::{BinaryOp, Check, Element, Expr, Var};

const MAX_ENTRIES: usize = 24;

/// A small map, in the order of the last change.
#[derive(Clone)]
struct Recent<K, V>(Vec<(K, V)>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: PartialEq + Copy, V: Copy> Recent<K, V> {
    fn get(&self, key: K) -> Option<V> {
        self.0.iter().rev().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    fn set(&mut self, key: K, value: V) {
        match self.0.iter().rposition(|entry| entry.0 == key) {
            Some(position) => _ = self.0.remove(position),
            None if self.0.len() == MAX_ENTRIES => _ = self.0.remove(0),
            None => {}
        }
        self.0.push((key, value));
    }

    fn forget(&mut self, mut stale: impl FnMut(K) -> bool) {
        self.0.retain(|entry| !stale(entry.0));
    }

    fn join(&mut self, other: &Self, weaker: impl Fn(V, V) -> V) {
        self.0.retain_mut(|(key, value)| {
            other.get(*key).map(|v| *value = weaker(*value, v)).is_some()
        });
    }
}

#[derive(Clone, Default)]
pub struct Facts {
    numbers: Recent<Var, Range>,
    lengths: Recent<Var, Range>,
    /// Only of cells that are inside their array.
    cells: Recent<Cell, Range>,
    /// For a number and an array, a `k` with `number + k < len(array)`, without wrapping.
    room: Recent<(Var, Var), i64>,
    /// Arrays that hold zeros, except perhaps at these indices.
    written: Recent<Var, Option<Range>>,
}

impl Facts {
    pub fn length(&self, array: Var) -> Range {
        self.lengths.get(array).unwrap_or(Range::NATURAL)
    }

    /// For a cell, this holds only if it is inside its array.
    pub fn value(&self, aliases: &Aliases, place: Place) -> Range {
        let known = match place {
            Place::Var(var) => self.numbers.get(var),
            Place::Cell(cell) => self.cells.get(cell).or_else(|| {
                let index = self.index(cell);
                let written = self.written.get(cell.array)?;
                let untouched = written.is_none_or(|w| index.clamp(w.low, w.high).is_none());
                untouched.then(|| Range::exactly(0))
            }),
        };
        known.unwrap_or_else(|| Range::of_width(aliases.width(place)))
    }

    fn number(&self, var: Var) -> Range {
        self.numbers.get(var).unwrap_or(Range::ANY)
    }

    pub fn index(&self, cell: Cell) -> Range {
        let base = cell.base.map_or(Range::exactly(0), |base| self.number(base));
        Range::binary(BinaryOp::Add, base, Range::exactly(cell.offset))
    }

    /// Records that a place which has not changed is in this range.
    pub fn refine(&mut self, place: Place, range: Range) {
        match place {
            Place::Var(var) => self.numbers.set(var, range),
            Place::Cell(cell) => self.cells.set(cell, range),
        }
    }

    /// Follows an access whose index is in `range`: it is marked if it cannot fail, and otherwise
    /// its check shows something about the index.
    pub fn check_index(&mut self, element: &mut Element, range: Range) {
        let Expr::Var(array) = element.array else { return };
        if self.is_inside(array, &element.index, range) {
            element.check = Check::Proven;
        } else if element.check != Check::Lenient {
            element.check = Check::Trap;
            self.learn_inside(array, &element.index);
        }
    }

    /// What reading the element may give.
    pub fn element_value(&self, aliases: &Aliases, element: &Element) -> Range {
        match (aliases.cell(element), &element.array) {
            (Some(cell), _) if element.check != Check::Lenient => {
                self.value(aliases, Place::Cell(cell))
            }
            (_, Expr::Var(array)) => Range::of_width(aliases.type_of(*array).width),
            _ => Range::ANY,
        }
    }

    /// Whether the cell is sure to be inside its array.
    pub(super) fn has_inside(&self, cell: Cell) -> bool {
        self.cells.get(cell).is_some()
            || self.is_inside(cell.array, &cell.index(), self.index(cell))
    }

    /// Whether `index`, whose value is in `range`, is sure to be inside the array.
    fn is_inside(&self, array: Var, index: &Expr, range: Range) -> bool {
        let has_room = |(base, offset): (Var, i32)| {
            let room = self.room.get((base, array));
            let offset = i64::from(offset);
            self.number(base).low + offset >= 0 && room.is_some_and(|room| offset <= room)
        };
        range.low >= 0 && range.high < self.length(array).low
            || index.as_var_plus().is_some_and(has_room)
    }

    /// Records that an index was found to be inside the array.
    pub fn learn_inside(&mut self, array: Var, index: &Expr) {
        let length = self.length(array);
        if let Some((base, offset)) = index.as_var_plus() {
            let (offset, known) = (i64::from(offset), self.number(base));
            // A sum below MIN wraps to a large index, which a large enough array would have.
            let cannot_wrap = known.low + offset >= MIN || length.high <= MAX + offset;
            if cannot_wrap && let Some(range) = known.clamp(-offset, length.high - 1 - offset) {
                self.numbers.set(base, range);
            }
            if length.constant().is_none() {
                self.learn_room(base, array, offset);
            }
        } else if let Some(longer) =
            index.as_const().and_then(|i| length.clamp(i64::from(i) + 1, MAX))
        {
            self.lengths.set(array, longer);
        }
    }

    fn learn_room(&mut self, number: Var, array: Var, room: i64) {
        if self.room.get((number, array)).is_none_or(|known| known < room) {
            self.room.set((number, array), room);
        }
    }

    /// Records that `number + gap <= bound`, where `bound` may be tied to an array's length.
    pub fn learn_at_most(&mut self, number: Var, gap: i64, bound: &Expr) {
        let (bound, offset) = match bound.as_binary() {
            Some((BinaryOp::Add, bound, Expr::Const(offset))) => (bound, i64::from(*offset)),
            _ => (bound, 0),
        };
        match bound {
            Expr::Length(array) => {
                if let Expr::Var(array) = **array {
                    self.learn_room(number, array, gap - offset - 1);
                }
            }
            // Wrapping past MAX only makes the bound tighter.
            Expr::Var(bound) if self.number(*bound).low + offset >= MIN => {
                for ((other, array), room) in self.room.0.clone() {
                    if other == *bound {
                        self.learn_room(number, array, room + gap - offset);
                    }
                }
            }
            _ => {}
        }
    }

    pub fn assign(&mut self, var: Var, value: Range) {
        self.forget(var);
        if value != Range::ANY {
            self.numbers.set(var, value);
        }
    }

    /// Follows `var += step`.
    pub fn advance(&mut self, var: Var, step: i32) {
        let moved = Range::binary(BinaryOp::Add, self.number(var), Range::exactly(step));
        let may_wrap_up = self.number(var).low + i64::from(step) < MIN;
        self.numbers.set(var, moved);
        self.cells.0.retain_mut(|(cell, _)| cell.moved(var, step).map(|now| *cell = now).is_some());
        self.room.forget(|(number, _)| number == var && may_wrap_up);
        for (_, room) in self.room.0.iter_mut().filter(|entry| entry.0.0 == var) {
            *room -= i64::from(step);
        }
    }

    /// Records that `new` has accepted this size.
    pub fn learn_size(&mut self, size: &Expr) -> Option<(Var, i64)> {
        let (number, offset) = size.as_var_plus().filter(|it| (0..MAX_OFFSET).contains(&it.1))?;
        let offset = i64::from(offset);
        self.numbers.set(number, self.number(number).clamp(-offset, MAX - offset)?);
        Some((number, offset))
    }

    /// Follows `array := new[size]`, where the size is in `range`.
    pub fn allocate(&mut self, array: Var, size: &Expr, range: Range) {
        self.forget(array);
        self.lengths.set(array, range.clamp(0, MAX).unwrap_or(Range::NATURAL));
        self.written.set(array, None);
        if let Some((number, offset)) = self.learn_size(size) {
            self.learn_room(number, array, offset - 1);
        }
    }

    fn forget(&mut self, var: Var) {
        self.numbers.forget(|number| number == var);
        self.lengths.forget(|array| array == var);
        self.cells.forget(|cell| cell.depends_on(var));
        self.room.forget(|(number, array)| number == var || array == var);
        self.written.forget(|array| array == var);
    }

    /// Follows a store to `array`, at `cell` if that can be named, and at an index in `index`.
    pub fn store(&mut self, aliases: &Aliases, array: Var, cell: Option<Cell>, index: Range) {
        self.cells.forget(|known| match cell {
            Some(cell) => aliases.may_be_same_cell(cell, known),
            None => aliases.may_be_same_array(array, known.array),
        });
        self.written.forget(|other| other != array && aliases.may_be_same_array(array, other));
        if let Some(written) = self.written.get(array) {
            self.written.set(array, Some(written.map_or(index, |written| written.union(index))));
        }
    }

    /// Follows stores anywhere in `array`, or in its rows.
    pub fn forget_contents(&mut self, aliases: &Aliases, array: Var) {
        let may_be_written = |other| aliases.may_be_same_array(array, other);
        self.cells.forget(|cell| may_be_written(cell.array));
        self.written.forget(may_be_written);
    }

    /// Keeps what no iteration of the loop can change.
    pub fn forget_changed_by(&mut self, aliases: &Aliases, writes: &LoopWrites<'_>) {
        self.numbers.forget(|var| writes.assigns(var));
        self.lengths.forget(|array| writes.assigns(array));
        self.room.forget(|(number, array)| writes.assigns(number) || writes.assigns(array));
        // Most cells lie beside the one before, and the answer for them all is dear.
        let mut last: Option<(Cell, bool)> = None;
        self.cells.forget(|cell| {
            let known = last.filter(|(other, _)| other.is_beside(cell));
            let (_, any) = *last.insert(
                known.unwrap_or_else(|| (cell, writes.may_change_any_beside(aliases, cell))),
            );
            any || writes.stores_at(cell)
        });
        self.written.forget(|array| writes.assigns(array) || writes.may_store_to(aliases, array));
    }

    /// Takes over from `earlier` the bound that a variable moving by `step` moves away from.
    pub fn keep_trailing_bound(
        &mut self,
        earlier: &Self,
        writes: &LoopWrites<'_>,
        var: Var,
        step: i32,
    ) {
        let Range { low, high, .. } = earlier.number(var);
        self.numbers.set(
            var,
            if step > 0 { Range::wrapping(low, MAX) } else { Range::wrapping(MIN, high) },
        );
        for &((number, array), room) in &earlier.room.0 {
            if step < 0 && number == var && !writes.assigns(array) {
                self.learn_room(number, array, room);
            }
        }
    }

    /// Keeps what also holds on another path.
    pub fn join(&mut self, other: &Self) {
        self.numbers.join(&other.numbers, Range::union);
        self.lengths.join(&other.lengths, Range::union);
        self.cells.join(&other.cells, Range::union);
        self.room.join(&other.room, i64::min);
        self.written.join(&other.written, |a, b| a.into_iter().chain(b).reduce(Range::union));
    }
}
