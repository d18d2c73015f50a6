//! What students see of a compilation: short listings, and the data of `whilejvm explore`.
//!
//! `tests/browser` drives the page itself.

#[path = "../common/mod.rs"]
mod common;
mod listing;
