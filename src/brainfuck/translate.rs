//! Brainfuck to WHILE, with no recursion.
//!
//! It merges runs of commands, and writes the passages that recur in a long program only once. It
//! never asks what the commands do: all that is the optimiser's, which sees only WHILE. Whatever it
//! accepts is within the compiler's limits on nesting and size.

use super::brackets;
use super::commands::{Command, Commands};
use super::dialect::{Dialect, Eof};
use super::grammar::Grammar;
use super::procedures;
use super::writer::{Translation, Writer};
use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_NESTING, MAX_SOURCE_BYTES};
use crate::tuning::{
    MIN_LONG_PROGRAM_COMMANDS, PROCEDURES_TO_KEEP, PROCEDURES_TO_RUN_ONCE, Procedures,
};

/// Translates a program to WHILE. The error is a bracket with no partner, or a limit passed.
///
/// ```
/// use whilejvm::brainfuck::{Dialect, translate};
///
/// let translation = translate("add +++ and print .", &Dialect::default()).expect("it is valid");
/// assert_eq!(translation.text.lines().nth(2), Some("mem[ptr] += 3;"));
/// assert_eq!(translation.origin(3), Some(4..7));
/// ```
pub fn translate(source: &str, dialect: &Dialect) -> Result<Translation, Box<Diagnostic>> {
    shortened_if_long(source, dialect, PROCEDURES_TO_KEEP)
}

pub fn shortened_if_long(
    source: &str,
    dialect: &Dialect,
    tuning: Procedures,
) -> Result<Translation, Box<Diagnostic>> {
    let is_long = Commands::new(source, dialect).nth(MIN_LONG_PROGRAM_COMMANDS).is_some();
    let short = is_long.then(|| shortened(source, dialect, tuning)).flatten();
    short.map_or_else(|| in_full(source, dialect), Ok)
}

/// For the tests: translates a program of any length as a long one would be, if that is possible.
pub fn with_procedures(source: &str, dialect: &Dialect) -> Option<Translation> {
    shortened(source, dialect, Procedures { max_percent: u64::MAX, ..PROCEDURES_TO_RUN_ONCE })
}

/// Writes recurring passages as functions. `None` if that gains too little, or if there may be an
/// error, which [`in_full`] can place.
fn shortened(source: &str, dialect: &Dialect, tuning: Procedures) -> Option<Translation> {
    let commands = Commands::new(source, dialect);
    // A function could not see the variables that hold the program's own input.
    if dialect.literal || commands.input.is_some() {
        return None;
    }
    let (grammar, mut out) = (Grammar::new(commands)?, Writer::new(dialect));
    let chains = Some(grammar.count_chains()).filter(|count| *count <= procedures::MAX_CHAINS)?;
    procedures::write(&grammar, tuning.min_lines, &mut out);
    let percent = 100 * out.line_count() as u64 / grammar.commands.len().max(1) as u64;
    let pays = chains > 0 || percent <= tuning.max_percent;
    (pays && out.translation.text.len() <= MAX_SOURCE_BYTES).then_some(out.translation)
}

/// Writes each command in its place, so that a line of the text tells where in the source it is.
pub fn in_full(source: &str, dialect: &Dialect) -> Result<Translation, Box<Diagnostic>> {
    let (commands, mut out) = (Commands::new(source, dialect), Writer::new(dialect));
    if let Some(input) = commands.input {
        out.declare_own_input(input.len());
        for (index, byte) in input.bytes().enumerate() {
            out.preamble(&format!("input[{index}] := {byte};\n"));
            check_size(&out, source.len() - input.len() + index)?;
        }
    }
    // Where each `[` stands that still waits for its `]`.
    let mut open_loops = Vec::new();
    for (command, span) in commands {
        let at = span.start;
        match command {
            Command::Move(0) => continue,
            _ if open_loops.len() == MAX_NESTING && opens_a_block(command, dialect) => {
                let message = format!("the loops are nested more than {MAX_NESTING} levels deep");
                return Err(error(at, message, "the limit is passed here"));
            }
            Command::Open => open_loops.push(at),
            Command::Close if open_loops.pop().is_none() => {
                return Err(brackets::unopened(at).into());
            }
            _ => {}
        }
        out.command(command, span);
        check_size(&out, at)?;
    }
    match open_loops.pop() {
        Some(at) => Err(brackets::unclosed(at).into()),
        None => Ok(out.translation),
    }
}

/// A loop's body is a level of nesting, and so is the `if` that most forms of `,` need.
fn opens_a_block(command: Command, dialect: &Dialect) -> bool {
    command == Command::Open || command == Command::Get && dialect.eof != Eof::MinusOne
}

fn check_size(out: &Writer<'_>, at: usize) -> Result<(), Box<Diagnostic>> {
    if out.translation.text.len() <= MAX_SOURCE_BYTES {
        return Ok(());
    }
    let limit = MAX_SOURCE_BYTES >> 20;
    let message = format!("the translation is larger than the limit of {limit} MiB");
    Err(error(at, message, "the limit is passed here"))
}

fn error(at: usize, message: impl Into<String>, label: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(at..at + 1, message).with_label(label))
}
