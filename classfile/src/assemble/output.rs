//! Big-endian bytes, and the pool that they refer to.

use byteorder::{BigEndian, ByteOrder};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::pool::{Index, Pool};
use crate::error::count_u16;
use crate::format::{encoded, u16_bytes};
use crate::infer::Classes;
use crate::{Constant, ErrorKind, InvokeKind, MemberRef, Text, Version};

pub const RECENT_NAMES: usize = 256;

pub type Written = Result<(), ErrorKind>;

pub struct Output<'a> {
    pub bytes: Vec<u8>,
    pub pool: Pool,
    pub classes: Classes<'a>,
    /// The version that is being written.
    pub version: Version,
    /// The names of the attributes that have been left out of the current method.
    pub dropped: Vec<Text>,
    /// The slots of the operands of `ldc`.
    pub operands: FxHashMap<Constant, u16>,
    /// The slots of members, by the address of the shared reference, and the kind of call.
    pub members: FxHashMap<(*const MemberRef, Option<InvokeKind>), u16>,
    /// The slots of the classes in frames, by their numbers in `classes`.
    pub frame_classes: FxHashMap<u32, u16>,
    /// The slots of some names, by their addresses.
    pub recent_names: [Option<(*const str, u16)>; RECENT_NAMES],
    /// The slots of the names of the attributes in the innermost open list.
    pub attribute_names: SmallVec<[u16; 8]>,
}

impl<'a> Output<'a> {
    pub fn new(pool: Pool, classes: Classes<'a>, version: Version) -> Self {
        let members = FxHashMap::with_capacity_and_hasher(pool.capacity() / 8, FxBuildHasher);
        Self {
            bytes: Vec::with_capacity(16 * pool.capacity()),
            pool,
            classes,
            version,
            dropped: Vec::new(),
            operands: FxHashMap::default(),
            members,
            frame_classes: FxHashMap::default(),
            recent_names: [None; RECENT_NAMES],
            attribute_names: SmallVec::new(),
        }
    }

    pub fn u8(&mut self, value: u8) {
        self.bytes.push(value);
    }

    pub fn u16(&mut self, value: u16) {
        self.bytes.extend_from_slice(&u16_bytes(value));
    }

    pub fn i32(&mut self, value: i32) {
        self.bytes.extend_from_slice(&encoded::<_, 4>(BigEndian::write_i32, value));
    }

    /// Writes the index that `find` gives.
    pub fn index(&mut self, find: impl FnOnce(&mut Self) -> Index) -> Written {
        find(self).map(|index| self.u16(index))
    }

    /// A zero, or what `write` writes of the value.
    pub fn optional<T>(
        &mut self,
        value: Option<T>,
        write: impl FnOnce(&mut Self, T) -> Written,
    ) -> Written {
        match value {
            Some(value) => write(self, value),
            None => self.index(|_| Ok(0)),
        }
    }

    pub fn count(&mut self, what: &'static str, count: usize) -> Written {
        count_u16(count, what).map(|count| self.u16(count))
    }

    /// The number of items, and then each of them.
    pub fn list<T>(
        &mut self,
        what: &'static str,
        items: &[T],
        mut write: impl FnMut(&mut Self, &T) -> Written,
    ) -> Written {
        self.count(what, items.len())?;
        items.iter().try_for_each(|item| write(self, item))
    }

    /// As [`Self::list`], but the number takes one byte.
    pub fn short_list<T>(
        &mut self,
        what: &'static str,
        items: &[T],
        mut write: impl FnMut(&mut Self, &T) -> Written,
    ) -> Written {
        self.u8(u8::try_from(items.len())
            .map_err(|_| ErrorKind::TooMany { what, limit: u8::MAX.into() })?);
        items.iter().try_for_each(|item| write(self, item))
    }

    /// The number of the attributes that `write` writes, and then those.
    pub fn attributes(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        let (start, outer) = (self.bytes.len(), std::mem::take(&mut self.attribute_names));
        self.u16(0);
        write(self)?;
        let count =
            count_u16(std::mem::replace(&mut self.attribute_names, outer).len(), "attributes")?;
        BigEndian::write_u16(&mut self.bytes[start..], count);
        Ok(())
    }

    /// The attribute's name and length, and then what `write` writes.
    pub fn attribute(&mut self, name: &str, write: impl FnOnce(&mut Self) -> Written) -> Written {
        let name = self.name_index(name)?;
        self.attribute_names.push(name);
        self.u16(name);
        self.i32(0);
        let start = self.bytes.len();
        write(self)?;
        let too_long =
            |_| ErrorKind::TooMany { what: "bytes in an attribute", limit: u32::MAX as usize };
        let length = u32::try_from(self.bytes.len() - start).map_err(too_long)?;
        BigEndian::write_u32(&mut self.bytes[start - 4..], length);
        Ok(())
    }

    /// An attribute, if there is a value for it.
    pub fn attribute_of<T>(
        &mut self,
        name: &str,
        value: Option<T>,
        write: impl FnOnce(&mut Self, T) -> Written,
    ) -> Written {
        value.map_or(Ok(()), |value| self.attribute(name, |out| write(out, value)))
    }

    /// An attribute that is a list, unless that is empty.
    pub fn list_attribute<T>(
        &mut self,
        name: &str,
        what: &'static str,
        items: &[T],
        write: impl FnMut(&mut Self, &T) -> Written,
    ) -> Written {
        self.attribute_of(name, filled(items), |out, items| out.list(what, items, write))
    }
}

pub fn filled<T>(items: &[T]) -> Option<&[T]> {
    Some(items).filter(|items| !items.is_empty())
}
