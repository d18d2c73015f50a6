//! Reads and writes the assembly language of Jasmin 2.4, extended to all that a class can hold.
//!
//! ```
//! let text = "
//! .class public Answer
//! .method public static get()I
//!     bipush 42
//!     ireturn
//! .end method";
//! let parsed = classfile::jasmin::parse(text).expect("the text is valid");
//! assert!(classfile::jasmin::print(&parsed.class)?.contains(".limit stack 1"));
//! assert_eq!(parsed.class.methods[0].code[0].to_string(), "bipush 42");
//! # Ok::<(), classfile::Error>(())
//! ```

mod disassembly;
mod error;
mod keywords;
mod numbers;
mod parse;
mod print;

pub use disassembly::Disassembly;
pub use error::SyntaxError;
#[doc(hidden)]
pub use parse::draft;
pub(crate) use parse::written;
pub use parse::{Options, Parsed, parse, parse_with, parse_with_own_lines};
pub use print::print;
