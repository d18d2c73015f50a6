//! Builds a method's code from typed operations and nested blocks.
//!
//! The builder only appends instructions. It does not follow the stack: the assembler checks that,
//! and finds the Rust line of a mistake in the [`Origins`] that the builder leaves in the method.
//! For that, every function here that emits code is `#[track_caller]`, and emits none from inside a
//! closure of its own, which would break the chain of callers.

mod blocks;
mod conditions;
mod exceptions;
mod locals;
mod objects;
mod scopes;
mod switches;
mod values;

use std::panic::Location;

use rustc_hash::FxHashSet;

use crate::model::{Misuse, Origin, Origins};
use crate::{
    Access, Class, ErrorKind, Instruction, Label, Method, MethodType, Op, Text, Type, tidy,
};
use blocks::Block;
pub use blocks::Loop;
use conditions::Pending;
pub use locals::Local;
use scopes::Locals;
pub use values::Operator;

/// Above the labels that people number by hand, and those of a class that was read.
const FIRST_LABEL: u32 = 100_000;

/// Writes the code of one method; [`Class::build_method`] lends one out.
///
/// Operations take their operands from the JVM's stack and leave their results there. A construct
/// such as a loop takes one closure, and returns what that returns, so `?` passes through it. Calls
/// such as [`otherwise`](Self::otherwise) and [`catch`](Self::catch) divide the closure into parts,
/// and each part is a scope for variables.
///
/// | For | Use |
/// |---|---|
/// | Variables | [`parameter`](Self::parameter), [`variable`](Self::variable), [`declare`](Self::declare), [`load`](Self::load), [`store`](Self::store) |
/// | Values | [`constant`](Self::constant), [`binary`](Self::binary), [`convert`](Self::convert), [`box_`](Self::box_), [`concat`](Self::concat) |
/// | Conditions | [`compare`](Self::compare), [`not`](Self::not), [`and`](Self::and), [`or`](Self::or) |
/// | Control | [`if_`](Self::if_), [`loop_`](Self::loop_), [`block`](Self::block), [`switch`](Self::switch), [`try_`](Self::try_), [`return_`](Self::return_) |
/// | Objects | [`new_object`](Self::new_object), [`new_array`](Self::new_array), [`get_field`](Self::get_field), [`invoke_virtual`](Self::invoke_virtual) |
/// | Anything else | [`emit`](Self::emit), [`label`](Self::label), [`handler`](Self::handler) |
///
/// No call fails or panics. The first mistake is the error when the class is written, and
/// [`Error::emitted_at`](crate::Error::emitted_at) is the line of Rust that made it.
///
/// ```
/// use classfile::{Access, Class, Operator, Type};
///
/// let mut class = Class::new("A");
/// class.build_method(Access::STATIC, "f", "()J", |code| {
///     code.constant(1);
///     code.constant(2);
///     code.binary(Operator::Add, &Type::Long); // These are ints.
///     code.return_();
/// });
/// let error = class.to_bytes_strict().unwrap_err();
/// assert_eq!(error.emitted_at().unwrap().line(), line!() - 4);
/// assert!(error.to_string().starts_with("method f()J, instruction 2: `ladd` needs long, but finds int"));
/// ```
#[derive(Debug)]
pub struct CodeBuilder {
    /// The method, but for its code.
    method: Method,
    result: Type,
    entries: Vec<Entry>,
    locals: Locals,
    /// The constructs that are open, the innermost last.
    blocks: Vec<Block>,
    pending: Option<Pending>,
    next_label: u32,
    line: Option<u16>,
    is_reachable: bool,
    /// The labels that reachable code jumps to.
    targets: FxHashSet<Label>,
    misuse: Option<Misuse>,
}

#[derive(Clone, Debug)]
struct Entry {
    instruction: Instruction,
    origin: Origin,
}

impl Class {
    /// Adds a method whose code `body` writes, and returns what `body` does. A method without a
    /// result returns at its end.
    ///
    /// ```
    /// use classfile::{Access, Class, Operator, Type};
    ///
    /// let mut class = Class::new("Geometry");
    /// class.build_method(Access::PUBLIC | Access::STATIC, "square", "(D)D", |code| {
    ///     let side = code.parameter(0, "side");
    ///     code.load(&side);
    ///     code.load(&side);
    ///     code.binary(Operator::Mul, &Type::Double);
    ///     code.return_();
    /// });
    /// let bytes = class.to_bytes_strict()?;
    /// # Ok::<(), classfile::Error>(())
    /// ```
    #[track_caller]
    pub fn build_method<R>(
        &mut self,
        access: Access,
        name: impl Into<Text>,
        descriptor: impl Into<Text>,
        body: impl FnOnce(&mut CodeBuilder) -> R,
    ) -> R {
        let mut code = CodeBuilder::new(&self.name, Method::new(access, name, descriptor));
        let outcome = body(&mut code);
        self.methods.push(code.finish());
        outcome
    }
}

impl CodeBuilder {
    #[track_caller]
    fn new(class: &Text, method: Method) -> Self {
        let ty = MethodType::parse(&method.descriptor);
        let has_this = !tidy::method_flags(&method).contains(Access::STATIC);
        let mut code = Self {
            method,
            result: Type::Void,
            entries: Vec::new(),
            locals: Locals::default(),
            blocks: Vec::new(),
            pending: None,
            next_label: FIRST_LABEL,
            line: None,
            is_reachable: true,
            targets: FxHashSet::default(),
            misuse: None,
        };
        match ty {
            Ok(MethodType { parameters, result }) => {
                code.result = result;
                code.receive(has_this.then(|| Type::class(class.clone())), parameters);
            }
            Err(malformed) => code.fail(malformed),
        }
        code
    }

    #[track_caller]
    fn finish(mut self) -> Method {
        self.flush();
        if self.result == Type::Void && self.is_reachable {
            self.emit(Op::Return);
        }
        self.name_last_variables();
        let (code, origins) =
            self.entries.into_iter().map(|it| (it.instruction, it.origin)).unzip();
        let origins = Origins::new(Location::caller(), origins, self.misuse);
        Method { code, origins, ..self.method }
    }

    /// Appends any instruction, such as an [`Op`], or places a [`Label`]. The builder takes note of
    /// it: a jump or a return runs the `finally` parts that it leaves, and a slot that it names is
    /// given to no later variable.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "([I)I", |code| {
    ///     let array = code.parameter(0, "array");
    ///     code.emit(Instruction::Load(Kind::Reference, array.slot()));
    ///     code.emit(Op::Arraylength);
    ///     code.emit(Op::Ireturn);
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn emit(&mut self, instruction: impl Into<Instruction>) {
        let instruction = instruction.into();
        match instruction {
            Instruction::Line(line) => self.line = Some(line),
            _ => self.flush(),
        }
        if let Some((kind, slot)) = instruction.local() {
            self.locals.note_use(slot, kind);
        }
        if self.is_reachable {
            self.targets.extend(instruction.targets());
        }
        // Code that has yet to be written may jump to a label.
        self.is_reachable = matches!(instruction, Instruction::Label(_))
            || self.is_reachable && instruction.falls_through();
        self.push(instruction);
    }

    /// A new label. Place it with [`emit`](Self::emit).
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(Z)V", |code| {
    ///     let (is_done, again) = (code.parameter(0, "done"), code.label());
    ///     code.emit(again);
    ///     code.load(&is_done);
    ///     code.jump_unless(again);
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    pub fn label(&mut self) -> Label {
        self.next_label += 1;
        Label(self.next_label - 1)
    }

    /// Stack traces, and [`Error::line`](crate::Error::line), will give this line of your source
    /// language for the code that follows. A class file has no line above 65,535; such a one is 0.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     code.line(12);
    ///     code.invoke_static("java/lang/Thread", "dumpStack", "()V");
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn line(&mut self, line: usize) {
        let line = line.try_into().unwrap_or(0);
        if self.line != Some(line) {
            self.emit(Instruction::Line(line));
        }
    }

    /// Runs `body` at this [`line`](Self::line), and then goes back to the one before. So in a
    /// recursive compiler an operation has its own line, and not that of its last operand.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     code.line(1);
    ///     code.at_line(2, |code| code.constant("text"));
    ///     code.negate(&Type::Int);
    /// });
    /// assert_eq!(class.to_bytes_strict().unwrap_err().line(), Some(1));
    /// ```
    #[track_caller]
    pub fn at_line<R>(&mut self, line: usize, body: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.line;
        self.line(line);
        let outcome = body(self);
        if let Some(outer) = outer {
            self.line(outer.into());
        }
        outcome
    }

    /// Whether control may come to this point. As in Java's rules for `if`, every condition is
    /// taken to go both ways. It is no mistake to emit code that cannot be reached: it is left out
    /// of the class file.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     code.loop_(|_, _| {});
    ///     assert!(!code.is_reachable());
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    pub fn is_reachable(&self) -> bool {
        self.is_reachable
    }

    /// Appends an entry, and takes no note of it.
    #[track_caller]
    fn push(&mut self, instruction: impl Into<Instruction>) {
        self.entries.push(Entry { instruction: instruction.into(), origin: Location::caller() });
    }

    /// A new label at this point, which nothing will jump to.
    #[track_caller]
    fn mark(&mut self) -> Label {
        let label = self.label();
        self.push(label);
        label
    }

    /// Places a label that only earlier code jumps to.
    #[track_caller]
    fn land(&mut self, label: Label) {
        self.flush();
        self.is_reachable |= self.targets.contains(&label);
        self.push(label);
    }

    #[track_caller]
    fn fail(&mut self, kind: ErrorKind) {
        self.misuse.get_or_insert(Misuse { kind, origin: Location::caller(), line: self.line });
    }

    /// `operation` is the builder's function that was given the wrong type.
    #[track_caller]
    fn refuse(&mut self, operation: &'static str, needed: &str, found: &Type) {
        let (needed, found) = (needed.into(), found.to_string());
        self.fail(ErrorKind::WrongType { mnemonic: operation, needed, found });
    }
}
