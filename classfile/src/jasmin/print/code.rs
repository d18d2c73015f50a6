//! Instructions, and the frames and comments between them.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::constants::{self, Literal};
use super::words::{FieldRef, Indent, MethodRef, NameAndType, Type};
use crate::jasmin::keywords::{self, VALUE_TYPES};
use crate::opcode::{self, Form};
use crate::{Frame, Instruction, InvokeKind, Method, ValueType, descriptor};

/// The column at which trailing comments start.
const COMMENT_COLUMN: usize = 24;

/// The entry as Jasmin text. A switch has a further line for each case, and `invokedynamic` and a
/// dynamic constant have some for their bootstrap method.
impl Display for Instruction {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        entry(out, self, Indent(0))
    }
}

/// An entry as a listing has it.
struct Indented<'a>(&'a Instruction);

impl Display for Indented<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let indent = Indent(if matches!(self.0, Instruction::Label(_)) { 0 } else { 1 });
        indent.fmt(out).and_then(|()| entry(out, self.0, indent))
    }
}

pub fn code(out: &mut Formatter<'_>, method: &Method) -> fmt::Result {
    let frames: FxHashMap<_, _> = method.frames.iter().map(|it| (it.label, it)).collect();
    let mut previous: &[ValueType] = &[];
    let is_beside = |_: &_, next: &_| matches!(next, Instruction::TrailingComment(_));
    for line in method.code.chunk_by(is_beside) {
        if let [alone] = line {
            Indented(alone).fmt(out)?;
        } else {
            write!(out, "{:COMMENT_COLUMN$}", Indented(&line[0]).to_string())?;
            line[1..].iter().try_for_each(|comment| write!(out, " {comment}"))?;
        }
        writeln!(out)?;
        if let Instruction::Label(label) = &line[0]
            && let Some(stated) = frames.get(label)
        {
            frame(out, stated, previous)?;
            previous = &stated.locals;
        }
    }
    Ok(())
}

fn frame(out: &mut Formatter<'_>, frame: &Frame, previous: &[ValueType]) -> fmt::Result {
    let kept = match std::ptr::eq(previous, &*frame.locals) {
        true => previous.len(),
        false => previous.iter().zip(&*frame.locals).take_while(|(old, new)| old == new).count(),
    };
    match kept {
        0 => writeln!(out, "    .stack"),
        _ if kept == previous.len() => writeln!(out, "    .stack use locals"),
        _ => writeln!(out, "    .stack use {kept} locals"),
    }?;
    for (word, types) in [("locals", &frame.locals[kept..]), ("stack", &frame.stack)] {
        types.iter().try_for_each(|ty| match ty {
            ValueType::Object(class) => writeln!(out, "        {word} Object {}", Type(class)),
            ValueType::Uninitialised(new) => writeln!(out, "        {word} Uninitialized {new}"),
            _ => writeln!(out, "        {word} {}", keywords::word_for(VALUE_TYPES, ty)),
        })?;
    }
    writeln!(out, "    .end stack")
}

fn one_line(comment: &str) -> String {
    comment.replace(|c: char| c.is_control() || c.is_whitespace(), " ")
}

/// `indent` is that of the first line, which has been written.
fn entry(out: &mut Formatter<'_>, entry: &Instruction, indent: Indent) -> fmt::Result {
    if let Some(row) = entry.opcode().map(opcode::row) {
        out.write_str(row.mnemonic)?;
        if matches!(row.form, Form::Iconst(_) | Form::LoadShort(..) | Form::StoreShort(..)) {
            return Ok(());
        }
    }
    entry.local().iter().try_for_each(|(_, slot)| write!(out, " {slot}"))?;
    let inner = indent.deeper();
    match entry {
        Instruction::Label(label) => write!(out, "{label}:"),
        Instruction::Line(line) => write!(out, ".line {line}"),
        Instruction::Comment(text) | Instruction::TrailingComment(text) => {
            write!(out, "; {}", one_line(text))
        }
        Instruction::Int(value) => write!(out, " {value}"),
        Instruction::Bipush(value) => write!(out, " {value}"),
        Instruction::Sipush(value) | Instruction::Iinc(_, value) => write!(out, " {value}"),
        Instruction::Ldc(constant) => write!(out, " {}", Literal(constant, indent)),
        Instruction::If(_, target) | Instruction::Goto(target) | Instruction::Jsr(target) => {
            write!(out, " {target}")
        }
        Instruction::TableSwitch(switch) => {
            write!(out, " {}", switch.low)?;
            switch.targets.iter().try_for_each(|target| write!(out, "\n{inner}{target}"))?;
            write!(out, "\n{inner}default : {}", switch.default)
        }
        Instruction::LookupSwitch(switch) => {
            let mut cases = switch.cases.clone();
            cases.sort_unstable();
            cases.iter().try_for_each(|(key, target)| write!(out, "\n{inner}{key} : {target}"))?;
            write!(out, "\n{inner}default : {}", switch.default)
        }
        Instruction::Field(_, field) => write!(out, " {}", FieldRef(field)),
        Instruction::Invoke(InvokeKind::Interface, callee) => {
            let slots = 1 + descriptor::parameter_slots(&callee.descriptor);
            write!(out, " {} {slots}", MethodRef(callee))
        }
        Instruction::Invoke(kind, callee) => {
            write!(out, "{} {}", constants::interface_word(*kind), MethodRef(callee))
        }
        Instruction::InvokeDynamic(site) => {
            write!(out, " {}", NameAndType(&site.name, &site.descriptor))?;
            constants::bootstrap(out, site, inner)
        }
        Instruction::New(name)
        | Instruction::ANewArray(name)
        | Instruction::CheckCast(name)
        | Instruction::InstanceOf(name) => write!(out, " {}", Type(name)),
        Instruction::NewArray(element) => write!(out, " {}", element.keyword()),
        Instruction::MultiANewArray(array, sizes) => write!(out, " {} {sizes}", Type(array)),
        Instruction::Op(_)
        | Instruction::Load(..)
        | Instruction::Store(..)
        | Instruction::LoadIndexed(..)
        | Instruction::StoreIndexed(..)
        | Instruction::Ret(_) => Ok(()),
    }
}
