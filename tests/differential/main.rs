//! Random programs must do the same after every pass and on the JVM, however they are compiled.
//!
//! `cargo test` tries a few thousand seeds, and `scripts/differential.sh` as many as it is asked to.
//! A fault is shrunk, and printed with its pass, its flags and the command that finds it again.

mod brainfuck;
mod campaign;
mod case;
mod classes;
#[path = "../common/mod.rs"]
mod common;
mod exhaustive;
mod families;
mod fault;
mod generate;
mod grammar;
mod jvm;
mod mutate;
mod passes;
mod random;
mod report;
mod run;
mod shrink;
mod tally;
mod text;
mod variant;

use campaign::Campaign;
use case::Case;
use fault::{Fault, Kind};
use jvm::Jvm;
use passes::Passed;
use variant::Variant;

/// Fewer programs than this say little about shares.
const SAMPLE: u64 = 200;

#[test]
fn each_pass() {
    let check = |case: &Case, variant, _: &mut Jvm| passes::check(case, variant);
    let tally = Campaign { test: "each_pass", quick_count: 4000, alter: |_| {}, check }.run();
    // A family must stay useful: its programs end, and many run to their last line.
    for (name, counts) in tally.families.iter().filter(|(_, counts)| counts.programs >= SAMPLE) {
        assert!(counts.percent_unfinished() <= 45, "too many runs of {name} are cut short");
        assert!(counts.percent_failed() <= 60, "too many runs of {name} fail");
    }
}

#[test]
fn on_the_jvm() {
    Campaign { test: "on_the_jvm", quick_count: 800, alter: |_| {}, check: check_class }.run();
}

/// Damaged sources are refused without a panic, or else compiled rightly.
#[test]
fn damaged() {
    let check = |case: &Case, variant, jvm: &mut Jvm| match check_class(case, variant, jvm) {
        Err(fault) if fault.kind == Kind::IllFormed => {
            Ok(Passed { runs: Vec::new(), changed_by: Vec::new() })
        }
        other => other,
    };
    let tally = Campaign { test: "damaged", quick_count: 400, alter: mutate::damage, check }.run();
    assert!(
        tally.programs() < SAMPLE || tally.programs_run * 5 >= tally.programs(),
        "too few compile"
    );
}

fn check_class(case: &Case, variant: Variant, jvm: &mut Jvm) -> Result<Passed, Fault> {
    let passed = passes::check(case, variant)?;
    classes::check(case, &passed.runs, variant, jvm)?;
    Ok(passed)
}
