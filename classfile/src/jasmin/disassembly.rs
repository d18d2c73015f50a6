//! From a class file to text.

use std::fmt::{self, Display, Formatter};

use super::print::Listing;
use crate::inspect::ClassFile;
use crate::{Class, ReadError};

/// A class file, which [`Display`] writes as text that assembles to the same class. Unlike
/// [`print`](super::print), it also shows a class that the assembler would refuse.
///
/// The text repeats each constant wherever it is used, and so can be vastly larger than the file.
/// For bytes that you do not trust, write it into something with a limit.
///
/// ```
/// let bytes = classfile::Class::new("Empty").to_bytes()?;
/// let text = classfile::jasmin::Disassembly::of(&bytes)?.to_string();
/// assert!(text.contains(".class public Empty"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Disassembly {
    class: Class,
    limits: Vec<Option<(u16, u16)>>,
}

impl Disassembly {
    /// Reads a class file.
    pub fn of(bytes: &[u8]) -> Result<Self, ReadError> {
        let ClassFile { mut class, code, .. } = ClassFile::read(bytes)?;
        class.prune_frames();
        let limits = code.iter().map(|code| code.as_ref().map(|it| (it.max_stack, it.max_locals)));
        Ok(Self { class, limits: limits.collect() })
    }

    /// The class, with only those frames that the assembler could not derive.
    pub fn class(&self) -> &Class {
        &self.class
    }
}

impl Display for Disassembly {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Listing { class: &self.class, limits: &self.limits, states_defaults: true }.fmt(out)
    }
}
