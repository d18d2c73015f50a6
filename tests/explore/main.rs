//! What students see of a compilation: short listings, the data of `whilejvm explore`, and manuals.
//!
//! `tests/browser` drives the page itself.

mod classes;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod listing;
mod manuals;
mod mistakes;
mod page;
mod programs;
mod recording;
mod runs;
