//! Constants, arithmetic, conversions and returns: the instructions that come in one form for
//! each type.

use super::CodeBuilder;
use crate::{Constant, Instruction, Kind, Op, Type};

/// An operator of [`CodeBuilder::binary`]. Each means what it does in Java.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// `/`
    Div,
    /// `%`
    Rem,
    /// `<<`. The distance of a shift is always an int.
    Shl,
    /// `>>`
    Shr,
    /// `>>>`
    Ushr,
    /// `&`
    And,
    /// `|`
    Or,
    /// `^`
    Xor,
}

impl Operator {
    /// In the order of [`Kind`], as far as the operator applies.
    fn forms(self) -> &'static [Op] {
        match self {
            Self::Add => &[Op::Iadd, Op::Ladd, Op::Fadd, Op::Dadd],
            Self::Sub => &[Op::Isub, Op::Lsub, Op::Fsub, Op::Dsub],
            Self::Mul => &[Op::Imul, Op::Lmul, Op::Fmul, Op::Dmul],
            Self::Div => &[Op::Idiv, Op::Ldiv, Op::Fdiv, Op::Ddiv],
            Self::Rem => &[Op::Irem, Op::Lrem, Op::Frem, Op::Drem],
            Self::Shl => &[Op::Ishl, Op::Lshl],
            Self::Shr => &[Op::Ishr, Op::Lshr],
            Self::Ushr => &[Op::Iushr, Op::Lushr],
            Self::And => &[Op::Iand, Op::Land],
            Self::Or => &[Op::Ior, Op::Lor],
            Self::Xor => &[Op::Ixor, Op::Lxor],
        }
    }
}

/// By the [`Kind`] to convert from, and then the one to convert to.
const CONVERSIONS: [[Option<Op>; 4]; 4] = [
    [None, Some(Op::I2l), Some(Op::I2f), Some(Op::I2d)],
    [Some(Op::L2i), None, Some(Op::L2f), Some(Op::L2d)],
    [Some(Op::F2i), Some(Op::F2l), None, Some(Op::F2d)],
    [Some(Op::D2i), Some(Op::D2l), Some(Op::D2f), None],
];

pub const RETURNS: [(Option<Kind>, Op); 6] = [
    (Some(Kind::Int), Op::Ireturn),
    (Some(Kind::Long), Op::Lreturn),
    (Some(Kind::Float), Op::Freturn),
    (Some(Kind::Double), Op::Dreturn),
    (Some(Kind::Reference), Op::Areturn),
    (None, Op::Return),
];

/// The number as a byte, if it is exactly one. Negative zero is not.
fn as_byte(value: f64) -> Option<i8> {
    Some(value as i8).filter(|byte| f64::from(*byte).to_bits() == value.to_bits())
}

impl CodeBuilder {
    /// Pushes a number, a string or any other [`Constant`], in its shortest form. For a small whole
    /// number of another type than `int`, that may be an int and a conversion.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     code.constant(100); // bipush 100
    ///     code.constant(1_i64); // lconst_1
    ///     code.constant(3.0); // iconst_3, i2d
    ///     code.constant("text"); // ldc "text"
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn constant(&mut self, value: impl Into<Constant>) {
        let value = value.into();
        let (small, own_forms, conversion): (_, &[Op], _) = match value {
            Constant::Int(value) => return self.emit(Instruction::Int(value)),
            Constant::Long(it) => (it.try_into().ok(), &[Op::Lconst0, Op::Lconst1], Op::I2l),
            Constant::Double(it) => (as_byte(it), &[Op::Dconst0, Op::Dconst1], Op::I2d),
            // `ldc` takes two bytes where `ldc2_w` takes three, so here `bipush` does not pay.
            Constant::Float(it) => (
                as_byte(it.into()).filter(|it| (-1..=5).contains(it)),
                &[Op::Fconst0, Op::Fconst1, Op::Fconst2],
                Op::I2f,
            ),
            _ => return self.emit(Instruction::Ldc(value)),
        };
        let Some(small) = small else { return self.emit(Instruction::Ldc(value)) };
        if let Some(op) = usize::try_from(small).ok().and_then(|index| own_forms.get(index)) {
            return self.emit(*op);
        }
        self.emit(Instruction::Int(small.into()));
        self.emit(conversion);
    }

    /// Pushes `null`.
    #[track_caller]
    pub fn null(&mut self) {
        self.emit(Op::AconstNull);
    }

    /// Pops two values of this type and pushes the result. As in Java, that is an `int` for `byte`,
    /// `short` and `char`; and a `boolean` has only `And`, `Or` and `Xor`.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()J", |code| {
    ///     code.constant(1_i64); // -(1L << 40)
    ///     code.constant(40);
    ///     code.binary(Operator::Shl, &Type::Long);
    ///     code.negate(&Type::Long);
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn binary(&mut self, operator: Operator, ty: &Type) {
        let is_logical = matches!(operator, Operator::And | Operator::Or | Operator::Xor);
        let operand = if is_logical && *ty == Type::Boolean { &Type::Int } else { ty };
        let Some(kind) = self.numeric_kind("binary", operand) else { return };
        match operator.forms().get(kind as usize) {
            Some(op) => self.emit(*op),
            None => self.refuse("binary", "an int or a long for this operator", ty),
        }
    }

    /// Pops a number of this type and pushes its negation.
    #[track_caller]
    pub fn negate(&mut self, ty: &Type) {
        if let Some(kind) = self.numeric_kind("negate", ty) {
            self.emit([Op::Ineg, Op::Lneg, Op::Fneg, Op::Dneg][kind as usize]);
        }
    }

    /// Java's cast, from one numeric type to another or from one reference type to another.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()B", |code| {
    ///     code.constant(300.5);
    ///     code.convert(&Type::Double, &Type::Byte); // d2i, i2b
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[doc(alias = "cast")]
    #[track_caller]
    pub fn convert(&mut self, from: &Type, to: &Type) {
        if from == to || from.is_reference() && *to == Type::object() {
            return;
        }
        if let (true, Some(class)) = (from.is_reference(), to.class_name()) {
            return self.emit(Instruction::CheckCast(class));
        }
        let Some(old) = self.numeric_kind("convert", from) else { return };
        let Some(new) = self.numeric_kind("convert", to) else { return };
        let narrowing = match (from, to) {
            (Type::Byte, Type::Short) => None,
            (_, Type::Byte) => Some(Op::I2b),
            (_, Type::Char) => Some(Op::I2c),
            (_, Type::Short) => Some(Op::I2s),
            _ => None,
        };
        for op in CONVERSIONS[old as usize][new as usize].into_iter().chain(narrowing) {
            self.emit(op);
        }
    }

    /// Pushes a copy of the value of this type that is on the stack. For `void` it does nothing.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     code.invoke_static("java/lang/System", "nanoTime", "()J");
    ///     code.dup(&Type::Long);
    ///     code.variable("started", &Type::Long);
    ///     code.pop(&Type::Long);
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn dup(&mut self, ty: &Type) {
        self.by_size(ty, Op::Dup, Op::Dup2);
    }

    /// Pops a value of this type. For `void` it does nothing.
    #[track_caller]
    pub fn pop(&mut self, ty: &Type) {
        self.by_size(ty, Op::Pop, Op::Pop2);
    }

    /// Returns from the method, with the value on the stack if the method has a result.
    #[track_caller]
    pub fn return_(&mut self) {
        let kind = self.result.kind();
        self.emit(RETURNS.iter().find(|(of, _)| *of == kind).map_or(Op::Return, |(_, op)| *op));
    }

    #[track_caller]
    fn by_size(&mut self, ty: &Type, narrow: Op, wide: Op) {
        match ty.slots() {
            0 => {}
            1 => self.emit(narrow),
            _ => self.emit(wide),
        }
    }

    /// `None`, and a mistake of `operation`, if this is not the type of a number.
    #[track_caller]
    pub(super) fn numeric_kind(&mut self, operation: &'static str, ty: &Type) -> Option<Kind> {
        let kind = ty.kind().filter(|_| !ty.is_reference() && *ty != Type::Boolean);
        if kind.is_none() {
            self.refuse(operation, "a number", ty);
        }
        kind
    }
}
