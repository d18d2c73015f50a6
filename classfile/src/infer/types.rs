//! The verifier's types.

/// A class name or array descriptor, by its number in [`Classes`](super::Classes).
pub type Name = u32;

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
    /// An instance of this class, or an array of this type.
    Object(Name),
    /// An instance of the class that [`Joins`](super::joins::Joins) will choose for this join, or
    /// an array of them with these dimensions.
    Joined(u32, u8),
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
        matches!(self, Self::Null | Self::Object(_) | Self::Joined(..))
    }

    pub fn is_reference(self) -> bool {
        self.is_object() || matches!(self, Self::UninitialisedThis | Self::Uninitialised(_))
    }

    /// The type of a value with this descriptor, unless that is a reference.
    pub fn primitive(field_type: &str) -> Option<Self> {
        match field_type.as_bytes().first()? {
            b'L' | b'[' => None,
            b'J' => Some(Self::Long),
            b'D' => Some(Self::Double),
            b'F' => Some(Self::Float),
            _ => Some(Self::Int),
        }
    }
}
