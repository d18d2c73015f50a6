//! A compiler from the WHILE language to JVM class files. Start at [`compile`].

mod analysis;
mod bf;
mod check;
mod codegen;
mod diagnostic;
mod interp;
mod ir;
mod limits;
mod methods;
mod opt;
mod options;
mod outcome;
mod pipeline;
mod source;
mod syntax;
mod tuning;

pub use diagnostic::{Diagnostic, Severity};
pub use options::{Assoc, Bounds, Emit, Level, Options, WriteMode};
pub use outcome::{Compiled, Error, Stats};
pub use pipeline::compile;

/// For the binary and the tests, with no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::bf::{Cells, Dialect, Eof, translate};
    pub use crate::interp::{Runnable, Stop, run as interpret};
    pub use crate::ir::{Failure, Program};
    pub use crate::limits::{MAX_SOURCE_BYTES, with_deep_stack};
    pub use crate::pipeline::{compile_observed, front_end, observe_passes, with_program};
    pub use crate::source::{DecodeError, decode, decode_any};
    pub use crate::{check::check as check_syntax, syntax::parse};
}
