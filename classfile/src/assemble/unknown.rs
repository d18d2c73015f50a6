//! Writes the attributes that are only bytes, where what they may refer to has not moved.

use std::sync::Arc;

use super::output::{Output, Written};
use crate::error::Fault;
use crate::ignored::{self, Holder};
use crate::{Class, ErrorKind, Place, UnknownAttribute};

/// The pool that the class's unknown attributes were read with, if they need one.
pub fn kept_pool(class: &Class) -> Result<Option<&[u8]>, Fault> {
    let components = class.record.iter().flatten().map(|it| &it.attributes);
    let of_class = components.chain([&class.attributes]).map(|it| (Place::Class, &it.unknown));
    let fields = class
        .fields
        .iter()
        .enumerate()
        .map(|(number, it)| (Place::Field(number), &it.attributes.unknown));
    let methods = class.methods.iter().enumerate().flat_map(|(number, it)| {
        [&it.attributes.unknown, &it.code_attributes].map(|list| (Place::Method(number), list))
    });
    let mut kept: Option<&Arc<[u8]>> = None;
    for (place, list) in of_class.chain(fields).chain(methods) {
        for (attribute, pool) in list.iter().filter_map(|it| Some((it, it.pool.as_ref()?))) {
            let first = *kept.get_or_insert(pool);
            if !Arc::ptr_eq(first, pool) && first != pool {
                return Err((place, stale(attribute)));
            }
        }
    }
    Ok(kept.map(|pool| &**pool))
}

/// `code` is where the code that they belong to lies in the output; empty if they belong to none.
/// They come last in their list, so that one with the name of a known attribute there is found.
pub fn write(
    out: &mut Output<'_>,
    attributes: &[UnknownAttribute],
    holder: Holder,
    code: std::ops::Range<usize>,
) -> Written {
    let known = out.attribute_names.len();
    attributes.iter().try_for_each(|attribute| {
        let name = &attribute.name;
        if let Some(old) = attribute.code.as_deref() {
            // From version 50 on, the JVM would take old frames in place of ours.
            let has_changed = *old != out.bytes[code.clone()]
                || &**name == "StackMapTable" && !ignored::is_ignored(name, holder, out.version);
            if has_changed && ignored::is_dispensable(name) {
                out.dropped.push(name.clone());
                return Ok(());
            } else if has_changed {
                return Err(stale(attribute));
            }
        }
        let index = out.name_index(name)?;
        if out.attribute_names[..known].contains(&index)
            && !ignored::may_repeat(name, holder, out.version)
        {
            return Err(ErrorKind::Duplicate(name.to_string()));
        }
        out.attribute(name, |out| {
            out.bytes.extend_from_slice(&attribute.bytes);
            Ok(())
        })
    })
}

fn stale(attribute: &UnknownAttribute) -> ErrorKind {
    ErrorKind::StaleAttribute(attribute.name.to_string())
}
