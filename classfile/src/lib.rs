//! A JVM class-file assembler.
#![allow(dead_code)]

mod model;
mod opcode;

pub use model::*;
pub use opcode::Op;
