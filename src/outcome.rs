//! What a compilation gives back.

use std::time::Duration;

use classfile::Assembled;

use crate::diagnostic::Diagnostic;

/// The result of a compilation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The class file, or the UTF-8 text that [`Options::emit`](crate::Options::emit) asks for.
    pub bytes: Vec<u8>,
    /// What looks wrong in the source, though it compiles.
    pub warnings: Vec<Diagnostic>,
    /// Sizes and times.
    pub stats: Stats,
}

/// The size of a class, and where the time to compile it went.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stats {
    /// The length of the class file.
    pub class_bytes: usize,
    /// The number of methods, the run-time's included.
    pub methods: usize,
    /// The length of the code of all methods.
    pub code_bytes: usize,
    /// The length of the code of the longest method.
    pub largest_method_bytes: usize,
    /// How often the program was compiled. It is tried again if it does not fit a class, and `-Os`
    /// tries `-O2` too.
    pub attempts: usize,
    /// The time for translating, parsing and checking, in all attempts.
    pub front_end_time: Duration,
    /// The time for all the rest, in all attempts.
    pub back_end_time: Duration,
}

impl Stats {
    /// These counts and times, with the sizes of the class.
    pub(crate) fn with_sizes(self, class: &Assembled) -> Self {
        let lengths = class.methods.iter().map(|sizes| usize::from(sizes.code));
        Self {
            class_bytes: class.bytes.len(),
            methods: lengths.len(),
            code_bytes: lengths.clone().sum(),
            largest_method_bytes: lengths.max().unwrap_or(0),
            ..self
        }
    }
}

/// Why a compilation failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source has errors. [`Diagnostic::render`] shows each in its place.
    #[error("{}", .0.iter().map(Diagnostic::message).collect::<Vec<_>>().join("; "))]
    Source(Vec<Diagnostic>),
    /// The program, or the name of its class, does not fit the class-file format.
    #[error(transparent)]
    Class(#[from] classfile::Error),
    /// The system refused the thread that the compiler runs on.
    #[error("cannot start the compiler's thread")]
    Thread(#[from] std::io::Error),
}

impl From<Box<Diagnostic>> for Error {
    fn from(error: Box<Diagnostic>) -> Self {
        Self::Source(vec![*error])
    }
}
