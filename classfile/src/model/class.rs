//! Classes and their members.

use super::{Access, Constant, Instruction, Label, Text};

/// A class or interface.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// The version to write, where the code allows it.
    pub version: Version,
    /// The class's flags.
    pub access: Access,
    /// The internal name, such as `com/example/Main`.
    pub name: Text,
    /// The superclass's internal name.
    pub super_class: Text,
    /// The internal names of the interfaces it implements.
    pub interfaces: Vec<Text>,
    /// The fields, in the order they are written.
    pub fields: Vec<Field>,
    /// The methods, in the order they are written.
    pub methods: Vec<Method>,
    /// The file name that stack traces show.
    pub source_file: Option<Text>,
    /// The generic signature.
    pub signature: Option<Text>,
}

impl Class {
    /// An empty public class of version 52 that extends `java/lang/Object`.
    pub fn new(name: impl Into<Text>) -> Self {
        Self {
            version: Version::JAVA_8,
            access: Access::PUBLIC,
            name: name.into(),
            super_class: "java/lang/Object".into(),
            interfaces: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            source_file: None,
            signature: None,
        }
    }

    /// Adds a field.
    #[must_use]
    pub fn with_field(mut self, field: Field) -> Self {
        self.fields.push(field);
        self
    }

    /// Adds a method.
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.methods.push(method);
        self
    }
}

/// A version of the class-file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    /// 44 more than the Java release, from Java 5 on.
    pub major: u16,
    /// Nearly always 0.
    pub minor: u16,
}

impl Version {
    /// Version 49, the last without stack map frames.
    pub const JAVA_5: Self = Self { major: 49, minor: 0 };
    /// Version 52.
    pub const JAVA_8: Self = Self { major: 52, minor: 0 };
}

/// A field of a class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Field {
    /// The field's flags.
    pub access: Access,
    /// Its name.
    pub name: Text,
    /// Its type, such as `I` or `[Ljava/lang/String;`.
    pub descriptor: Text,
    /// The value that a static field starts with.
    pub value: Option<Constant>,
    /// The generic signature.
    pub signature: Option<Text>,
}

impl Field {
    /// A field that starts as zero or `null`.
    pub fn new(access: Access, name: impl Into<Text>, descriptor: impl Into<Text>) -> Self {
        let (name, descriptor) = (name.into(), descriptor.into());
        Self { access, name, descriptor, value: None, signature: None }
    }

    /// Sets the initial value.
    #[must_use]
    pub fn with_value(mut self, value: impl Into<Constant>) -> Self {
        self.value = Some(value.into());
        self
    }
}

/// A method of a class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Method {
    /// The method's flags.
    pub access: Access,
    /// Its name.
    pub name: Text,
    /// Its parameter and result types, such as `(II)V`.
    pub descriptor: Text,
    /// The body; empty for an abstract or native method.
    pub code: Vec<Instruction>,
    /// The exception handlers. The first that matches is taken.
    pub handlers: Vec<Handler>,
    /// The internal names of the checked exceptions it declares.
    pub throws: Vec<Text>,
    /// Names of local variables, for debuggers.
    pub variables: Vec<LocalVariable>,
    /// The generic signature.
    pub signature: Option<Text>,
}

impl Method {
    /// A method that has no code yet.
    pub fn new(access: Access, name: impl Into<Text>, descriptor: impl Into<Text>) -> Self {
        Self {
            access,
            name: name.into(),
            descriptor: descriptor.into(),
            code: Vec::new(),
            handlers: Vec::new(),
            throws: Vec::new(),
            variables: Vec::new(),
            signature: None,
        }
    }

    /// Appends instructions to the body.
    #[must_use]
    pub fn with_code(mut self, code: impl IntoIterator<Item = Instruction>) -> Self {
        self.code.extend(code);
        self
    }

    /// Adds an exception handler, after those already there.
    #[must_use]
    pub fn with_handler(mut self, handler: Handler) -> Self {
        self.handlers.push(handler);
        self
    }
}

/// Where control goes when a stretch of code throws.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Handler {
    /// The first instruction covered.
    pub start: Label,
    /// The first instruction no longer covered.
    pub end: Label,
    /// The code that runs with the exception on its stack.
    pub handler: Label,
    /// The internal name of the exception class, or `None` to catch everything.
    pub class: Option<Text>,
}

/// A debugger's name for a local slot.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LocalVariable {
    /// The slot.
    pub slot: u16,
    /// The variable's name.
    pub name: Text,
    /// Its type, such as `I`.
    pub descriptor: Text,
    /// Its generic signature.
    pub signature: Option<Text>,
    /// From where up to where the name holds, or `None` for the whole method.
    pub range: Option<(Label, Label)>,
}
