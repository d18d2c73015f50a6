//! Reads an instruction's operands, by the form that the opcode table gives it.

use std::ops::Range;

use super::body::Body;
use super::line::{Line, Outcome};
use super::{SyntaxError, keywords, numbers, quote};
use crate::opcode::{self, Form};
use crate::{
    Constant, Instruction, InvokeKind, Label, LookupSwitch, Primitive, TableSwitch, select,
};

const SLOT: &str = "a local's number, from 0 to 65535";
const INT: &str = "a 32-bit integer";

/// A switch whose cases, a line each, are still being read.
pub struct OpenSwitch {
    span: Range<usize>,
    /// A `tableswitch`'s first key, and its last if that is given.
    table: Option<(i32, Option<i32>)>,
    cases: Vec<(i32, Label)>,
}

impl OpenSwitch {
    pub fn unfinished(&self) -> SyntaxError {
        SyntaxError::new(self.span.clone(), "the switch needs a last line `default : LABEL`")
    }
}

/// `mnemonic` has just been taken from the line.
pub fn instruction(
    mnemonic: &str,
    line: &mut Line<'_, '_>,
    body: &mut Body,
    warnings: &mut Vec<SyntaxError>,
) -> Outcome {
    let span = line.last.start..line.end;
    let (opcode, wide) = keywords::instruction(mnemonic).ok_or_else(|| unknown(mnemonic, line))?;
    let instruction = match opcode::row(opcode).form {
        Form::Plain(op) => op.into(),
        Form::Iconst(value) => Instruction::Int(value.into()),
        Form::Bipush => Instruction::Bipush(wrapping(line, 8, warnings)? as i8),
        Form::Sipush => Instruction::Sipush(wrapping(line, 16, warnings)? as i16),
        Form::Ldc => Instruction::Ldc(narrow_constant(line, warnings)?),
        Form::Ldc2 => Instruction::Ldc(line.read("a long or a double", |word| {
            numbers::integer(word)
                .map(Constant::Long)
                .or_else(|| numbers::real(word).map(Constant::Double))
        })?),
        Form::Load(kind) => Instruction::LoadIndexed(kind, line.integer(SLOT)?),
        Form::Store(kind) => Instruction::StoreIndexed(kind, line.integer(SLOT)?),
        Form::LoadShort(kind, slot) => Instruction::Load(kind, slot.into()),
        Form::StoreShort(kind, slot) => Instruction::Store(kind, slot.into()),
        Form::Iinc => {
            Instruction::Iinc(line.integer(SLOT)?, line.integer("a step from -32768 to 32767")?)
        }
        Form::If(condition) => Instruction::If(condition, body.target(line)?),
        Form::Goto => Instruction::Goto(body.target(line)?),
        Form::Jsr => Instruction::Jsr(body.target(line)?),
        Form::Ret => Instruction::Ret(line.integer(SLOT)?),
        Form::TableSwitch | Form::LookupSwitch => {
            let is_table = opcode == opcode::TABLESWITCH;
            let switch = body.switch.insert(OpenSwitch {
                span,
                table: is_table.then_some((0, None)),
                cases: Vec::new(),
            });
            if let Some(keys) = &mut switch.table {
                *keys = (
                    line.integer(INT)?,
                    (!line.is_empty()).then(|| line.integer(INT)).transpose()?,
                );
            }
            return Ok(());
        }
        Form::Field(op) => {
            let (class, name) = line.read("a field as CLASS/NAME", split_member)?;
            Instruction::field(op, class, name, line.type_name("the field's type descriptor")?)
        }
        Form::Invoke(kind) => invoke(kind, line)?,
        Form::New => Instruction::New(line.type_name("a class name")?),
        Form::NewArray => {
            Instruction::NewArray(line.read("a primitive type such as `int`", |word| {
                Primitive::ALL
                    .iter()
                    .find(|(_, keyword, _)| *keyword == word)
                    .map(|(element, ..)| *element)
            })?)
        }
        Form::ANewArray => Instruction::ANewArray(line.type_name("a class name or array type")?),
        Form::MultiANewArray => Instruction::MultiANewArray(
            line.type_name("an array type")?,
            line.integer("a number of sizes, from 1 to 255")?,
        ),
        Form::CheckCast => Instruction::CheckCast(line.type_name("a class name or array type")?),
        Form::InstanceOf => Instruction::InstanceOf(line.type_name("a class name or array type")?),
        Form::InvokeDynamic => {
            return Err(line.error(
                "`invokedynamic` is not supported: Jasmin has no syntax for its bootstrap method",
            ));
        }
        // The prefix is added wherever it is needed.
        Form::Wide => return Ok(()),
    };
    let bytes = select::length(opcode, wide || instruction.needs_wide(), 0, 0);
    body.push(instruction, span, bytes);
    Ok(())
}

fn unknown(mnemonic: &str, line: &Line<'_, '_>) -> SyntaxError {
    let lower = mnemonic.to_lowercase();
    let with_operand =
        lower.rsplit_once('_').filter(|(_, number)| numbers::integer(number).is_some());
    let hint = match with_operand {
        _ if keywords::instruction(&lower).is_some() => format!("; write `{lower}`"),
        Some(("iconst", number)) => format!("; write `ldc {number}`"),
        Some((name, number)) if keywords::instruction(name).is_some() => {
            format!("; write `{name} {number}`")
        }
        _ if line.is_empty() => "; a label ends in `:`".into(),
        _ => String::new(),
    };
    line.error(format!("unknown instruction {}{hint}", quote(mnemonic)))
}

/// An integer of this many bits. One that fits only as unsigned wraps round, as under Jasmin.
pub fn wrapping(
    line: &mut Line<'_, '_>,
    bits: u32,
    warnings: &mut Vec<SyntaxError>,
) -> Outcome<i64> {
    let half = 1i64 << (bits - 1);
    let is_hexadecimal = line.peek_word().is_some_and(|word| word.contains(['x', 'X']));
    let fitting = |word| numbers::integer(word).filter(|value| (-half..2 * half).contains(value));
    let value = line
        .read("", fitting)
        .map_err(|_| line.expected(&format!("an integer from {} to {}", -half, half - 1)))?;
    if value >= half && !is_hexadecimal {
        warnings.push(line.error(format!(
            "{value} does not fit in {bits} bits, and becomes {}",
            value - 2 * half
        )));
    }
    Ok(value)
}

fn narrow_constant(line: &mut Line<'_, '_>, warnings: &mut Vec<SyntaxError>) -> Outcome<Constant> {
    if let Some(string) = line.string() {
        return Ok(string);
    }
    match line.peek_word() {
        Some(word) if numbers::real::<f32>(word).is_some() => {
            line.read("a float", numbers::real).map(Constant::Float)
        }
        Some(word) if numbers::looks_numeric(word) => {
            Ok(Constant::Int(wrapping(line, 32, warnings)? as i32))
        }
        _ => line.type_name("a number, a string or a class name").map(Constant::Class),
    }
}

/// The class and the name in `java/lang/System/out`, where any slash may be a dot.
fn split_member(path: &str) -> Option<(String, &str)> {
    path.rsplit_once(['/', '.']).map(|(class, name)| (class.replace('.', "/"), name))
}

/// What comes before the descriptor in `name(I)V`, and the descriptor.
pub fn split_descriptor(word: &str) -> Option<(&str, String)> {
    word.find('(').map(|start| (&word[..start], word[start..].replace('.', "/")))
}

fn invoke(kind: InvokeKind, line: &mut Line<'_, '_>) -> Outcome<Instruction> {
    let call = line.read("a method as CLASS/NAME(PARAMETERS)RESULT", |word| {
        let (path, descriptor) = split_descriptor(word)?;
        split_member(path).map(|(class, name)| Instruction::invoke(kind, class, name, descriptor))
    })?;
    if kind == InvokeKind::Interface && !line.is_empty() {
        line.integer::<u8>("the number of arguments")?;
    }
    Ok(call)
}

/// Reads one line of `switch`, and leaves it open in `body` unless that was the last.
pub fn switch_case(mut switch: OpenSwitch, line: &mut Line<'_, '_>, body: &mut Body) -> Outcome {
    if !line.eat_word("default") {
        let key = if switch.table.is_some() {
            Ok(0)
        } else {
            line.integer(INT).and_then(|key| line.colon().map(|()| key))
        };
        let case = key.and_then(|key| Ok((key, body.target(line)?)));
        switch.cases.extend(case.iter());
        body.switch = Some(switch);
        return case.map(drop);
    }
    line.colon()?;
    let (default, OpenSwitch { span, table, cases }) = (body.target(line)?, switch);
    let count = cases.len();
    let (opcode, instruction) = match table {
        Some((low, Some(high))) if i64::from(high) - i64::from(low) + 1 != count as i64 => {
            return Err(SyntaxError::new(
                span,
                format!("the keys {low} to {high} need a label each, but there are {count}"),
            ));
        }
        Some((low, _)) => {
            let targets = cases.into_iter().map(|(_, label)| label).collect();
            (opcode::TABLESWITCH, TableSwitch { low, targets, default }.into())
        }
        None => (opcode::LOOKUPSWITCH, LookupSwitch { cases, default }.into()),
    };
    body.push(instruction, span, select::length(opcode, false, count, body.next_offset));
    Ok(())
}
