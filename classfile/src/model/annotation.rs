//! Annotations (JVM specification 4.7.16 to 4.7.22).

use std::sync::Arc;

use super::{Label, Text};

/// The annotations of one declaration that are visible to reflection, or those that are not.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Annotations {
    /// Those on the declaration itself.
    pub declared: Vec<Annotation>,
    /// Those on the types that it uses, in a method's code too.
    pub types: Vec<TypeAnnotation>,
    /// For a method, those on each parameter. Implicit parameters may be left out.
    pub parameters: Vec<Vec<Annotation>>,
}

/// An annotation such as `@Retention(value = RUNTIME)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    /// Its type, such as `Ljava/lang/Deprecated;`.
    pub descriptor: Text,
    /// Its elements, by name.
    pub elements: Vec<(Text, Element)>,
}

impl Annotation {
    /// An annotation without elements.
    pub fn new(descriptor: impl Into<Text>) -> Self {
        Self { descriptor: descriptor.into(), elements: Vec::new() }
    }

    /// Adds an element.
    #[must_use]
    pub fn with(mut self, name: impl Into<Text>, value: Element) -> Self {
        self.elements.push((name.into(), value));
        self
    }
}

/// The value of an annotation's element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element {
    /// A `boolean`.
    Boolean(bool),
    /// A `byte`.
    Byte(i8),
    /// A `char`.
    Char(u16),
    /// A `short`.
    Short(i16),
    /// An `int`.
    Int(i32),
    /// A `long`.
    Long(i64),
    /// A `float`, by [`f32::to_bits`].
    Float(u32),
    /// A `double`, by [`f64::to_bits`].
    Double(u64),
    /// A string.
    String(Text),
    /// A string given as UTF-16 units, which may be unpaired surrogates.
    Utf16(Arc<[u16]>),
    /// The descriptor of an enum class, and the name of one of its constants.
    Enum(Text, Text),
    /// A class literal, by descriptor; `V` is `void.class`.
    Class(Text),
    /// Another annotation.
    Annotation(Annotation),
    /// An array.
    Array(Vec<Element>),
}

impl Element {
    /// How deep arrays and annotations may nest, which bounds all recursion over them.
    pub(crate) const MAX_DEPTH: usize = 64;
}

/// An annotation on a use of a type, as in `List<@NonNull String>`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeAnnotation {
    /// The kind of place where the type is used.
    pub target: TypeTarget,
    /// Which of those places. Each [`TypeTarget`] says what form it takes.
    pub site: TypeSite,
    /// The way from the whole type to the annotated part.
    pub path: Vec<TypeStep>,
    /// The annotation.
    pub annotation: Annotation,
}

/// One step into a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TypeStep {
    /// To an array's element type.
    Element,
    /// To a nested type.
    Nested,
    /// To a wildcard's bound.
    Bound,
    /// To the type argument with this index.
    Argument(u8),
}

/// Which place of its kind a [`TypeAnnotation`] is on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TypeSite {
    /// There is only one.
    Only,
    /// An index, from 0.
    Index(u16),
    /// The index of a type parameter, and of one of its bounds.
    Bound(u8, u8),
    /// Where a variable lives: from a label, up to a label, in a slot.
    Ranges(Vec<(Label, Label, u16)>),
    /// The instruction at this label.
    At(Label),
    /// The instruction at this label, and the index of a type argument.
    Argument(Label, u8),
}

/// How a class file holds a [`TypeSite`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SiteForm {
    Only,
    ByteIndex,
    Index,
    Bound,
    Ranges,
    At,
    Argument,
}

macro_rules! type_targets {
    ($($code:literal $name:ident $form:ident $doc:literal,)*) => {
        /// The kinds of place where a type can be annotated, each with the [`TypeSite`] it takes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum TypeTarget {
            $(#[doc = $doc] $name = $code,)*
        }

        impl TypeTarget {
            pub(crate) const ALL: &[Self] = &[$(Self::$name),*];

            pub(crate) fn form(self) -> SiteForm {
                match self {
                    $(Self::$name => SiteForm::$form,)*
                }
            }
        }
    };
}

type_targets! {
    0x00 ClassTypeParameter ByteIndex "A class's type parameter: `Index`.",
    0x01 MethodTypeParameter ByteIndex "A method's type parameter: `Index`.",
    0x10 Supertype Index "An interface by its `Index`, or the superclass as 65535.",
    0x11 ClassTypeBound Bound "A `Bound` of a class's type parameter.",
    0x12 MethodTypeBound Bound "A `Bound` of a method's type parameter.",
    0x13 Field Only "The type of a field or record component: `Only`.",
    0x14 Result Only "A method's result, or what a constructor makes: `Only`.",
    0x15 Receiver Only "The type of `this`: `Only`.",
    0x16 Parameter ByteIndex "A parameter's type: `Index`.",
    0x17 Throws Index "A declared exception: `Index`.",
    0x40 Variable Ranges "A local variable's type: `Ranges`.",
    0x41 Resource Ranges "The type of a resource of `try`: `Ranges`.",
    0x42 Catch Index "What a handler catches, by its `Index` among the method's.",
    0x43 InstanceOf At "The type after `instanceof`: `At`.",
    0x44 New At "The type after `new`: `At`.",
    0x45 ConstructorReference At "The type before `::new`: `At`.",
    0x46 MethodReference At "The type before `::name`: `At`.",
    0x47 Cast Argument "The type of a cast, or a part of an intersection: `Argument`.",
    0x48 ConstructorArgument Argument "A type `Argument` of a constructor call.",
    0x49 MethodArgument Argument "A type `Argument` of a method call.",
    0x4a ConstructorReferenceArgument Argument "A type `Argument` of `::new`.",
    0x4b MethodReferenceArgument Argument "A type `Argument` of `::name`.",
}

impl TypeTarget {
    /// Whether the place is inside a method's code.
    pub(crate) fn is_in_code(self) -> bool {
        self as u8 >= Self::Variable as u8
    }
}
