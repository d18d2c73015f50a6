//! Where the assembler learns which class extends which.

mod class_path;
pub mod jdk;
mod source;

pub use class_path::ClassPath;
pub use source::{Ancestry, ClassSet, Hierarchy};
