//! What a class file says of a declaration besides its name, type and code.

use std::sync::Arc;

use super::{Access, Annotations, Text};

/// What any class, field, method or record component can carry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Attributes {
    /// Whether compilers warn of its use.
    pub deprecated: bool,
    /// Whether it has the attribute that stood for [`Access::SYNTHETIC`] before version 49.
    pub synthetic: bool,
    /// The annotations that reflection sees.
    pub visible: Annotations,
    /// The annotations that only tools see.
    pub invisible: Annotations,
    /// The attributes that the JVM specification does not define.
    pub unknown: Vec<UnknownAttribute>,
}

/// An attribute as plain bytes.
///
/// The bytes may hold indices of the constant pool or offsets of code, and nothing can tell. So one
/// that was read remembers what they would refer to, and is written only where that still holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct UnknownAttribute {
    /// Its name.
    pub name: Text,
    /// What follows the name and the length.
    pub bytes: Arc<[u8]>,
    /// The constant pool that it came with, as in a class file from its count on, and then the
    /// content of `BootstrapMethods`, if any. The class is written with each of these entries in
    /// its old slot. `None` if it is outside code, and no two of its bytes could be an index.
    pub pool: Option<Arc<[u8]>>,
    /// For an attribute of code, that code's bytes. They are written again as they are, and it is an
    /// error if the method's instructions have changed.
    pub code: Option<Arc<[u8]>>,
}

impl UnknownAttribute {
    /// An attribute whose bytes depend on nothing else in the class.
    pub fn new(name: impl Into<Text>, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), pool: None, code: None }
    }
}

/// How a nested class was declared in the source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InnerClass {
    /// The flags that the source gave it.
    pub access: Access,
    /// Its internal name, such as `java/util/Map$Entry`.
    pub class: Text,
    /// The class that it is a member of; `None` if it is local or anonymous.
    pub outer: Option<Text>,
    /// Its simple name; `None` if it is anonymous.
    pub name: Option<Text>,
}

/// Where a local or anonymous class was declared.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Enclosing {
    /// The internal name of the class around it.
    pub class: Text,
    /// The name and descriptor of the method around it; `None` in an initialiser.
    pub method: Option<(Text, Text)>,
}

/// What reflection tells of a method's parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    /// Any of `FINAL`, `SYNTHETIC` and `MANDATED`.
    pub access: Access,
    /// Its name, if it has one.
    pub name: Option<Text>,
}

/// A component of a record.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RecordComponent {
    /// Its name.
    pub name: Text,
    /// Its type, such as `I`.
    pub descriptor: Text,
    /// The generic signature.
    pub signature: Option<Text>,
    /// Its annotations and other attributes.
    pub attributes: Attributes,
}

impl RecordComponent {
    /// A component with this name and type.
    pub fn new(name: impl Into<Text>, descriptor: impl Into<Text>) -> Self {
        let (name, descriptor) = (name.into(), descriptor.into());
        Self { name, descriptor, signature: None, attributes: Attributes::default() }
    }
}
