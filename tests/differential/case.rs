//! One program with all that is needed to run it.

use std::borrow::Cow;
use std::fmt;

use whilejvm::brainfuck::{Dialect, translate, with_procedures};
use whilejvm::internal::{Program, Runnable, front_end};
use whilejvm::{Assoc, Bounds, Options, WriteMode};

use crate::fault::{Fault, Kind, catching};
use crate::run::Run;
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
    /// The program is run once on each.
    pub inputs: Vec<Vec<u8>>,
    pub write: WriteMode,
    pub assoc: Assoc,
    /// The interpreter gives up after this many steps.
    pub steps: u64,
    /// How many times in a hundred it is compiled with the limits turned down.
    pub stress_share: i32,
    /// Whether Brainfuck is translated as a long program would be.
    pub with_procedures: bool,
}

impl Case {
    pub fn plain(source: &str, input: &[u8]) -> Self {
        let (write, assoc) = Default::default();
        Self {
            language: Language::While,
            source: source.into(),
            inputs: vec![input.into()],
            write,
            assoc,
            steps: 10_000,
            stress_share: 25,
            with_procedures: false,
        }
    }

    pub fn options(&self, bounds: Bounds) -> Options {
        let mut options = Options::default();
        (options.write, options.assoc, options.bounds) = (Some(self.write), self.assoc, bounds);
        options
    }

    pub fn grain(&self) -> Grain {
        match self.language {
            Language::While => Grain::Lines,
            Language::Brainfuck(_) => Grain::Commands,
        }
    }

    pub fn while_source(&self) -> Result<Cow<'_, str>, Fault> {
        match &self.language {
            Language::While => Ok(Cow::from(&self.source)),
            Language::Brainfuck(dialect) => self
                .with_procedures
                .then(|| with_procedures(&self.source, dialect))
                .flatten()
                .map_or_else(|| translate(&self.source, dialect), Ok)
                .map(|translation| Cow::from(translation.text))
                .map_err(|error| Fault::new(Kind::IllFormed, error.message())),
        }
    }

    /// The program as no pass has touched it, with all that `-g` keeps.
    pub fn checked(&self, bounds: Bounds) -> Result<Program, Fault> {
        let source = self.while_source()?;
        let mut options = self.options(bounds);
        options.debug = true;
        let (program, _) = catching(|| front_end(&source, &options))?
            .map_err(|error| Fault::new(Kind::IllFormed, error.to_string()))?;
        Ok(program)
    }

    /// The run on the first input.
    pub fn interpret(&self, bounds: Bounds) -> Result<Run, Fault> {
        Ok(Run::of(&Runnable::new(&self.checked(bounds)?), &self.inputs[0], self.steps))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if (self.write, self.assoc) != Default::default() {
            writeln!(f, "write {:?}, assoc {:?}", self.write, self.assoc)?;
        }
        match &self.language {
            Language::While => f.write_str(&indent(&self.source)),
            Language::Brainfuck(dialect) => writeln!(f, "{dialect:?}\n{}", self.source),
        }
    }
}
