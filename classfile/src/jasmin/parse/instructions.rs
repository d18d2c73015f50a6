//! Reads an instruction's operands, by the form that the opcode table gives it.

use rustc_hash::FxHashMap;

use super::body::{Body, Number};
use super::input::Input;
use super::{constants, switches};
use crate::jasmin::error::{Outcome, SyntaxError, quote};
use crate::jasmin::{keywords, numbers};
use crate::opcode::{self, Form};
use crate::{Instruction, InvokeKind, Primitive, select};

const SLOT: &str = "a local's number, from 0 to 65535";
const CLASS_OR_ARRAY: &str = "a class name or array type";

/// The uses of members that have been read, by their text. Code repeats a few of them, and so each
/// is split, allocated and later checked only once.
pub type Members<'a> = FxHashMap<&'a str, Instruction>;

/// `mnemonic` has just been taken from the line.
pub fn instruction<'a>(
    mnemonic: &str,
    input: &mut Input<'a>,
    body: &mut Body<'a>,
    members: &mut Members<'a>,
) -> Outcome {
    let span = input.span_from_last();
    let (opcode, wide) = keywords::instruction(mnemonic).ok_or_else(|| unknown(mnemonic, input))?;
    let instruction = match opcode::row(opcode).form {
        Form::Plain(op) => op.into(),
        Form::Iconst(value) => Instruction::Int(value.into()),
        Form::Bipush => Instruction::Bipush(input.wrapping(8)? as i8),
        Form::Sipush => Instruction::Sipush(input.wrapping(16)? as i16),
        Form::Ldc => Instruction::Ldc(constants::narrow(input)?),
        Form::Ldc2 => Instruction::Ldc(constants::wide(input)?),
        Form::Load(kind) => Instruction::LoadIndexed(kind, input.integer(SLOT)?),
        Form::Store(kind) => Instruction::StoreIndexed(kind, input.integer(SLOT)?),
        Form::LoadShort(kind, slot) => Instruction::Load(kind, slot.into()),
        Form::StoreShort(kind, slot) => Instruction::Store(kind, slot.into()),
        Form::Iinc => {
            Instruction::Iinc(input.integer(SLOT)?, input.integer("a step from -32768 to 32767")?)
        }
        Form::If(condition) => Instruction::If(condition, body.target(input, Number::Label)?),
        Form::Goto => Instruction::Goto(body.target(input, Number::Label)?),
        Form::Jsr => Instruction::Jsr(body.target(input, Number::Label)?),
        Form::Ret => Instruction::Ret(input.integer(SLOT)?),
        Form::TableSwitch => switches::table(input, body)?,
        Form::LookupSwitch => switches::lookup(input, body)?,
        Form::Field(op) => remembered(input, members, |input| {
            Ok(Instruction::Field(op, input.field_ref()?.into()))
        })?,
        Form::Invoke(kind) => remembered(input, members, |input| invoke(kind, input))?,
        Form::InvokeDynamic => {
            let head = input.name_and_type("a call site as NAME(PARAMETERS)RESULT");
            constants::dynamic(input, head)?.into()
        }
        Form::New => Instruction::New(input.class_name()?),
        Form::NewArray => {
            Instruction::NewArray(input.read("a primitive type such as `int`", primitive)?)
        }
        Form::ANewArray => Instruction::ANewArray(input.type_name(CLASS_OR_ARRAY)?),
        Form::MultiANewArray => Instruction::MultiANewArray(
            input.type_name("an array type")?,
            input.integer("a number of sizes, from 1 to 255")?,
        ),
        Form::CheckCast => Instruction::CheckCast(input.type_name(CLASS_OR_ARRAY)?),
        Form::InstanceOf => Instruction::InstanceOf(input.type_name(CLASS_OR_ARRAY)?),
        // The prefix is added wherever it is needed.
        Form::Wide => return Ok(()),
    };
    let (wide, cases) = (wide || instruction.needs_wide(), select::cases(&instruction));
    body.push(instruction, span, select::length(opcode, wide, cases, body.next_offset));
    Ok(())
}

fn primitive(word: &str) -> Option<Primitive> {
    Primitive::ALL.iter().find(|(_, keyword, _)| *keyword == word).map(|(element, ..)| *element)
}

fn remembered<'a>(
    input: &mut Input<'a>,
    members: &mut Members<'a>,
    read: impl FnOnce(&mut Input<'a>) -> Outcome<Instruction>,
) -> Outcome<Instruction> {
    let text = &input.text[input.span_from_last()];
    // After a `.set`, the same text can mean something else.
    if let Some(known) = members.get(text).filter(|_| !input.has_variables()) {
        input.skip_rest();
        return Ok(known.clone());
    }
    let instruction = read(input)?;
    input.finish()?;
    members.insert(text, instruction.clone());
    Ok(instruction)
}

fn invoke(kind: InvokeKind, input: &mut Input<'_>) -> Outcome<Instruction> {
    let call = Instruction::Invoke(input.invoke_kind(kind), input.method_ref()?.into());
    if kind == InvokeKind::Interface && !input.is_empty() {
        input.integer::<u8>("the number of arguments")?;
    }
    Ok(call)
}

fn unknown(mnemonic: &str, input: &Input<'_>) -> SyntaxError {
    let lower = mnemonic.to_lowercase();
    let hint = match correction(&lower) {
        Some(hint) => format!("; {hint}"),
        None if input.is_empty() => "; a label ends in `:`".into(),
        None => String::new(),
    };
    input.error(format!("unknown instruction {}{hint}", quote(mnemonic)))
}

/// What to do about a word in lower case that looks like an instruction, such as `iload_7`.
fn correction(word: &str) -> Option<String> {
    if keywords::instruction(word).is_some() {
        return Some(format!("write `{word}`"));
    }
    let (name, number) = word.rsplit_once('_')?;
    let number = numbers::plain_integer(number)?;
    let form = keywords::instruction(name).map(|(opcode, _)| opcode::row(opcode).form);
    Some(match (name, form) {
        ("iconst", _) if number == -1 => "write `iconst_m1`".into(),
        ("iconst", _) => format!("write `ldc {number}`"),
        ("lconst", _) => format!("write `ldc2_w {number}`"),
        ("fconst", _) => format!("write `ldc {number}.0`"),
        ("dconst", _) => format!("write `ldc2_w {number}.0`"),
        (_, Some(Form::Load(_) | Form::Store(_) | Form::Ret)) if u16::try_from(number).is_err() => {
            format!("it needs {SLOT}")
        }
        (_, Some(Form::Load(_) | Form::Store(_) | Form::Ret))
        | (_, Some(Form::Bipush | Form::Sipush | Form::Ldc | Form::Ldc2)) => {
            format!("write `{name} {number}`")
        }
        _ => return None,
    })
}
