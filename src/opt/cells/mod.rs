//! Passes over cells at fixed distances from a pointer, which is how Brainfuck uses its tape.

pub mod offset_folding;
pub mod scan_skipping;
pub mod speculation;
pub mod store_merging;
pub mod stride_unrolling;
