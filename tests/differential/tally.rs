//! Counts what a campaign's programs did, which shows whether the generators are of use.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use crate::hotspot::HotSpot;
use crate::passes::Passed;
use crate::run::Ending;

#[derive(Default)]
pub struct Tally {
    pub families: BTreeMap<String, Counts>,
    /// How many programs each pass has changed.
    pub changes: BTreeMap<&'static str, u64>,
    /// How many programs C2 has compiled in each kind of JVM.
    pub compiled_by_c2: BTreeMap<HotSpot, u64>,
    /// The programs that were not refused.
    pub programs_run: u64,
}

#[derive(Default)]
pub struct Counts {
    pub programs: u64,
    runs: u64,
    failed: u64,
    unfinished: u64,
    time: Duration,
}

impl Counts {
    pub fn percent_failed(&self) -> u64 {
        100 * self.failed / self.runs.max(1)
    }

    pub fn percent_unfinished(&self) -> u64 {
        100 * self.unfinished / self.runs.max(1)
    }
}

impl Tally {
    pub fn add(&mut self, family: &str, passed: &Passed, time: Duration) {
        let counts = self.families.entry(family.into()).or_default();
        self.programs_run += u64::from(!passed.runs.is_empty());
        counts.programs += 1;
        counts.time += time;
        for run in &passed.runs {
            counts.runs += 1;
            counts.failed += u64::from(matches!(run.ending, Ending::Failure(_)));
            counts.unfinished += u64::from(!run.is_finished());
        }
        passed.compiled_in.iter().for_each(|it| *self.compiled_by_c2.entry(*it).or_default() += 1);
        passed.changed_by.iter().for_each(|pass| *self.changes.entry(pass).or_default() += 1);
    }

    pub fn programs(&self) -> u64 {
        self.families.values().map(|counts| counts.programs).sum()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "  family            programs      runs  failed  unfinished  each")?;
        for (name, counts @ Counts { programs, runs, time, .. }) in &self.families {
            let (failed, unfinished) = (counts.percent_failed(), counts.percent_unfinished());
            let each = time.div_f64(*programs as f64);
            writeln!(
                f,
                "  {name:16} {programs:9} {runs:9} {failed:6}% {unfinished:10}%  {each:.1?}"
            )?;
        }
        let changes: Vec<_> = self.changes.iter().map(|(pass, n)| format!("{pass} {n}")).collect();
        if !changes.is_empty() {
            writeln!(f, "  programs changed by each pass: {}", changes.join(", "))?;
        }
        (self.compiled_by_c2.iter())
            .try_for_each(|(jvm, n)| writeln!(f, "  compiled by C2, {jvm}: {n}"))
    }
}
