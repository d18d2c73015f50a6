//! A method's instructions, jumps and frames, as the listing shows them.

use std::fmt::Write;

use classfile::{Class, Constant, Instruction, MemberRef};
use rustc_hash::FxHashMap;

use super::code::Code;
use super::hints::Hints;
use super::page::{Form, Frame, Method, Row, Tables};
use super::types::Found;
use super::{java, names, outline, widening};
use crate::opcodes;

/// The class's own methods, to which calls are linked.
pub struct Callees<'a> {
    class: &'a Class,
    hints: &'a Hints<'a>,
    numbers: FxHashMap<(&'a str, &'a str), usize>,
}

impl<'a> Callees<'a> {
    pub fn new(class: &'a Class, hints: &'a Hints) -> Self {
        let keys = class.methods.iter().map(|method| (&*method.name, &*method.descriptor));
        Self { class, hints, numbers: keys.zip(0..).collect() }
    }

    fn number(&self, member: &MemberRef) -> Option<usize> {
        let number = self.numbers.get(&(&*member.name, &*member.descriptor));
        number.copied().filter(|_| member.class == self.class.name)
    }

    /// What the method was called before `-Os` shortened that.
    fn long_name(&self, number: usize) -> Option<&'a str> {
        self.hints
            .methods
            .get(number)?
            .name
            .filter(|name| *name != &*self.class.methods[number].name)
    }
}

/// Fills in `shown`, and gives the length of each row's text. `bytes` is the class file.
pub fn fill(
    shown: &mut Method,
    code: &Code,
    found: &Found,
    (bytes, callees): (&[u8], &Callees),
    tables: &mut Tables,
) -> Vec<usize> {
    let mut chars = Vec::new();
    for (row, line) in code.lines().into_iter().enumerate() {
        let (form, before) = (form(code, row, callees, tables), found.before[row]);
        let comment = form.comment.as_deref().unwrap_or("");
        let operand = java::without_package(&form.operand);
        chars.push(form.mnemonic.len() + operand.chars().count().max(4) + comment.len() + 4);
        let (stack, locals) = before.map(|it| (it.stack, it.locals)).unzip();
        shown.rows.push(Row(code.offset(row), tables.forms.add(form), line, stack, locals));
        shown.jumps.extend(code.flow.jumps(row).into_iter().map(|(to, keys)| (row, to, keys)));
        shown.widened.extend(widening::reason(code, row).map(|why| (row, why)));
    }
    shown.hex = hex(&bytes[code.map.start..][..shown.length]);
    shown.deepest = found.before.iter().flatten().map(|it| it.depth).max().unwrap_or(0);
    shown.handlers = code.flow.handlers.clone();
    shown.no_types = (!found.has_types).then_some("No types could be inferred.");
    for frame in &code.map.frames {
        let Some(row) = code.row_at_offset(frame.offset) else { continue };
        let what = tables.texts.add(frame_meaning(frame.kind));
        shown.frames.push(Frame { row, what, hex: hex(&bytes[frame.bytes.clone()]) });
    }
    chars
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut hex, byte| {
        _ = write!(hex, "{byte:02x}");
        hex
    })
}

fn frame_meaning(kind: &str) -> String {
    let meaning = match kind {
        "same" => "the locals of the frame before, and an empty stack",
        "append" => "the locals of the frame before and a few more, and an empty stack",
        "chop" => "the locals of the frame before less the last few, and an empty stack",
        "full" => "every local and every value on the stack, spelt out",
        _ => "the locals of the frame before, and one value on the stack",
    };
    format!("Its form is `{kind}`: {meaning}.")
}

fn form(code: &Code, row: usize, callees: &Callees, tables: &mut Tables) -> Form {
    let (instruction, encoded) = (code.flow.rows[row].1, &code.map.instructions[row]);
    let (slot, variable) = (names::slot_of(instruction), names::used(code, row).map(java::shown));
    let local = match (slot, &variable) {
        (Some(slot), Some(name)) => format!("local {slot}, `{name}`"),
        (slot, _) => format!("local {}", slot.unwrap_or(0)),
    };
    let member = match instruction {
        Instruction::Field(_, member) | Instruction::Invoke(_, member) => Some(&**member),
        _ => None,
    };
    let called = match instruction {
        Instruction::InvokeDynamic(site) => outline::lambda_body(callees.class, &site.arguments),
        _ => member,
    };
    let callee = called.and_then(|member| callees.number(member));
    let lambda = called.filter(|_| member.is_none()).map(|body| &*body.name);
    let target = instruction.targets().last().and_then(|label| code.flow.row_at(label));
    let is_switch = encoded.mnemonic.ends_with("switch");
    let label = target.filter(|_| !is_switch).and_then(|row| code.label(row));
    let long_name = callee.and_then(|callee| callees.long_name(callee));
    let comment = label.or(long_name).or(lambda).map(java::shown);
    Form {
        mnemonic: encoded.mnemonic,
        operand: java::shown(&operand(code, row, callees.class)),
        comment: variable.or(comment),
        what: tables.texts.add(opcodes::describe(encoded.mnemonic, &local).unwrap_or_default()),
        slot,
        pool: encoded.pool_index,
        signature: member.map(java::declaration),
        callee,
        goes_on: instruction.falls_through() && !matches!(instruction, Instruction::Jsr(_)),
    }
}

/// Much as Jasmin has it, but on one line, and without the class's own name.
fn operand(code: &Code, row: usize, class: &Class) -> String {
    let (instruction, encoded) = (code.flow.rows[row].1, &code.map.instructions[row]);
    match instruction {
        _ if encoded.bytes.len() == 1 => String::new(),
        Instruction::If(_, label) | Instruction::Goto(label) | Instruction::Jsr(label) => {
            match code.flow.row_at(*label) {
                Some(_) => String::new(),
                // In a class that was read, a label's number is its offset.
                None => format!("{} (no instruction)", label.0.cast_signed()),
            }
        }
        Instruction::TableSwitch(_) | Instruction::LookupSwitch(_) => {
            match instruction.targets().count() - 1 {
                1 => "(1 key)".into(),
                keys => format!("({keys} keys)"),
            }
        }
        Instruction::Field(_, member) | Instruction::Invoke(_, member) => {
            let MemberRef { class: owner, name, descriptor } = &**member;
            let gap = if descriptor.starts_with('(') { "" } else { " " };
            match *owner == class.name {
                true => format!("{name}{gap}{descriptor}"),
                false => format!("{owner}.{name}{gap}{descriptor}"),
            }
        }
        Instruction::InvokeDynamic(site) => format!("{}{}", site.name, site.descriptor),
        Instruction::Ldc(Constant::String(text)) => java::quoted(text),
        Instruction::Ldc(Constant::Dynamic(it)) => format!("{} {}", it.name, it.descriptor),
        _ => instruction.to_string().split_once(' ').map_or("", |(_, rest)| rest).into(),
    }
}
