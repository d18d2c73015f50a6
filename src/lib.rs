//! A compiler from the WHILE language to JVM class files. Start at [`compile`]; there is also an
//! interpreter, [`interpret`], and [`brainfuck`] has both for Brainfuck.

mod analysis;
mod assembly;
pub mod brainfuck;
mod check;
mod codegen;
mod diagnostic;
#[cfg(feature = "explore")]
mod explore;
mod interpreter;
mod ir;
mod limits;
mod lower;
#[cfg(feature = "cli")]
mod lsp;
mod methods;
#[cfg(feature = "explore")]
mod opcodes;
mod opt;
mod options;
mod outcome;
mod passes;
mod pipeline;
mod source;
mod stack;
mod syntax;
mod tuning;

pub use diagnostic::{Diagnostic, Severity};
pub use interpreter::{RunError, check, interpret};
pub use limits::MAX_SOURCE_BYTES;
pub use options::{Assoc, Bounds, Emit, Level, Options, WriteMode};
pub use outcome::{Compiled, Error, Stats};
pub use pipeline::compile;
pub use source::{DecodeError, decode, decode_any};

/// For the tests, with no promise of stability.
#[doc(hidden)]
pub mod internal {
    /// For the command.
    pub mod assembly {
        pub use crate::assembly::*;
    }
    /// For the command.
    #[cfg(feature = "explore")]
    pub mod explore {
        pub use crate::explore::{
            EVENTS_VARIABLE, Error, Exit, Explored, Request, class, jasmin, program,
        };
    }
    /// For the command.
    pub mod passes {
        pub use crate::passes::{LOWERING, Levels, PASSES, optional_names};
    }
    pub use crate::interpreter::{Detail, Runnable, Stop, Usage, run as interpret};
    /// For the command.
    #[cfg(feature = "cli")]
    pub mod lsp {
        pub use crate::lsp::{Ending, Settings, serve};
    }
    pub use crate::ir::{Failure, Program};
    pub use crate::limits::with_deep_stack;
    pub use crate::pipeline::{front_end, observe_passes, with_program};
}
