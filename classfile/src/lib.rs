#![doc = include_str!("../README.md")]

mod assemble;
mod descriptor;
mod error;
mod format;
mod hierarchy;
mod infer;
pub mod inspect;
pub mod jasmin;
#[doc(hidden)]
pub mod messages;
mod model;
mod opcode;
mod positions;
mod read;
mod select;
mod tidy;
mod validate;
pub mod verify;

pub use assemble::{Assembled, MethodSizes, Settings};
pub use error::{Error, ErrorKind, Obstacle, Place};
pub use hierarchy::{Ancestry, ClassPath, ClassSet, Declaration, Hierarchy};
pub use model::*;
pub use opcode::Op;
pub use read::{ReadError, ReadErrorKind};
