//! One program with all that is needed to run it, and what the interpreter makes of it.

use std::fmt;
use std::panic::catch_unwind;

use whilejvm::internal::{Dialect, Stop, interpret, translate, with_program};
use whilejvm::{Assoc, Bounds, Options, WriteMode};

use crate::brainfuck;
use crate::compare::{Fault, Kind, difference};
use crate::shrink::Grain;
use crate::text::indent;

#[derive(Clone, Copy)]
pub enum Language {
    While,
    Brainfuck(Dialect),
}

#[derive(Clone)]
pub struct Case {
    pub language: Language,
    pub source: String,
    pub input: Vec<u8>,
    pub write: WriteMode,
    pub assoc: Assoc,
    /// The interpreter gives up after this many steps.
    pub steps: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Success,
    /// With the line on stderr that `-g` gives.
    Failure(String),
    Unfinished,
}

pub struct Run {
    pub stdout: Vec<u8>,
    pub ending: Ending,
}

impl Run {
    pub fn ends_with(&self, words: &str) -> bool {
        self.stdout.ends_with(words.as_bytes())
    }
}

impl Case {
    pub fn plain(source: &str, input: &[u8]) -> Self {
        let (write, assoc) = Default::default();
        Self {
            language: Language::While,
            source: source.into(),
            input: input.into(),
            write,
            assoc,
            steps: 10_000,
        }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.write, options.assoc) = (Some(self.write), self.assoc);
        options
    }

    pub fn grain(&self) -> Grain {
        match self.language {
            Language::While => Grain::Lines,
            Language::Brainfuck(_) => Grain::Commands,
        }
    }

    pub fn while_source(&self) -> Result<String, Fault> {
        match &self.language {
            Language::While => Ok(self.source.clone()),
            Language::Brainfuck(dialect) => translate(&self.source, dialect)
                .map_err(|error| Fault::new(Kind::IllFormed, error.message())),
        }
    }

    pub fn is_well_formed(&self) -> Result<bool, Fault> {
        match (Self { steps: 0, ..self.clone() }).interpret(Bounds::Trap) {
            Err(fault) if fault.kind == Kind::IllFormed => Ok(false),
            other => other.map(|_| true),
        }
    }

    pub fn interpret(&self, bounds: Bounds) -> Result<Run, Fault> {
        let (source, mut options) = (self.while_source()?, self.options());
        options.bounds = bounds;
        let run = || {
            with_program(&source, &options, |program, _| {
                let mut stdout = Vec::new();
                let ending =
                    match interpret(program, &self.input[..], &mut stdout, Some(self.steps)) {
                        Ok(()) => Ending::Success,
                        Err(Stop::Failed { failure, line })
                            if failure.message() != "out of memory" =>
                        {
                            Ending::Failure(format!(
                                "{}:{line}: error: {}\n",
                                options.source_name,
                                failure.message()
                            ))
                        }
                        // How much memory there is depends on the machine.
                        Err(_) => Ending::Unfinished,
                    };
                Run { stdout, ending }
            })
        };
        let outcome = catch_unwind(run).map_err(Fault::of_panic)?;
        outcome.map_err(|error| Fault::new(Kind::IllFormed, error.to_string()))
    }

    /// The interpreter's run. For Brainfuck, a direct run of the commands must agree with it.
    pub fn reference(&self, bounds: Bounds) -> Result<Run, Fault> {
        let run = self.interpret(bounds)?;
        if let Language::Brainfuck(dialect) = &self.language
            && run.ending == Ending::Success
            && let Some(direct) = brainfuck::run(&self.source, dialect, &self.input)
            && let Some(detail) = difference(&direct, &run.stdout)
        {
            return Err(Fault::new(Kind::Mistranslated, detail));
        }
        Ok(run)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            "write {:?}, assoc {:?}, input \"{}\"",
            self.write,
            self.assoc,
            self.input.escape_ascii()
        )?;
        match &self.language {
            Language::While => f.write_str(&indent(&self.source)),
            Language::Brainfuck(dialect) => writeln!(f, "{dialect:?}\n{}", self.source),
        }
    }
}
