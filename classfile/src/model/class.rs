//! Classes and their members.

use super::{
    Access, Annotation, Attributes, Constant, Enclosing, InnerClass, Method, Module,
    RecordComponent, Text, Version,
};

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
    /// The superclass's internal name; empty for `java/lang/Object` and for a module.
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
    /// Its annotations and other attributes.
    pub attributes: Attributes,
    /// Every nested class that it declares, mentions or is.
    pub inner_classes: Vec<InnerClass>,
    /// Where a local or anonymous class was declared.
    pub enclosing: Option<Enclosing>,
    /// The host of the nest whose private members it may use. From version 55.
    pub nest_host: Option<Text>,
    /// The other members of the nest that it hosts. From version 55.
    pub nest_members: Vec<Text>,
    /// The only classes that may extend it, if it is sealed. From version 61.
    pub permitted_subclasses: Vec<Text>,
    /// Its components, if it is a record. From version 60.
    pub record: Option<Vec<RecordComponent>>,
    /// What `module-info` declares. From version 53.
    pub module: Option<Box<Module>>,
    /// Text for debuggers, such as a map to the lines of another language.
    pub debug_extension: Option<Text>,
    /// Turns off the assembler's tidying. Flags are written as they stand, `SUPER` among them;
    /// every line marker is kept, and before version 50 unreachable code too; and an attribute that
    /// is too new for the version is written, for the JVM to ignore. [`Class::from_bytes`] sets
    /// this for a class that tidying would change.
    pub verbatim: bool,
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
            attributes: Attributes::default(),
            inner_classes: Vec::new(),
            enclosing: None,
            nest_host: None,
            nest_members: Vec::new(),
            permitted_subclasses: Vec::new(),
            record: None,
            module: None,
            debug_extension: None,
            verbatim: false,
        }
    }

    /// The class `module-info` of version 53, which declares this module.
    pub fn of_module(module: Module) -> Self {
        Self {
            version: Version::java(9),
            access: Access::MODULE,
            super_class: "".into(),
            module: Some(Box::new(module)),
            ..Self::new("module-info")
        }
    }

    /// Whether the flags say so. Before version 53 the JVM ignores that flag.
    pub(crate) fn is_module(&self) -> bool {
        self.access.contains(Access::MODULE) && (self.version.major >= 53 || self.module.is_some())
    }

    /// Adds an annotation that reflection sees.
    #[must_use]
    pub fn with_annotation(mut self, annotation: Annotation) -> Self {
        self.attributes.visible.declared.push(annotation);
        self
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
    /// Its annotations and other attributes.
    pub attributes: Attributes,
}

impl Field {
    /// A field that starts as zero or `null`.
    pub fn new(access: Access, name: impl Into<Text>, descriptor: impl Into<Text>) -> Self {
        let (name, descriptor) = (name.into(), descriptor.into());
        Self {
            access,
            name,
            descriptor,
            value: None,
            signature: None,
            attributes: Attributes::default(),
        }
    }

    /// Sets the initial value.
    #[must_use]
    pub fn with_value(mut self, value: impl Into<Constant>) -> Self {
        self.value = Some(value.into());
        self
    }
}
