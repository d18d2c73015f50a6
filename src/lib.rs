//! A compiler from the WHILE language to JVM class files.

mod ir;
mod limits;
mod options;

pub use options::{Assoc, Bounds, Emit, Level, Options, WriteMode};
