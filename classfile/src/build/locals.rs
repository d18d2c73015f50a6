//! Variables, their slots and their scopes.
//!
//! Slots are handed out like a stack, so those of a closed scope are used again. A variable without
//! a first value is the exception. It gets a slot that nothing has used, so that a read before its
//! first store is an error, and does not see what an earlier variable left there.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{CodeBuilder, Operator};
use crate::{ErrorKind, Instruction, Kind, Label, LocalVariable, Text, Type};

/// A local variable or parameter of the method that a [`CodeBuilder`] is writing. It is an error to
/// use it outside its scope.
///
/// ```
/// # use classfile::*;
/// # let mut class = Class::new("A");
/// class.build_method(Access::STATIC, "f", "(JI)V", |code| {
///     let count = code.parameter(1, "count");
///     assert_eq!((count.ty(), count.slot()), (&Type::Int, 2));
/// });
/// # class.to_bytes_strict().unwrap();
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    ty: Type,
    slot: u16,
    name: Text,
    /// Its place among the variables in scope.
    depth: usize,
    /// No other variable has it, in any method.
    serial: usize,
}

impl Local {
    /// Its type.
    pub fn ty(&self) -> &Type {
        &self.ty
    }

    /// Its slot, for instructions that you [`emit`](CodeBuilder::emit) yourself.
    pub fn slot(&self) -> u16 {
        self.slot
    }

    fn kind(&self) -> Kind {
        self.ty.kind().unwrap_or(Kind::Int)
    }
}

#[derive(Debug, Default)]
pub struct Locals {
    /// Each with the label at which its name starts to hold; a parameter has none.
    in_scope: Vec<(Local, Option<Label>)>,
    /// Where `this`, if any, ends and the parameters start and end in `in_scope`.
    parameters: std::ops::Range<usize>,
    next_slot: usize,
    /// The slots from here on have never been used.
    unused_from: usize,
    /// The slots below this may be those of the caller's own instructions.
    reserved_below: usize,
}

/// What to go back to when a scope closes.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    variables: usize,
    next_slot: usize,
}

impl Locals {
    pub fn scope(&self) -> Scope {
        Scope { variables: self.in_scope.len(), next_slot: self.next_slot }
    }

    pub fn note_use(&mut self, slot: u16, kind: Kind) {
        let end = usize::from(slot) + usize::from(kind.slots());
        if end > self.next_slot {
            self.reserved_below = self.reserved_below.max(end);
            self.unused_from = self.unused_from.max(end);
        }
    }
}

impl CodeBuilder {
    /// The variable `this`. It is an error in a static method.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::PUBLIC, "<init>", "()V", |code| {
    ///     let this = code.this();
    ///     code.load(&this);
    ///     code.invoke_special("java/lang/Object", "<init>", "()V");
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn this(&mut self) -> Local {
        if self.locals.parameters.start == 0 {
            self.fail(ErrorKind::Misuse("a static method has no `this`"));
            return self.allocate("", &Type::object());
        }
        self.locals.in_scope[0].0.clone()
    }

    /// The parameter with this index, counted from 0 and without `this`. Debuggers and
    /// [`find`](Self::find) will know it by `name`, unless that is empty.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(JJ)J", |code| {
    ///     let second = code.parameter(1, "second");
    ///     code.load(&second);
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn parameter(&mut self, index: usize, name: &str) -> Local {
        let Some(depth) = self.locals.parameters.clone().nth(index) else {
            self.fail(ErrorKind::Misuse("the method has no parameter with this index"));
            return self.allocate("", &Type::Int);
        };
        let (parameter, _) = &mut self.locals.in_scope[depth];
        if !name.is_empty() {
            parameter.name = name.into();
        }
        parameter.clone()
    }

    /// Pops a value into a new variable, which lives to the end of its scope. Debuggers and
    /// [`find`](Self::find) will know it by `name`, unless that is empty.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()D", |code| {
    ///     code.constant(0.5);
    ///     let half = code.variable("half", &Type::Double);
    ///     code.load(&half);
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn variable(&mut self, name: &str, ty: &Type) -> Local {
        let local = self.allocate(name, ty);
        self.store(&local);
        self.start_name(&local);
        local
    }

    /// As [`variable`](Self::variable), but without a value. To load it where some path has not
    /// stored one is [`ErrorKind::UnsetLocal`].
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     let later = code.declare("later", &Type::string());
    ///     code.constant("now");
    ///     code.store(&later);
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn declare(&mut self, name: &str, ty: &Type) -> Local {
        self.locals.next_slot = self.locals.unused_from;
        let local = self.allocate(name, ty);
        self.start_name(&local);
        local
    }

    /// The innermost variable in scope with this name. `this` is among them.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     code.block(|code, _| {
    ///         let inner = code.declare("x", &Type::Int);
    ///         assert_eq!(code.find("x"), Some(inner));
    ///     });
    ///     assert_eq!(code.find("x"), None);
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    pub fn find(&self, name: &str) -> Option<Local> {
        let mut innermost_first = self.locals.in_scope.iter().rev().map(|(local, _)| local);
        innermost_first.find(|local| !name.is_empty() && *local.name == *name).cloned()
    }

    /// Pushes a variable's value.
    #[track_caller]
    pub fn load(&mut self, local: &Local) {
        self.check_scope(local);
        self.emit(Instruction::Load(local.kind(), local.slot));
    }

    /// Pops a value into a variable. It does not [`convert`](Self::convert) it.
    #[track_caller]
    pub fn store(&mut self, local: &Local) {
        self.check_scope(local);
        self.emit(Instruction::Store(local.kind(), local.slot));
    }

    /// Java's `local += step`, for a variable of any numeric type.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(J)V", |code| {
    ///     let count = code.parameter(0, "count");
    ///     code.increment(&count, -1);
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn increment(&mut self, local: &Local, step: i32) {
        self.check_scope(local);
        if let (Type::Int, Ok(step)) = (&local.ty, i16::try_from(step)) {
            return self.emit(Instruction::Iinc(local.slot, step));
        }
        if self.numeric_kind("increment", &local.ty).is_none() {
            return;
        }
        let promoted = if local.kind() == Kind::Int { &Type::Int } else { &local.ty };
        self.load(local);
        self.constant(step);
        self.convert(&Type::Int, promoted);
        self.binary(Operator::Add, promoted);
        self.convert(promoted, &local.ty);
        self.store(local);
    }

    /// Gives `this` and the parameters their slots.
    #[track_caller]
    pub(super) fn receive(&mut self, this: Option<Type>, parameters: Vec<Type>) {
        if let Some(class) = &this {
            self.allocate("this", class);
        }
        let first = self.locals.in_scope.len();
        for ty in &parameters {
            self.allocate("", ty);
        }
        self.locals.parameters = first..first + parameters.len();
    }

    /// A new variable in the first free slot.
    #[track_caller]
    pub(super) fn allocate(&mut self, name: &str, ty: &Type) -> Local {
        static SERIALS: AtomicUsize = AtomicUsize::new(0);
        if *ty == Type::Void {
            self.fail(ErrorKind::Misuse("a variable cannot be `void`"));
        }
        let slot = self.locals.next_slot.max(self.locals.reserved_below);
        self.locals.next_slot = slot + usize::from(ty.slots());
        self.locals.unused_from = self.locals.unused_from.max(self.locals.next_slot);
        if self.locals.next_slot > u16::MAX.into() {
            self.fail(ErrorKind::TooMany { what: "local slots", limit: u16::MAX.into() });
        }
        let local = Local {
            ty: ty.clone(),
            slot: slot.try_into().unwrap_or(u16::MAX),
            name: name.into(),
            depth: self.locals.in_scope.len(),
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
        };
        self.locals.in_scope.push((local.clone(), None));
        local
    }

    #[track_caller]
    fn start_name(&mut self, local: &Local) {
        if !local.name.is_empty() {
            self.locals.in_scope[local.depth].1 = Some(self.mark());
        }
    }

    #[track_caller]
    fn check_scope(&mut self, local: &Local) {
        if self.locals.in_scope.get(local.depth).is_none_or(|(it, _)| it.serial != local.serial) {
            self.fail(ErrorKind::OutOfScope(local.name.to_string()));
        }
    }

    /// Ends the variables that are newer than `scope`, and names them for debuggers.
    #[track_caller]
    pub(super) fn close_scope(&mut self, scope: Scope) {
        let mut closed = self.locals.in_scope.split_off(scope.variables);
        self.locals.next_slot = scope.next_slot;
        closed.retain(|(local, _)| !local.name.is_empty());
        if closed.is_empty() {
            return;
        }
        let end = self.mark();
        self.method.variables.extend(closed.into_iter().map(|(local, start)| LocalVariable {
            slot: local.slot,
            name: local.name,
            descriptor: local.ty.descriptor(),
            signature: None,
            range: start.map(|start| (start, end)),
        }));
    }

    #[track_caller]
    pub(super) fn name_last_variables(&mut self) {
        self.close_scope(Scope { variables: 0, next_slot: 0 });
        // Where nothing else has a name, `this` is not worth a table.
        if self.method.variables.len() == self.locals.parameters.start {
            self.method.variables.clear();
        }
    }
}
