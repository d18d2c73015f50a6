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
pub use names::ODD_NAME;
use names::Validator;

/// Gives the latest feature of the format that the class uses, or else its first fault.
pub fn class(class: &Class) -> Result<Option<Feature>, Fault> {
    walk(class, |outcome| outcome)
}

/// The first fault of the class as a whole, of each declaration, and of each method's code.
pub fn faults(class: &Class) -> Vec<Fault> {
    let mut faults = Vec::new();
    _ = walk(class, |outcome| {
        faults.extend(outcome.err());
        Ok(())
    });
    faults
}

/// `settle` gets the outcome for each part, and ends the walk if it gives an error.
fn walk(
    class: &Class,
    mut settle: impl FnMut(Result<(), Fault>) -> Result<(), Fault>,
) -> Result<Option<Feature>, Fault> {
    let check = Validator { class, version: class.version, newest: Cell::new(None) };
    if let Some((feature, place)) = tidy::newest_attribute(class)
        && (!class.verbatim || feature.since <= class.version)
    {
        settle(check.uses(feature).map_err(|kind| (place, kind)))?;
    }
    settle(check.header().and_then(|()| check.relations()).map_err(|kind| (Place::Class, kind)))?;
    let mut members = FxHashSet::default();
    members.reserve(class.fields.len() + class.methods.len());
    let mut declare = |name, descriptor| match members.insert((name, descriptor)) {
        true => Ok(()),
        false => Err(ErrorKind::Duplicate(format!("{name} {descriptor}"))),
    };
    for (number, it) in class.fields.iter().enumerate() {
        let outcome = declare(&it.name, &it.descriptor).and_then(|()| check.field(it));
        settle(outcome.map_err(|kind| (Place::Field(number), kind)))?;
    }
    let mut seen = Seen::default();
    for (number, it) in class.methods.iter().enumerate() {
        let outcome = declare(&it.name, &it.descriptor).and_then(|()| check.method(it));
        settle(outcome.map_err(|kind| (Place::Method(number), kind)))?;
        let outcome = check.code(number, &mut seen);
        // A malformed reference is a fault of each method that uses it.
        if outcome.is_err() {
            seen.clear();
        }
        settle(outcome)?;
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
