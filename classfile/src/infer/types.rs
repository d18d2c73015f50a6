//! The verifier's types, and what can be said of them without the class hierarchy.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::descriptor::{self, OBJECT, STRING, THROWABLE};

/// What one slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// Nothing usable.
    Top,
    Int,
    Float,
    Long,
    Double,
    /// The second slot of a long or double.
    UpperHalf,
    Null,
    UninitialisedThis,
    /// Made by the `new` at this position.
    Uninitialised(u32),
    /// An instance of the class, or an array of the type, with this number in [`Names`].
    Object(u32),
    /// An instance of the nearest common superclass of several classes, which is not known.
    SomeObject,
    /// Where the subroutine at this position returns to.
    ReturnAddress(u32),
    /// Not tracked, and so accepted everywhere. Only code without frames has these.
    Unknown,
}

impl Type {
    pub fn is_wide(self) -> bool {
        matches!(self, Self::Long | Self::Double)
    }

    /// Whether this is `null` or a constructed object.
    pub fn is_object(self) -> bool {
        matches!(self, Self::Null | Self::Object(_) | Self::SomeObject)
    }

    pub fn is_reference(self) -> bool {
        self.is_object() || matches!(self, Self::UninitialisedThis | Self::Uninitialised(_))
    }
}

/// The class names and array descriptors that one method's types mention.
pub struct Names<'a>(IndexSet<Cow<'a, str>, FxBuildHasher>);

impl<'a> Names<'a> {
    const ROOT: Type = Type::Object(0);

    pub fn new() -> Self {
        Self([OBJECT.into()].into_iter().collect())
    }

    pub fn object(&mut self, class: impl Into<Cow<'a, str>>) -> Type {
        Type::Object(self.0.insert_full(class.into()).0 as u32)
    }

    pub fn name(&self, number: u32) -> &str {
        &self.0[number as usize]
    }

    pub fn is_array(&self, ty: Type) -> bool {
        matches!(ty, Type::Object(number) if self.name(number).starts_with('['))
    }

    pub fn of_descriptor(&mut self, field_type: &'a str) -> Type {
        match (field_type, descriptor::class_of(field_type)) {
            (_, Some(class)) => self.object(class),
            ("J", _) => Type::Long,
            ("D", _) => Type::Double,
            ("F", _) => Type::Float,
            _ => Type::Int,
        }
    }

    /// The type of a slot that holds `a` on one path and `b` on another.
    pub fn merge(&self, a: Type, b: Type) -> Type {
        match (a, b) {
            _ if a == b => a,
            (Type::Unknown, _) | (_, Type::Unknown) => Type::Unknown,
            _ if !a.is_object() || !b.is_object() => Type::Top,
            (Type::Null, other) | (other, Type::Null) => other,
            _ if self.stands_alone(a) || self.stands_alone(b) => Self::ROOT,
            (Type::Object(_), Type::Object(_)) if self.is_array(a) != self.is_array(b) => {
                Self::ROOT
            }
            _ => Type::SomeObject,
        }
    }

    /// Whether the only superclass that `ty` shares with any other type is `Object`.
    fn stands_alone(&self, ty: Type) -> bool {
        let Type::Object(number) = ty else { return false };
        let name = self.name(number);
        let holds_primitives = name.strip_prefix('[').is_some_and(|element| element.len() == 1);
        holds_primitives || matches!(name, OBJECT | STRING)
    }

    pub fn describe(&self, ty: Type) -> String {
        match ty {
            Type::Top => "nothing usable",
            Type::Int => "int",
            Type::Float => "float",
            Type::Long => "long",
            Type::Double => "double",
            Type::UpperHalf => "half of a long or double",
            Type::Null => "null",
            Type::UninitialisedThis => "uninitialised this",
            Type::Uninitialised(_) => "uninitialised object",
            Type::Object(number) => self.name(number),
            Type::SomeObject => "object",
            Type::ReturnAddress(_) => "return address",
            Type::Unknown => "unknown",
        }
        .into()
    }

    /// The values on a stack, deepest first; only the top of a deep one.
    pub fn describe_stack(&self, stack: &[Type]) -> Vec<String> {
        const MAX_SHOWN: usize = 16;
        let hidden = stack.len().saturating_sub(MAX_SHOWN);
        let values = stack[hidden..].iter().filter(|ty| **ty != Type::UpperHalf);
        let more = (hidden > 0).then(|| format!("{hidden} more slots"));
        more.into_iter().chain(values.map(|ty| self.describe(*ty))).collect()
    }
}

/// False only if no class hierarchy lets a `found` stand for a `needed`.
pub fn may_be_assignable(found: &str, needed: &str) -> bool {
    match (found.strip_prefix('['), needed.strip_prefix('[')) {
        (Some(found), Some(needed)) => {
            match (descriptor::class_of(found), descriptor::class_of(needed)) {
                (Some(found), Some(needed)) => may_be_assignable(found, needed),
                _ => found == needed,
            }
        }
        (Some(_), None) => {
            matches!(needed, OBJECT | "java/lang/Cloneable" | "java/io/Serializable")
        }
        (None, Some(_)) => false,
        (None, None) if needed == THROWABLE => !matches!(found, OBJECT | STRING),
        // `String` is final.
        (None, None) => needed != STRING || found == STRING,
    }
}
