//! One test, made ahead of some code, which shows that its array accesses will be in range.
//!
//! ```text
//! for i := first upto last do b[i] := a[i - 1] + a[i + 1]
//!
//! first >= 1 && last < len(a) - 1 && first >= 0 && last < len(b)
//! ```
//!
//! Accesses to one array whose subscripts differ by constants form a stretch, of which only the
//! ends need a test. In a nest of counted loops, a subscript that is linear in the counters is
//! lowest and highest at two corners of the nest. The test walks from one corner to the other,
//! raising one counter at a time. Each leg of that walk is shorter than 2^32 and ends no lower than
//! it starts, so none wraps, and the subscript of every iteration lies between the ends of the
//! walk.

use super::affine::{slope, split_offset};
use super::aliasing::Aliases;
use super::induction::IterationRange;
use super::mod_ref::ModRef;
use super::place::{Cell, MAX_OFFSET};
use super::span::Spans;
use crate::ir::BinaryOp::{Ge, Gt, Le, Lt, Or};
use crate::ir::{Check, Element, Expr};

/// Keeps each condition well below the most nodes that an expression may have.
const MAX_ELEMENT_NODES: usize = 40;

pub struct RangeTest {
    ranges: Vec<IterationRange>,
    /// Each comes after those that its own array and base read.
    stretches: Vec<Stretch>,
}

/// The elements `array[base + low]` to `array[base + high]`.
struct Stretch {
    array: Expr,
    base: Expr,
    low: i32,
    high: i32,
}

impl RangeTest {
    /// An empty test for a nest of loops with these ranges.
    pub fn new(ranges: Vec<IterationRange>) -> Self {
        Self { ranges, stretches: Vec::new() }
    }

    /// The test that these cells, which do not move, are in range.
    pub fn of_cells(cells: &Spans) -> Self {
        let mut test = Self::new(Vec::new());
        for cell in cells.ends() {
            test.add(&cell.array.get(), Cell { offset: 0, ..cell }.index(), cell.offset);
        }
        test
    }

    /// Extends the test to the element if it can, and marks that [`Check::Covered`]. The elements
    /// inside it must have been offered first. `nest` is what the loops touch.
    pub fn cover(&mut self, aliases: &Aliases, nest: &ModRef<'_>, element: &mut Element) {
        let (base, offset) = split_offset(&element.index);
        if self.can_cover(aliases, nest, element) && (-MAX_OFFSET..MAX_OFFSET).contains(&offset) {
            element.check = Check::Covered;
            self.add(&element.array, base, offset);
        }
    }

    fn add(&mut self, array: &Expr, base: Expr, offset: i32) {
        match self.stretches.iter_mut().find(|it| it.array == *array && it.base == base) {
            Some(it) => (it.low, it.high) = (it.low.min(offset), it.high.max(offset)),
            None => self.stretches.push(Stretch {
                array: array.clone(),
                base,
                low: offset,
                high: offset,
            }),
        }
    }

    /// Whether the test already shows the element to be in range.
    pub fn implies(&self, element: &Element) -> bool {
        let (base, offset) = split_offset(&element.index);
        self.stretches.iter().any(|it| {
            it.array == element.array && it.base == base && (it.low..=it.high).contains(&offset)
        })
    }

    fn can_cover(&self, aliases: &Aliases, nest: &ModRef<'_>, element: &Element) -> bool {
        let is_fixed = |expr: &Expr| expr.is_speculatable() && nest.is_invariant(aliases, expr);
        // Where no row is ever replaced, the first iteration's row is as long as any other. But
        // they must all be covered, since a lenient read beyond the last row gives an empty one.
        let moves_over_equal_rows = aliases.context.is_rectangular()
            && matches!(&element.array, Expr::Element(row) if row.check == Check::Covered);
        let is_linear = |range: &IterationRange| {
            slope(&element.index, range.counter).is_some_and(|slope| is_fixed(&slope))
        };
        let mut without_counters = element.index.clone();
        for range in &self.ranges {
            without_counters = without_counters.replacing(range.counter, &0.into());
        }
        element.array.node_count() + element.index.node_count() <= MAX_ELEMENT_NODES
            && (is_fixed(&element.array) || moves_over_equal_rows)
            && self.ranges.iter().all(is_linear)
            && is_fixed(&without_counters)
    }

    /// The conditions of the test. None can fail, as long as those before it hold.
    pub fn conditions(&self) -> Vec<Expr> {
        let mut conditions = Vec::new();
        for Stretch { array, base, low, high } in &self.stretches {
            let mut from = self.corner(base, 0);
            conditions.push(from.clone().with(Ge, -low));
            for (position, range) in self.ranges.iter().enumerate() {
                let Some(slope) = slope(base, range.counter).filter(|it| *it != 0.into()) else {
                    continue;
                };
                conditions.extend(leg_is_short(*range, slope));
                let to = self.corner(base, position + 1);
                if *base != range.counter.get() {
                    conditions.push(from.with(Le, to.clone()));
                }
                from = to;
            }
            // If this bound wraps, it is far below `-low`, and so the test fails.
            conditions.push(from.with(Lt, Expr::length(self.corner(array, 0)).plus(-high)));
        }
        conditions
    }

    /// The expression where the first `raised` counters make it highest, and the others lowest.
    fn corner(&self, expr: &Expr, raised: usize) -> Expr {
        self.ranges.iter().enumerate().fold(expr.clone(), |corner, (position, range)| {
            let falls =
                slope(expr, range.counter).and_then(|it| it.as_const()).is_some_and(|it| it < 0);
            let value = if (position < raised) != falls { range.high() } else { range.low() };
            corner.replacing(range.counter, &value)
        })
    }

    /// The lowest and the highest value of a subscript that is covered.
    pub fn extremes(&self, subscript: &Expr) -> [Expr; 2] {
        [0, self.ranges.len()].map(|raised| self.corner(subscript, raised))
    }

    /// The condition that two covered subscripts are never equal, in any two iterations.
    pub fn never_meet(&self, first: &Expr, second: &Expr) -> Expr {
        let ([low, high], [other_low, other_high]) = (self.extremes(first), self.extremes(second));
        high.with(Lt, other_low).with(Or, low.with(Gt, other_high))
    }
}

/// Conditions under which `slope` times the counter's extent is below 2^32, and of a known sign.
fn leg_is_short(range: IterationRange, slope: Expr) -> Vec<Expr> {
    let longest = match slope.as_const() {
        Some(1 | -1) => return Vec::new(),
        Some(slope) => Expr::from((i32::MAX.unsigned_abs() / slope.unsigned_abs()) as i32),
        None => Expr::from(i32::MAX) / slope.clone(),
    };
    let rises = slope.as_const().is_none().then(|| slope.with(Gt, 0));
    let fits = [range.extent().with(Ge, 0), range.extent().with(Le, longest)];
    rises.into_iter().chain(fits).collect()
}
