//! Stretches of a loop's run in which it takes the same way again and again, for loop acceleration.
//!
//! A repetition is one path through the body, or a cycle of iterations, that changes each place by a
//! fixed amount or overwrites it unread. Each of its tests either comes out the same every time, or asks
//! whether a counter that moves by one has reached zero. So the number of repetitions ahead is the least
//! distance of a counter from zero, and what they do is a polynomial in that number.
//!
//! Comparing two numbers by counting both down repeats one path. Dividing repeats a cycle: a run of
//! iterations in which a counter runs down, and one iteration that winds it up again.

mod path;

use super::{Aliases, Place, Polynomial, Spans, SymbolicState};
use crate::ir::{Expr, Stmt, Var, Width};
pub use path::Test;
use path::{Path, PathFinder};

pub struct Repetition {
    /// How many bits each place has, and each polynomial is right in.
    pub width: Width,
    /// The cells that must be inside their arrays.
    pub reach: Spans,
    /// Conditions that must hold at the start. They cannot fail.
    pub given: Vec<Expr>,
    /// These must hold at the start too, and then hold before every repetition.
    pub tests: Vec<Test>,
    /// There are as many repetitions ahead as the least of these, which are unsigned.
    pub limits: Vec<Polynomial>,
    /// In a cycle: nor can the repetitions have more iterations between them than the least of these.
    pub iteration_limits: Vec<Polynomial>,
    /// The iterations in one repetition, less one.
    pub extra_iterations: Polynomial,
    steps: Vec<(Place, Polynomial)>,
    overwritten: Vec<(Place, Polynomial)>,
    /// Places that the repetition reads, and leaves with the constant that they must also start with.
    settled: Vec<(Place, i32)>,
}

/// The repetitions of one iteration each, those with the most counters first, and the paths they come from.
pub struct Repetitions<'a> {
    aliases: &'a Aliases,
    paths: Vec<Path>,
    pub single: Vec<Repetition>,
}

impl<'a> Repetitions<'a> {
    pub fn new(aliases: &'a Aliases, condition: &Expr, body: &[Stmt]) -> Self {
        let finder = PathFinder::new(aliases, condition);
        Self::along(aliases, finder.paths(condition, body), finder.width)
    }

    /// Those of a counted loop, whose `body` is given without the step of its `counter`. They neither
    /// use the counter nor test it, so the caller must see to it that enough iterations are left.
    /// `tested` is a condition in the body, which shows the pointer and the width of the cells.
    pub fn ignoring(aliases: &'a Aliases, counter: Var, tested: &Expr, body: &[Stmt]) -> Self {
        let finder = PathFinder::new(aliases, tested);
        let mut paths = finder.paths(&Expr::Const(1), body);
        paths.retain(|path| !path.mentions(counter));
        Self::along(aliases, paths, finder.width)
    }

    fn along(aliases: &'a Aliases, paths: Vec<Path>, width: Width) -> Self {
        let repetitions =
            paths.iter().filter_map(|path| Repetition::new(aliases, path.clone(), width));
        let mut single: Vec<_> =
            repetitions.filter(|repetition| !repetition.limits.is_empty()).collect();
        single.sort_by_key(|repetition| {
            (usize::MAX - repetition.limits.len(), repetition.tests.len())
        });
        Self { aliases, paths, single }
    }

    /// The cycle of `repetition` for as long as one of its counters allows, and then one other iteration.
    pub fn cycle(&self, repetition: &Repetition) -> Option<Repetition> {
        let mut pairs =
            repetition.limits.iter().flat_map(|run| self.paths.iter().map(move |it| (run, it)));
        pairs.find_map(|(run, last)| repetition.ended_by(self.aliases, run, last.clone()))
    }
}

impl Repetition {
    fn new(aliases: &Aliases, mut path: Path, width: Width) -> Option<Self> {
        let mut settled = Vec::new();
        while let Some((place, value)) = next_to_settle(&path) {
            path = starting_with(aliases, &path, &[(place, value)], width)?;
            settled.push((place, value));
        }
        let changes = |place: Place| path.state.changes(place) && !is_among(&settled, place);
        let is_steady = |value: &Polynomial| !value.places().any(changes);
        let (mut steps, mut overwritten) = (Vec::new(), Vec::new());
        for (place, value) in path.state.values.iter().filter(|(place, _)| changes(*place)) {
            let step = value.clone().minus((*place).into());
            if path.reads().all(|read| read != *place) {
                overwritten.push((*place, value.clone()));
            } else {
                steps.push((*place, Some(step).filter(is_steady)?));
            }
        }
        let is_set = |(place, value): &(Place, i32)| Test {
            value: Polynomial::from(*place).minus((*value).into()).wrapped(width),
            is_zero: true,
        };
        let (mut tests, mut limits): (Vec<_>, _) =
            (settled.iter().map(is_set).collect(), Vec::new());
        for test in &path.tests {
            if is_steady(&test.value) {
                tests.push(test.clone());
            } else {
                let distance = distance_from_zero(&path.state, &test.value, width);
                limits.push(distance.filter(|_| !test.is_zero)?);
            }
        }
        Some(Self {
            width,
            reach: path.state.reach,
            given: path.given,
            tests,
            limits,
            iteration_limits: Vec::new(),
            extra_iterations: 0.into(),
            steps,
            overwritten,
            settled,
        })
    }

    /// The state after `count` repetitions, which must be at least one.
    pub fn state_after(&self, aliases: &Aliases, count: &Polynomial) -> Option<SymbolicState> {
        let mut state = SymbolicState::default();
        for (place, _) in &self.steps {
            state.set(aliases, *place, self.after(*place, count))?;
        }
        let all_but_one = count.clone().minus(1.into());
        for (place, value) in &self.overwritten {
            state.set(
                aliases,
                *place,
                value.substitute(|it| Some(self.after(it, &all_but_one)))?,
            )?;
        }
        Some(state)
    }

    /// Whether this repetition is taken once one of the other's counters has reached zero.
    pub fn follows(&self, other: &Self) -> bool {
        let stays_zero = |limit: &Polynomial| {
            self.tests.iter().any(|test| test.is_zero && limit.places().eq(test.value.places()))
        };
        other.limits.iter().any(stays_zero)
    }

    /// The value of a place that is not overwritten, after `count` repetitions.
    fn after(&self, place: Place, count: &Polynomial) -> Polynomial {
        let step = self.steps.iter().find(|(own, _)| *own == place);
        step.map_or(0.into(), |(_, step)| step.times(count)).plus(place.into())
    }

    /// The cycle of `run` of these repetitions and then an iteration on the path `last`. Each other counter
    /// must be tested and moved by that iteration as by this one, and so counts iterations.
    fn ended_by(&self, aliases: &Aliases, run: &Polynomial, last: Path) -> Option<Self> {
        let width = self.width;
        let mut last = starting_with(aliases, &last, &self.settled, width)?;
        let iteration_limits: Vec<_> =
            self.limits.iter().filter(|it| *it != run).cloned().collect();
        for limit in &iteration_limits {
            let counts = |test: &Test| {
                !test.is_zero
                    && distance_from_zero(&last.state, &test.value, width).as_ref() == Some(limit)
            };
            let position = last.tests.iter().position(counts)?;
            last.tests.remove(position);
        }
        // The run may be empty, so what it overwrites has no one value.
        let is_lost = |(place, _): &(Place, Polynomial)| {
            last.state.assigned(*place).is_some() && last.reads().all(|read| read != *place)
        };
        if iteration_limits.is_empty() || !self.overwritten.iter().all(is_lost) {
            return None;
        }

        let mut whole = substituted(aliases, &last, width, |place| self.after(place, run))?;
        for (place, _) in self.steps.iter().filter(|it| last.state.assigned(it.0).is_none()) {
            whole.state.set(aliases, *place, self.after(*place, run))?;
        }
        self.tests.iter().try_for_each(|test| whole.add(test.clone()))?;
        // This refuses cells that may be the last iteration's under another name.
        for cell in self.reach.ends() {
            whole.state.evaluate(aliases, &cell.read(), width)?;
        }
        whole.given.extend(self.given.iter().filter(|it| !last.given.contains(it)).cloned());
        let mut cycle = Self::new(aliases, whole, width)?;
        let at_start = |value: &Polynomial| {
            let known = |place| cycle.settled.iter().find(|it| it.0 == place).map(|it| it.1.into());
            Some(value.substitute(|it| known(it).or(Some(it.into())))?.wrapped(width))
        };
        let extra_iterations = at_start(run)?;
        let changes = |place| is_among(&cycle.overwritten, place) || is_among(&cycle.steps, place);
        if extra_iterations.places().any(changes) {
            return None;
        }
        (cycle.iteration_limits, cycle.extra_iterations) = (iteration_limits, extra_iterations);
        Some(cycle)
    }
}

fn is_among<T>(entries: &[(Place, T)], place: Place) -> bool {
    entries.iter().any(|(own, _)| *own == place)
}

fn next_to_settle(path: &Path) -> Option<(Place, i32)> {
    path.reads().find_map(|place| Some((place, path.state.assigned(place)?.as_constant()?)))
}

/// After how many iterations that each lead to `state` a value that moves by one in each is zero.
fn distance_from_zero(
    state: &SymbolicState,
    value: &Polynomial,
    width: Width,
) -> Option<Polynomial> {
    let next = value.substitute(|it| state.assigned(it).cloned().or(Some(it.into())))?;
    let step = next.minus(value.clone()).wrapped(width).as_constant()?;
    matches!(step, 1 | -1).then(|| value.clone().scaled(-step).wrapped(width))
}

fn starting_with(
    aliases: &Aliases,
    path: &Path,
    known: &[(Place, i32)],
    width: Width,
) -> Option<Path> {
    substituted(aliases, path, width, |place| {
        known.iter().find(|it| it.0 == place).map_or(place.into(), |it| it.1.into())
    })
}

/// The path from a start at which the places have these values, if it can be taken from there.
fn substituted(
    aliases: &Aliases,
    path: &Path,
    width: Width,
    value_of: impl Fn(Place) -> Polynomial,
) -> Option<Path> {
    let mut result = path.clone();
    result.tests.clear();
    for (place, value) in &path.state.values {
        result.state.set(aliases, *place, value.substitute(|it| Some(value_of(it)))?)?;
    }
    for Test { value, is_zero } in &path.tests {
        let value = value.substitute(|it| Some(value_of(it)))?.wrapped(width);
        result.add(Test { value: Some(value).filter(Polynomial::is_small)?, is_zero: *is_zero })?;
    }
    Some(result)
}
