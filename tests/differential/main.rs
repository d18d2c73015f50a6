//! Random programs must do the same in the interpreter and on the JVM, however they are compiled.
//!
//! `cargo test` tries a few hundred seeds, and `scripts/differential.sh` as many as it is asked to.
//! A fault is shrunk, and printed with its flags and the command that finds it again.

mod brainfuck;
mod campaign;
mod case;
#[path = "../common/mod.rs"]
mod common;
mod compare;
mod generate;
mod jvm;
mod mutate;
mod random;
mod shrink;
mod text;

use std::time::Duration;

use whilejvm::Bounds;

use case::{Case, Ending};
use compare::{Fault, Kind, TIME_LIMIT, Variant, compare};
use jvm::Jvm;

/// Fewer runs than this say little about shares.
const SAMPLE: usize = 100;

#[test]
fn while_programs() {
    assert_agreement("while_programs", 250, generate::program);
}

#[test]
fn brainfuck_programs() {
    assert_agreement("brainfuck_programs", 150, brainfuck::program);
}

/// Damaged sources are refused without a panic, or else give classes that verify.
#[test]
fn mutants() {
    let compiled = campaign::run("mutants", campaign::seeds(400), |jvm| {
        let case = mutate::mutant();
        let variant =
            random::pick(&Variant::selection(random::pick(&[Bounds::Trap, Bounds::Lenient])));
        let mut verify = |case: &Case| {
            let is_well_formed = case.is_well_formed()?;
            if is_well_formed {
                let class = variant.compile(&case.while_source()?, case.options())?;
                jvm.verify(&class).map_err(|why| Fault::new(Kind::Crashed, why))?;
            }
            Ok(is_well_formed)
        };
        verify(&case).map_err(|fault| report(&case, variant, fault, |case| verify(case).map(drop)))
    });
    assert_share("compile", &compiled, |&compiled| compiled, 20..=80);
}

fn assert_agreement(test: &str, quick_count: u64, generate: fn() -> Case) {
    let endings = campaign::run(test, campaign::seeds(quick_count), |jvm| {
        let case = generate();
        Ok([try_variants(&case, Bounds::Trap, jvm)?, try_variants(&case, Bounds::Lenient, jvm)?])
    });
    // The generator must stay useful: programs end, most run to their last line, and some fail.
    let endings = endings.concat();
    assert_share("are cut short", &endings, |ending| *ending == Ending::Unfinished, 0..=8);
    assert_share("fail", &endings, |ending| matches!(ending, Ending::Failure(_)), 8..=45);
}

fn assert_share<T>(
    claim: &str,
    runs: &[T],
    holds: fn(&T) -> bool,
    percents: std::ops::RangeInclusive<usize>,
) {
    let percent = 100 * runs.iter().filter(|run| holds(run)).count() / runs.len();
    println!("  {percent}% of {} runs {claim}", runs.len());
    assert!(runs.len() < SAMPLE || percents.contains(&percent), "expected {percents:?} percent");
}

fn try_variants(case: &Case, bounds: Bounds, jvm: &mut Jvm) -> Result<Ending, String> {
    let variants = Variant::selection(bounds);
    let explain = |variant: Variant, fault: Fault, jvm: &mut Jvm| {
        // Each step that keeps a hang waits out the limit.
        let limit = if fault.kind == Kind::Hung { Duration::from_millis(700) } else { TIME_LIMIT };
        report(case, variant, fault, |case| {
            compare(case, &case.reference(bounds)?, variant, jvm, limit)
        })
    };
    let expected = case.reference(bounds).map_err(|fault| explain(variants[0], fault, jvm))?;
    for variant in variants {
        compare(case, &expected, variant, jvm, TIME_LIMIT)
            .map_err(|fault| explain(variant, fault, jvm))?;
    }
    Ok(expected.ending)
}

/// Shrinks a case for which `check` gave `fault`, and describes the result.
fn report(
    case: &Case,
    variant: Variant,
    mut fault: Fault,
    mut check: impl FnMut(&Case) -> Result<(), Fault>,
) -> String {
    let with_source = |source: &str| Case { source: source.into(), ..case.clone() };
    let still_fails = |source: &str| match check(&with_source(source)) {
        // Nearly any edit makes a program ill formed, which says nothing about this one.
        Err(next) if next.kind == fault.kind && next.kind != Kind::IllFormed => {
            fault = next;
            true
        }
        _ => false,
    };
    let source = campaign::quietly(|| shrink::shrink(&case.source, case.grain(), still_fails));
    format!("{:?} with {variant}: {}\n{}", fault.kind, fault.detail, with_source(&source))
}
