//! The bytes of one instruction (JVM specification 6.5).

use super::layout::{FAR_CONDITIONAL_BYTES, Layout};
use super::output::Output;
use crate::opcode::{self, BIPUSH, Form, GOTO_W, JSR_W, LDC, SIPUSH, WIDE};
use crate::{ErrorKind, Instruction, InvokeKind, descriptor};

pub fn instruction(
    out: &mut Output<'_>,
    layout: &Layout<'_>,
    position: usize,
    instruction: &Instruction,
) -> Result<(), ErrorKind> {
    let Some(opcode) = layout.opcodes[position] else { return Ok(()) };
    if layout.offset(position + 1) - layout.offset(position) == 1 {
        out.u8(opcode);
        return Ok(());
    }
    let distance = |target| layout.distance_to(position, target);
    if let (Instruction::If(condition, target), GOTO_W) = (instruction, opcode) {
        out.u8(condition.inverse().opcode());
        out.u16(FAR_CONDITIONAL_BYTES);
        out.u8(GOTO_W);
        out.i32(distance(*target) - 3);
        return Ok(());
    }
    let wide = instruction.needs_wide();
    out.bytes.extend(wide.then_some(WIDE));
    out.u8(opcode);
    let narrow_or_wide =
        |out: &mut Output<'_>, value: u16| if wide { out.u16(value) } else { out.u8(value as u8) };
    if let Some((_, slot)) = instruction.local()
        && !matches!(opcode::row(opcode).form, Form::LoadShort(..) | Form::StoreShort(..))
    {
        narrow_or_wide(out, slot);
    }
    if let Some(constant) = instruction.pooled_constant() {
        let index = out.operand_index(&constant)?;
        if opcode == LDC { out.u8(index as u8) } else { out.u16(index) }
    }
    let padding = std::iter::repeat_n(0, 3 - usize::from(layout.offset(position)) % 4);
    match instruction {
        Instruction::Int(value) if opcode == BIPUSH => out.u8(*value as u8),
        Instruction::Int(value) if opcode == SIPUSH => out.u16(*value as u16),
        Instruction::Bipush(value) => out.u8(*value as u8),
        Instruction::Sipush(value) => out.u16(*value as u16),
        Instruction::Iinc(_, step) => narrow_or_wide(out, *step as u16),
        Instruction::If(_, target) | Instruction::Goto(target) | Instruction::Jsr(target) => {
            match opcode {
                GOTO_W | JSR_W => out.i32(distance(*target)),
                _ => out.u16(distance(*target) as u16),
            }
        }
        Instruction::TableSwitch(switch) => {
            out.bytes.extend(padding);
            out.i32(distance(switch.default));
            out.i32(switch.low);
            out.i32(switch.low + (switch.targets.len() as i32 - 1));
            switch.targets.iter().for_each(|target| out.i32(distance(*target)));
        }
        Instruction::LookupSwitch(switch) => {
            out.bytes.extend(padding);
            out.i32(distance(switch.default));
            out.i32(switch.cases.len() as i32);
            let mut cases = switch.cases.clone();
            cases.sort_unstable();
            for (key, target) in cases {
                out.i32(key);
                out.i32(distance(target));
            }
        }
        Instruction::Field(_, field) => out.member(None, field)?,
        Instruction::Invoke(kind, callee) => {
            out.member(Some(*kind), callee)?;
            if *kind == InvokeKind::Interface {
                out.bytes.extend([1 + descriptor::parameter_slots(&callee.descriptor) as u8, 0]);
            }
        }
        Instruction::InvokeDynamic(call_site) => {
            out.call_site(call_site)?;
            out.u16(0);
        }
        Instruction::New(name)
        | Instruction::ANewArray(name)
        | Instruction::CheckCast(name)
        | Instruction::InstanceOf(name) => out.class(name)?,
        Instruction::NewArray(element) => out.u8(*element as u8),
        Instruction::MultiANewArray(array, sizes) => {
            out.class(array)?;
            out.u8(*sizes);
        }
        _ => {}
    }
    Ok(())
}
