//! Values that live in the constant pool.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use std::sync::Arc;

use super::Text;

/// The operand of [`Ldc`](super::Instruction::Ldc), or the initial value of a field.
///
/// Floating-point constants are equal when their bits are, so `0.0` and `-0.0` differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Constant {
    /// An `int`.
    Int(i32),
    /// A `long`.
    Long(i64),
    /// A `float`.
    Float(f32),
    /// A `double`.
    Double(f64),
    /// A `java.lang.String` of at most 65,535 bytes in modified UTF-8, where NUL takes two bytes
    /// and a character above U+FFFF takes six.
    String(Text),
    /// A `java.lang.String` given as UTF-16 units, which may be unpaired surrogates.
    Utf16(Arc<[u16]>),
    /// A `java.lang.Class`, by internal name or array descriptor.
    Class(Text),
}

impl Constant {
    /// Whether the value takes two slots, in the pool and on the stack.
    pub(crate) fn is_wide(&self) -> bool {
        matches!(self, Self::Long(_) | Self::Double(_))
    }

    fn identity(&self) -> (u64, &str, &[u16]) {
        match self {
            Self::Int(value) => (*value as u64, "", &[]),
            Self::Long(value) => (*value as u64, "", &[]),
            Self::Float(value) => (value.to_bits().into(), "", &[]),
            Self::Double(value) => (value.to_bits(), "", &[]),
            Self::String(text) | Self::Class(text) => (0, text, &[]),
            Self::Utf16(units) => (0, "", units),
        }
    }
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        discriminant(self) == discriminant(other) && self.identity() == other.identity()
    }
}

impl Eq for Constant {}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

macro_rules! constant_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Constant {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

constant_from!(i32 => Int, i64 => Long, f32 => Float, f64 => Double, &str => String, String => String);
