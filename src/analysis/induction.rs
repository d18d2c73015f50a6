//! Induction variables, and the trip counts of the loops that test them.
//!
//! An induction variable grows by the same constant, its step, in every iteration. A loop that
//! compares one with an invariant bound has a trip count that is known when the loop starts.
//! [`InductionVariable::tested_by`] reads such a condition. A [`CountedLoop`] finds the step in the
//! last statement of any body, and a [`TripCount`] finds it by symbolic execution of a simple one.

use super::aliasing::Aliases;
use super::mod_ref::ModRef;
use super::place::{MAX_OFFSET, Place};
use super::polynomial::Polynomial;
use super::symbolic::SymbolicState;
use crate::ir::BinaryOp::{self, Eq, Ge, Gt, Le, Lt, Ne};
use crate::ir::{Expr, Stmt, StmtKind, Type, Var, Width};

/// The loop goes on while `place test bound` holds.
pub struct InductionVariable {
    pub place: Place,
    pub step: i32,
    pub test: BinaryOp,
    /// It may fail, but has no other effect.
    pub bound: Expr,
}

impl InductionVariable {
    /// The variable or cell that the condition compares with a bound, and that moves towards it.
    /// `step_of` gives the step of a place, if it has one and the bound is invariant.
    fn tested_by(
        aliases: &Aliases,
        condition: &Expr,
        step_of: impl Fn(Place, &Expr) -> Option<i32>,
    ) -> Option<Self> {
        let (op, left, right) = condition.as_comparison();
        [(op, left, right), (op.swapped()?, right, left)].into_iter().find_map(|reading| {
            let (test, place, bound) = (reading.0, aliases.place(reading.1)?, reading.2);
            let step = step_of(place, bound)?;
            let approaches = match test {
                Lt | Le => step > 0,
                Gt | Ge => step < 0,
                // An odd step comes to every value in the end, by wrapping.
                _ => test == Ne && step % 2 != 0,
            };
            approaches.then(|| Self { place, step, test, bound: bound.clone() })
        })
    }

    /// Whether there is an iteration in which the variable equals the bound.
    pub fn is_inclusive(&self) -> bool {
        matches!(self.test, Le | Ge)
    }

    /// The condition that a loop from `first` has an iteration, and need not wrap to reach `bound`.
    pub fn starts_before(&self, first: Expr, bound: Expr) -> Expr {
        let towards = if self.step > 0 { Lt } else { Gt };
        first.with(if self.test == Ne { towards } else { self.test }, bound)
    }
}

/// `while i < bound do { ...; i += step }`, where only that last statement assigns `i`.
pub struct CountedLoop<'a> {
    /// The variable of `induction`, which is a whole number.
    pub counter: Var,
    pub induction: InductionVariable,
    /// The body without the counter's step.
    pub body: &'a [Stmt],
    /// That of the whole body.
    pub mod_ref: ModRef<'a>,
    pub line: u32,
}

impl<'a> CountedLoop<'a> {
    /// `None` also if the body is larger than `max_size`, which bounds the work.
    pub fn new(aliases: &Aliases, stmt: &'a Stmt, max_size: usize) -> Option<Self> {
        let StmtKind::While { condition, body: whole } = &stmt.kind else { return None };
        let (last, body) = whole.split_last()?;
        let (counter, step) = last.kind.as_advance()?;
        let step_of = |place, _: &Expr| (place == Place::Var(counter)).then_some(step);
        let induction = InductionVariable::tested_by(aliases, condition, step_of)?;
        let mod_ref = ModRef::new(aliases, whole, max_size)?;
        let is_counted = aliases.type_of(counter) == Type::INT
            && (-MAX_OFFSET..MAX_OFFSET).contains(&step)
            && (induction.test != Ne || step.abs() == 1)
            && mod_ref.assignments(counter) == 1
            && mod_ref.is_invariant(aliases, &induction.bound);
        is_counted.then_some(Self { counter, induction, body, mod_ref, line: stmt.line })
    }
}

/// The values that a counter takes: from the variable `first` to the variable `last`, by `step`.
#[derive(Clone, Copy)]
pub struct IterationRange {
    pub counter: Var,
    pub step: i32,
    pub first: Var,
    pub last: Var,
}

impl IterationRange {
    pub fn low(self) -> Expr {
        if self.step > 0 { self.first } else { self.last }.get()
    }

    pub fn high(self) -> Expr {
        if self.step > 0 { self.last } else { self.first }.get()
    }

    /// How far the counter moves from the first iteration to the last; negative if that overflows.
    pub fn extent(self) -> Expr {
        self.high() - self.low()
    }

    /// The value just past the last one.
    pub fn end(self) -> Expr {
        self.last.get().plus(self.step.signum())
    }
}

/// How often a loop that has been entered runs, in terms of the values before it.
pub struct TripCount {
    pub induction: InductionVariable,
    /// It is right in as many low bits as the induction variable has.
    pub iterations: Polynomial,
    /// The induction variable's value after the loop.
    pub exit_value: Polynomial,
    /// A condition under which the loop never ends, since the variable wraps before the test fails.
    pub endless_if: Option<Expr>,
}

impl TripCount {
    /// `iteration` is the state after one run of the body.
    pub fn new(aliases: &Aliases, condition: &Expr, iteration: &SymbolicState) -> Option<Self> {
        let invariant = |expr: &Expr| {
            let value = SymbolicState::default().evaluate(aliases, expr, Width::I32)?;
            Some(value).filter(|value| value.places().all(|place| !iteration.changes(place)))
        };
        let step_of = |place, bound: &Expr| invariant(bound).and(iteration.step_of(place));
        let induction = InductionVariable::tested_by(aliases, condition, step_of)?;
        let InductionVariable { place, step, test, .. } = induction;
        let (bound, width) = (invariant(&induction.bound)?, aliases.width(place));
        let lands_on_bound = match width {
            Width::I32 => test == Ne || matches!(step, 1 | -1),
            _ => test == Ne && bound.as_constant().is_some_and(|it| width.wrap(it) == it),
        };
        if !lands_on_bound {
            return None;
        }
        let (mut exit_value, mut endless_if) = (bound.clone(), None);
        if induction.is_inclusive() {
            let edge = if step > 0 { i32::MAX } else { i32::MIN };
            if bound.as_constant().is_none_or(|bound| bound == edge) {
                endless_if = Some(bound.to_expr(place, Place::read).with(Eq, edge));
            }
            exit_value = bound.plus(step.into());
        }
        // Multiplying by the inverse divides by the step, in wrapping arithmetic.
        let distance = exit_value.clone().minus(place.into());
        let iterations = distance.scaled(inverse(step)).wrapped(width);
        Some(Self { induction, iterations, exit_value, endless_if })
    }
}

/// The number that gives 1 when multiplied by `odd`. Any odd number is its own inverse in three
/// bits, and each step of Newton's method doubles the bits that are right.
pub fn inverse(odd: i32) -> i32 {
    (0..4).fold(odd, |x, _| x.wrapping_mul(2i32.wrapping_sub(odd.wrapping_mul(x))))
}
