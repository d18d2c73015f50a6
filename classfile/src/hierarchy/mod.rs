//! Where the assembler and the verifier learn which class extends which, and what each declares.

mod class_path;
mod declaration;
pub mod jdk;
pub mod jdk_members;
mod resolve;
mod source;

pub use class_path::ClassPath;
pub use declaration::{Declaration, Member};
pub use resolve::{Lookup, Resolver, Supertypes, package_of};
pub use source::{Ancestry, ClassSet, Hierarchy};
