//! The reference semantics: what a program means, whatever the compiler makes of it.
//!
//! `flatten` turns the tree into the steps of a small stack machine, and `machine` runs them. The
//! machine keeps its frames on the heap, so a program's recursion never uses Rust's stack. Nothing
//! here optimises, and nothing is shared with the code generator.

mod arrays;
mod console;
mod flatten;
mod machine;
mod step;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};

use crate::ir::{Failure, Program};

/// Why a program did not reach its end.
#[derive(Debug)]
pub enum Stop {
    /// A run-time error.
    Failed {
        /// Its cause.
        failure: Failure,
        /// The source line of the statement that failed.
        line: u32,
    },
    /// The step budget is spent.
    OutOfSteps,
    /// Reading the input failed.
    Input(io::Error),
    /// Writing the output failed.
    Output(io::Error),
}

/// Runs a program, for at most `step_budget` steps if that is given.
///
/// A step is about one node of the tree, or one cell of a new array. Both streams are buffered
/// here, and the output is flushed however the program stops.
pub fn run(
    program: &Program,
    mut input: impl Read,
    mut output: impl Write,
    step_budget: Option<u64>,
) -> Result<(), Stop> {
    let code = flatten::flatten(program);
    let mut console = console::Console::new(&mut input, &mut output);
    let outcome = machine::run(&code, &mut console, step_budget.unwrap_or(u64::MAX));
    let flushed = console.flush();
    outcome.and(flushed)
}
