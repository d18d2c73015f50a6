//! A compiler from the WHILE language to JVM class files.

mod check;
mod diagnostic;
mod ir;
mod limits;
mod methods;
mod opt;
mod options;
mod source;
mod syntax;

pub use diagnostic::{Diagnostic, Severity};
pub use options::{Assoc, Bounds, Emit, Level, Options, WriteMode};

/// For the binary and the tests, with no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::limits::with_deep_stack;
    pub use crate::source::{DecodeError, decode, decode_any};
    pub use crate::{check::check as check_syntax, syntax::parse};
}
