//! A compiler from the WHILE language to JVM class files.

mod diagnostic;
mod ir;
mod limits;
mod options;
mod source;

pub use diagnostic::{Diagnostic, Severity};
pub use options::{Assoc, Bounds, Emit, Level, Options, WriteMode};

/// For the binary and the tests, with no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::source::{DecodeError, decode, decode_any};
}
