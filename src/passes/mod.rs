//! Which passes there are, in what order they run, and the driver that runs them.
//!
//! The passes themselves are in `opt` and `methods`, and know nothing of their order.

mod driver;
mod table;

pub use driver::run;
pub use table::PASSES;

use crate::ir::{Program, Stage};
use crate::opt::{Editor, Part, Session};
use crate::options::Level;

/// The name under which an observer is shown the program before any pass.
pub const LOWERING: &str = "lowering";

/// One row of [`PASSES`]. A pass that runs several times has a row for each.
pub struct Pass {
    /// As `--skip-pass` takes it.
    pub name: &'static str,
    /// What it does, in a sentence or two.
    pub description: &'static str,
    /// Why it stands at this point of the order.
    pub why_here: &'static str,
    /// When it runs.
    pub levels: Levels,
    /// The parts that can be skipped by themselves.
    pub parts: &'static [NamedPart],
    stage: Stage,
    run: Run,
}

/// A step of a pass that `--skip-pass` can leave out.
pub struct NamedPart {
    /// As `--skip-pass` takes it.
    pub name: &'static str,
    /// What it does, in a sentence.
    pub description: &'static str,
    part: Part,
}

/// The levels at which a pass runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Levels {
    /// All of them, since a class would be wrong without it.
    Required,
    /// `-O2` and `-Os`.
    SpeedAndSize,
    /// `-O2` alone.
    Speed,
}

impl Levels {
    fn include(self, level: Level) -> bool {
        match self {
            Self::Required => true,
            Self::SpeedAndSize => level != Level::Textbook,
            Self::Speed => level == Level::Speed,
        }
    }
}

enum Run {
    EachFunction(fn(&mut Editor)),
    /// Runs only on the functions for which the pass before has asked for a clean-up.
    CleanUp(fn(&mut Editor)),
    /// For a pass that looks at several functions at once, or moves code between them.
    WholeProgram(fn(&mut Program, &mut Session)),
}

/// The names of all the passes and parts that may be skipped, each once.
pub fn optional_names() -> Vec<&'static str> {
    let mut names = indexmap::IndexSet::new();
    for pass in PASSES {
        names.extend((pass.levels != Levels::Required).then_some(pass.name));
        names.extend(pass.parts.iter().map(|part| part.name));
    }
    names.into_iter().collect()
}
