//! The constant pool and the bootstrap methods (JVM specification 4.4, 4.7.23).
//!
//! An entry is encoded first and then looked up by its bytes, so all kinds share one table.

use std::hash::BuildHasher;
use std::ops::Range;

use byteorder::{BigEndian, ByteOrder};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ErrorKind;
use crate::error::count_u16;
use crate::format::{encode_units, is_plain, tag, u16_bytes};
use crate::read::{self, Cursor};

pub type Index = Result<u16, ErrorKind>;

pub struct Pool {
    /// Every entry's tag and content, in the order in which they were made.
    encoded: Vec<u8>,
    /// By slot, where its entry is in `encoded`; empty for one that is unusable or only reserved.
    slots: Vec<Range<usize>>,
    by_content: HashTable<u16>,
    /// The content of `BootstrapMethods` after its count.
    pub bootstraps: Vec<u8>,
    pub bootstrap_count: u16,
    bootstrap_numbers: FxHashMap<Box<[u8]>, u16>,
}

impl Pool {
    /// With room for about this many entries.
    pub fn new(entries: usize) -> Self {
        let mut slots = Vec::with_capacity(entries + 1);
        slots.push(0..0);
        Self {
            encoded: Vec::with_capacity(20 * entries),
            slots,
            by_content: HashTable::with_capacity(entries),
            bootstraps: Vec::new(),
            bootstrap_count: 0,
            bootstrap_numbers: FxHashMap::default(),
        }
    }

    /// A pool that starts as the one that an [`UnknownAttribute`](crate::UnknownAttribute) keeps.
    pub fn starting_from(kept: &[u8]) -> Option<Self> {
        let input = &mut Cursor::new(kept);
        let slots = read::scan(input).ok()?;
        let mut pool = Self::new(slots.len());
        pool.slots.resize(slots.len(), 0..0);
        for (index, slot) in slots.iter().enumerate().filter(|(_, slot)| slot.tag != 0) {
            pool.place(slot.tag, slot.content.rest(), Some(index as u16)).ok()?;
        }
        if !input.rest().is_empty() {
            for entry in read::scan_bootstraps(input).ok()? {
                pool.append_bootstrap(entry.rest()).ok()?;
            }
        }
        input.finish().ok().map(|()| pool)
    }

    pub fn capacity(&self) -> usize {
        self.slots.capacity()
    }

    /// Sets a slot aside for [`Self::place`].
    pub fn reserve(&mut self, width: usize) -> Index {
        let slot = self.slots.len();
        // The count that is written is one more than the last slot.
        u16::try_from(slot + width).map_err(|_| ErrorKind::PoolFull)?;
        self.slots.resize(slot + width, 0..0);
        Ok(slot as u16)
    }

    /// The slot of the entry with this tag and content, which is new only if no equal one has one.
    pub fn add(&mut self, tag: u8, content: &[u8]) -> Index {
        self.place(tag, content, None)
    }

    /// As [`Self::add`], but into the `reserved` slot if there is one.
    pub fn place(&mut self, tag: u8, content: &[u8], reserved: Option<u16>) -> Index {
        let start = self.encoded.len();
        self.encoded.push(tag);
        self.encoded.extend_from_slice(content);
        self.settle(start, reserved)
    }

    /// `units` gives the text's UTF-16 if it is not plain ASCII.
    pub fn utf8<'t, I: Iterator<Item = u16>>(
        &mut self,
        text: &'t str,
        units: impl FnOnce(&'t str) -> I,
    ) -> Index {
        match is_plain(text.as_bytes()) {
            true => self.text(|encoded| encoded.extend_from_slice(text.as_bytes())),
            false => self.units(units(text)),
        }
    }

    pub fn units(&mut self, units: impl Iterator<Item = u16>) -> Index {
        self.text(|encoded| encode_units(units, encoded))
    }

    fn text(&mut self, encode: impl FnOnce(&mut Vec<u8>)) -> Index {
        let start = self.encoded.len();
        self.encoded.extend([tag::UTF8, 0, 0]);
        encode(&mut self.encoded);
        let length = self.encoded.len() - start - 3;
        let length = u16::try_from(length).map_err(|_| ErrorKind::TextTooLong(length))?;
        BigEndian::write_u16(&mut self.encoded[start + 1..], length);
        self.settle(start, None)
    }

    /// Finds a slot for the entry that has been encoded from `start` on.
    fn settle(&mut self, start: usize, reserved: Option<u16>) -> Index {
        let entry = &self.encoded[start..];
        let hash = FxBuildHasher.hash_one(entry);
        let is_equal = |slot: &u16| self.encoded[self.slots[usize::from(*slot)].clone()] == *entry;
        let equal = self.by_content.find(hash, is_equal).copied();
        let slot = match (reserved, equal) {
            (Some(slot), _) => slot,
            (None, Some(slot)) => {
                self.encoded.truncate(start);
                return Ok(slot);
            }
            (None, None) => self.reserve(1 + usize::from(tag::takes_two_slots(entry[0])))?,
        };
        let Self { encoded, slots, by_content, .. } = self;
        slots[usize::from(slot)] = start..encoded.len();
        if equal.is_none() {
            let rehash =
                |slot: &u16| FxBuildHasher.hash_one(&encoded[slots[usize::from(*slot)].clone()]);
            by_content.insert_unique(hash, slot, rehash);
        }
        Ok(slot)
    }

    /// The number of the bootstrap method with this handle, count and arguments.
    pub fn bootstrap(&mut self, entry: &[u8]) -> Index {
        self.bootstrap_numbers.get(entry).copied().map_or_else(|| self.append_bootstrap(entry), Ok)
    }

    fn append_bootstrap(&mut self, entry: &[u8]) -> Index {
        let number = self.bootstrap_count;
        self.bootstrap_count = count_u16(usize::from(number) + 1, "bootstrap methods")?;
        self.bootstraps.extend_from_slice(entry);
        self.bootstrap_numbers.entry(entry.into()).or_insert(number);
        Ok(number)
    }

    /// The bytes that [`Self::write`] adds.
    pub fn length(&self) -> usize {
        2 + self.encoded.len()
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.extend(u16_bytes(self.slots.len() as u16));
        // Most entries were made in the order of their slots, and so can be copied together.
        let mut run = 0..0;
        for entry in self.slots.iter().filter(|entry| !entry.is_empty()) {
            if entry.start != run.end {
                out.extend_from_slice(&self.encoded[run]);
                run = entry.clone();
            }
            run.end = entry.end;
        }
        out.extend_from_slice(&self.encoded[run]);
    }
}
