//! The opcode table, which the encoder, the type checker, the parser and the printer all read.
//!
//! A row gives the opcode, its mnemonic, its effect on the stack and the operands it takes.
//! An effect is `POPPED>PUSHED`, deepest value first, or `*` where it depends on the operands or
//! on the types found:
//!
//! | Letter | Value |
//! |---|---|
//! | `I` `J` `F` `D` `N` | int, long, float, double, null |
//! | `A`, `R` | an initialised reference, any reference |
//! | `i` `j` `f` `d` `a` `b` `c` `s`, `[` | an array of that element type, any array |

use crate::{Comparison, Condition, FieldOp, InvokeKind, Kind};

/// The operands of an opcode, and the [`Instruction`](crate::Instruction) that stands for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Plain(Op),
    Iconst(i8),
    Bipush,
    Sipush,
    Ldc,
    Ldc2,
    Load(Kind),
    LoadShort(Kind, u8),
    Store(Kind),
    StoreShort(Kind, u8),
    Iinc,
    If(Condition),
    Goto,
    Jsr,
    Ret,
    TableSwitch,
    LookupSwitch,
    Field(FieldOp),
    Invoke(InvokeKind),
    InvokeDynamic,
    New,
    NewArray,
    ANewArray,
    MultiANewArray,
    CheckCast,
    InstanceOf,
    Wide,
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub mnemonic: &'static str,
    pub effect: &'static str,
    pub form: Form,
}

macro_rules! opcodes {
    (
        plain { $($code:literal $name:literal $effect:literal $op:ident,)* }
        other {
            $($other:literal $other_name:literal $other_effect:literal
              $constant:ident $form:ident $(($($argument:expr),*))?,)*
        }
    ) => {
        /// An instruction without operands.
        ///
        /// `iconst_1`, `iload_0` and their like are not here: the assembler picks them for
        /// [`Int`](crate::Instruction::Int), [`Load`](crate::Instruction::Load) and
        /// [`Store`](crate::Instruction::Store).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Op {
            $(#[doc = concat!("`", $name, "`")] $op = $code,)*
        }

        // Some opcodes are only ever reached by counting from the first of their group.
        $(#[allow(dead_code)] pub(crate) const $constant: u8 = $other;)*

        /// Every opcode, indexed by its number.
        pub(crate) static TABLE: [Row; 202] = {
            let mut table = [Row { mnemonic: "", effect: "", form: Form::Wide }; 202];
            $(table[$code] = Row { mnemonic: $name, effect: $effect, form: Form::Plain(Op::$op) };)*
            $(table[$other] = Row {
                mnemonic: $other_name,
                effect: $other_effect,
                form: Form::$form $(($($argument),*))?,
            };)*
            table
        };

        /// The opcode with this mnemonic.
        pub(crate) fn by_mnemonic(mnemonic: &str) -> Option<u8> {
            match mnemonic {
                $($name => Some($code),)*
                $($other_name => Some($other),)*
                _ => None,
            }
        }
    };
}

pub(crate) fn row(opcode: u8) -> &'static Row {
    &TABLE[usize::from(opcode)]
}

impl Op {
    /// The instruction's name in the JVM specification.
    pub fn mnemonic(self) -> &'static str {
        row(self as u8).mnemonic
    }
}

opcodes! {
    plain {
        0x00 "nop" ">" Nop,
        0x01 "aconst_null" ">N" AconstNull,
        0x09 "lconst_0" ">J" Lconst0,
        0x0a "lconst_1" ">J" Lconst1,
        0x0b "fconst_0" ">F" Fconst0,
        0x0c "fconst_1" ">F" Fconst1,
        0x0d "fconst_2" ">F" Fconst2,
        0x0e "dconst_0" ">D" Dconst0,
        0x0f "dconst_1" ">D" Dconst1,
        0x2e "iaload" "iI>I" Iaload,
        0x2f "laload" "jI>J" Laload,
        0x30 "faload" "fI>F" Faload,
        0x31 "daload" "dI>D" Daload,
        0x32 "aaload" "*" Aaload,
        0x33 "baload" "bI>I" Baload,
        0x34 "caload" "cI>I" Caload,
        0x35 "saload" "sI>I" Saload,
        0x4f "iastore" "iII>" Iastore,
        0x50 "lastore" "jIJ>" Lastore,
        0x51 "fastore" "fIF>" Fastore,
        0x52 "dastore" "dID>" Dastore,
        0x53 "aastore" "aIA>" Aastore,
        0x54 "bastore" "bII>" Bastore,
        0x55 "castore" "cII>" Castore,
        0x56 "sastore" "sII>" Sastore,
        0x57 "pop" "*" Pop,
        0x58 "pop2" "*" Pop2,
        0x59 "dup" "*" Dup,
        0x5a "dup_x1" "*" DupX1,
        0x5b "dup_x2" "*" DupX2,
        0x5c "dup2" "*" Dup2,
        0x5d "dup2_x1" "*" Dup2X1,
        0x5e "dup2_x2" "*" Dup2X2,
        0x5f "swap" "*" Swap,
        0x60 "iadd" "II>I" Iadd,
        0x61 "ladd" "JJ>J" Ladd,
        0x62 "fadd" "FF>F" Fadd,
        0x63 "dadd" "DD>D" Dadd,
        0x64 "isub" "II>I" Isub,
        0x65 "lsub" "JJ>J" Lsub,
        0x66 "fsub" "FF>F" Fsub,
        0x67 "dsub" "DD>D" Dsub,
        0x68 "imul" "II>I" Imul,
        0x69 "lmul" "JJ>J" Lmul,
        0x6a "fmul" "FF>F" Fmul,
        0x6b "dmul" "DD>D" Dmul,
        0x6c "idiv" "II>I" Idiv,
        0x6d "ldiv" "JJ>J" Ldiv,
        0x6e "fdiv" "FF>F" Fdiv,
        0x6f "ddiv" "DD>D" Ddiv,
        0x70 "irem" "II>I" Irem,
        0x71 "lrem" "JJ>J" Lrem,
        0x72 "frem" "FF>F" Frem,
        0x73 "drem" "DD>D" Drem,
        0x74 "ineg" "I>I" Ineg,
        0x75 "lneg" "J>J" Lneg,
        0x76 "fneg" "F>F" Fneg,
        0x77 "dneg" "D>D" Dneg,
        0x78 "ishl" "II>I" Ishl,
        0x79 "lshl" "JI>J" Lshl,
        0x7a "ishr" "II>I" Ishr,
        0x7b "lshr" "JI>J" Lshr,
        0x7c "iushr" "II>I" Iushr,
        0x7d "lushr" "JI>J" Lushr,
        0x7e "iand" "II>I" Iand,
        0x7f "land" "JJ>J" Land,
        0x80 "ior" "II>I" Ior,
        0x81 "lor" "JJ>J" Lor,
        0x82 "ixor" "II>I" Ixor,
        0x83 "lxor" "JJ>J" Lxor,
        0x85 "i2l" "I>J" I2l,
        0x86 "i2f" "I>F" I2f,
        0x87 "i2d" "I>D" I2d,
        0x88 "l2i" "J>I" L2i,
        0x89 "l2f" "J>F" L2f,
        0x8a "l2d" "J>D" L2d,
        0x8b "f2i" "F>I" F2i,
        0x8c "f2l" "F>J" F2l,
        0x8d "f2d" "F>D" F2d,
        0x8e "d2i" "D>I" D2i,
        0x8f "d2l" "D>J" D2l,
        0x90 "d2f" "D>F" D2f,
        0x91 "i2b" "I>I" I2b,
        0x92 "i2c" "I>I" I2c,
        0x93 "i2s" "I>I" I2s,
        0x94 "lcmp" "JJ>I" Lcmp,
        0x95 "fcmpl" "FF>I" Fcmpl,
        0x96 "fcmpg" "FF>I" Fcmpg,
        0x97 "dcmpl" "DD>I" Dcmpl,
        0x98 "dcmpg" "DD>I" Dcmpg,
        0xac "ireturn" "*" Ireturn,
        0xad "lreturn" "*" Lreturn,
        0xae "freturn" "*" Freturn,
        0xaf "dreturn" "*" Dreturn,
        0xb0 "areturn" "*" Areturn,
        0xb1 "return" "*" Return,
        0xbe "arraylength" "[>I" Arraylength,
        0xbf "athrow" "*" Athrow,
        0xc2 "monitorenter" "A>" Monitorenter,
        0xc3 "monitorexit" "A>" Monitorexit,
    }
    other {
        0x02 "iconst_m1" ">I" ICONST_M1 Iconst(-1),
        0x03 "iconst_0" ">I" ICONST_0 Iconst(0),
        0x04 "iconst_1" ">I" ICONST_1 Iconst(1),
        0x05 "iconst_2" ">I" ICONST_2 Iconst(2),
        0x06 "iconst_3" ">I" ICONST_3 Iconst(3),
        0x07 "iconst_4" ">I" ICONST_4 Iconst(4),
        0x08 "iconst_5" ">I" ICONST_5 Iconst(5),
        0x10 "bipush" ">I" BIPUSH Bipush,
        0x11 "sipush" ">I" SIPUSH Sipush,
        0x12 "ldc" "*" LDC Ldc,
        0x13 "ldc_w" "*" LDC_W Ldc,
        0x14 "ldc2_w" "*" LDC2_W Ldc2,
        0x15 "iload" "*" ILOAD Load(Kind::Int),
        0x16 "lload" "*" LLOAD Load(Kind::Long),
        0x17 "fload" "*" FLOAD Load(Kind::Float),
        0x18 "dload" "*" DLOAD Load(Kind::Double),
        0x19 "aload" "*" ALOAD Load(Kind::Reference),
        0x1a "iload_0" "*" ILOAD_0 LoadShort(Kind::Int, 0),
        0x1b "iload_1" "*" ILOAD_1 LoadShort(Kind::Int, 1),
        0x1c "iload_2" "*" ILOAD_2 LoadShort(Kind::Int, 2),
        0x1d "iload_3" "*" ILOAD_3 LoadShort(Kind::Int, 3),
        0x1e "lload_0" "*" LLOAD_0 LoadShort(Kind::Long, 0),
        0x1f "lload_1" "*" LLOAD_1 LoadShort(Kind::Long, 1),
        0x20 "lload_2" "*" LLOAD_2 LoadShort(Kind::Long, 2),
        0x21 "lload_3" "*" LLOAD_3 LoadShort(Kind::Long, 3),
        0x22 "fload_0" "*" FLOAD_0 LoadShort(Kind::Float, 0),
        0x23 "fload_1" "*" FLOAD_1 LoadShort(Kind::Float, 1),
        0x24 "fload_2" "*" FLOAD_2 LoadShort(Kind::Float, 2),
        0x25 "fload_3" "*" FLOAD_3 LoadShort(Kind::Float, 3),
        0x26 "dload_0" "*" DLOAD_0 LoadShort(Kind::Double, 0),
        0x27 "dload_1" "*" DLOAD_1 LoadShort(Kind::Double, 1),
        0x28 "dload_2" "*" DLOAD_2 LoadShort(Kind::Double, 2),
        0x29 "dload_3" "*" DLOAD_3 LoadShort(Kind::Double, 3),
        0x2a "aload_0" "*" ALOAD_0 LoadShort(Kind::Reference, 0),
        0x2b "aload_1" "*" ALOAD_1 LoadShort(Kind::Reference, 1),
        0x2c "aload_2" "*" ALOAD_2 LoadShort(Kind::Reference, 2),
        0x2d "aload_3" "*" ALOAD_3 LoadShort(Kind::Reference, 3),
        0x36 "istore" "*" ISTORE Store(Kind::Int),
        0x37 "lstore" "*" LSTORE Store(Kind::Long),
        0x38 "fstore" "*" FSTORE Store(Kind::Float),
        0x39 "dstore" "*" DSTORE Store(Kind::Double),
        0x3a "astore" "*" ASTORE Store(Kind::Reference),
        0x3b "istore_0" "*" ISTORE_0 StoreShort(Kind::Int, 0),
        0x3c "istore_1" "*" ISTORE_1 StoreShort(Kind::Int, 1),
        0x3d "istore_2" "*" ISTORE_2 StoreShort(Kind::Int, 2),
        0x3e "istore_3" "*" ISTORE_3 StoreShort(Kind::Int, 3),
        0x3f "lstore_0" "*" LSTORE_0 StoreShort(Kind::Long, 0),
        0x40 "lstore_1" "*" LSTORE_1 StoreShort(Kind::Long, 1),
        0x41 "lstore_2" "*" LSTORE_2 StoreShort(Kind::Long, 2),
        0x42 "lstore_3" "*" LSTORE_3 StoreShort(Kind::Long, 3),
        0x43 "fstore_0" "*" FSTORE_0 StoreShort(Kind::Float, 0),
        0x44 "fstore_1" "*" FSTORE_1 StoreShort(Kind::Float, 1),
        0x45 "fstore_2" "*" FSTORE_2 StoreShort(Kind::Float, 2),
        0x46 "fstore_3" "*" FSTORE_3 StoreShort(Kind::Float, 3),
        0x47 "dstore_0" "*" DSTORE_0 StoreShort(Kind::Double, 0),
        0x48 "dstore_1" "*" DSTORE_1 StoreShort(Kind::Double, 1),
        0x49 "dstore_2" "*" DSTORE_2 StoreShort(Kind::Double, 2),
        0x4a "dstore_3" "*" DSTORE_3 StoreShort(Kind::Double, 3),
        0x4b "astore_0" "*" ASTORE_0 StoreShort(Kind::Reference, 0),
        0x4c "astore_1" "*" ASTORE_1 StoreShort(Kind::Reference, 1),
        0x4d "astore_2" "*" ASTORE_2 StoreShort(Kind::Reference, 2),
        0x4e "astore_3" "*" ASTORE_3 StoreShort(Kind::Reference, 3),
        0x84 "iinc" "*" IINC Iinc,
        0x99 "ifeq" "I>" IFEQ If(Condition::Zero(Comparison::Eq)),
        0x9a "ifne" "I>" IFNE If(Condition::Zero(Comparison::Ne)),
        0x9b "iflt" "I>" IFLT If(Condition::Zero(Comparison::Lt)),
        0x9c "ifge" "I>" IFGE If(Condition::Zero(Comparison::Ge)),
        0x9d "ifgt" "I>" IFGT If(Condition::Zero(Comparison::Gt)),
        0x9e "ifle" "I>" IFLE If(Condition::Zero(Comparison::Le)),
        0x9f "if_icmpeq" "II>" IF_ICMPEQ If(Condition::Ints(Comparison::Eq)),
        0xa0 "if_icmpne" "II>" IF_ICMPNE If(Condition::Ints(Comparison::Ne)),
        0xa1 "if_icmplt" "II>" IF_ICMPLT If(Condition::Ints(Comparison::Lt)),
        0xa2 "if_icmpge" "II>" IF_ICMPGE If(Condition::Ints(Comparison::Ge)),
        0xa3 "if_icmpgt" "II>" IF_ICMPGT If(Condition::Ints(Comparison::Gt)),
        0xa4 "if_icmple" "II>" IF_ICMPLE If(Condition::Ints(Comparison::Le)),
        0xa5 "if_acmpeq" "AA>" IF_ACMPEQ If(Condition::Same),
        0xa6 "if_acmpne" "AA>" IF_ACMPNE If(Condition::NotSame),
        0xa7 "goto" ">" GOTO Goto,
        0xa8 "jsr" "*" JSR Jsr,
        0xa9 "ret" "*" RET Ret,
        0xaa "tableswitch" "I>" TABLESWITCH TableSwitch,
        0xab "lookupswitch" "I>" LOOKUPSWITCH LookupSwitch,
        0xb2 "getstatic" "*" GETSTATIC Field(FieldOp::GetStatic),
        0xb3 "putstatic" "*" PUTSTATIC Field(FieldOp::PutStatic),
        0xb4 "getfield" "*" GETFIELD Field(FieldOp::GetField),
        0xb5 "putfield" "*" PUTFIELD Field(FieldOp::PutField),
        0xb6 "invokevirtual" "*" INVOKEVIRTUAL Invoke(InvokeKind::Virtual),
        0xb7 "invokespecial" "*" INVOKESPECIAL Invoke(InvokeKind::Special),
        0xb8 "invokestatic" "*" INVOKESTATIC Invoke(InvokeKind::Static),
        0xb9 "invokeinterface" "*" INVOKEINTERFACE Invoke(InvokeKind::Interface),
        0xba "invokedynamic" "*" INVOKEDYNAMIC InvokeDynamic,
        0xbb "new" "*" NEW New,
        0xbc "newarray" "*" NEWARRAY NewArray,
        0xbd "anewarray" "*" ANEWARRAY ANewArray,
        0xc0 "checkcast" "*" CHECKCAST CheckCast,
        0xc1 "instanceof" "A>I" INSTANCEOF InstanceOf,
        0xc4 "wide" "*" WIDE Wide,
        0xc5 "multianewarray" "*" MULTIANEWARRAY MultiANewArray,
        0xc6 "ifnull" "R>" IFNULL If(Condition::Null),
        0xc7 "ifnonnull" "R>" IFNONNULL If(Condition::NonNull),
        0xc8 "goto_w" ">" GOTO_W Goto,
        0xc9 "jsr_w" "*" JSR_W Jsr,
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn the_test_programs_use_every_opcode() {
        let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/assembler/programs"));
        let read = |entry: std::io::Result<fs::DirEntry>| fs::read_to_string(entry?.path());
        let text: String = folder.unwrap().map(|entry| read(entry).unwrap()).collect();
        let first_words: Vec<_> =
            text.lines().filter_map(|line| line.split_whitespace().next()).collect();
        let unused =
            super::TABLE.iter().map(|row| row.mnemonic).filter(|name| !first_words.contains(name));
        assert_eq!(unused.collect::<Vec<_>>(), ["invokedynamic"]);
    }
}
