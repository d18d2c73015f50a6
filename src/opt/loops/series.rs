//! Skips the middle rounds of a loop, or a nest, that only adds up polynomials.
//!
//! A polynomial of degree `d` is fixed by `d + 1` values. So the first few rounds run as they are,
//! while their differences are tabled; Newton's formula then gives the sums of a much later round;
//! and the original loop runs the last few, which leaves every other variable right.
//!
//! `analysis::Sums` shows that the sums are polynomials, and that the rounds do nothing else. Only
//! rounds that are sure to run are skipped, so a loop that never ends still does not.

use super::versions::{Preamble, rounds};
use crate::analysis::{Count, Counted, Places, Sums, Sweep};
use crate::ir::BinaryOp::Ge;
use crate::ir::{Block, Expr, Function, Stmt, StmtKind, Type, Var};
use crate::opt::helpers::{Helper, Helpers};
use crate::tuning::{
    MAX_SERIES_DEGREE, MAX_SERIES_SIZE, MIN_NESTED_SERIES_ROUNDS, MIN_SERIES_ROUNDS,
};

/// A loop that can be skipped through.
pub struct Series {
    count: Count,
    sums: Sums,
    pub size: usize,
}

impl Series {
    /// The loops inside must be as the source has them.
    pub fn new(places: &Places, stmt: &Stmt) -> Option<Self> {
        let counted = Counted::new(places, stmt, MAX_SERIES_SIZE)?;
        let sums = Sums::new(places, &counted)
            .filter(|sums| sums.degrees.iter().all(|(_, degree)| *degree <= MAX_SERIES_DEGREE))?;
        Some(Self {
            size: counted.footprint.size << (sums.nesting + 1),
            count: counted.count,
            sums,
        })
    }

    /// Adds the tests that there are many rounds, and that the sums are polynomials through them.
    fn require(&self, preamble: &mut Preamble, ends: [Var; 2]) -> Sweep {
        let Self { count, sums, .. } = self;
        let sweep = preamble.sweep(count, count.counter.get(), count.bound.clone(), ends);
        let least = if sums.nesting > 0 { MIN_NESTED_SERIES_ROUNDS } else { MIN_SERIES_ROUNDS };
        preamble.require((sweep.extent() / sweep.step.abs()).with(Ge, least));
        // In a triangle the inner loops are often empty in the first and last rounds.
        let margin = sums.nesting as i32 * sweep.step;
        for end in [sweep.first.get().plus(margin), sweep.last.get().plus(-margin)] {
            for condition in &sums.conditions {
                preamble.require(condition.replacing(sweep.counter, &end));
            }
        }
        sweep
    }

    /// What takes the place of the `original` loop, whose rounds have become `round` in the meantime.
    pub fn skip(
        self,
        function: &mut Function,
        places: &mut Places,
        helpers: &mut Helpers,
        round: &[Stmt],
        original: Stmt,
    ) -> Stmt {
        let (sums, line, counter) = (&self.sums, original.line, self.count.counter);
        let mut preamble = Preamble::new(function, line);
        let mut variable = |role| places.add_variable(function, role, Type::INT);
        let sweep = self.require(&mut preamble, ["first", "last"].map(&mut variable));
        let (skipped, carry, next) = (variable("skipped"), variable("carry"), variable("next"));
        let (mut table, mut extrapolate) = (Vec::new(), Vec::new());
        for (sum, degree) in &sums.degrees {
            // The sum after the last round, and then its backward differences of each order.
            table.push(carry.set(*sum));
            let mut total = sum.get();
            for order in 0..=*degree as i32 {
                let entry = variable("difference");
                table.extend([next.set(carry.get() - entry), entry.set(carry), carry.set(next)]);
                if order > 0 {
                    let arguments = vec![skipped.get().plus(order - 1), order.into()];
                    total = total + entry.get() * helpers.call(Helper::Choose, arguments);
                }
            }
            extrapolate.push(sum.set(total));
        }
        let at_line = |kinds: Vec<StmtKind>| kinds.into_iter().map(move |kind| kind.at(line));
        let margin = sums.nesting as i32;
        let samples = sums.degrees.iter().map(|(_, degree)| *degree as i32 + 1).max().unwrap_or(0);
        let sampled: Block = function.copy_of(round).into_iter().chain(at_line(table)).collect();
        let end = sweep.first.get().plus((margin + samples) * sweep.step);
        let resume: Expr = sweep.last.get().plus(-margin * sweep.step);
        let mut fast = vec![rounds(sweep, end, sampled, line)];
        fast.extend(at_line(vec![
            skipped.set((resume.clone() - counter) / sweep.step),
            counter.set(resume),
        ]));
        fast.extend(at_line(extrapolate));
        preamble.before(fast, original)
    }
}
