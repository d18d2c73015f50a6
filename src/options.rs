//! What a caller can choose about a compilation.

use std::panic::UnwindSafe;
use std::sync::{Arc, LazyLock, Mutex};

use crate::limits::MAX_NESTING;

/// The choices for one compilation. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The class to define, with dots between packages: `a.b.Name`.
    pub class_name: String,
    /// What messages call the source, at compile time and at run time.
    pub source_name: String,
    /// What to optimise for.
    pub level: Level,
    /// Whether run-time errors name their file and line, and the values behind them.
    pub debug: bool,
    /// What to produce.
    pub emit: Emit,
    /// Whether [`Emit::Asm`] lists the run-time support too, without which it cannot run.
    pub list_runtime: bool,
    /// How `write` prints a number. `None` is [`WriteMode::Line`], with a warning where the
    /// program looks written for [`WriteMode::Plain`].
    pub write: Option<WriteMode>,
    /// What an index outside its array does.
    pub bounds: Bounds,
    /// How arithmetic operators of equal precedence group.
    pub assoc: Assoc,
    /// The passes and parts that `--skip-pass` names. The names may change from release to release.
    #[doc(hidden)]
    pub skipped_passes: Vec<String>,
    #[doc(hidden)]
    pub stress: Stress,
    /// Whether the class is run once and then dropped, so that the time to compile it counts too.
    #[doc(hidden)]
    pub runs_once: bool,
    /// Where the compiler keeps the name of its stage, for another thread to show.
    #[doc(hidden)]
    pub stage: Option<Arc<Mutex<&'static str>>>,
    /// The nesting that the stack has room for.
    pub(crate) max_nesting: usize,
    /// Set if the source is a translation of Brainfuck.
    pub(crate) tape: Option<Arc<Tape>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            class_name: "Main".into(),
            source_name: "<stdin>".into(),
            level: Level::default(),
            debug: false,
            emit: Emit::default(),
            list_runtime: true,
            write: None,
            bounds: Bounds::default(),
            assoc: Assoc::default(),
            skipped_passes: Vec::new(),
            stress: Stress::default(),
            runs_once: false,
            stage: None,
            max_nesting: MAX_NESTING,
            tape: None,
        }
    }
}

impl Options {
    pub(crate) fn announce(&self, stage: &'static str) {
        if let Some(Ok(mut shown)) = self.stage.as_deref().map(Mutex::lock) {
            *shown = stage;
        }
    }

    pub(crate) fn skips(&self, pass: &str) -> bool {
        self.skipped_passes.iter().any(|name| name == pass)
    }

    pub(crate) fn max_expr_nodes(&self) -> usize {
        self.stress.expr_nodes.unwrap_or(crate::ir::MAX_EXPR_NODES)
    }
}

/// What to optimise for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// `-O0`: the textbook translation.
    Textbook,
    /// `-O2`: the fastest class.
    #[default]
    Speed,
    /// `-Os`: the smallest class.
    Size,
}

/// What a compilation produces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emit {
    /// A class file.
    #[default]
    Class,
    /// A listing in Jasmin syntax.
    Asm,
    /// The program after optimisation, as text.
    Ir,
}

/// How `write` prints a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WriteMode {
    /// Its digits and a newline.
    #[default]
    Line,
    /// Its digits alone.
    Plain,
    /// Its low eight bits, as one byte.
    Char,
}

/// What an index outside its array does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bounds {
    /// It is a run-time error.
    #[default]
    Trap,
    /// A read gives 0 and a store is ignored.
    Lenient,
}

/// How arithmetic operators of equal precedence group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assoc {
    /// `10 - 3 - 2` is 5.
    #[default]
    Left,
    /// `10 - 3 - 2` is 9.
    Right,
}

/// What the class of a Brainfuck program needs to report errors in that language's terms.
#[derive(Debug)]
pub(crate) struct Tape {
    /// The message for a tape that does not fit in memory.
    pub too_large: String,
    /// Set if errors are to name their place.
    pub replay: Option<Replay>,
}

/// What `codegen/runtime/replay.j` works from.
#[derive(Debug)]
pub(crate) struct Replay {
    /// In the format that `brainfuck::replay` describes.
    pub table: LazyLock<Vec<u8>, Box<dyn FnOnce() -> Vec<u8> + Send + UnwindSafe>>,
    /// The input that is part of the program.
    pub own_input: Vec<u8>,
    /// The messages for the left end, the right end and an unknown one, and what follows the first
    /// two if the input had ended.
    pub words: [&'static str; 4],
}

/// Switches that let small test programs reach the paths that only huge programs take.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Stress {
    /// Split methods at about this many bytes, at every level.
    pub method_budget: Option<usize>,
    /// Cut expressions down to this many nodes, at least 5. A function with as many parameters
    /// gets them in static fields.
    pub expr_nodes: Option<usize>,
    /// In a function that is split, move all but this many variables into arrays.
    pub unspilled: Option<usize>,
    /// Interpret a recursion from this depth on, for this many calls.
    pub deep_calls: Option<(i32, i32)>,
    /// Encode every jump in its far form.
    pub wide_jumps: bool,
    /// Take the fast version of an inner loop however few iterations it has.
    pub short_fast_loops: bool,
    /// Scan a word at a time from the start, as otherwise only a long run does.
    pub scan_words_at_once: bool,
}
