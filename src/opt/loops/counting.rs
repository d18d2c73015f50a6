//! Finds the closed form of one counting loop.
//!
//! The first pass through the body is taken as it is. From then on, each place that still changes
//! must be the counter, which grows by a constant; a sum, which grows by `a + b * counter` with
//! `a` and `b` unchanging; or a place that is never read, of which only the last value matters.

use crate::analysis::{Effect, Place, Places, Polynomial};
use crate::ir::{BinaryOp, Block, Expr, Stmt, StmtKind, Width};
use crate::opt::emit::{Emitter, Rereads};

pub struct ClosedForm {
    /// What the loop does, given that it is entered and all the cells it names are in range.
    pub body: Block,
    /// The first pass through the loop, which tells what cells it accesses.
    pub first_pass: Effect,
}

/// How a loop's condition and its counter decide the number of passes.
struct Count {
    counter: Place,
    step: i32,
    /// Right in as many bits as the counter has.
    passes: Polynomial,
    last: Polynomial,
    /// A condition under which the loop never ends, since the counter wraps before it fails.
    endless_if: Option<Expr>,
}

pub fn solve(
    emitter: &mut Emitter<'_>,
    condition: &Expr,
    body: &[Stmt],
    line: u32,
) -> Option<ClosedForm> {
    let places = &emitter.places;
    let mut tested = Effect::default();
    let sides = match condition.as_binary() {
        Some((op, left, right)) if op.is_comparison() => (op, left, right),
        _ => (BinaryOp::Ne, condition, &Expr::Const(0)),
    };
    let left = tested.evaluate(places, sides.1, Width::I32)?;
    let right = tested.evaluate(places, sides.2, Width::I32)?;
    let without_scratch = |mut effect: Effect| {
        effect.values.retain(|(place, _)| !emitter.temporaries.contains(*place));
        effect
    };
    let first = without_scratch(tested.clone().then(places, body)?);
    let count = count(places, &first, sides.0, &left, &right)
        .or_else(|| count(places, &first, sides.0.swapped()?, &right, &left))?;

    // Places that the first pass sets from unchanging ones keep that value for the later passes.
    let is_unchanging = |value: &Polynomial| value.places().all(|place| !first.changes(place));
    tested.values =
        first.values.iter().filter(|(_, value)| is_unchanging(value)).cloned().collect();
    let settled = tested.clone();
    let mut later = without_scratch(tested.then(places, body)?);
    later.values.retain(|(place, value)| settled.assigned(*place) != Some(value));

    emitter.temporaries.release();
    let mut body = Block::new();
    let mut whole = whole_loop(emitter, &count, &first, &later, &mut body, line)?;
    whole.checked = first.checked.clone();
    body.extend(emitter.emit(&whole, Rereads::FromArray, line));
    if let Some(endless) = count.endless_if {
        let forever = StmtKind::While { condition: Expr::Const(1), body: Block::new() };
        body.push(StmtKind::when(endless, vec![forever.at(line)]).at(line));
    }
    Some(ClosedForm { body, first_pass: first })
}

/// Reads the condition as `counter op bound`.
fn count(
    places: &Places,
    pass: &Effect,
    op: BinaryOp,
    counter: &Polynomial,
    bound: &Polynomial,
) -> Option<Count> {
    let counter = counter.as_place()?;
    let width = places.width(counter);
    let step = pass.assigned(counter)?.clone().minus(counter.into()).as_constant()?;
    if bound.places().any(|place| pass.changes(place)) {
        return None;
    }
    let mut endless_if = None;
    let last = match (op, step, width) {
        (BinaryOp::Ne, _, Width::I32) if step % 2 != 0 => bound.clone(),
        (BinaryOp::Ne, _, _) if step % 2 != 0 => {
            bound.as_constant().filter(|bound| width.wrap(*bound) == *bound)?.into()
        }
        (BinaryOp::Lt, 1, Width::I32) | (BinaryOp::Gt, -1, Width::I32) => bound.clone(),
        (BinaryOp::Le, 1, Width::I32) | (BinaryOp::Ge, -1, Width::I32) => {
            let edge = if step > 0 { i32::MAX } else { i32::MIN };
            if bound.as_constant().is_none_or(|bound| bound == edge) {
                let bound = bound.to_expr(counter, Place::read);
                endless_if = Some(Expr::binary(BinaryOp::Eq, bound, Expr::Const(edge)));
            }
            bound.clone().plus(step.into())
        }
        _ => return None,
    };
    let passes = last.clone().minus(counter.into()).scaled(inverse(step)).wrapped(width);
    Some(Count { counter, step, passes, last, endless_if })
}

/// The number that gives 1 when multiplied by `odd`. Each round of Newton's method doubles the
/// bits that are right, and any odd number is its own inverse in three bits.
fn inverse(odd: i32) -> i32 {
    (0..4).fold(odd, |x, _| x.wrapping_mul(2i32.wrapping_sub(odd.wrapping_mul(x))))
}

/// The effect of all the passes. `setup` gets the statements that must come before it.
fn whole_loop(
    emitter: &mut Emitter<'_>,
    count: &Count,
    first: &Effect,
    later: &Effect,
    setup: &mut Block,
    line: u32,
) -> Option<Effect> {
    let counter = count.counter;
    let counter_width = emitter.places.width(counter);
    let mut helpers = Helpers { count, line, setup, passes: None, pairs: None };
    let is_steady = |value: &Polynomial| value.places().all(|place| !later.changes(place));
    let mut whole = Effect::default();
    for (place, after_first) in &first.values {
        let (place, width) = (*place, emitter.places.width(*place));
        let value = match later.assigned(place).filter(|_| later.changes(place)) {
            None => after_first.clone(),
            Some(_) if place == counter => count.last.clone(),
            Some(value) if value.mentions(place) => {
                let growth = value.clone().minus(place.into());
                let [fixed, slope] =
                    growth.split_linear(counter).filter(|parts| parts.iter().all(is_steady))?;
                let fixed = first.apply(&emitter.places, &fixed, width)?;
                let slope = first.apply(&emitter.places, &slope, width)?;
                let passes = if width <= counter_width {
                    count.passes.clone()
                } else {
                    helpers.passes(emitter)
                };
                let later_passes = passes.minus(1.into());
                let mut total = after_first.clone().plus(fixed.times(&later_passes));
                if slope.as_constant() != Some(0) {
                    let counters = later_passes
                        .times(&counter.into())
                        .plus(helpers.pairs(emitter).scaled(count.step));
                    total = (width <= counter_width).then(|| total.plus(slope.times(&counters)))?;
                }
                total
            }
            Some(value) => {
                // The last pass may be the first, so both must give the place the same value.
                let is_known =
                    |read: Place| read == counter && width <= counter_width || !first.changes(read);
                let before_last = count.last.clone().minus(count.step.into());
                let at_last = |read: Place| {
                    Some(if read == counter { before_last.clone() } else { read.into() })
                };
                (value == after_first && value.places().all(is_known))
                    .then(|| value.substitute(at_last))??
            }
        };
        whole.set(&emitter.places, place, value)?;
    }
    Some(whole)
}

/// Numbers that no polynomial gives, each worked out in a temporary when it is first needed.
struct Helpers<'a> {
    count: &'a Count,
    line: u32,
    setup: &'a mut Block,
    passes: Option<Place>,
    pairs: Option<Place>,
}

impl Helpers<'_> {
    /// The number of passes, right in all 32 bits.
    fn passes(&mut self, emitter: &mut Emitter<'_>) -> Polynomial {
        self.passes_place(emitter).into()
    }

    fn passes_place(&mut self, emitter: &mut Emitter<'_>) -> Place {
        if self.count.passes.as_place() == Some(self.count.counter) {
            return self.count.counter;
        }
        *self.passes.get_or_insert_with(|| {
            let passes = emitter.temporary(emitter.places.width(self.count.counter));
            self.setup
                .push(passes.assign(self.count.passes.to_expr(passes, Place::read)).at(self.line));
            passes
        })
    }

    /// `n * (n - 1) / 2` for `n` passes, halving the even factor first so that no bit is lost.
    fn pairs(&mut self, emitter: &mut Emitter<'_>) -> Polynomial {
        let passes = self.passes_place(emitter).read();
        let pairs = *self.pairs.get_or_insert_with(|| {
            let half = Expr::binary(BinaryOp::ShiftRightUnsigned, passes.clone(), Expr::Const(1));
            let odd = Expr::binary(BinaryOp::BitOr, passes.plus(-1), Expr::Const(1));
            let pairs = emitter.temporary(Width::I32);
            self.setup.push(pairs.assign(Expr::binary(BinaryOp::Mul, half, odd)).at(self.line));
            pairs
        });
        pairs.into()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn odd_numbers_have_inverses() {
        for odd in [1, -1, 3, -3, 255, 12345, i32::MAX, i32::MIN + 1] {
            assert_eq!(odd.wrapping_mul(super::inverse(odd)), 1, "{odd}");
        }
    }
}
