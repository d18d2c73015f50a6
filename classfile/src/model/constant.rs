//! Values that live in the constant pool.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use std::sync::Arc;

use super::{FieldOp, InvokeKind, MemberRef, Text};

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
    /// A `java.lang.invoke.MethodType`, by method descriptor. From version 51.
    MethodType(Text),
    /// A `java.lang.invoke.MethodHandle`. From version 51.
    MethodHandle(MethodHandle),
    /// A value of any type, which a bootstrap method computes once. From version 55.
    Dynamic(Arc<Dynamic>),
}

impl Constant {
    /// Whether the value takes two slots on the stack.
    pub(crate) fn is_wide(&self) -> bool {
        match self {
            Self::Dynamic(dynamic) => matches!(&*dynamic.descriptor, "J" | "D"),
            _ => matches!(self, Self::Long(_) | Self::Double(_)),
        }
    }

    fn identity(&self) -> Identity<'_> {
        match self {
            Self::Int(value) => Identity::Bits(*value as u64),
            Self::Long(value) => Identity::Bits(*value as u64),
            Self::Float(value) => Identity::Bits(value.to_bits().into()),
            Self::Double(value) => Identity::Bits(value.to_bits()),
            Self::String(text) | Self::Class(text) | Self::MethodType(text) => Identity::Text(text),
            Self::Utf16(units) => Identity::Units(units),
            Self::MethodHandle(handle) => Identity::Handle(handle),
            Self::Dynamic(dynamic) => Identity::Dynamic(dynamic),
        }
    }
}

/// What decides whether two constants of one variant are equal.
#[derive(PartialEq, Hash)]
enum Identity<'a> {
    Bits(u64),
    Text(&'a str),
    Units(&'a [u16]),
    Handle(&'a MethodHandle),
    Dynamic(&'a Arc<Dynamic>),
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
constant_from!(MethodHandle => MethodHandle, Dynamic => Dynamic);

/// A `java.lang.invoke.MethodHandle`: one instruction, as a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MethodHandle {
    /// What it does.
    pub kind: HandleKind,
    /// The field, method or constructor.
    pub member: Arc<MemberRef>,
}

/// What a [`MethodHandle`] does with its member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HandleKind {
    /// Reads or writes it.
    Field(FieldOp),
    /// Calls it.
    Invoke(InvokeKind),
    /// Makes an object with it; its name is `<init>`.
    New,
}

impl HandleKind {
    /// In the order of their codes, which start at 1.
    pub(crate) const ALL: [Self; 9] = [
        Self::Field(FieldOp::GetField),
        Self::Field(FieldOp::GetStatic),
        Self::Field(FieldOp::PutField),
        Self::Field(FieldOp::PutStatic),
        Self::Invoke(InvokeKind::Virtual),
        Self::Invoke(InvokeKind::Static),
        Self::Invoke(InvokeKind::Special),
        Self::New,
        Self::Invoke(InvokeKind::Interface),
    ];
}

impl MethodHandle {
    /// A handle of this kind for the member of `class` with this name and descriptor.
    pub fn new(
        kind: HandleKind,
        class: impl Into<Text>,
        name: impl Into<Text>,
        descriptor: impl Into<Text>,
    ) -> Self {
        Self { kind, member: Arc::new(MemberRef::new(class, name, descriptor)) }
    }

    /// A handle for a static method.
    pub fn of_static(
        class: impl Into<Text>,
        name: impl Into<Text>,
        descriptor: impl Into<Text>,
    ) -> Self {
        Self::new(HandleKind::Invoke(InvokeKind::Static), class, name, descriptor)
    }
}

/// A call site or a constant that a bootstrap method makes when it is first reached.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dynamic {
    /// A name for the bootstrap method to interpret.
    pub name: Text,
    /// The method descriptor of a call site, or the type of a constant.
    pub descriptor: Text,
    /// The bootstrap method.
    pub bootstrap: MethodHandle,
    /// What it gets after the lookup, the name and the type.
    pub arguments: Vec<Constant>,
}

impl Dynamic {
    /// How deep dynamic constants may nest, which bounds all recursion over them.
    pub(crate) const MAX_DEPTH: usize = 64;

    /// The call site of a lambda. It pops the `captured` values, whose descriptors are joined as in
    /// `IJ`, and pushes an object that implements the one abstract method of an interface. That
    /// calls `body` with the captured values and then its own arguments.
    ///
    /// `instantiated` is the method's descriptor with any type variables filled in.
    pub fn lambda(
        implements: MemberRef,
        instantiated: impl Into<Text>,
        captured: &str,
        body: MethodHandle,
    ) -> Self {
        let bootstrap = MethodHandle::of_static(
            "java/lang/invoke/LambdaMetafactory",
            "metafactory",
            "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;\
             Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;\
             Ljava/lang/invoke/MethodHandle;Ljava/lang/invoke/MethodType;)\
             Ljava/lang/invoke/CallSite;",
        );
        let arguments = vec![
            Constant::MethodType(implements.descriptor),
            Constant::MethodHandle(body),
            Constant::MethodType(instantiated.into()),
        ];
        let descriptor = format!("({captured})L{};", implements.class).into();
        Self { name: implements.name, descriptor, bootstrap, arguments }
    }
}
