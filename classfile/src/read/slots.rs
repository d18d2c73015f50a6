//! The constant pool and the bootstrap methods as they lie in a file (JVM specification 4.4).

use super::cursor::{Cursor, Read, ReadErrorKind};
use crate::Version;
use crate::format::{MAGIC, tag};

#[derive(Clone, Copy)]
pub struct Slot<'a> {
    /// 0 in a slot that holds nothing.
    pub tag: u8,
    /// What follows the tag.
    pub content: Cursor<'a>,
}

/// What comes before the pool.
pub fn version(input: &mut Cursor<'_>) -> Read<Version> {
    if input.u32() != Ok(MAGIC) {
        return Err(ReadErrorKind::NotAClass.at(0));
    }
    let minor = input.u16()?;
    Ok(Version { major: input.u16()?, minor })
}

/// Every slot, from the unused slot 0 on.
pub fn scan<'a>(input: &mut Cursor<'a>) -> Read<Vec<Slot<'a>>> {
    let empty = Slot { tag: 0, content: input.part(0)? };
    let count = usize::from(input.u16()?);
    let mut slots = Vec::with_capacity(count.min(input.rest().len()));
    slots.push(empty);
    while slots.len() < count {
        let tag = input.u8()?;
        let (_, mut length) =
            tag::describe(tag).ok_or_else(|| input.unknown("kind of constant", tag))?;
        if tag == tag::UTF8 {
            length += usize::from({ *input }.u16()?);
        }
        slots.push(Slot { tag, content: input.part(length)? });
        slots.extend(tag::takes_two_slots(tag).then_some(empty));
    }
    if slots.len() != count {
        let rule = "the constant pool does not have as many slots as it says";
        return Err(ReadErrorKind::Illegal(rule).at(empty.content.offset()));
    }
    Ok(slots)
}

/// The entries of `BootstrapMethods`: each is a handle, a count, and as many arguments.
pub fn scan_bootstraps<'a>(input: &mut Cursor<'a>) -> Read<Vec<Cursor<'a>>> {
    input.list(|input| {
        let mut ahead = *input;
        ahead.u16()?;
        input.part(4 + 2 * usize::from(ahead.u16()?))
    })
}
