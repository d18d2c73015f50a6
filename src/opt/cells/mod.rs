//! Passes over cells at fixed distances from a pointer, which is how Brainfuck uses its tape.

pub mod guards;
pub mod offsets;
pub mod promote;
pub mod retrace;
pub mod runs;
pub mod strides;
