//! Descriptors, parsed (JVM specification 4.3).

use std::fmt;

use super::{Kind, Text};
use crate::{ErrorKind, descriptor};

/// The type of a field, variable or result: a field descriptor or `V`, parsed.
///
/// It is displayed as Java writes it.
///
/// ```
/// use classfile::{Kind, Type};
///
/// let strings = Type::parse("[Ljava/lang/String;")?;
/// assert_eq!(strings, Type::string().array());
/// assert_eq!(strings.to_string(), "java.lang.String[]");
/// assert_eq!((strings.kind(), Type::Long.slots()), (Some(Kind::Reference), 2));
/// # Ok::<(), classfile::ErrorKind>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `V`: what a method without a result returns.
    Void,
    /// `Z`
    Boolean,
    /// `B`
    Byte,
    /// `C`
    Char,
    /// `S`
    Short,
    /// `I`
    Int,
    /// `J`
    Long,
    /// `F`
    Float,
    /// `D`
    Double,
    /// A class or interface, by its internal name.
    Class(Text),
    /// An array with elements of this type.
    Array(Box<Type>),
}

/// The types that one letter stands for, each with its keyword.
static LETTERS: [(Type, &str, &str); 9] = [
    (Type::Void, "V", "void"),
    (Type::Boolean, "Z", "boolean"),
    (Type::Byte, "B", "byte"),
    (Type::Char, "C", "char"),
    (Type::Short, "S", "short"),
    (Type::Int, "I", "int"),
    (Type::Long, "J", "long"),
    (Type::Float, "F", "float"),
    (Type::Double, "D", "double"),
];

impl Type {
    /// The type with this descriptor, such as `I`, `[J`, `Ljava/lang/Object;` or `V`.
    pub fn parse(descriptor: &str) -> Result<Self, ErrorKind> {
        if descriptor == "V" || descriptor::is_field_type(descriptor) {
            Ok(Self::of_valid(descriptor))
        } else {
            Err(ErrorKind::Malformed { what: "type descriptor", text: descriptor.into() })
        }
    }

    fn of_valid(descriptor: &str) -> Self {
        let element = descriptor.trim_start_matches('[');
        let element = match LETTERS.iter().find(|(_, letter, _)| *letter == element) {
            Some((primitive, ..)) => primitive.clone(),
            None => Self::class(&element[1..element.len() - 1]),
        };
        (0..descriptor::dimensions(descriptor)).fold(element, |ty, _| ty.array())
    }

    /// The class with this internal name, such as `java/util/List`.
    pub fn class(name: impl Into<Text>) -> Self {
        Self::Class(name.into())
    }

    /// `java.lang.Object`
    pub fn object() -> Self {
        Self::class(descriptor::OBJECT)
    }

    /// `java.lang.String`
    pub fn string() -> Self {
        Self::class(descriptor::STRING)
    }

    /// The type of an array of these.
    #[must_use]
    pub fn array(self) -> Self {
        Self::Array(Box::new(self))
    }

    /// How the JVM holds a value of this type; `None` for `void`.
    pub fn kind(&self) -> Option<Kind> {
        Some(match self {
            Self::Void => return None,
            Self::Boolean | Self::Byte | Self::Char | Self::Short | Self::Int => Kind::Int,
            Self::Long => Kind::Long,
            Self::Float => Kind::Float,
            Self::Double => Kind::Double,
            Self::Class(_) | Self::Array(_) => Kind::Reference,
        })
    }

    /// How many local slots, or stack slots, a value takes: 0, 1 or 2.
    pub fn slots(&self) -> u16 {
        self.kind().map_or(0, Kind::slots)
    }

    /// Whether this is a class, an interface or an array.
    pub fn is_reference(&self) -> bool {
        self.kind() == Some(Kind::Reference)
    }

    /// How a class file writes it, such as `[Ljava/lang/String;`.
    pub fn descriptor(&self) -> Text {
        match self {
            Self::Class(name) => format!("L{name};").into(),
            Self::Array(element) => format!("[{}", element.descriptor()).into(),
            primitive => primitive.spellings().0.into(),
        }
    }

    /// How `checkcast` and its like name it: a class by its internal name, and an array by its
    /// descriptor. `None` if it is neither.
    pub fn class_name(&self) -> Option<Text> {
        match self {
            Self::Class(name) => Some(name.clone()),
            Self::Array(_) => Some(self.descriptor()),
            _ => None,
        }
    }

    /// The letter and the keyword of a type that is not a reference.
    pub(crate) fn spellings(&self) -> (&'static str, &'static str) {
        let found = LETTERS.iter().find(|(primitive, ..)| primitive == self);
        found.map_or(("", ""), |(_, letter, keyword)| (letter, keyword))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Class(name) => out.write_str(&name.replace('/', ".")),
            Self::Array(element) => write!(out, "{element}[]"),
            primitive => out.write_str(primitive.spellings().1),
        }
    }
}

/// A method descriptor, parsed.
///
/// ```
/// use classfile::{MethodType, Type};
///
/// let ty = MethodType::parse("(J[I)V")?;
/// assert_eq!(ty, MethodType::new([Type::Long, Type::Int.array()], Type::Void));
/// assert_eq!((&*ty.descriptor(), ty.parameter_slots()), ("(J[I)V", 3));
/// # Ok::<(), classfile::ErrorKind>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MethodType {
    /// The types of the parameters, `this` aside.
    pub parameters: Vec<Type>,
    /// The type of the result.
    pub result: Type,
}

impl MethodType {
    /// The type of a method with these parameters and this result.
    pub fn new(parameters: impl IntoIterator<Item = Type>, result: Type) -> Self {
        Self { parameters: parameters.into_iter().collect(), result }
    }

    /// The type with this descriptor, such as `(II)V`.
    pub fn parse(descriptor: &str) -> Result<Self, ErrorKind> {
        let malformed =
            || ErrorKind::Malformed { what: "method descriptor", text: descriptor.into() };
        let (parameters, result) = descriptor::split_method(descriptor).ok_or_else(malformed)?;
        Ok(Self::new(parameters.into_iter().map(Type::of_valid), Type::of_valid(result)))
    }

    /// How a class file writes it.
    pub fn descriptor(&self) -> Text {
        let parameters: Vec<Text> = self.parameters.iter().map(Type::descriptor).collect();
        format!("({}){}", parameters.concat(), self.result.descriptor()).into()
    }

    /// The slots that the arguments take, `this` aside.
    pub fn parameter_slots(&self) -> usize {
        self.parameters.iter().map(|ty| usize::from(ty.slots())).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_descriptor_comes_back_as_it_was() {
        let deepest = "[".repeat(255) + "I";
        for text in ["V", "Z", "B", "C", "S", "I", "J", "F", "D", "LI;", "[[La/é);", &deepest] {
            assert_eq!(&*Type::parse(text).unwrap().descriptor(), text);
        }
        for text in ["()V", "(La);[JD)[La);"] {
            assert_eq!(&*MethodType::parse(text).unwrap().descriptor(), text);
        }
    }

    #[test]
    fn a_malformed_descriptor_is_an_error() {
        let too_deep = "[".repeat(256) + "I";
        for text in ["", "[", "[V", "L;", "La", "La.b;", "II", "int", "é", "()V", &too_deep] {
            assert!(Type::parse(text).is_err(), "{text}");
        }
        for text in ["", "I", "()", "(V)V", "(I", "()VV"] {
            assert!(MethodType::parse(text).is_err(), "{text}");
        }
    }
}
