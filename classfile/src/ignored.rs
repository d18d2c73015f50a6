//! How little the JVM looks at some attributes (JVM specification 4.7, 4.8).
//!
//! It skips one that is misplaced or newer than the class, and leaves annotations to reflection. A
//! class loads whatever is in those, so the reader keeps them as bytes if it can make nothing else
//! of them. Where the specification leaves a choice, this follows HotSpot.

use crate::{Access, Field, ReadErrorKind, Version};

/// The attributes that may be given in several pieces, which add up.
pub const ADDITIVE: [&str; 5] =
    ["LineNumberTable", "LocalVariableTable", "LocalVariableTypeTable", "Deprecated", "Synthetic"];

/// What a list of attributes belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Class,
    StaticField,
    InstanceField,
    Method,
    Code,
    Component,
}

impl Holder {
    pub fn of_field(field: &Field) -> Self {
        if field.access.contains(Access::STATIC) { Self::StaticField } else { Self::InstanceField }
    }
}

fn is_annotations(name: &str) -> bool {
    name == "AnnotationDefault" || name.starts_with("Runtime") && name.ends_with("Annotations")
}

/// Whether the JVM skips an attribute that the reader knows in this place.
pub fn is_ignored(name: &str, holder: Holder, version: Version) -> bool {
    let first_release = match (name, holder) {
        ("ConstantValue", Holder::InstanceField) => return true,
        ("Deprecated" | "Synthetic", Holder::Component) => return true,
        (_, Holder::Code) if is_annotations(name) => return true,
        ("Signature" | "EnclosingMethod" | "LocalVariableTypeTable", _) => 5,
        _ if is_annotations(name) => 5,
        ("StackMapTable", _) => 6,
        ("BootstrapMethods", _) => 7,
        ("NestHost" | "NestMembers", _) => 11,
        ("Record", _) => 16,
        ("PermittedSubclasses", _) => 17,
        _ => return false,
    };
    version < Version::java(first_release)
}

/// Whether a class loads with this attribute twice in one list.
pub fn may_repeat(name: &str, holder: Holder, version: Version) -> bool {
    ADDITIVE.contains(&name) || name == "Exceptions" || is_ignored(name, holder, version)
}

/// Whether a class loads although this attribute has this damage.
pub fn may_have(damage: &ReadErrorKind, name: &str, holder: Holder, version: Version) -> bool {
    match name {
        "MethodParameters" => matches!(damage, ReadErrorKind::BadIndex { .. }),
        // In version 50 the JVM falls back on the verifier that needs no frames.
        "StackMapTable" => version < Version::java(7),
        _ => is_annotations(name) || is_ignored(name, holder, version),
    }
}

/// Whether an attribute of code only describes that code, and so can go when the code changes.
pub fn is_dispensable(name: &str) -> bool {
    matches!(name, "StackMap" | "StackMapTable" | "LocalVariableTypeTable") || is_annotations(name)
}
