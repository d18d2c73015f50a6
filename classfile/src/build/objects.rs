//! Objects, arrays and their members; boxing and string concatenation.

use super::CodeBuilder;
use crate::{FieldOp, Instruction, InvokeKind, Op, Primitive, Text, Type};

const STRING_BUILDER: &str = "java/lang/StringBuilder";

/// The class whose objects hold one value of a primitive type.
fn wrapper(ty: &Type) -> Option<&'static str> {
    Some(match ty {
        Type::Boolean => "java/lang/Boolean",
        Type::Byte => "java/lang/Byte",
        Type::Char => "java/lang/Character",
        Type::Short => "java/lang/Short",
        Type::Int => "java/lang/Integer",
        Type::Long => "java/lang/Long",
        Type::Float => "java/lang/Float",
        Type::Double => "java/lang/Double",
        Type::Void | Type::Class(_) | Type::Array(_) => return None,
    })
}

/// The instructions that load and store an element of this type.
fn element_access(element: &Type) -> Option<(Op, Op)> {
    Some(match element {
        Type::Void => return None,
        Type::Boolean | Type::Byte => (Op::Baload, Op::Bastore),
        Type::Char => (Op::Caload, Op::Castore),
        Type::Short => (Op::Saload, Op::Sastore),
        Type::Int => (Op::Iaload, Op::Iastore),
        Type::Long => (Op::Laload, Op::Lastore),
        Type::Float => (Op::Faload, Op::Fastore),
        Type::Double => (Op::Daload, Op::Dastore),
        Type::Class(_) | Type::Array(_) => (Op::Aaload, Op::Aastore),
    })
}

/// Declares functions that each emit one instruction for a member of a class.
macro_rules! member_instructions {
    ($($(#[$doc:meta])* $function:ident => $make:ident($how:expr),)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $function(
            &mut self,
            class: impl Into<Text>,
            name: impl Into<Text>,
            descriptor: impl Into<Text>,
        ) {
            self.emit(Instruction::$make($how, class, name, descriptor));
        }
    )*};
}

impl CodeBuilder {
    member_instructions! {
        /// Pushes the value of a static field.
        get_static => field(FieldOp::GetStatic),
        /// Pops a value into a static field.
        ///
        /// ```
        /// # use classfile::*;
        /// # let mut class = Class::new("A");
        /// class.build_method(Access::STATIC, "f", "()V", |code| {
        ///     code.constant(1);
        ///     code.put_static("A", "count", "I");
        /// });
        /// # class.to_bytes_strict().unwrap();
        /// ```
        put_static => field(FieldOp::PutStatic),
        /// Pops an object, and pushes the value of its field.
        ///
        /// ```
        /// # use classfile::*;
        /// # let mut class = Class::new("A");
        /// class.build_method(Access::STATIC, "f", "(Ljava/awt/Point;)V", |code| {
        ///     let point = code.parameter(0, "point"); // point.y = point.x
        ///     code.load(&point);
        ///     code.load(&point);
        ///     code.get_field("java/awt/Point", "x", "I");
        ///     code.put_field("java/awt/Point", "y", "I");
        /// });
        /// # class.to_bytes_strict().unwrap();
        /// ```
        get_field => field(FieldOp::GetField),
        /// Pops an object and a value, and sets the object's field.
        put_field => field(FieldOp::PutField),
        /// Pops the arguments, calls a static method, and pushes its result.
        invoke_static => invoke(InvokeKind::Static),
        /// Pops an object and the arguments, calls a method of a class, and pushes its result.
        ///
        /// ```
        /// # use classfile::*;
        /// # let mut class = Class::new("A");
        /// class.build_method(Access::STATIC, "f", "()V", |code| {
        ///     code.get_static("java/lang/System", "out", "Ljava/io/PrintStream;");
        ///     code.constant("Hello");
        ///     code.invoke_virtual("java/io/PrintStream", "println", "(Ljava/lang/String;)V");
        /// });
        /// # class.to_bytes_strict().unwrap();
        /// ```
        invoke_virtual => invoke(InvokeKind::Virtual),
        /// As [`invoke_virtual`](Self::invoke_virtual), for a method of an interface.
        invoke_interface => invoke(InvokeKind::Interface),
        /// As [`invoke_virtual`](Self::invoke_virtual), for a constructor, a private method or a
        /// method of the superclass.
        invoke_special => invoke(InvokeKind::Special),
    }

    /// Pushes a new object, made by the constructor with this descriptor from what `arguments` pushes.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()Ljava/util/List;", |code| {
    ///     code.new_object("java/util/ArrayList", "(I)V", |code| code.constant(100));
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn new_object<R>(
        &mut self,
        class: impl Into<Text>,
        descriptor: impl Into<Text>,
        arguments: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let class = class.into();
        self.emit(Instruction::New(class.clone()));
        self.emit(Op::Dup);
        let outcome = self.scoped(arguments);
        self.invoke_special(class, "<init>", descriptor);
        outcome
    }

    /// Pops a length for each of the first `lengths` dimensions, and pushes a new array of this type.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     let row = Type::Double.array();
    ///     code.constant(3); // new double[3][4][0][1] = 0.5
    ///     code.constant(4);
    ///     code.new_array(&row.clone().array(), 2);
    ///     code.constant(0);
    ///     code.load_element(&row);
    ///     code.constant(1);
    ///     code.constant(0.5);
    ///     code.store_element(&Type::Double);
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn new_array(&mut self, array: &Type, lengths: u8) {
        let descriptor = array.descriptor();
        let primitive = Primitive::ALL.iter().find(|(.., of)| **of == *descriptor);
        let Type::Array(element) = array else {
            return self.refuse("new_array", "the type of an array", array);
        };
        self.emit(match (lengths, primitive, element.class_name()) {
            (1, Some((primitive, ..)), _) => Instruction::NewArray(*primitive),
            (1, _, Some(class)) => Instruction::ANewArray(class),
            _ => Instruction::MultiANewArray(descriptor, lengths),
        });
    }

    /// Pops an array and an index, and pushes the element, which has this type.
    #[track_caller]
    pub fn load_element(&mut self, element: &Type) {
        match element_access(element) {
            Some((load, _)) => self.emit(load),
            None => self.refuse("load_element", "the type of a value", element),
        }
    }

    /// Pops an array, an index and a value of this type, and sets the element.
    #[track_caller]
    pub fn store_element(&mut self, element: &Type) {
        match element_access(element) {
            Some((_, store)) => self.emit(store),
            None => self.refuse("store_element", "the type of a value", element),
        }
    }

    /// Pops a value of this type and pushes it as an object, such as an `Integer` for an `int`.
    /// A reference stays as it is.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()J", |code| {
    ///     code.constant(7_i64);
    ///     code.box_(&Type::Long);
    ///     code.unbox(&Type::Long);
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn box_(&mut self, ty: &Type) {
        match wrapper(ty) {
            Some(class) => {
                self.invoke_static(class, "valueOf", format!("({})L{class};", ty.descriptor()));
            }
            None if ty.is_reference() => {}
            None => self.refuse("box_", "the type of a value", ty),
        }
    }

    /// The reverse of [`box_`](Self::box_): pops an object, casts it, and pushes a value of this type.
    #[track_caller]
    pub fn unbox(&mut self, ty: &Type) {
        match wrapper(ty) {
            Some(class) => {
                self.emit(Instruction::CheckCast(class.into()));
                self.invoke_virtual(class, format!("{ty}Value"), format!("(){}", ty.descriptor()));
            }
            None if ty.is_reference() => self.convert(&Type::object(), ty),
            None => self.refuse("unbox", "the type of a value", ty),
        }
    }

    /// Pushes a string made of the values that `parts` gives to [`append`](Self::append).
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(I)Ljava/lang/String;", |code| {
    ///     let count = code.parameter(0, "count");
    ///     code.concat(|code| {
    ///         code.load(&count); // count + " bottles"
    ///         code.append(&Type::Int);
    ///         code.constant(" bottles");
    ///         code.append(&Type::string());
    ///     });
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn concat<R>(&mut self, parts: impl FnOnce(&mut Self) -> R) -> R {
        self.new_object(STRING_BUILDER, "()V", |_| {});
        let outcome = self.scoped(parts);
        self.invoke_virtual(STRING_BUILDER, "toString", "()Ljava/lang/String;");
        outcome
    }

    /// Inside [`concat`](Self::concat), pops a value of this type and adds it as Java's `+` would.
    #[track_caller]
    pub fn append(&mut self, ty: &Type) {
        let parameter = match ty {
            Type::Void => return self.refuse("append", "the type of a value", ty),
            Type::Byte | Type::Short => Type::Int,
            _ if ty.is_reference() && *ty != Type::string() => Type::object(),
            _ => ty.clone(),
        };
        let descriptor = format!("({})L{STRING_BUILDER};", parameter.descriptor());
        self.invoke_virtual(STRING_BUILDER, "append", descriptor);
    }
}
