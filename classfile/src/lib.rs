#![doc = include_str!("../README.md")]

mod assemble;
mod build;
mod descriptor;
mod error;
mod format;
mod hierarchy;
mod ignored;
mod infer;
pub mod inspect;
pub mod jasmin;
#[doc(hidden)]
pub mod messages;
mod model;
mod opcode;
mod positions;
mod read;
mod rename;
mod select;
mod subroutines;
mod tidy;
mod validate;
pub mod verify;

pub use assemble::{Assembled, MethodSizes, Settings};
pub use build::{CodeBuilder, Local, Loop, Operator};
pub use error::{Error, ErrorKind, Obstacle, Place};
pub use hierarchy::{Ancestry, ClassPath, ClassSet, Declaration, Hierarchy};
pub use model::*;
pub use opcode::Op;
pub use read::{ReadError, ReadErrorKind};
pub use rename::Renames;
