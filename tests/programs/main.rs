//! Whole programs with known results, at every level and in the interpreter.

mod benchmarks;
mod cases;
#[path = "../common/mod.rs"]
mod common;
mod fixtures;
mod manual;
