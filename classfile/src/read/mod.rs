//! From bytes to a [`Class`].
//!
//! Nothing in the file is trusted. Every item that is made has bytes of its own in the file, but
//! for shared text, the arguments of dynamic constants and the locals of frames, which have budgets;
//! so time and memory grow with the file's length and no faster. Only what the model cannot hold is
//! an error: a class with a malformed name, or code that would not verify, is read as it is.
//! Nor is it an error if the JVM would not notice; see [`crate::ignored`].

mod annotations;
mod class;
mod code;
mod cursor;
mod entries;
mod frames;
mod instructions;
mod kept;
mod map;
mod module;
mod outline;
mod pool;
mod reader;
mod slots;

use crate::ignored::{Holder, is_ignored};
use crate::{Class, Place};
pub use cursor::{Cursor, ReadError, ReadErrorKind};
pub use kept::KeptPool;
pub use map::{ClassFile, CodeMap, Encoded, Part, PartKind, PoolEntry, StoredFrame, Widening};
pub use outline::method_at;
use pool::Pool;
use reader::Reader;
pub use slots::{scan, scan_bootstraps};

impl Class {
    /// Reads a class file. Damaged bytes are an error, never a panic.
    ///
    /// The number of each label is its offset in the file's code.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ReadError> {
        read(bytes, Depth::Class).map(|(class, _)| class)
    }
}

impl ClassFile {
    /// As [`Class::from_bytes`], but it also tells where everything lies.
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        Self::of(read(bytes, Depth::Map)?, bytes)
    }

    /// As [`Self::read`], but a jump or handler may lead to where no instruction starts. Its label
    /// is then placed nowhere in the code.
    pub fn read_tolerantly(bytes: &[u8]) -> Result<Self, ReadError> {
        Self::of(read(bytes, Depth::MapWithBadJumps)?, bytes)
    }

    fn of((class, reader): (Class, Reader<'_>), bytes: &[u8]) -> Result<Self, ReadError> {
        let pool = entries::list(&reader.pool)?;
        let notes = reader.notes.unwrap_or_default().into_inner();
        let (mut parts, mut end) = (notes.parts, bytes.len());
        for part in parts.iter_mut().rev() {
            part.bytes.end = std::mem::replace(&mut end, part.bytes.start);
        }
        let mut code = vec![None; class.methods.len()];
        notes.code.into_iter().for_each(|(number, map)| code[number] = Some(map));
        Ok(Self { class, pool, parts, code })
    }
}

/// How much is wanted of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Class,
    Map,
    MapWithBadJumps,
}

fn read(bytes: &[u8], depth: Depth) -> Result<(Class, Reader<'_>), ReadError> {
    let input = &mut Cursor::new(bytes);
    let version = slots::version(input)?;
    let pool_start = input.offset();
    let mut pool = Pool::read(input)?;
    let mut raw_pool = [&bytes[pool_start..input.offset()], &[]];
    if let Some(mut content) = find_bootstraps(&pool, *input)? {
        let (bytes, entries) = (content.rest(), content.whole(scan_bootstraps));
        if is_ignored("BootstrapMethods", Holder::Class, version) {
            // Code that uses them is read all the same, so that its error can name the version.
            pool.bootstraps = entries.unwrap_or_default();
        } else {
            (raw_pool[1], pool.bootstraps) = (bytes, entries?);
        }
    }
    let mut reader = Reader::new(pool, version, raw_pool, bytes.len(), depth != Depth::Class);
    reader.keeps_bad_jumps = depth == Depth::MapWithBadJumps;
    reader.starts(0, Place::Class, || PartKind::Declaration);
    reader.starts(pool_start, Place::Class, || PartKind::Pool);
    Ok((reader.class(input)?, reader))
}

/// The content of `BootstrapMethods`, which comes after the code that needs it.
fn find_bootstraps<'a>(
    pool: &Pool<'_>,
    mut input: Cursor<'a>,
) -> Result<Option<Cursor<'a>>, ReadError> {
    input.take(6)?;
    let interfaces = input.u16()?;
    input.take(2 * usize::from(interfaces))?;
    for _fields_then_methods in 0..2 {
        input.list(|member| {
            member.take(6)?;
            member
                .list(|attribute| attribute.u16().and_then(|_| attribute.sized_part()).map(drop))
                .map(drop)
        })?;
    }
    for _ in 0..input.u16()? {
        let (name, content) = (pool.text(&mut input)?, input.sized_part()?);
        if &*name == "BootstrapMethods" {
            return Ok(Some(content));
        }
    }
    Ok(None)
}
