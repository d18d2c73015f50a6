//! The optimiser: rewrites of the IR. Each asks `analysis` what is legal, and `tuning` what pays.
//! `passes/table.rs` has their order.
//!
//! No pass changes what a program prints, whether it ends or whether it fails. Unless errors must
//! be exact, as they must under `-g`, one error may take the place of another that would follow
//! before any input or output. Every pass takes time in proportion to the size of the program.

pub mod cell_width;
pub mod cells;
mod editor;
mod emit;
mod growth;
mod helpers;
pub mod inlining;
pub mod loops;
pub mod recursion;
mod session;
pub mod values;

pub use editor::Editor;
pub use helpers::{Helper, Helpers};
pub use session::{Part, Session};
