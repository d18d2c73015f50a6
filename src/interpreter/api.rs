//! The library's ways to check and run a source with no JVM.

use std::io::{self, Read, Write};

use super::Stop;
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::outcome::Error;
use crate::pipeline::with_program;

/// Why an interpreted program did not reach its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The program has not started.
    #[error(transparent)]
    Compile(#[from] Error),
    /// A run-time error, as the line that a class compiled with [`Options::debug`] would print.
    #[error("{0}")]
    Failed(String),
    /// Reading the input failed.
    #[error("cannot read the input")]
    Input(#[source] io::Error),
    /// Writing the output failed.
    #[error("cannot write the output")]
    Output(#[source] io::Error),
}

impl RunError {
    pub(crate) fn new(stop: Stop, file: &str) -> Self {
        match stop {
            Stop::Failed { .. } => Self::Failed(stop.error_line(file).unwrap_or_default()),
            Stop::Input(error) => Self::Input(error),
            Stop::Output(error) => Self::Output(error),
            Stop::FalseProof { .. } | Stop::OutOfSteps => {
                unreachable!("no pass has run, and there is no budget")
            }
        }
    }
}

/// Finds the errors in a WHILE program, or else gives its warnings. Unlike
/// [`compile`](crate::compile), it does not show that the program fits in a class.
///
/// ```
/// let error = whilejvm::check("write totl", &Default::default()).unwrap_err();
/// assert_eq!(error.to_string(), "`totl` is never set");
/// ```
pub fn check(source: &str, options: &Options) -> Result<Vec<Diagnostic>, Error> {
    with_program(source, options, |_, warnings| warnings)
}

/// Runs a WHILE program in the reference interpreter, which is slow but needs no Java.
///
/// Both streams are buffered here. The output is flushed before each wait for input, every few
/// milliseconds, and however the program stops.
///
/// ```
/// let mut output = Vec::new();
/// let source = "read n; new(a[n]); write n; a[n] := 1";
/// let error = whilejvm::interpret(source, &Default::default(), &b"3"[..], &mut output).unwrap_err();
/// assert_eq!(output, b"3\n");
/// assert!(error.to_string().ends_with("a[3], but its length is 3"));
/// ```
pub fn interpret(
    source: &str,
    options: &Options,
    input: impl Read + Send,
    output: impl Write + Send,
) -> Result<(), RunError> {
    run_source(source, &Options { debug: true, ..options.clone() }, input, output)?
        .map_err(|stop| RunError::new(stop, &options.source_name))
}

pub(crate) fn run_source(
    source: &str,
    options: &Options,
    input: impl Read + Send,
    output: impl Write + Send,
) -> Result<Result<(), Stop>, Error> {
    with_program(source, options, |program, _| super::run(program, input, output, None))
}
