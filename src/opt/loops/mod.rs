//! Passes that change the shape of loops, or remove them.

mod counting;
mod solve;

pub use solve::solve;
