//! Decodes a method's instructions (JVM specification 6.5). A label's number is its offset.

use byteorder::{BigEndian, ByteOrder};

use super::cursor::{Cursor, Read, ReadErrorKind};
use super::map::{Encoded, Widening};
use super::pool::Pool;
use crate::opcode::{self, Form, GOTO_W, JSR_W, LDC, LDC_W, WIDE};
use crate::{Instruction, InvokeKind, Kind, Label, LookupSwitch, Primitive, TableSwitch};

/// What is known of the offsets of a method's code, from 0 up to its length.
pub struct Offsets(Vec<Mark>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// No instruction starts here; one does this many bytes on.
    Inside(u16),
    Start,
    Labelled,
}

impl Offsets {
    pub fn length(&self) -> usize {
        self.0.len() - 1
    }

    /// A label at exactly this offset, which the file gives at `from`.
    pub fn label(&mut self, offset: i64, from: usize) -> Read<Label> {
        match usize::try_from(offset).ok().filter(|offset| self.next_start(*offset) == *offset) {
            Some(offset) => Ok(self.label_from(offset)),
            None => Err(ReadErrorKind::BadOffset(offset).at(from)),
        }
    }

    /// The first offset from this one on at which an instruction starts, or else the end.
    pub fn next_start(&self, offset: usize) -> usize {
        match self.0.get(offset) {
            None => self.length(),
            Some(Mark::Inside(distance)) => offset + usize::from(*distance),
            Some(_) => offset,
        }
    }

    /// A label at [`Self::next_start`]. The JVM lets the tables for debuggers be that inexact.
    pub fn label_from(&mut self, offset: usize) -> Label {
        let offset = self.next_start(offset);
        self.0[offset] = Mark::Labelled;
        Label(offset as u32)
    }

    pub fn is_labelled(&self, offset: usize) -> bool {
        self.0[offset] == Mark::Labelled
    }
}

/// Each instruction with its offset. The code is from 1 to 65,535 bytes long.
pub fn decode(
    pool: &Pool<'_>,
    mut code: Cursor<'_>,
    keeps_bad_jumps: bool,
) -> Read<(Vec<(u16, Instruction)>, Offsets)> {
    let (start, length) = (code.offset(), code.rest().len());
    let mut instructions = Vec::with_capacity(length / 2 + 1);
    let mut offsets = Offsets(vec![Mark::Start; length + 1]);
    while !code.rest().is_empty() {
        let offset = code.offset() - start;
        instructions.push((offset as u16, instruction(pool, &mut code, offset)?));
        let end = code.offset() - start;
        (offset + 1..end)
            .for_each(|inside| offsets.0[inside] = Mark::Inside((end - inside) as u16));
    }
    for (offset, instruction) in &instructions {
        for Label(target) in instruction.targets() {
            let label = offsets.label((target as i32).into(), start + usize::from(*offset));
            if !keeps_bad_jumps {
                label?;
            }
        }
    }
    Ok((instructions, offsets))
}

fn instruction(pool: &Pool<'_>, code: &mut Cursor<'_>, offset: usize) -> Read<Instruction> {
    let from = code.offset();
    let illegal = |rule| ReadErrorKind::Illegal(rule).at(from);
    let is_wide = code.rest().starts_with(&[WIDE]);
    code.take(is_wide.into())?;
    let opcode = code.u8()?;
    let form =
        opcode::TABLE.get(usize::from(opcode)).ok_or_else(|| code.unknown("opcode", opcode))?.form;
    if is_wide && !matches!(form, Form::Load(_) | Form::Store(_) | Form::Iinc | Form::Ret) {
        return Err(illegal("this instruction cannot be `wide`"));
    }
    let slot = |code: &mut Cursor<'_>| if is_wide { code.u16() } else { code.u8().map(u16::from) };
    let label = |distance: i32| Label((offset as i32).saturating_add(distance) as u32);
    let far = |code: &mut Cursor<'_>| code.i32().map(label);
    let target = |code: &mut Cursor<'_>| match opcode {
        GOTO_W | JSR_W => far(code),
        _ => code.u16().map(|distance| label((distance as i16).into())),
    };
    type Local = fn(Kind, u16) -> Instruction;
    let local = |kind, slot, short: Local, indexed: Local| if slot > 3 { short } else { indexed }(kind, slot);
    Ok(match form {
        Form::Plain(op) => Instruction::Op(op),
        Form::Iconst(value) => Instruction::Int(value.into()),
        Form::Bipush => match code.u8()? as i8 {
            value @ -1..=5 => Instruction::Bipush(value),
            value => Instruction::Int(value.into()),
        },
        Form::Sipush => match code.u16()? as i16 {
            value @ -128..=127 => Instruction::Sipush(value),
            value => Instruction::Int(value.into()),
        },
        Form::Ldc | Form::Ldc2 => {
            let constant =
                if opcode == LDC { pool.near_constant(code) } else { pool.constant(code) }?;
            if constant.is_wide() != (form == Form::Ldc2) {
                return Err(illegal("`ldc2_w` loads a long or double, and `ldc` anything else"));
            }
            Instruction::Ldc(constant)
        }
        Form::Load(kind) => local(kind, slot(code)?, Instruction::Load, Instruction::LoadIndexed),
        Form::Store(kind) => {
            local(kind, slot(code)?, Instruction::Store, Instruction::StoreIndexed)
        }
        Form::LoadShort(kind, slot) => Instruction::Load(kind, slot.into()),
        Form::StoreShort(kind, slot) => Instruction::Store(kind, slot.into()),
        Form::Iinc if is_wide => Instruction::Iinc(slot(code)?, code.u16()? as i16),
        Form::Iinc => Instruction::Iinc(slot(code)?, (code.u8()? as i8).into()),
        Form::If(condition) => Instruction::If(condition, target(code)?),
        Form::Goto => Instruction::Goto(target(code)?),
        Form::Jsr => Instruction::Jsr(target(code)?),
        Form::Ret => Instruction::Ret(slot(code)?),
        Form::TableSwitch => {
            code.take(3 - offset % 4)?;
            let (default, low, high) = (far(code)?, code.i32()?, code.i32()?);
            if high < low {
                return Err(illegal("the cases of this `tableswitch` end before they start"));
            }
            let targets = code.items((high.abs_diff(low) as usize).saturating_add(1), far)?;
            TableSwitch { low, targets, default }.into()
        }
        Form::LookupSwitch => {
            code.take(3 - offset % 4)?;
            let (default, count) = (far(code)?, code.u32()?);
            let cases = code.items(count as usize, |code| Ok((code.i32()?, far(code)?)))?;
            LookupSwitch { cases, default }.into()
        }
        Form::Field(op) => Instruction::Field(op, pool.field(code)?),
        Form::Invoke(kind) => {
            let (kind, callee) = pool.method(code, kind)?;
            code.take(if kind == InvokeKind::Interface { 2 } else { 0 })?;
            Instruction::Invoke(kind, callee)
        }
        Form::InvokeDynamic => {
            let call_site = pool.call_site(code)?;
            code.take(2)?;
            Instruction::InvokeDynamic(call_site)
        }
        Form::New => Instruction::New(pool.class(code)?),
        Form::NewArray => {
            let value = code.u8()?;
            let found = Primitive::ALL.iter().find(|(element, ..)| *element as u8 == value);
            Instruction::NewArray(found.ok_or_else(|| code.unknown("type of array", value))?.0)
        }
        Form::ANewArray => Instruction::ANewArray(pool.class(code)?),
        Form::MultiANewArray => Instruction::MultiANewArray(pool.class(code)?, code.u8()?),
        Form::CheckCast => Instruction::CheckCast(pool.class(code)?),
        Form::InstanceOf => Instruction::InstanceOf(pool.class(code)?),
        Form::Wide => return Err(illegal("`wide` needs an instruction")),
    })
}

/// Describes the instruction in these `bytes` of `code`, which [`decode`] has accepted.
pub fn describe(code: &[u8], bytes: std::ops::Range<usize>, position: usize) -> Encoded {
    let own = &code[bytes.clone()];
    let row = opcode::row(own[usize::from(own[0] == WIDE)]);
    let pool_index = match row.form {
        Form::Ldc if own[0] == LDC => Some(own[1].into()),
        Form::Ldc
        | Form::Ldc2
        | Form::Field(_)
        | Form::Invoke(_)
        | Form::InvokeDynamic
        | Form::New
        | Form::ANewArray
        | Form::MultiANewArray
        | Form::CheckCast
        | Form::InstanceOf => Some(BigEndian::read_u16(&own[1..])),
        _ => None,
    };
    let widening = match (row.form, &code[bytes.start..]) {
        (_, [GOTO_W | JSR_W, ..]) => Some(Widening::Jump),
        (Form::If(_), [_, 0, 8, GOTO_W, ..]) => Some(Widening::Conditional),
        (_, [LDC_W, ..]) => Some(Widening::Constant),
        (_, [WIDE, ..]) => Some(Widening::Operand),
        _ => None,
    };
    Encoded { position, bytes, mnemonic: row.mnemonic, pool_index, widening }
}
