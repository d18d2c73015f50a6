//! Lists the constant pool for people to look at.

use byteorder::{BigEndian, ByteOrder};

use super::cursor::Read;
use super::map::PoolEntry;
use super::pool::Pool;
use super::slots::Slot;
use crate::format::{decode_units, is_plain, tag};

/// More arguments of a bootstrap method are not listed, as any number of entries may share them.
const MAX_ARGUMENTS: usize = 256;

const HANDLE_KINDS: [&str; 9] = [
    "getField",
    "getStatic",
    "putField",
    "putStatic",
    "invokeVirtual",
    "invokeStatic",
    "invokeSpecial",
    "newInvokeSpecial",
    "invokeInterface",
];

pub fn list(pool: &Pool<'_>) -> Read<Vec<PoolEntry>> {
    let entry = |(index, slot): (usize, &Slot<'_>)| {
        let (kind, _) = tag::describe(slot.tag)?;
        let start = slot.content.offset();
        let bytes = start - 1..start + slot.content.rest().len();
        let made =
            |(value, refers_to)| PoolEntry { index: index as u16, kind, bytes, refers_to, value };
        Some(content(pool, *slot).map(made))
    };
    pool.slots.iter().enumerate().filter_map(entry).collect()
}

fn content(pool: &Pool<'_>, Slot { tag, mut content }: Slot<'_>) -> Read<(String, Vec<u16>)> {
    let indices = |bytes: &[u8]| -> Vec<u16> {
        bytes.chunks_exact(2).take(MAX_ARGUMENTS).map(BigEndian::read_u16).collect()
    };
    let value = match tag {
        tag::UTF8 if is_plain(&content.rest()[2..]) => {
            String::from_utf8_lossy(&content.rest()[2..]).into_owned()
        }
        tag::UTF8 => {
            let bytes = &content.rest()[2..];
            // An entry that nothing uses has not been checked.
            let lossy = |_| String::from_utf8_lossy(bytes).into_owned();
            decode_units(bytes).map_or_else(lossy, |units| String::from_utf16_lossy(&units))
        }
        tag::INTEGER => content.i32()?.to_string(),
        tag::FLOAT => format!("{:?}", content.f32()?),
        tag::LONG => content.i64()?.to_string(),
        tag::DOUBLE => format!("{:?}", content.f64()?),
        tag::METHOD_HANDLE => {
            let kind = HANDLE_KINDS.get(usize::from(content.u8()?).wrapping_sub(1));
            return Ok((kind.copied().unwrap_or_default().into(), indices(content.rest())));
        }
        tag::DYNAMIC | tag::INVOKE_DYNAMIC => {
            let bootstrap = pool.bootstraps.get(usize::from(content.u16()?));
            let mut targets = indices(content.rest());
            if let Some(entry) = bootstrap.map(|entry| entry.rest()) {
                targets.extend([&entry[..2], &entry[4..]].into_iter().flat_map(indices));
            }
            return Ok((String::new(), targets));
        }
        _ => return Ok((String::new(), indices(content.rest()))),
    };
    Ok((value, Vec::new()))
}
