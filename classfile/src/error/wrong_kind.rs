//! The words for a class that is used as an interface, or an interface as a class. The assembler
//! and the verifier both find these faults.

use super::ErrorKind;
use crate::{InvokeKind, MemberRef, Version};

impl ErrorKind {
    /// A class is implemented (`as_interface`), or else an interface is extended.
    pub(crate) fn wrong_supertype(class: &str, as_interface: bool) -> Self {
        let rule =
            if as_interface { "it cannot be implemented" } else { "it cannot be a superclass" };
        Self::WrongKindOfClass { class: class.into(), is_interface: !as_interface, rule }
    }

    /// A class of this version makes a call that takes the callee's class for what it is not.
    pub(crate) fn wrong_call(kind: InvokeKind, callee: &MemberRef, version: Version) -> Self {
        let rule = match kind {
            InvokeKind::Virtual => "its methods are called with `invokeinterface`",
            InvokeKind::Interface => "its methods are called with `invokevirtual`",
            _ if kind.names_interface() => "this call must not say that it is",
            _ if &*callee.name == "<init>" => "it has no constructor",
            _ if version < Version::JAVA_8 => "this call needs version 52",
            _ => "this call needs an `InterfaceMethodref` constant",
        };
        let (class, is_interface) = (callee.class.to_string(), !kind.names_interface());
        Self::WrongKindOfClass { class, is_interface, rule }
    }
}
