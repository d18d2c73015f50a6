//! The format's rules for names, flags and operands, which hold whatever the code's types are.

mod code;
mod declarations;
mod module;
mod names;

use std::cell::Cell;

use rustc_hash::FxHashSet;

use crate::error::Fault;
use crate::tidy::{self, Feature};
use crate::{Access, Class, ErrorKind, Place, Version};
pub use code::INTERFACE_CALL;
use code::Seen;
use names::Validator;

/// Gives the latest feature of the format that the class uses.
pub fn class(class: &Class) -> Result<Option<Feature>, Fault> {
    let check = Validator { class, version: class.version, newest: Cell::new(None) };
    let of_class = |kind| (Place::Class, kind);
    if let Some((feature, place)) = tidy::newest_attribute(class)
        && (!class.verbatim || feature.since <= class.version)
    {
        check.uses(feature).map_err(|kind| (place, kind))?;
    }
    check.header().and_then(|()| check.relations()).map_err(of_class)?;
    let mut members = FxHashSet::default();
    members.reserve(class.fields.len() + class.methods.len());
    let mut declare = |name, descriptor| match members.insert((name, descriptor)) {
        true => Ok(()),
        false => Err(ErrorKind::Duplicate(format!("{name} {descriptor}"))),
    };
    for (number, it) in class.fields.iter().enumerate() {
        declare(&it.name, &it.descriptor)
            .and_then(|()| check.field(it))
            .map_err(|kind| (Place::Field(number), kind))?;
    }
    let mut seen = Seen::default();
    for (number, it) in class.methods.iter().enumerate() {
        declare(&it.name, &it.descriptor)
            .and_then(|()| check.method(it))
            .map_err(|kind| (Place::Method(number), kind))?;
        check.code(number, &mut seen)?;
    }
    Ok(check.newest.get())
}

/// Only what inferring the types of the method with this number relies on, in any version.
pub fn code_of(class: &Class, number: usize) -> Result<(), Fault> {
    let check = Validator { class, version: Version::java(u8::MAX), newest: Cell::new(None) };
    let method = &class.methods[number];
    check.class_name(&class.name).map_err(|kind| (Place::Class, kind))?;
    check
        .method_type(&method.descriptor, method.access.contains(Access::STATIC))
        .map_err(|kind| (Place::Method(number), kind))?;
    check.code(number, &mut Seen::default())
}
