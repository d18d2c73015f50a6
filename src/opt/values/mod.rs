//! Passes over values: what is known of them, and which of them are needed.

pub mod dead_code;
mod evaluate;
mod identities;
pub mod output_merging;
pub mod propagation;
