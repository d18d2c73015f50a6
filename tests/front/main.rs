//! Tests of the front end, from text to diagnostics or IR. None of them needs Java.

mod diagnostics;
mod fuzz;
mod limits;

use proptest::test_runner::{Config, RngSeed};
use whilejvm::internal::{check_syntax, parse};
use whilejvm::{Diagnostic, Options};

/// The errors in a program, or else its warnings.
fn diagnose(source: &str, options: &Options) -> Vec<Diagnostic> {
    let (program, errors) = parse(source, options);
    if !errors.is_empty() {
        return errors;
    }
    check_syntax(program, source, options).map_or_else(|errors| errors, |(_, warnings)| warnings)
}

/// Runs `work` on a stack like the one that `compile` gives the front end.
fn deep<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    whilejvm::internal::with_deep_stack(work).unwrap()
}

/// The same cases on every run, unless the environment names a seed.
fn seeded() -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}
