//! Numbers and encodings that the reader and the writer share (JVM specification 4.4, 4.7.4).

use byteorder::{BigEndian, ByteOrder};

pub const MAGIC: u32 = 0xCAFE_BABE;

/// The tags of the constant pool.
pub mod tag {
    pub const UTF8: u8 = 1;
    pub const INTEGER: u8 = 3;
    pub const FLOAT: u8 = 4;
    pub const LONG: u8 = 5;
    pub const DOUBLE: u8 = 6;
    pub const CLASS: u8 = 7;
    pub const STRING: u8 = 8;
    pub const FIELD: u8 = 9;
    pub const METHOD: u8 = 10;
    pub const INTERFACE_METHOD: u8 = 11;
    pub const NAME_AND_TYPE: u8 = 12;
    pub const METHOD_HANDLE: u8 = 15;
    pub const METHOD_TYPE: u8 = 16;
    pub const DYNAMIC: u8 = 17;
    pub const INVOKE_DYNAMIC: u8 = 18;
    pub const MODULE: u8 = 19;
    pub const PACKAGE: u8 = 20;

    /// The tag's name, and how many bytes follow it; for `Utf8`, those of the length.
    pub fn describe(tag: u8) -> Option<(&'static str, usize)> {
        Some(match tag {
            UTF8 => ("Utf8", 2),
            INTEGER => ("Integer", 4),
            FLOAT => ("Float", 4),
            LONG => ("Long", 8),
            DOUBLE => ("Double", 8),
            CLASS => ("Class", 2),
            STRING => ("String", 2),
            FIELD => ("Fieldref", 4),
            METHOD => ("Methodref", 4),
            INTERFACE_METHOD => ("InterfaceMethodref", 4),
            NAME_AND_TYPE => ("NameAndType", 4),
            METHOD_HANDLE => ("MethodHandle", 3),
            METHOD_TYPE => ("MethodType", 2),
            DYNAMIC => ("Dynamic", 4),
            INVOKE_DYNAMIC => ("InvokeDynamic", 4),
            MODULE => ("Module", 2),
            PACKAGE => ("Package", 2),
            _ => return None,
        })
    }

    /// Whether an entry leaves the next slot unusable.
    pub fn takes_two_slots(tag: u8) -> bool {
        matches!(tag, LONG | DOUBLE)
    }
}

/// The tags of stack map frames.
pub mod frame {
    pub const MAX_SHORT_DELTA: u8 = 63;
    pub const SAME_LOCALS_ONE_ITEM: u8 = 64;
    pub const SAME_LOCALS_ONE_ITEM_EXTENDED: u8 = 247;
    /// The tags around this one chop or append as many locals as they differ from it.
    pub const SAME_EXTENDED: u8 = 251;
    pub const FULL: u8 = 255;
}

/// The bytes of a number, as one of the functions of [`BigEndian`] writes them.
pub fn encoded<T, const N: usize>(write: impl FnOnce(&mut [u8], T), value: T) -> [u8; N] {
    let mut bytes = [0; N];
    write(&mut bytes, value);
    bytes
}

/// The format's commonest number: an index, a count or an offset.
pub fn u16_bytes(value: u16) -> [u8; 2] {
    encoded(BigEndian::write_u16, value)
}

/// Whether these bytes mean the same in UTF-8 and in the class file's modified UTF-8.
pub fn is_plain(bytes: &[u8]) -> bool {
    // Without an early exit, this is vectorised.
    bytes.iter().fold(true, |plain, byte| plain & matches!(byte, 1..=0x7f))
}

/// Appends modified UTF-8: each UTF-16 unit is encoded alone, and NUL in two bytes.
pub fn encode_units(units: impl Iterator<Item = u16>, out: &mut Vec<u8>) {
    for unit in units {
        let tail = |shift: u32| 0x80 | (unit >> shift) as u8 & 0x3f;
        match unit {
            0x01..=0x7f => out.push(unit as u8),
            0 | 0x80..=0x7ff => out.extend([0xc0 | (unit >> 6) as u8, tail(0)]),
            _ => out.extend([0xe0 | (unit >> 12) as u8, tail(6), tail(0)]),
        }
    }
}

/// The UTF-16 units of modified UTF-8, or where it stops being that.
pub fn decode_units(bytes: &[u8]) -> Result<Vec<u16>, usize> {
    let (mut units, mut rest) = (Vec::with_capacity(bytes.len()), bytes);
    let bits = |byte: u8, count: u32| u16::from(byte) & ((1 << count) - 1);
    loop {
        let (unit, length) = match *rest {
            [] => return Ok(units),
            [first @ 1..=0x7f, ..] => (first.into(), 1),
            [first @ 0xc0..=0xdf, last @ 0x80..=0xbf, ..] => {
                (bits(first, 5) << 6 | bits(last, 6), 2)
            }
            [first @ 0xe0..=0xef, second @ 0x80..=0xbf, last @ 0x80..=0xbf, ..] => {
                (bits(first, 4) << 12 | bits(second, 6) << 6 | bits(last, 6), 3)
            }
            _ => return Err(bytes.len() - rest.len()),
        };
        units.push(unit);
        rest = &rest[length..];
    }
}
