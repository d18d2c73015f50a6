//! Picks the opcode for a symbolic instruction.

use crate::opcode::*;
use crate::{Condition, Constant, Instruction, InvokeKind, Kind};

impl Instruction {
    /// The opcode of the near, narrow form; `None` for a marker.
    pub(crate) fn opcode(&self) -> Option<u8> {
        let short = |first: u8, kind: &Kind, slot: &u16| first + 4 * *kind as u8 + *slot as u8;
        Some(match self {
            Self::Label(_) | Self::Line(_) | Self::Comment(_) | Self::TrailingComment(_) => {
                return None;
            }
            Self::Op(op) => *op as u8,
            Self::Int(value @ -1..=5) => ICONST_M1 + (value + 1) as u8,
            Self::Int(-128..=127) | Self::Bipush(_) => BIPUSH,
            Self::Int(-32768..=32767) | Self::Sipush(_) => SIPUSH,
            Self::Ldc(constant) if constant.is_wide() => LDC2_W,
            Self::Int(_) | Self::Ldc(_) => LDC,
            Self::Load(kind, slot @ 0..=3) => short(ILOAD_0, kind, slot),
            Self::Store(kind, slot @ 0..=3) => short(ISTORE_0, kind, slot),
            Self::Load(kind, _) | Self::LoadIndexed(kind, _) => ILOAD + *kind as u8,
            Self::Store(kind, _) | Self::StoreIndexed(kind, _) => ISTORE + *kind as u8,
            Self::Iinc(..) => IINC,
            Self::If(condition, _) => condition.opcode(),
            Self::Goto(_) => GOTO,
            Self::Jsr(_) => JSR,
            Self::Ret(_) => RET,
            Self::TableSwitch(_) => TABLESWITCH,
            Self::LookupSwitch(_) => LOOKUPSWITCH,
            Self::Field(op, _) => GETSTATIC + *op as u8,
            Self::Invoke(InvokeKind::Virtual, _) => INVOKEVIRTUAL,
            Self::Invoke(InvokeKind::Special | InvokeKind::InterfaceSpecial, _) => INVOKESPECIAL,
            Self::Invoke(InvokeKind::Static | InvokeKind::InterfaceStatic, _) => INVOKESTATIC,
            Self::Invoke(InvokeKind::Interface, _) => INVOKEINTERFACE,
            Self::InvokeDynamic(_) => INVOKEDYNAMIC,
            Self::New(_) => NEW,
            Self::NewArray(_) => NEWARRAY,
            Self::ANewArray(_) => ANEWARRAY,
            Self::MultiANewArray(..) => MULTIANEWARRAY,
            Self::CheckCast(_) => CHECKCAST,
            Self::InstanceOf(_) => INSTANCEOF,
        })
    }

    /// The constant that the instruction pushes from the pool.
    pub(crate) fn pooled_constant(&self) -> Option<Constant> {
        match self {
            Self::Ldc(constant) => Some(constant.clone()),
            Self::Int(value) if i16::try_from(*value).is_err() => Some(Constant::Int(*value)),
            _ => None,
        }
    }

    /// The local variable that the instruction reads or writes: its kind and its slot.
    pub fn local(&self) -> Option<(Kind, u16)> {
        match *self {
            Self::Load(kind, slot)
            | Self::Store(kind, slot)
            | Self::LoadIndexed(kind, slot)
            | Self::StoreIndexed(kind, slot) => Some((kind, slot)),
            Self::Iinc(slot, _) => Some((Kind::Int, slot)),
            Self::Ret(slot) => Some((Kind::Reference, slot)),
            _ => None,
        }
    }

    /// Whether an operand needs the `wide` prefix.
    pub(crate) fn needs_wide(&self) -> bool {
        matches!(self, Self::Iinc(_, step) if i8::try_from(*step).is_err())
            || self.local().is_some_and(|(_, slot)| slot > 255)
    }
}

impl Condition {
    pub(crate) fn opcode(self) -> u8 {
        match self {
            Self::Zero(comparison) => IFEQ + comparison as u8,
            Self::Ints(comparison) => IF_ICMPEQ + comparison as u8,
            Self::Same => IF_ACMPEQ,
            Self::NotSame => IF_ACMPNE,
            Self::Null => IFNULL,
            Self::NonNull => IFNONNULL,
        }
    }
}

/// The bytes that an opcode and its operands take; for a switch, one with `cases` cases at `offset`.
pub const fn length(opcode: u8, wide: bool, cases: usize, offset: usize) -> usize {
    let padding = 3 - offset % 4;
    match TABLE[opcode as usize].form {
        _ if matches!(opcode, GOTO_W | JSR_W | INVOKEINTERFACE | INVOKEDYNAMIC) => 5,
        Form::Iinc if wide => 6,
        _ if wide => 4,
        Form::Ldc if opcode == LDC => 2,
        Form::Plain(_) | Form::Iconst(_) | Form::LoadShort(..) | Form::StoreShort(..) => 1,
        Form::Bipush | Form::Load(_) | Form::Store(_) | Form::Ret | Form::NewArray => 2,
        Form::MultiANewArray => 4,
        Form::TableSwitch => 13 + padding + 4 * cases,
        Form::LookupSwitch => 9 + padding + 8 * cases,
        _ => 3,
    }
}

/// By opcode, its [`length`] where that depends on nothing else; otherwise 0.
pub static FIXED_LENGTHS: [u8; 256] = {
    let (mut lengths, mut opcode) = ([0; 256], 0);
    while opcode < GOTO_W {
        use Form::{Iinc, Load, LookupSwitch, Ret, Store, TableSwitch};
        if !matches!(
            TABLE[opcode as usize].form,
            Load(_) | Store(_) | Iinc | Ret | TableSwitch | LookupSwitch
        ) {
            lengths[opcode as usize] = length(opcode, false, 0, 0) as u8;
        }
        opcode += 1;
    }
    lengths
};

/// The number of a switch's cases; 0 for any other instruction.
pub fn cases(instruction: &Instruction) -> usize {
    match instruction {
        Instruction::TableSwitch(switch) => switch.targets.len(),
        Instruction::LookupSwitch(switch) => switch.cases.len(),
        _ => 0,
    }
}
