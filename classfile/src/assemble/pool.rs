//! The constant pool (JVM specification 4.4).
//!
//! An entry gets its slot when it is added, but the entries that it refers to get theirs only when
//! the pool is written. So a string takes one low slot, not two.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{Constant, ErrorKind, MemberRef, Text};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Entry {
    Utf8(Text),
    /// The text of a [`Constant::Utf16`].
    Utf16(Arc<[u16]>),
    Constant(Constant),
    NameAndType(Text, Text),
    Member(MemberTag, Arc<MemberRef>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum MemberTag {
    Field = 9,
    Method,
    InterfaceMethod,
}

#[derive(Default)]
pub struct Pool {
    slots: IndexMap<Entry, u16, FxBuildHasher>,
    used: u16,
}

impl Pool {
    /// The entry's slot, which is new only if no equal entry has one.
    pub fn add(&mut self, entry: Entry) -> Result<u16, ErrorKind> {
        if let Some(slot) = self.slots.get(&entry) {
            return Ok(*slot);
        }
        let width =
            if matches!(&entry, Entry::Constant(constant) if constant.is_wide()) { 2 } else { 1 };
        let slot = self.used + 1;
        // The count that is written is one more than the last slot.
        self.used = slot.checked_add(width).ok_or(ErrorKind::PoolFull)? - 1;
        self.slots.insert(entry, slot);
        Ok(slot)
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>, ErrorKind> {
        let mut bytes = vec![0; 2];
        let mut written = 0;
        while let Some((entry, _)) = self.slots.get_index(written) {
            self.write(entry.clone(), &mut bytes)?;
            written += 1;
        }
        bytes[..2].copy_from_slice(&(self.used + 1).to_be_bytes());
        Ok(bytes)
    }

    fn write(&mut self, entry: Entry, out: &mut Vec<u8>) -> Result<(), ErrorKind> {
        let mut refer = |entry| self.add(entry).map(u16::to_be_bytes);
        let (tag, payload) = match entry {
            Entry::Utf8(text) => (1, modified_utf8(text.encode_utf16())?),
            Entry::Utf16(units) => (1, modified_utf8(units.iter().copied())?),
            Entry::Constant(Constant::Int(value)) => (3, value.to_be_bytes().into()),
            Entry::Constant(Constant::Float(value)) => (4, value.to_be_bytes().into()),
            Entry::Constant(Constant::Long(value)) => (5, value.to_be_bytes().into()),
            Entry::Constant(Constant::Double(value)) => (6, value.to_be_bytes().into()),
            Entry::Constant(Constant::Class(name)) => (7, refer(Entry::Utf8(name))?.into()),
            Entry::Constant(Constant::String(text)) => (8, refer(Entry::Utf8(text))?.into()),
            Entry::Constant(Constant::Utf16(units)) => (8, refer(Entry::Utf16(units))?.into()),
            Entry::Constant(_) => {
                return Err(ErrorKind::Illegal("this constant cannot be written"));
            }
            Entry::Member(tag, member) => {
                let MemberRef { class, name, descriptor } = (*member).clone();
                let class = refer(Entry::Constant(Constant::Class(class)))?;
                (tag as u8, [class, refer(Entry::NameAndType(name, descriptor))?].concat())
            }
            Entry::NameAndType(name, descriptor) => {
                (12, [refer(Entry::Utf8(name))?, refer(Entry::Utf8(descriptor))?].concat())
            }
        };
        out.push(tag);
        out.extend(payload);
        Ok(())
    }
}

/// The length and the bytes. Each UTF-16 unit is encoded alone, and NUL in two bytes.
pub fn modified_utf8(units: impl Iterator<Item = u16>) -> Result<Vec<u8>, ErrorKind> {
    let mut bytes = vec![0; 2];
    for unit in units {
        let tail = |shift: u32| 0x80 | (unit >> shift) as u8 & 0x3f;
        match unit {
            0x01..=0x7f => bytes.push(unit as u8),
            0 | 0x80..=0x7ff => bytes.extend([0xc0 | (unit >> 6) as u8, tail(0)]),
            _ => bytes.extend([0xe0 | (unit >> 12) as u8, tail(6), tail(0)]),
        }
    }
    let length = bytes.len() - 2;
    let length = u16::try_from(length).map_err(|_| ErrorKind::TextTooLong(length))?;
    bytes[..2].copy_from_slice(&length.to_be_bytes());
    Ok(bytes)
}
