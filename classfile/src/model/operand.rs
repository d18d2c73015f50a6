//! The operands of instructions.

use super::Text;

/// A place in a method's code. The number is any that is unique within the method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

/// What a local variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// An `int`, `short`, `char`, `byte` or `boolean`.
    Int,
    /// A `long`, in two slots.
    Long,
    /// A `float`.
    Float,
    /// A `double`, in two slots.
    Double,
    /// An object, an array or `null`.
    Reference,
}

impl Kind {
    /// How many local slots, or stack slots, a value takes.
    pub fn slots(self) -> u16 {
        if matches!(self, Self::Long | Self::Double) { 2 } else { 1 }
    }
}

/// A signed comparison of two ints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `==`
    Eq,
    /// `!=`
    Ne,
    /// `<`
    Lt,
    /// `>=`
    Ge,
    /// `>`
    Gt,
    /// `<=`
    Le,
}

impl Comparison {
    /// The comparison that holds exactly when this one does not.
    #[must_use]
    pub fn inverse(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Ge => Self::Lt,
            Self::Gt => Self::Le,
            Self::Le => Self::Gt,
        }
    }
}

/// When a conditional jump is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// `ifeq` and its like: one int against zero.
    Zero(Comparison),
    /// `if_icmpeq` and its like: two ints.
    Ints(Comparison),
    /// `if_acmpeq`
    Same,
    /// `if_acmpne`
    NotSame,
    /// `ifnull`
    Null,
    /// `ifnonnull`
    NonNull,
}

impl Condition {
    /// The condition that holds exactly when this one does not.
    #[must_use]
    pub fn inverse(self) -> Self {
        match self {
            Self::Zero(comparison) => Self::Zero(comparison.inverse()),
            Self::Ints(comparison) => Self::Ints(comparison.inverse()),
            Self::Same => Self::NotSame,
            Self::NotSame => Self::Same,
            Self::Null => Self::NonNull,
            Self::NonNull => Self::Null,
        }
    }
}

/// What an instruction does with a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldOp {
    /// `getstatic`
    GetStatic,
    /// `putstatic`
    PutStatic,
    /// `getfield`
    GetField,
    /// `putfield`
    PutField,
}

/// How a call finds its method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InvokeKind {
    /// `invokevirtual`
    Virtual,
    /// `invokespecial`: a constructor, a private method or a superclass's method.
    Special,
    /// `invokestatic`
    Static,
    /// `invokeinterface`; the assembler counts the arguments.
    Interface,
    /// `invokestatic` of an interface's method. From version 52. [`Static`](Self::Static) does as
    /// well where the assembler knows that the class is an interface.
    InterfaceStatic,
    /// `invokespecial` of an interface's method. From version 52. [`Special`](Self::Special) does
    /// as well where the assembler knows that the class is an interface.
    InterfaceSpecial,
}

impl InvokeKind {
    /// The kind with the same opcode that does not say whether the class is an interface.
    pub(crate) fn plain(self) -> Self {
        match self {
            Self::InterfaceStatic => Self::Static,
            Self::InterfaceSpecial => Self::Special,
            _ => self,
        }
    }

    /// The kind with the same opcode for a method of an interface, if there is one.
    pub(crate) fn on_interface(self) -> Self {
        match self {
            Self::Static => Self::InterfaceStatic,
            Self::Special => Self::InterfaceSpecial,
            _ => self,
        }
    }

    pub(crate) fn names_interface(self) -> bool {
        matches!(self, Self::Interface | Self::InterfaceStatic | Self::InterfaceSpecial)
    }
}

/// The element type of an array made by `newarray`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// `boolean`
    Boolean = 4,
    /// `char`
    Char,
    /// `float`
    Float,
    /// `double`
    Double,
    /// `byte`
    Byte,
    /// `short`
    Short,
    /// `int`
    Int,
    /// `long`
    Long,
}

impl Primitive {
    /// Each type with its keyword and the descriptor of its arrays, in the order of their codes.
    pub(crate) const ALL: [(Self, &str, &str); 8] = [
        (Self::Boolean, "boolean", "[Z"),
        (Self::Char, "char", "[C"),
        (Self::Float, "float", "[F"),
        (Self::Double, "double", "[D"),
        (Self::Byte, "byte", "[B"),
        (Self::Short, "short", "[S"),
        (Self::Int, "int", "[I"),
        (Self::Long, "long", "[J"),
    ];

    pub(crate) fn keyword(self) -> &'static str {
        Self::ALL[self as usize - Self::Boolean as usize].1
    }

    pub(crate) fn array_type(self) -> &'static str {
        Self::ALL[self as usize - Self::Boolean as usize].2
    }
}

/// A field or method of some class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MemberRef {
    /// The class's internal name, such as `java/lang/System`.
    pub class: Text,
    /// The member's name.
    pub name: Text,
    /// Its descriptor, such as `[I` or `(II)V`.
    pub descriptor: Text,
}

impl MemberRef {
    /// A reference to the member of `class` with this name and descriptor.
    pub fn new(class: impl Into<Text>, name: impl Into<Text>, descriptor: impl Into<Text>) -> Self {
        Self { class: class.into(), name: name.into(), descriptor: descriptor.into() }
    }
}

/// The targets of a `tableswitch`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TableSwitch {
    /// The value that selects the first target.
    pub low: i32,
    /// One target for each value from `low` up; at least one.
    pub targets: Vec<Label>,
    /// The target for every other value.
    pub default: Label,
}

/// The targets of a `lookupswitch`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LookupSwitch {
    /// Distinct values with their targets, in any order.
    pub cases: Vec<(i32, Label)>,
    /// The target for every other value.
    pub default: Label,
}
