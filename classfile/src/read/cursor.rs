//! Big-endian numbers from bytes that may end at any point, and the errors of reading.

use byteorder::{BigEndian, ByteOrder};

/// Why some bytes are not a class file, and where that shows.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at byte {offset}: {kind}")]
pub struct ReadError {
    offset: usize,
    kind: ReadErrorKind,
}

/// The cause of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The bytes do not start with `CAFEBABE`.
    #[error("this is not a class file: it does not start with CAFEBABE")]
    NotAClass,
    /// The file, or an attribute, ends before what it announces.
    #[error("the file, or the attribute here, ends too early")]
    Truncated,
    /// The file, or an attribute, goes on after its content.
    #[error("bytes are left over at the end of the file, or of the attribute here")]
    TrailingBytes,
    /// A tag or opcode is not one that the format defines.
    #[error("{value} is not a known {what}")]
    Unknown {
        /// What it should have been.
        what: &'static str,
        /// The byte.
        value: u8,
    },
    /// An index does not lead to the right kind of entry in the constant pool.
    #[error("entry {index} of the constant pool is not {needed}")]
    BadIndex {
        /// The index.
        index: u16,
        /// What it should lead to.
        needed: &'static str,
    },
    /// A jump or handler has this offset, at which no instruction starts.
    #[error("no instruction starts at offset {0} of the code")]
    BadOffset(i64),
    /// Another rule of the format is broken; the text says which.
    #[error("{0}")]
    Illegal(&'static str),
    /// These nest too deeply, or would take memory out of all proportion to the file.
    #[error("the {0} are too deeply nested or too many")]
    TooComplex(&'static str),
}

impl ReadError {
    /// The offset in the file.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// What is wrong.
    pub fn kind(&self) -> &ReadErrorKind {
        &self.kind
    }
}

impl ReadErrorKind {
    pub(super) fn at(self, offset: usize) -> ReadError {
        ReadError { offset, kind: self }
    }
}

pub type Read<T> = Result<T, ReadError>;

/// A place in a file, and how far reading may go from there.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    rest: &'a [u8],
    /// The offset in the file at which `rest` ends.
    end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self { rest: file, end: file.len() }
    }

    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn take(&mut self, count: usize) -> Read<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(|| ReadErrorKind::Truncated.at(self.offset()))
    }

    /// A cursor over the next `count` bytes alone, which this one skips.
    pub fn part(&mut self, count: usize) -> Read<Self> {
        Ok(Self { rest: self.take(count)?, end: self.offset() })
    }

    /// As [`Self::part`], after a length of four bytes.
    pub fn sized_part(&mut self) -> Read<Self> {
        let length = self.u32()?;
        self.part(length as usize)
    }

    pub fn u8(&mut self) -> Read<u8> {
        self.take(1).map(|bytes| bytes[0])
    }

    pub fn u16(&mut self) -> Read<u16> {
        self.take(2).map(BigEndian::read_u16)
    }

    pub fn u32(&mut self) -> Read<u32> {
        self.take(4).map(BigEndian::read_u32)
    }

    pub fn i32(&mut self) -> Read<i32> {
        self.take(4).map(BigEndian::read_i32)
    }

    pub fn i64(&mut self) -> Read<i64> {
        self.take(8).map(BigEndian::read_i64)
    }

    pub fn f32(&mut self) -> Read<f32> {
        self.take(4).map(BigEndian::read_f32)
    }

    pub fn f64(&mut self) -> Read<f64> {
        self.take(8).map(BigEndian::read_f64)
    }

    /// An error about the byte just read.
    pub fn unknown(&self, what: &'static str, value: u8) -> ReadError {
        ReadErrorKind::Unknown { what, value }.at(self.offset() - 1)
    }

    /// Skips the next two bytes if they are zero, and reads with `read` if not.
    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<Option<T>> {
        if self.rest.starts_with(&[0, 0]) { self.u16().map(|_| None) } else { read(self).map(Some) }
    }

    /// A count of two bytes, and then as many items.
    pub fn list<T>(&mut self, read: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let count = self.u16()?;
        self.items(count.into(), read)
    }

    pub fn items<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        // A count is not to be trusted with much memory before its items have been seen.
        const MAX_RESERVED: usize = 256;
        let mut items = Vec::with_capacity(count.min(MAX_RESERVED));
        for _ in 0..count {
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// What `read` gives, if it reads to the end.
    pub fn whole<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let value = read(self)?;
        self.finish().map(|()| value)
    }

    pub fn finish(&self) -> Read<()> {
        if self.rest.is_empty() {
            Ok(())
        } else {
            Err(ReadErrorKind::TrailingBytes.at(self.offset()))
        }
    }
}
