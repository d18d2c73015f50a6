//! The state of reading one file, and the lists of attributes that all its parts have.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

use byteorder::{BigEndian, ByteOrder};
use smallvec::SmallVec;

use super::cursor::{Cursor, Read, ReadErrorKind};
use super::map::{CodeMap, Part, PartKind};
use super::pool::Pool;
use crate::ignored::{self, ADDITIVE, Holder};
use crate::{Attributes, Place, Text, UnknownAttribute, Version};

pub struct Reader<'a> {
    pub pool: Pool<'a>,
    pub version: Version,
    /// The bytes of the pool, and those of the bootstrap methods.
    raw_pool: [&'a [u8]; 2],
    kept_pool: OnceCell<Arc<[u8]>>,
    /// Whether something has been met that the assembler would tidy away.
    pub is_untidy: Cell<bool>,
    /// How many more types stated frames may hold. One byte can stand for a copy of all the locals.
    pub frame_types_left: Cell<usize>,
    /// Whether a jump or handler may lead to where no instruction starts.
    pub keeps_bad_jumps: bool,
    /// What is noted only for [`ClassFile`](super::ClassFile).
    pub notes: Option<RefCell<Notes>>,
}

#[derive(Default)]
pub struct Notes {
    pub parts: Vec<Part>,
    /// By the method's number.
    pub code: Vec<(usize, CodeMap)>,
}

impl<'a> Reader<'a> {
    pub fn new(
        pool: Pool<'a>,
        version: Version,
        raw_pool: [&'a [u8]; 2],
        length: usize,
        takes_notes: bool,
    ) -> Self {
        Self {
            pool,
            version,
            raw_pool,
            kept_pool: OnceCell::new(),
            is_untidy: Cell::new(false),
            frame_types_left: Cell::new((1 << 20) + 4 * length),
            keeps_bad_jumps: false,
            notes: takes_notes.then(RefCell::default),
        }
    }

    /// Notes that a part starts here, and so that the one before ends.
    pub fn starts(&self, offset: usize, owner: Place, kind: impl FnOnce() -> PartKind) {
        if let Some(notes) = &self.notes {
            notes.borrow_mut().parts.push(Part { kind: kind(), owner, bytes: offset..offset });
        }
    }

    /// Reads a list of attributes with `read`, which says whether it knows each. Gives the others,
    /// and those that are damaged or repeated in a way that the JVM lets pass. So where `read` fails,
    /// it must have changed nothing.
    pub fn each_attribute(
        &self,
        input: &mut Cursor<'a>,
        (owner, holder): (Place, Holder),
        mut read: impl FnMut(&str, &mut Cursor<'a>) -> Read<bool>,
    ) -> Read<Vec<UnknownAttribute>> {
        let (mut seen, mut unknown) = (SmallVec::<[Text; 8]>::new(), Vec::new());
        for _ in 0..input.u16()? {
            let start = input.offset();
            let name = self.pool.text(input)?;
            let content = &mut input.sized_part()?;
            self.starts(start, owner, || PartKind::Attribute(name.clone()));
            let (bytes, version) = (content.rest(), self.version);
            let is_understood = if !seen.contains(&name) {
                match read(&name, content) {
                    Ok(true) => content.finish().map(|()| true)?,
                    Err(error) if !ignored::may_have(error.kind(), &name, holder, version) => {
                        return Err(error);
                    }
                    _ => false,
                }
            } else if ignored::may_repeat(&name, holder, version) {
                false
            } else {
                return Err(ReadErrorKind::Illegal("this attribute is given twice").at(start));
            };
            if is_understood {
                seen.extend((!ADDITIVE.contains(&&*name)).then_some(name));
            } else {
                unknown.push(self.unknown(name, bytes));
            }
        }
        Ok(unknown)
    }

    pub fn unknown(&self, name: Text, bytes: &[u8]) -> UnknownAttribute {
        let is_index = |pair: &[u8]| {
            let index = BigEndian::read_u16(pair);
            self.pool.slots.get(usize::from(index)).is_some_and(|slot| slot.tag != 0)
        };
        let pool = bytes.windows(2).any(is_index).then(|| self.kept_pool());
        UnknownAttribute { pool, ..UnknownAttribute::new(name, bytes) }
    }

    pub fn kept_pool(&self) -> Arc<[u8]> {
        self.kept_pool.get_or_init(|| self.raw_pool.concat().into()).clone()
    }

    /// As [`Self::each_attribute`], but this reads those that any declaration can have.
    pub fn attributes(
        &self,
        input: &mut Cursor<'a>,
        (owner, holder): (Place, Holder),
        mut read: impl FnMut(&str, &mut Cursor<'a>, &mut Attributes) -> Read<bool>,
    ) -> Read<(Attributes, Option<Text>)> {
        let (mut found, mut signature, pool) = (Attributes::default(), None, &self.pool);
        found.unknown = self.each_attribute(input, (owner, holder), |name, content| {
            match name {
                "Signature" => signature = Some(content.whole(|it| pool.text(it))?),
                "Deprecated" => found.deprecated = content.whole(|_| Ok(true))?,
                "Synthetic" => found.synthetic = content.whole(|_| Ok(true))?,
                "RuntimeVisibleAnnotations" => {
                    found.visible.declared = content.whole(|it| pool.annotations(it))?
                }
                "RuntimeInvisibleAnnotations" => {
                    found.invisible.declared = content.whole(|it| pool.annotations(it))?
                }
                "RuntimeVisibleTypeAnnotations" => {
                    found
                        .visible
                        .types
                        .splice(..0, content.whole(|it| pool.type_annotations(it, None))?);
                }
                "RuntimeInvisibleTypeAnnotations" => {
                    found
                        .invisible
                        .types
                        .splice(..0, content.whole(|it| pool.type_annotations(it, None))?);
                }
                _ => return read(name, content, &mut found),
            }
            Ok(true)
        })?;
        Ok((found, signature))
    }
}
