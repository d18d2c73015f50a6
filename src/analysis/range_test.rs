//! One test before a nest of counted loops, that shows its accesses to be in range in every round.
//!
//! A subscript that is linear in the counters is lowest and highest at two corners of the nest. The
//! test walks from one to the other, a counter at a time. Each leg is shorter than 2^32, and ends no
//! lower than it starts, so none wraps; and every round's index lies between the ends of the walk.

use super::affine::{slope, split_offset};
use super::aliasing::Places;
use super::counted::Sweep;
use super::footprint::Footprint;
use super::place::MAX_OFFSET;
use crate::ir::BinaryOp::{Ge, Gt, Le, Lt, Or};
use crate::ir::{Check, Element, Expr};

/// Keeps each condition well below the most nodes that an expression may have.
const MAX_ELEMENT_NODES: usize = 40;

pub struct RangeTest {
    sweeps: Vec<Sweep>,
    /// Each comes after those that its own array and base rest on.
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
    pub fn new(sweeps: Vec<Sweep>) -> Self {
        Self { sweeps, stretches: Vec::new() }
    }

    /// Extends the test to the element if it can, and marks it [`Check::Proven`]. Elements inside it
    /// must have been offered first, and no other may bear that mark. `nest` is what the loops touch.
    pub fn cover(&mut self, places: &Places, nest: &Footprint<'_>, element: &mut Element) {
        let (base, offset) = split_offset(&element.index);
        if !self.can_cover(places, nest, element) || !(-MAX_OFFSET..MAX_OFFSET).contains(&offset) {
            return;
        }
        element.check = Check::Proven;
        match self.stretches.iter_mut().find(|it| it.array == element.array && it.base == base) {
            Some(known) => {
                (known.low, known.high) = (known.low.min(offset), known.high.max(offset))
            }
            None => {
                let array = element.array.clone();
                self.stretches.push(Stretch { array, base, low: offset, high: offset });
            }
        }
    }

    /// Whether the test already shows the element to be in range.
    pub fn implies(&self, element: &Element) -> bool {
        let (base, offset) = split_offset(&element.index);
        self.stretches.iter().any(|it| {
            it.array == element.array && it.base == base && (it.low..=it.high).contains(&offset)
        })
    }

    fn can_cover(&self, places: &Places, nest: &Footprint<'_>, element: &Element) -> bool {
        let is_fixed = |expr: &Expr| expr.is_removable() && nest.keeps(places, expr);
        // Where no row is ever replaced, the first round's row is as long as any other. But they must
        // all be covered: a lenient read beyond the last row gives an empty one.
        let moves_over_equal_rows = places.context.is_rectangular()
            && matches!(&element.array, Expr::Element(row) if row.check == Check::Proven);
        let is_linear = |sweep: &Sweep| {
            slope(&element.index, sweep.counter).is_some_and(|slope| is_fixed(&slope))
        };
        let mut without_counters = element.index.clone();
        for sweep in &self.sweeps {
            without_counters = without_counters.replacing(sweep.counter, &0.into());
        }
        element.array.node_count() + element.index.node_count() <= MAX_ELEMENT_NODES
            && (is_fixed(&element.array) || moves_over_equal_rows)
            && self.sweeps.iter().all(is_linear)
            && is_fixed(&without_counters)
    }

    /// The conditions of the test. Each may be evaluated only where those before it hold.
    pub fn conditions(&self) -> Vec<Expr> {
        let mut conditions = Vec::new();
        for Stretch { array, base, low, high } in &self.stretches {
            let index = base.clone().plus(*low);
            let mut from = self.corner(&index, 0);
            conditions.push(from.clone().with(Ge, 0));
            for (position, sweep) in self.sweeps.iter().enumerate() {
                let Some(slope) = slope(base, sweep.counter).filter(|it| *it != 0.into()) else {
                    continue;
                };
                conditions.extend(leg_is_short(*sweep, slope));
                let to = self.corner(&index, position + 1);
                if index != sweep.counter.get() {
                    conditions.push(from.with(Le, to.clone()));
                }
                from = to;
            }
            let length = Expr::length(self.corner(array, 0));
            conditions.push(from.with(Lt, length.plus(low - high)));
        }
        conditions
    }

    /// The expression where the first `raised` counters make it highest, and the others lowest.
    fn corner(&self, expr: &Expr, raised: usize) -> Expr {
        self.sweeps.iter().enumerate().fold(expr.clone(), |corner, (position, sweep)| {
            let falls =
                slope(expr, sweep.counter).and_then(|it| it.as_const()).is_some_and(|it| it < 0);
            let value = if (position < raised) != falls { sweep.high() } else { sweep.low() };
            corner.replacing(sweep.counter, &value)
        })
    }

    /// The lowest and the highest value of a subscript that is covered.
    pub fn extremes(&self, subscript: &Expr) -> [Expr; 2] {
        [0, self.sweeps.len()].map(|raised| self.corner(subscript, raised))
    }

    /// The condition that two covered subscripts are never equal, in any two rounds.
    pub fn never_meet(&self, first: &Expr, second: &Expr) -> Expr {
        let ([low, high], [other_low, other_high]) = (self.extremes(first), self.extremes(second));
        high.with(Lt, other_low).with(Or, low.with(Gt, other_high))
    }
}

/// Conditions under which `slope` times the counter's extent is below 2^32, and of a known sign.
fn leg_is_short(sweep: Sweep, slope: Expr) -> Vec<Expr> {
    let longest = match slope.as_const() {
        Some(1 | -1) => return Vec::new(),
        Some(slope) => Expr::from((i32::MAX.unsigned_abs() / slope.unsigned_abs()) as i32),
        None => Expr::from(i32::MAX) / slope.clone(),
    };
    let rises = slope.as_const().is_none().then(|| slope.with(Gt, 0));
    rises
        .into_iter()
        .chain([sweep.extent().with(Ge, 0), sweep.extent().with(Le, longest)])
        .collect()
}
