//! What the assembler mends or refuses unless a class is [`verbatim`](Class::verbatim). The reader
//! asks too, to know when to set that.

use crate::{Access, Attributes, Class, InnerClass, Method, Place, Version};

/// Something that older versions of the format lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Feature {
    pub since: Version,
    pub name: &'static str,
}

impl Feature {
    pub const fn of_java(release: u8, name: &'static str) -> Self {
        Self { since: Version::java(release), name }
    }
}

pub fn class_flags(access: Access) -> Access {
    let of_members = Access::PRIVATE | Access::PROTECTED | Access::STATIC | Access::SYNCHRONIZED;
    let implied = match access {
        _ if access.contains(Access::MODULE) => Access::NONE,
        _ if access.contains(Access::INTERFACE) => Access::ABSTRACT,
        _ => Access::SUPER,
    };
    access.without(of_members) | implied
}

pub fn inner_class_flags(inner: &InnerClass) -> Access {
    let is_interface = inner.access.contains(Access::INTERFACE);
    if is_interface { inner.access | Access::ABSTRACT } else { inner.access }
}

/// Classes older than version 49 may have flags that later ones must not.
pub fn method_flags(method: &Method) -> Access {
    match &*method.name {
        "<clinit>" => method.access | Access::STATIC,
        _ if method.access.contains(Access::ABSTRACT) => {
            method.access.without(Access::SYNCHRONIZED | Access::STRICT)
        }
        _ => method.access,
    }
}

/// The latest kind of attribute in the class. In an older version the JVM would ignore it.
pub fn newest_attribute(class: &Class) -> Option<(Feature, Place)> {
    let of_class = newest([
        (!class.permitted_subclasses.is_empty(), Feature::of_java(17, "a sealed class")),
        (class.record.is_some(), Feature::of_java(16, "a record")),
        (
            class.nest_host.is_some() || !class.nest_members.is_empty(),
            Feature::of_java(11, "a nest"),
        ),
        (class.module.is_some(), Feature::of_java(9, "a module")),
    ]);
    let of_method = |method: &Method| {
        let own = newest([
            (!method.parameters.is_empty(), Feature::of_java(8, "a list of parameters")),
            (method.default_value.is_some(), Feature::of_java(5, "a default value")),
        ]);
        own.max(annotations(&method.attributes))
    };
    let fields = class.fields.iter().enumerate();
    let methods = class.methods.iter().enumerate();
    std::iter::once((of_class.max(annotations(&class.attributes)), Place::Class))
        .chain(fields.map(|(number, it)| (annotations(&it.attributes), Place::Field(number))))
        .chain(methods.map(|(number, it)| (of_method(it), Place::Method(number))))
        .filter_map(|(feature, place)| Some((feature?, place)))
        .max_by_key(|(feature, _)| feature.since)
}

fn annotations(attributes: &Attributes) -> Option<Feature> {
    let both = [&attributes.visible, &attributes.invisible];
    let on_declarations =
        both.iter().any(|it| !it.declared.is_empty() || !it.parameters.is_empty());
    newest([
        (both.iter().any(|it| !it.types.is_empty()), Feature::of_java(8, "a type annotation")),
        (on_declarations, Feature::of_java(5, "an annotation")),
    ])
}

/// The first of these features that is used.
fn newest<const N: usize>(features: [(bool, Feature); N]) -> Option<Feature> {
    features.into_iter().find_map(|(is_used, feature)| is_used.then_some(feature))
}
