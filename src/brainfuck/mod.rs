//! Brainfuck, which is compiled and interpreted by way of WHILE.

mod brackets;
mod commands;
mod dialect;
mod grammar;
mod procedures;
mod replay;
#[cfg(test)]
mod tests;
mod translate;
mod writer;

use std::io::{self, Read, Write};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

#[cfg(feature = "cli")]
pub(crate) use brackets::unmatched_brackets;
pub use dialect::{Cells, Dialect, Eof};
pub use translate::translate;
#[doc(hidden)]
pub use translate::with_procedures;
pub use writer::Translation;

use crate::interpreter::{Detail, RunError, Stop};
use crate::ir::Failure;
use crate::options::{Options, Replay, Tape, WriteMode};
use crate::outcome::{Compiled, Error};
use crate::source::Places;
use crate::tuning::{PROCEDURES_TO_KEEP, PROCEDURES_TO_RUN_ONCE};
use crate::{interpreter, pipeline};
use commands::Commands;

const OFF_THE_LEFT: &str = "the pointer is off the left end of the tape; try a larger --start";
const OFF_THE_RIGHT: &str = "the pointer is off the right end of the tape; try a larger --tape";
const OFF_SOMEWHERE: &str = "the pointer is off the tape; try another --start, --tape or --eof";
const AFTER_THE_INPUT: &str = ", or another --eof, as the input had ended";

/// Compiles a Brainfuck program.
///
/// With [`Options::debug`], leaving the tape is reported with its line and column in `source`,
/// at no cost in speed.
///
/// ```
/// use whilejvm::{Options, brainfuck};
///
/// let compiled = brainfuck::compile(",[.,]", &Default::default(), &Options::default())?;
/// assert!(compiled.bytes.starts_with(&[0xCA, 0xFE, 0xBA, 0xBE]));
/// # Ok::<(), whilejvm::Error>(())
/// ```
pub fn compile(source: &str, dialect: &Dialect, options: &Options) -> Result<Compiled, Error> {
    let mut time = Duration::ZERO;
    let (translation, options) = pipeline::timed(&mut time, || prepare(source, dialect, options))?;
    let mut compiled = thread::scope(|scope| {
        // Another core makes the table meanwhile. Without a thread, it is made when it is needed.
        if let Some(Tape { replay: Some(replay), .. }) = options.tape.as_deref() {
            _ = thread::Builder::new().spawn_scoped(scope, || LazyLock::force(&replay.table));
        }
        pipeline::compile(&translation.text, &options)
    })?;
    compiled.stats.front_end_time += time;
    Ok(compiled)
}

/// The WHILE program, and the options to compile it with.
pub(crate) fn prepare(
    source: &str,
    dialect: &Dialect,
    options: &Options,
) -> Result<(Translation, Options), Error> {
    let tuning = if options.runs_once { PROCEDURES_TO_RUN_ONCE } else { PROCEDURES_TO_KEEP };
    let translation = translate::shortened_if_long(source, dialect, tuning)?;
    let replay = options.debug.then(|| Replay {
        table: {
            let (source, dialect) = (source.to_owned(), *dialect);
            LazyLock::new(Box::new(move || replay::table(&source, &dialect)))
        },
        own_input: Commands::new(source, dialect).input.unwrap_or_default().into(),
        words: [OFF_THE_LEFT, OFF_THE_RIGHT, OFF_SOMEWHERE, AFTER_THE_INPUT],
    });
    let tape = Some(Arc::new(Tape { too_large: too_large(dialect), replay }));
    Ok((translation, Options { tape, ..for_translation(dialect, options) }))
}

/// Runs a Brainfuck program in the interpreter; see [`crate::interpret`].
///
/// ```
/// use whilejvm::{Options, brainfuck};
///
/// let mut output = Vec::new();
/// brainfuck::interpret(",+.", &Default::default(), &Options::default(), &b"a"[..], &mut output)?;
/// assert_eq!(output, b"b");
/// # Ok::<(), whilejvm::RunError>(())
/// ```
pub fn interpret(
    source: &str,
    dialect: &Dialect,
    options: &Options,
    mut input: impl Read + Send,
    output: impl Write + Send,
) -> Result<(), RunError> {
    // The program's own input is read like any other, which shows whether it has ended.
    let mut own_input = Commands::new(source, dialect).input.map(str::as_bytes);
    let code = &source[..source.len() - own_input.map_or(0, |input| input.len() + 1)];
    let translation = translate::in_full(code, dialect).map_err(Error::from)?;
    let mut input = match &mut own_input {
        Some(own) => Watched { input: own, has_ended: false },
        None => Watched { input: &mut input, has_ended: false },
    };
    let options = for_translation(dialect, options);
    let outcome = interpreter::run_source(&translation.text, &options, &mut input, output)?;
    let file = options.source_name;
    outcome.map_err(|stop| match stop {
        Stop::Failed { failure: Failure::OutOfMemory, .. } => {
            RunError::Failed(format!("{file}: error: {}", too_large(dialect)))
        }
        Stop::Failed { line, detail: Detail::Index { indices, .. }, .. } => {
            let at = translation.origin(line as usize).unwrap_or_default().start;
            let (line, column) = Places::new(source).of(at);
            let side = if indices[0] < 0 { OFF_THE_LEFT } else { OFF_THE_RIGHT };
            let ended = if input.has_ended { AFTER_THE_INPUT } else { "" };
            RunError::Failed(format!("{file}:{line}:{column}: error: {side}{ended}"))
        }
        stop => RunError::new(stop, &file),
    })
}

/// The lines of a translation mean nothing to its user, so errors never name them.
fn for_translation(dialect: &Dialect, options: &Options) -> Options {
    let write = options.write.or(dialect.literal.then_some(WriteMode::Char));
    Options { debug: false, write, ..options.clone() }
}

fn too_large(dialect: &Dialect) -> String {
    let words = Failure::OutOfMemory.message();
    format!("{words} for a tape of {} cells; try a smaller --tape", dialect.tape)
}

struct Watched<'a> {
    input: &'a mut (dyn Read + Send),
    has_ended: bool,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.input.read(buffer).inspect(|&count| self.has_ended |= count == 0)
    }
}
