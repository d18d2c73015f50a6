#![doc = include_str!("../README.md")]

mod assemble;
mod descriptor;
mod error;
mod infer;
pub mod jasmin;
mod labels;
mod model;
mod opcode;
mod select;

pub use assemble::{Assembled, MethodSizes, Settings};
pub use error::{Error, ErrorKind, Place};
pub use model::*;
pub use opcode::Op;
