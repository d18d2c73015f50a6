//! Big-endian bytes, and the pool that they refer to.

use byteorder::{BigEndian, ByteOrder};

use super::pool::{Entry, Pool};
use crate::error::count_u16;
use crate::{Constant, ErrorKind, Text};

pub struct Output {
    pub bytes: Vec<u8>,
    pub pool: Pool,
}

impl Output {
    pub fn new(pool: Pool) -> Self {
        Self { bytes: Vec::new(), pool }
    }

    pub fn u8(&mut self, value: u8) {
        self.bytes.push(value);
    }

    pub fn u16(&mut self, value: u16) {
        self.bytes.extend(value.to_be_bytes());
    }

    pub fn i32(&mut self, value: i32) {
        self.bytes.extend(value.to_be_bytes());
    }

    pub fn index(&mut self, entry: Entry) -> Result<(), ErrorKind> {
        self.pool.add(entry).map(|index| self.u16(index))
    }

    pub fn text(&mut self, text: &Text) -> Result<(), ErrorKind> {
        self.index(Entry::Utf8(text.clone()))
    }

    pub fn class(&mut self, name: &Text) -> Result<(), ErrorKind> {
        self.index(Entry::Constant(Constant::Class(name.clone())))
    }

    pub fn count(&mut self, what: &'static str, count: usize) -> Result<(), ErrorKind> {
        count_u16(count, what).map(|count| self.u16(count))
    }

    /// The number of items, and then each of them.
    pub fn list<T>(
        &mut self,
        what: &'static str,
        items: &[T],
        mut write: impl FnMut(&mut Self, &T) -> Result<(), ErrorKind>,
    ) -> Result<(), ErrorKind> {
        self.count(what, items.len())?;
        items.iter().try_for_each(|item| write(self, item))
    }

    /// The attribute's name and length, and then what `write` writes.
    pub fn attribute<T>(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut Self) -> Result<T, ErrorKind>,
    ) -> Result<T, ErrorKind> {
        self.text(&name.into())?;
        self.i32(0);
        let start = self.bytes.len();
        let result = write(self)?;
        let too_long =
            ErrorKind::TooMany { what: "bytes in an attribute", limit: u32::MAX as usize };
        let length = u32::try_from(self.bytes.len() - start).map_err(|_| too_long)?;
        BigEndian::write_u32(&mut self.bytes[start - 4..], length);
        Ok(result)
    }
}
