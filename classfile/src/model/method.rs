//! Methods, and the tables that go with their code.

use super::{
    Access, Annotation, Attributes, Element, Frame, Instruction, InvokeKind, Kind, Label, Origins,
    Parameter, Text, UnknownAttribute, ValueType,
};
use crate::{Op, descriptor, tidy};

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
    /// Its annotations and other attributes.
    pub attributes: Attributes,
    /// What reflection tells of its parameters: one entry for each, or none at all.
    pub parameters: Vec<Parameter>,
    /// For an element of an annotation interface, its default value.
    pub default_value: Option<Element>,
    /// The frames that the method was read with. New code needs none.
    pub frames: Vec<Frame>,
    /// The attributes of its code that the JVM specification does not define.
    pub code_attributes: Vec<UnknownAttribute>,
    pub(crate) origins: Origins,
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
            attributes: Attributes::default(),
            parameters: Vec::new(),
            default_value: None,
            frames: Vec::new(),
            code_attributes: Vec::new(),
            origins: Origins::default(),
        }
    }

    /// A public constructor without parameters, which only calls that of `super_class`.
    pub fn default_constructor(super_class: impl Into<Text>) -> Self {
        Self::new(Access::PUBLIC, "<init>", "()V").with_code([
            Instruction::Load(Kind::Reference, 0),
            Instruction::invoke(InvokeKind::Special, super_class, "<init>", "()V"),
            Op::Return.into(),
        ])
    }

    /// Adds an annotation that reflection sees.
    #[must_use]
    pub fn with_annotation(mut self, annotation: Annotation) -> Self {
        self.attributes.visible.declared.push(annotation);
        self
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

    /// Whether it is abstract or native. The JVM ignores those flags on `<clinit>`.
    pub(crate) fn is_bodiless(&self) -> bool {
        self.access.intersects(Access::ABSTRACT | Access::NATIVE) && &*self.name != "<clinit>"
    }

    /// The first local slot above all that the method uses: for `this` and its parameters, in its
    /// code, and in its named variables and stated frames. New code may use the slots from there on.
    /// If none is left this is 65,535, and code that uses it gives an error when it is written.
    ///
    /// ```
    /// use classfile::{Access, Instruction, Kind, Method};
    ///
    /// let method = Method::new(Access::PUBLIC, "f", "(J)V");
    /// assert_eq!(method.free_slot(), 3);
    /// assert_eq!(method.with_code([Instruction::Store(Kind::Double, 7)]).free_slot(), 9);
    /// ```
    pub fn free_slot(&self) -> u16 {
        let receiver = usize::from(!tidy::method_flags(self).contains(Access::STATIC));
        let parameters = receiver + descriptor::parameter_slots(&self.descriptor);
        let used = self.code.iter().filter_map(Instruction::local);
        let used = used.map(|(kind, slot)| usize::from(slot) + usize::from(kind.slots()));
        let named = self.variables.iter();
        let named = named.map(|it| usize::from(it.slot) + descriptor::slots(&it.descriptor));
        let slots =
            |ty: &ValueType| 1 + usize::from(matches!(ty, ValueType::Long | ValueType::Double));
        let stated = self.frames.iter().map(|frame| frame.locals.iter().map(slots).sum());
        used.chain(named).chain(stated).fold(parameters, usize::max).try_into().unwrap_or(u16::MAX)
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

/// Hands out labels, each different from those before.
///
/// ```
/// let mut labels = classfile::Labels::default();
/// let [otherwise, end] = labels.several();
/// assert!(otherwise != end && end != labels.fresh());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Labels {
    next: u32,
    /// Descending, so that the next one to skip is last.
    taken: Vec<Label>,
}

impl Labels {
    /// Labels that also differ from every one placed in `method`.
    pub fn avoiding(method: &Method) -> Self {
        let placed = method.code.iter().filter_map(|instruction| match instruction {
            Instruction::Label(label) => Some(*label),
            _ => None,
        });
        let mut taken: Vec<Label> = placed.collect();
        taken.sort_unstable_by(|a, b| b.cmp(a));
        taken.dedup();
        Self { next: 0, taken }
    }

    /// A new label.
    pub fn fresh(&mut self) -> Label {
        loop {
            let label = Label(self.next);
            self.next = self.next.wrapping_add(1);
            if self.taken.pop_if(|taken| *taken == label).is_none() {
                return label;
            }
        }
    }

    /// As many new labels as the pattern that takes them.
    pub fn several<const N: usize>(&mut self) -> [Label; N] {
        std::array::from_fn(|_| self.fresh())
    }
}
