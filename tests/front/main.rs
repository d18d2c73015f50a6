//! Tests of the front end, from text to diagnostics or IR. None of them needs Java.

mod constants;
mod cutting;
mod diagnostics;
mod fuzz;
mod limits;
mod warnings;

use proptest::test_runner::{Config, RngSeed};
use whilejvm::internal::{Stop, front_end, with_program};
use whilejvm::{Diagnostic, Error, Options};

/// The errors in a program, or else its warnings.
fn diagnose(source: &str, options: &Options) -> Vec<Diagnostic> {
    match front_end(source, options) {
        Ok((_, diagnostics)) | Err(Error::Source(diagnostics)) => diagnostics,
        Err(other) => panic!("{other}"),
    }
}

#[derive(Debug, PartialEq)]
struct Outcome {
    output: String,
    failure: Option<&'static str>,
}

fn interpret(source: &str, options: &Options, input: &str) -> Outcome {
    let run = with_program(source, options, |program, _| {
        let mut output = Vec::new();
        let failure =
            match whilejvm::internal::interpret(program, input.as_bytes(), &mut output, None) {
                Ok(()) => None,
                Err(Stop::Failed { failure, .. }) => Some(failure.message()),
                Err(stop) => panic!("{stop:?}"),
            };
        Outcome { output: String::from_utf8_lossy(&output).into_owned(), failure }
    });
    run.unwrap_or_else(|error| panic!("{error}: {source}"))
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
