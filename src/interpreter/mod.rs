//! The reference semantics: what a program means, whatever the compiler makes of it.
//!
//! `flatten` turns the tree into the steps of a small stack machine, and `machine` runs them. The
//! machine keeps its frames on the heap, so a program's recursion never uses Rust's stack. Nothing
//! here optimises, and nothing is shared with the code generator. It runs the IR as it stands after
//! any pass, so a test can tell which pass has changed what a program does.

mod api;
mod arrays;
mod console;
mod detail;
mod flatten;
mod machine;
mod step;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};

use crate::ir::{Failure, Program};
pub(crate) use api::run_source;
pub use api::{RunError, check, interpret};
pub use detail::Detail;

/// Why a program did not reach its end.
#[derive(Debug)]
pub enum Stop {
    /// A run-time error.
    Failed {
        /// Its cause.
        failure: Failure,
        /// The source line of the statement that failed.
        line: u32,
        /// The values behind it.
        detail: Detail,
    },
    /// An access that a pass has marked as proven was out of range, which is a bug in a pass.
    FalseProof {
        /// The source line of the statement.
        line: u32,
    },
    /// The step budget is spent.
    OutOfSteps,
    /// Reading the input failed.
    Input(io::Error),
    /// Writing the output failed.
    Output(io::Error),
}

impl Stop {
    /// For a run-time error, the line that a class compiled with `-g` prints, without its end.
    pub fn error_line(&self, file: &str) -> Option<String> {
        let Self::Failed { failure, line, detail } = self else { return None };
        Some(format!("{file}:{line}: error: {}{detail}", failure.message()))
    }
}

/// What a run has taken.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// As the budget counts them.
    pub steps: u64,
    /// The most cells and rows that were reachable at one time, in arrays that the source made.
    pub peak_cells: u64,
}

/// A program, as it stands after any pass, that is ready to be run on many inputs.
pub struct Runnable<'a>(step::Code<'a>);

impl<'a> Runnable<'a> {
    /// Prepares the program.
    pub fn new(program: &'a Program) -> Self {
        Self(flatten::flatten(program))
    }

    /// Runs the program, for at most `step_budget` steps if that is given.
    ///
    /// A step is about one node of the tree, or one cell of a new array. Both streams are buffered
    /// here, and the output is flushed however the program stops.
    pub fn run(
        &self,
        input: impl Read,
        output: impl Write,
        step_budget: Option<u64>,
    ) -> Result<(), Stop> {
        self.measure(input, output, step_budget.unwrap_or(u64::MAX)).0
    }

    /// As [`Runnable::run`], and also says what the run took.
    pub fn measure(
        &self,
        mut input: impl Read,
        mut output: impl Write,
        step_budget: u64,
    ) -> (Result<(), Stop>, Usage) {
        let mut console = console::Console::new(&mut input, &mut output);
        let (outcome, usage) = machine::run(&self.0, &mut console, step_budget);
        let flushed = console.flush();
        (outcome.and(flushed), usage)
    }

    /// As [`Usage::peak_cells`], but a variable that will not be read again holds nothing. That is
    /// what a compiled class needs, and it takes longer to find.
    pub fn peak_of_live_cells(&self, mut input: impl Read, step_budget: u64) -> u64 {
        let mut output = io::sink();
        let mut console = console::Console::new(&mut input, &mut output);
        machine::peak_of_live_cells(&self.0, &mut console, step_budget)
    }

    /// Whether the program is seen, within the budget, to go round the same states for ever.
    pub fn never_ends(&self, mut input: impl Read, step_budget: u64) -> bool {
        let mut output = io::sink();
        let mut console = console::Console::new(&mut input, &mut output);
        machine::repeats_a_state(&self.0, &mut console, step_budget)
    }
}

/// Runs a program once; see [`Runnable::run`].
pub fn run(
    program: &Program,
    input: impl Read,
    output: impl Write,
    step_budget: Option<u64>,
) -> Result<(), Stop> {
    Runnable::new(program).run(input, output, step_budget)
}
