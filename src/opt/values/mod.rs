//! Passes over values: what is known of them, and which of them are needed.

pub mod dead;
mod evaluate;
mod identities;
mod propagate;
pub mod text;

pub use identities::negation;
pub use propagate::{propagate, stored_values};
