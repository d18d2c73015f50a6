//! Reshapes the program so that each function can become one JVM method.
//!
//! It works on the IR alone. Afterwards no element is lenient, no
//! function has more parameters or code than a method may have, and none is unreachable.

mod emptying;
pub mod lenient;
pub mod long_text;
pub mod outline;
mod piece;
mod plan;
pub mod sharing;
pub mod size;
mod spill;
mod switches;
pub mod unreachable;
pub mod wide_calls;

pub use plan::Plan;
