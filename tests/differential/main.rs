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
mod health;
mod hotspot;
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
use families::Mixture;
use fault::{Fault, Kind};
use jvm::Jvm;
use passes::Passed;
use variant::Variant;

/// With the system's allocator, a campaign spends a sixth of its time there.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Fewer programs than this say little about shares.
const SAMPLE: u64 = 50;

#[test]
fn each_pass() {
    Campaign::new("each_pass", 2000, check_passes).run();
}

#[test]
fn on_the_jvm() {
    Campaign::new("on_the_jvm", 800, check_class).run();
}

/// Classes as users compile them, run until HotSpot's optimising compiler has taken them.
#[test]
fn under_c2() {
    let check = |case: &Case, variant: Variant, jvm: &mut Jvm| {
        let passed = passes::reference(case, variant)?;
        let has_reached_c2 = classes::check(case, &passed.runs, variant, jvm)?;
        Ok(Passed { compiled_in: variant.hotspot.filter(|_| has_reached_c2), ..passed })
    };
    let usual = Campaign::new("under_c2", 100, check);
    let tally =
        Campaign { mixture: Mixture::Hot, variant: Variant::random_under_c2, ..usual }.run();
    let compiled: u64 = tally.compiled_by_c2.values().sum();
    assert!(tally.programs() < SAMPLE || 4 * compiled >= 3 * tally.programs(), "too few get hot");
}

/// Damaged sources are refused without a panic, or else compiled rightly.
#[test]
fn damaged() {
    let check = |case: &Case, variant, jvm: &mut Jvm| match check_class(case, variant, jvm) {
        Err(fault) if fault.kind == Kind::IllFormed => Ok(Passed::default()),
        other => other,
    };
    let tally = Campaign { alter: mutate::damage, ..Campaign::new("damaged", 400, check) }.run();
    assert!(
        tally.programs() < SAMPLE || tally.programs_run * 5 >= tally.programs(),
        "too few compile"
    );
}

fn check_passes(case: &Case, variant: Variant, _: &mut Jvm) -> Result<Passed, Fault> {
    passes::check(case, variant)
}

fn check_class(case: &Case, variant: Variant, jvm: &mut Jvm) -> Result<Passed, Fault> {
    let passed = passes::check(case, variant)?;
    classes::check(case, &passed.runs, variant, jvm)?;
    Ok(passed)
}
