//! Works out what one loop leaves in each variable and cell, as a polynomial in its trip count.
//!
//! The body is executed symbolically twice: for the first iteration, and for a later one, in which
//! the places that the first sets to invariant values already have them. Each place that a later
//! iteration still changes must then be one of three things:
//! - The induction variable, which ends at its exit value.
//! - A sum, which grows by `a + b * counter` with `a` and `b` invariant. It gets an arithmetic
//!   series.
//! - A place that is overwritten and never read, of which only the last iteration's value matters.
//!
//! Wrapping arithmetic is a ring, so the formulas hold whatever overflows. A loop that never ends,
//! because its counter wraps before it passes the bound, is kept as an empty one.

use crate::analysis::{Place, Polynomial, SymbolicState, TripCount};
use crate::ir::BinaryOp::ShiftRightUnsigned;
use crate::ir::{Block, Expr, Stmt, StmtKind, Type, Width};
use crate::opt::Editor;
use crate::opt::emit::Rereads;

/// The statements that do what the loop does, given that it is entered and that its cells are in
/// range; and the state after its first iteration, which tells what cells those are.
pub fn solve(
    editor: &mut Editor,
    condition: &Expr,
    body: &[Stmt],
    line: u32,
) -> Option<(Block, SymbolicState)> {
    let aliases = &editor.aliases;
    let iterate = |start: SymbolicState| {
        let mut end = start.then(aliases, body)?;
        // The closed forms of inner loops leave nothing of use in their temporaries.
        let is_temporary =
            |place| matches!(place, Place::Var(it) if editor.temporaries.contains(it));
        end.values.retain(|(place, _)| !is_temporary(*place));
        Some(end)
    };
    let mut start = SymbolicState::default();
    let (_, left, right) = condition.as_comparison();
    start.evaluate(aliases, left, Width::I32).and(start.evaluate(aliases, right, Width::I32))?;
    let first = iterate(start.clone())?;
    let trips = TripCount::new(aliases, condition, &first)?;

    let is_invariant = |value: &Polynomial| value.places().all(|place| !first.changes(place));
    start.values = first.values.iter().filter(|(_, value)| is_invariant(value)).cloned().collect();
    let mut later = iterate(start.clone())?;
    later.values.retain(|(place, value)| start.assigned(*place) != Some(value));

    editor.temporaries.release_all();
    let (stmts, worked_out) = (Block::new(), Vec::new());
    let mut solver =
        Solver { editor, trips: &trips, first: &first, later, stmts, worked_out, line };
    let mut whole = SymbolicState { checked: first.checked.clone(), ..SymbolicState::default() };
    for (place, after_first) in &first.values {
        let value = solver.final_value(*place, after_first)?;
        whole.set(&solver.editor.aliases, *place, value)?;
    }
    let mut stmts = solver.stmts;
    stmts.extend(editor.emit(&whole, Rereads::FromArray, line));
    if let Some(endless) = trips.endless_if {
        let forever = StmtKind::While { condition: 1.into(), body: Block::new() };
        stmts.push(StmtKind::when(endless, vec![forever.at(line)]).at(line));
    }
    Some((stmts, first))
}

struct Solver<'a, 'e> {
    editor: &'a mut Editor<'e>,
    trips: &'a TripCount,
    first: &'a SymbolicState,
    later: SymbolicState,
    /// The assignments of the numbers that no polynomial gives, and those numbers.
    stmts: Block,
    worked_out: Vec<(Expr, Place)>,
    line: u32,
}

impl Solver<'_, '_> {
    fn final_value(&mut self, place: Place, after_first: &Polynomial) -> Option<Polynomial> {
        let (counter, step) = (self.trips.induction.place, self.trips.induction.step);
        match self.later.assigned(place).filter(|_| self.later.changes(place)).cloned() {
            None => Some(after_first.clone()),
            Some(_) if place == counter => Some(self.trips.exit_value.clone()),
            Some(value) if value.mentions(place) => {
                Some(after_first.clone().plus(self.later_growth(place, value)?))
            }
            // The last iteration may be the first, so both must give the place the same value.
            Some(value) if value != *after_first => None,
            Some(value) => value.substitute(|read| match read {
                _ if !self.first.changes(read) => Some(read.into()),
                _ if read != counter || self.is_wider_than_counter(place) => None,
                _ => Some(self.trips.exit_value.clone().minus(step.into())),
            }),
        }
    }

    /// What all the iterations after the first add to a sum, given its `value` after one of them.
    fn later_growth(&mut self, sum: Place, value: Polynomial) -> Option<Polynomial> {
        let (counter, step) = (self.trips.induction.place, self.trips.induction.step);
        let (aliases, is_wider) = (&self.editor.aliases, self.is_wider_than_counter(sum));
        let [fixed, slope] = value.minus(sum.into()).split_linear(counter)?.map(|part| {
            let is_invariant = part.places().all(|place| !self.later.changes(place));
            self.first.apply(aliases, &part, aliases.width(sum)).filter(|_| is_invariant)
        });
        let (fixed, slope) = (fixed?, slope?);
        let iterations =
            if is_wider { self.whole_trip_count().into() } else { self.trips.iterations.clone() };
        let later_iterations = iterations.minus(1.into());
        let total = fixed.times(&later_iterations);
        if slope.as_constant() == Some(0) {
            return Some(total);
        }
        // This is `n * (n - 1) / 2`, with the even factor halved first so that no bit is lost.
        let n = self.whole_trip_count().read();
        let pairs = n.clone().with(ShiftRightUnsigned, 1) * (n.plus(-1) | 1);
        let pairs = Polynomial::from(self.work_out(pairs, Width::I32));
        let counters = later_iterations.times(&counter.into()).plus(pairs.scaled(step));
        (!is_wider).then(|| total.plus(slope.times(&counters)))
    }

    /// A wider place would see the counter wrap, which no polynomial describes.
    fn is_wider_than_counter(&self, place: Place) -> bool {
        self.editor.aliases.width(place) > self.editor.aliases.width(self.trips.induction.place)
    }

    /// A place that holds the trip count, right in all 32 bits.
    fn whole_trip_count(&mut self) -> Place {
        let (counter, iterations) = (self.trips.induction.place, &self.trips.iterations);
        if iterations.as_place() == Some(counter) {
            return counter;
        }
        self.work_out(iterations.to_expr(counter, Place::read), self.editor.aliases.width(counter))
    }

    /// A temporary that holds the value, which is evaluated only once.
    fn work_out(&mut self, value: Expr, width: Width) -> Place {
        if let Some((_, place)) = self.worked_out.iter().find(|(known, _)| *known == value) {
            return *place;
        }
        let temporary = self.editor.temporary("$t", Type { width, rank: 0 });
        self.stmts.push(temporary.set(value.clone()).at(self.line));
        self.worked_out.push((value, Place::Var(temporary)));
        Place::Var(temporary)
    }
}
