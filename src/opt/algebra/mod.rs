//! Statements as algebra, for the passes that solve loops and merge updates.

mod effect;
mod emit;
mod polynomial;

pub use effect::Effect;
pub use emit::{Emitter, Rereads};
pub use polynomial::Polynomial;
