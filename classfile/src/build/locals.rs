//! Variables and parameters.

use super::{CodeBuilder, Operator};
use crate::{ErrorKind, Instruction, Kind, Text, Type};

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
    pub(super) ty: Type,
    pub(super) slot: u16,
    pub(super) name: Text,
    /// Its place among the variables in scope.
    pub(super) depth: usize,
    /// No other variable has it, in any method.
    pub(super) serial: usize,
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

impl CodeBuilder {
    /// The variable `this`. In a static method it is in no scope, and so an error to use.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::PUBLIC, "<init>", "()V", |code| {
    ///     code.load(&code.this());
    ///     code.invoke_special("java/lang/Object", "<init>", "()V");
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    pub fn this(&self) -> Local {
        match &self.locals.in_scope[..self.locals.parameters.start] {
            [(this, _)] => this.clone(),
            _ => Local {
                ty: Type::object(),
                slot: 0,
                name: "this".into(),
                depth: usize::MAX,
                serial: 0,
            },
        }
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
        self.locals.skip_used_slots();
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

    /// Pushes `this`, if there is one, and every parameter, to pass them on to another method.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "larger", "(JJ)J", |code| {
    ///     code.load_arguments();
    ///     code.invoke_static("java/lang/Math", "max", "(JJ)J");
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn load_arguments(&mut self) {
        for depth in 0..self.locals.parameters.end {
            self.load(&self.locals.in_scope[depth].0.clone());
        }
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
}
