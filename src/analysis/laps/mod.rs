//! Stretches of a loop's run in which it takes the same way again and again.
//!
//! A lap is one path through the body, or a cycle of rounds, that changes each place by a fixed
//! amount or overwrites it unread. Each of its tests either comes out the same every time, or asks
//! whether a counter that moves by one has reached zero. So the number of laps ahead is the least
//! distance of a counter from zero, and their effect is a polynomial in that number.
//!
//! Comparing two numbers by counting both down is one lap. Dividing is a cycle: a run of rounds in
//! which a counter runs down, and one that winds it up again.

mod path;

use super::{Effect, Place, Places, Polynomial, Spans};
use crate::ir::{Expr, Stmt, Width};
pub use path::Test;
use path::{Path, Round};

pub struct Lap {
    /// How many bits each place has, and each polynomial is right in.
    pub width: Width,
    /// The cells that must be inside their arrays.
    pub reach: Spans,
    /// Conditions that must hold at the start. They cannot fail.
    pub given: Vec<Expr>,
    /// These must hold at the start too, and then hold before every lap.
    pub tests: Vec<Test>,
    /// There are as many laps ahead as the least of these, which are unsigned.
    pub lap_limits: Vec<Polynomial>,
    /// In a cycle: nor can the laps have more rounds between them than the least of these.
    pub round_limits: Vec<Polynomial>,
    /// The rounds in one lap, less one.
    pub extra_rounds: Polynomial,
    steps: Vec<(Place, Polynomial)>,
    overwritten: Vec<(Place, Polynomial)>,
    /// Places that the lap reads, and leaves with the constant that they must also start with.
    settled: Vec<(Place, i32)>,
}

/// The laps of one round each, those with the most counters first, and the paths they come from.
pub struct Laps<'a> {
    places: &'a Places,
    paths: Vec<Path>,
    pub single: Vec<Lap>,
}

impl<'a> Laps<'a> {
    pub fn new(places: &'a Places, condition: &Expr, body: &[Stmt]) -> Self {
        let round = Round::new(places, condition);
        let paths = round.paths(condition, body);
        let laps = paths.iter().filter_map(|path| Lap::new(places, path.clone(), round.width));
        let mut single: Vec<_> = laps.filter(|lap| !lap.lap_limits.is_empty()).collect();
        single.sort_by_key(|lap| (usize::MAX - lap.lap_limits.len(), lap.tests.len()));
        Self { places, paths, single }
    }

    /// The cycle of `lap` for as long as one of its counters allows, and then one other round.
    pub fn cycle(&self, lap: &Lap) -> Option<Lap> {
        let mut pairs =
            lap.lap_limits.iter().flat_map(|run| self.paths.iter().map(move |it| (run, it)));
        pairs.find_map(|(run, last)| lap.ended_by(self.places, run, last.clone()))
    }
}

impl Lap {
    fn new(places: &Places, mut path: Path, width: Width) -> Option<Self> {
        let mut settled = Vec::new();
        while let Some((place, value)) = next_to_settle(&path) {
            path = starting_with(places, &path, &[(place, value)], width)?;
            settled.push((place, value));
        }
        let changes = |place: Place| path.effect.changes(place) && !is_among(&settled, place);
        let is_steady = |value: &Polynomial| !value.places().any(changes);
        let (mut steps, mut overwritten) = (Vec::new(), Vec::new());
        for (place, value) in path.effect.values.iter().filter(|(place, _)| changes(*place)) {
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
        let (mut tests, mut lap_limits): (Vec<_>, _) =
            (settled.iter().map(is_set).collect(), Vec::new());
        for test in &path.tests {
            if is_steady(&test.value) {
                tests.push(test.clone());
            } else {
                let distance = distance_from_zero(&path.effect, &test.value, width);
                lap_limits.push(distance.filter(|_| !test.is_zero)?);
            }
        }
        Some(Self {
            width,
            reach: path.effect.reach,
            given: path.given,
            tests,
            lap_limits,
            round_limits: Vec::new(),
            extra_rounds: 0.into(),
            steps,
            overwritten,
            settled,
        })
    }

    /// The effect of `count` laps, which must be at least one.
    pub fn effect(&self, places: &Places, count: &Polynomial) -> Option<Effect> {
        let mut effect = Effect::default();
        for (place, _) in &self.steps {
            effect.set(places, *place, self.after(*place, count))?;
        }
        let all_but_one = count.clone().minus(1.into());
        for (place, value) in &self.overwritten {
            effect.set(
                places,
                *place,
                value.substitute(|it| Some(self.after(it, &all_but_one)))?,
            )?;
        }
        Some(effect)
    }

    /// Whether this lap is taken once one of the other's counters has reached zero.
    pub fn follows(&self, other: &Self) -> bool {
        let stays_zero = |limit: &Polynomial| {
            self.tests.iter().any(|test| test.is_zero && limit.places().eq(test.value.places()))
        };
        other.lap_limits.iter().any(stays_zero)
    }

    /// The value of a place that is not overwritten, after `count` laps.
    fn after(&self, place: Place, count: &Polynomial) -> Polynomial {
        let step = self.steps.iter().find(|(own, _)| *own == place);
        step.map_or(0.into(), |(_, step)| step.times(count)).plus(place.into())
    }

    /// The cycle of `run` of these laps and then a round on the path `last`. Each other counter
    /// must be tested and moved by that round as by this one, and so counts rounds.
    fn ended_by(&self, places: &Places, run: &Polynomial, last: Path) -> Option<Self> {
        let width = self.width;
        let mut last = starting_with(places, &last, &self.settled, width)?;
        let round_limits: Vec<_> =
            self.lap_limits.iter().filter(|it| *it != run).cloned().collect();
        for limit in &round_limits {
            let counts = |test: &Test| {
                !test.is_zero
                    && distance_from_zero(&last.effect, &test.value, width).as_ref() == Some(limit)
            };
            let position = last.tests.iter().position(counts)?;
            last.tests.remove(position);
        }
        // The run may be empty, so what it overwrites has no one value.
        let is_lost = |(place, _): &(Place, Polynomial)| {
            last.effect.assigned(*place).is_some() && last.reads().all(|read| read != *place)
        };
        if round_limits.is_empty() || !self.overwritten.iter().all(is_lost) {
            return None;
        }

        let mut whole = substituted(places, &last, width, |place| self.after(place, run))?;
        for (place, _) in self.steps.iter().filter(|it| last.effect.assigned(it.0).is_none()) {
            whole.effect.set(places, *place, self.after(*place, run))?;
        }
        self.tests.iter().try_for_each(|test| whole.add(test.clone()))?;
        // This refuses cells that may be the last round's under another name.
        for cell in self.reach.ends() {
            whole.effect.evaluate(places, &cell.read(), width)?;
        }
        whole.given.extend(self.given.iter().filter(|it| !last.given.contains(it)).cloned());
        let mut cycle = Self::new(places, whole, width)?;
        let at_start = |value: &Polynomial| {
            let known = |place| cycle.settled.iter().find(|it| it.0 == place).map(|it| it.1.into());
            Some(value.substitute(|it| known(it).or(Some(it.into())))?.wrapped(width))
        };
        let extra_rounds = at_start(run)?;
        let changes = |place| is_among(&cycle.overwritten, place) || is_among(&cycle.steps, place);
        if extra_rounds.places().any(changes) {
            return None;
        }
        (cycle.round_limits, cycle.extra_rounds) = (round_limits, extra_rounds);
        Some(cycle)
    }
}

fn is_among<T>(entries: &[(Place, T)], place: Place) -> bool {
    entries.iter().any(|(own, _)| *own == place)
}

fn next_to_settle(path: &Path) -> Option<(Place, i32)> {
    path.reads().find_map(|place| Some((place, path.effect.assigned(place)?.as_constant()?)))
}

/// After how many rounds with this effect a value that moves by one in each is zero.
fn distance_from_zero(effect: &Effect, value: &Polynomial, width: Width) -> Option<Polynomial> {
    let next = value.substitute(|it| effect.assigned(it).cloned().or(Some(it.into())))?;
    let step = next.minus(value.clone()).wrapped(width).as_constant()?;
    matches!(step, 1 | -1).then(|| value.clone().scaled(-step).wrapped(width))
}

fn starting_with(
    places: &Places,
    path: &Path,
    known: &[(Place, i32)],
    width: Width,
) -> Option<Path> {
    substituted(places, path, width, |place| {
        known.iter().find(|it| it.0 == place).map_or(place.into(), |it| it.1.into())
    })
}

/// The path from a start at which the places have these values, if it can be taken from there.
fn substituted(
    places: &Places,
    path: &Path,
    width: Width,
    value_of: impl Fn(Place) -> Polynomial,
) -> Option<Path> {
    let mut result = path.clone();
    result.tests.clear();
    for (place, value) in &path.effect.values {
        result.effect.set(places, *place, value.substitute(|it| Some(value_of(it)))?)?;
    }
    for Test { value, is_zero } in &path.tests {
        let value = value.substitute(|it| Some(value_of(it)))?.wrapped(width);
        result.add(Test { value: Some(value).filter(Polynomial::is_small)?, is_zero: *is_zero })?;
    }
    Some(result)
}
