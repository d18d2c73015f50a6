//! Reads only the declarations in a class file, and skips its code.

use super::cursor::{Cursor, Read};
use super::pool::Pool;
use super::{ReadError, slots};
use crate::hierarchy::Member;
use crate::{Access, Declaration};

impl Declaration {
    /// The declaration of the class in a file. This is quicker than reading the whole class, and
    /// does not mind damage in its code.
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        outline(bytes, |_, _, _| {})
    }
}

/// The name and descriptor of the method whose attributes hold the byte at this offset, and if
/// that is among its instructions, the offset from the first of them.
pub fn method_at(bytes: &[u8], offset: usize) -> Option<(String, Option<usize>)> {
    let mut found = None;
    _ = outline(bytes, |member, name, mut content| {
        let inside = |part: Cursor<'_>| {
            offset.checked_sub(part.offset()).filter(|at| *at <= part.rest().len())
        };
        if member.is_method() && inside(content).is_some() {
            // The instructions come after the two limits.
            let code = content.u32().and_then(|_| content.sized_part()).ok();
            let in_code = code.filter(|_| name == "Code").and_then(inside);
            found = Some((format!("{}{}", member.name, member.descriptor), in_code));
        }
    });
    found
}

/// `visit` is shown the name and the content of each attribute of each member.
fn outline(bytes: &[u8], mut visit: impl FnMut(&Member, &str, Cursor<'_>)) -> Read<Declaration> {
    let input = &mut Cursor::new(bytes);
    let version = slots::version(input)?;
    let pool = Pool::read(input)?;
    let (access, name) = (Access::from_bits(input.u16()?), pool.class(input)?);
    let super_class = input.optional(|input| pool.class(input))?.unwrap_or_default();
    let (interfaces, mut members) = (pool.classes(input)?, Vec::new());
    for _fields_then_methods in 0..2 {
        members.append(&mut input.list(|input| {
            let access = Access::from_bits(input.u16()?);
            let member = Member { access, name: pool.text(input)?, descriptor: pool.text(input)? };
            for _ in 0..input.u16()? {
                visit(&member, &pool.text(input)?, input.sized_part()?);
            }
            Ok(member)
        })?);
    }
    let mut class = Declaration::new(name, access, super_class, interfaces, members);
    // In an old class these attributes mean nothing, and so may hold anything.
    for _ in 0..input.u16()? {
        let (name, content) = (pool.text(input)?, &mut input.sized_part()?);
        match &*name {
            "NestHost" => class.nest_host = pool.class(content).ok(),
            "PermittedSubclasses" if version >= Declaration::FIRST_TO_SEAL => {
                class.permitted_subclasses = pool.classes(content).unwrap_or_default();
            }
            _ => {}
        }
    }
    Ok(class)
}
