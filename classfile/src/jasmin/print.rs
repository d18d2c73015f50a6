//! Writes a class as Jasmin text. Names, strings and comments are escaped, so each stays one token.

use std::fmt::{self, Display, Formatter, Write};

use super::keywords::{CLASS_FLAGS, FIELD_FLAGS, Flags, METHOD_FLAGS};
use crate::opcode::{self, Form};
use crate::{
    Access, Class, Constant, Error, Field, Instruction, InvokeKind, Label, Method, MethodSizes,
    Settings, Version, descriptor,
};

/// The column at which trailing comments start.
const COMMENT_COLUMN: usize = 24;

/// The class as text that [`parse`](super::parse) reads back, and Jasmin too.
///
/// It fails where [`Class::assemble`] does, which finds the values for `.limit`.
pub fn print(class: &Class) -> Result<String, Error> {
    let sizes = class.assemble(&Settings::default())?.methods;
    Ok(Listing { class, sizes }.to_string())
}

struct Listing<'a> {
    class: &'a Class,
    sizes: Vec<MethodSizes>,
}

impl Display for Listing<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let class = self.class;
        if class.version != Version::JAVA_8 {
            writeln!(out, ".bytecode {}.{}", class.version.major, class.version.minor)?;
        }
        if let Some(file) = &class.source_file {
            let is_plain = file.starts_with(char::is_alphabetic)
                && file.contains('.')
                && !file.contains(needs_escape);
            if is_plain {
                writeln!(out, ".source {file}")
            } else {
                writeln!(out, ".source {}", Quoted(file.encode_utf16()))
            }?;
        }
        let directive =
            if class.access.contains(Access::INTERFACE) { ".interface" } else { ".class" };
        let access = class.access.without(Access::INTERFACE | Access::SYNCHRONIZED);
        writeln!(out, "{directive} {}{}", flags(access, CLASS_FLAGS), Word(&class.name))?;
        writeln!(out, ".super {}", Word(&class.super_class))?;
        class.interfaces.iter().try_for_each(|name| writeln!(out, ".implements {}", Word(name)))?;
        class
            .signature
            .iter()
            .try_for_each(|text| writeln!(out, ".signature {}", Quoted(text.encode_utf16())))?;
        if !class.fields.is_empty() {
            writeln!(out)?;
        }
        class.fields.iter().try_for_each(|it| field(out, it))?;
        class.methods.iter().zip(&self.sizes).try_for_each(|(it, sizes)| method(out, it, sizes))
    }
}

fn flags(mut access: Access, words: Flags) -> String {
    let mut text = String::new();
    for (word, flag) in words {
        if access.contains(*flag) {
            text.extend([word, " "]);
            access = access.without(*flag);
        }
    }
    text
}

fn signature_clause(signature: Option<&str>) -> String {
    signature.map_or(String::new(), |text| format!(" signature {}", Quoted(text.encode_utf16())))
}

fn field(out: &mut Formatter<'_>, field: &Field) -> fmt::Result {
    let signature = signature_clause(field.signature.as_deref());
    write!(
        out,
        ".field {}{} {}{signature}",
        flags(field.access, FIELD_FLAGS),
        Word(&field.name),
        Word(&field.descriptor)
    )?;
    field.value.iter().try_for_each(|value| write!(out, " = {}", Literal(value)))?;
    writeln!(out)
}

fn method(out: &mut Formatter<'_>, method: &Method, sizes: &MethodSizes) -> fmt::Result {
    writeln!(
        out,
        "\n.method {}{}{}",
        flags(method.access, METHOD_FLAGS),
        Word(&method.name),
        Word(&method.descriptor)
    )?;
    if sizes.code > 0 {
        writeln!(
            out,
            "    .limit stack {}\n    .limit locals {}",
            sizes.max_stack, sizes.max_locals
        )?;
    }
    method
        .signature
        .iter()
        .try_for_each(|text| writeln!(out, "    .signature {}", Quoted(text.encode_utf16())))?;
    method.throws.iter().try_for_each(|name| writeln!(out, "    .throws {}", Word(name)))?;
    for it in &method.handlers {
        let class = Word(it.class.as_deref().unwrap_or("all"));
        writeln!(
            out,
            "    .catch {class} from L{} to L{} using L{}",
            it.start.0, it.end.0, it.handler.0
        )?;
    }
    for it in &method.variables {
        write!(
            out,
            "    .var {} is {} {}{}",
            it.slot,
            Word(&it.name),
            Word(&it.descriptor),
            signature_clause(it.signature.as_deref())
        )?;
        it.range
            .iter()
            .try_for_each(|(start, end)| write!(out, " from L{} to L{}", start.0, end.0))?;
        writeln!(out)?;
    }
    let mut line = String::new();
    for entry in &method.code {
        if let Instruction::TrailingComment(text) = entry {
            line = format!("{line:COMMENT_COLUMN$} ; {}", one_line(text));
            continue;
        }
        if !line.is_empty() {
            writeln!(out, "{line}")?;
            line.clear();
        }
        instruction(&mut line, entry)?;
    }
    if !line.is_empty() {
        writeln!(out, "{line}")?;
    }
    writeln!(out, ".end method")
}

fn one_line(comment: &str) -> String {
    comment.replace(|c: char| c.is_control() || c.is_whitespace(), " ")
}

fn instruction(out: &mut String, instruction: &Instruction) -> fmt::Result {
    let Some(row) = instruction.opcode().map(opcode::row) else {
        return match instruction {
            Instruction::Label(Label(number)) => write!(out, "L{number}:"),
            Instruction::Line(line) => write!(out, "    .line {line}"),
            Instruction::Comment(text) => write!(out, "    ; {}", one_line(text)),
            _ => Ok(()),
        };
    };
    write!(out, "    {}", row.mnemonic)?;
    if matches!(row.form, Form::Iconst(_) | Form::LoadShort(..) | Form::StoreShort(..)) {
        return Ok(());
    }
    instruction.local().iter().try_for_each(|(_, slot)| write!(out, " {slot}"))?;
    match instruction {
        Instruction::Int(value) => write!(out, " {value}"),
        Instruction::Bipush(value) => write!(out, " {value}"),
        Instruction::Sipush(value) | Instruction::Iinc(_, value) => write!(out, " {value}"),
        Instruction::Ldc(constant) => write!(out, " {}", Literal(constant)),
        Instruction::If(_, target) | Instruction::Goto(target) | Instruction::Jsr(target) => {
            write!(out, " L{}", target.0)
        }
        Instruction::TableSwitch(switch) => {
            write!(out, " {}", switch.low)?;
            switch.targets.iter().try_for_each(|target| write!(out, "\n        L{}", target.0))?;
            write!(out, "\n        default : L{}", switch.default.0)
        }
        Instruction::LookupSwitch(switch) => {
            let mut cases = switch.cases.clone();
            cases.sort_unstable();
            cases
                .iter()
                .try_for_each(|(key, target)| write!(out, "\n        {key} : L{}", target.0))?;
            write!(out, "\n        default : L{}", switch.default.0)
        }
        Instruction::Field(_, it) => {
            write!(out, " {}/{} {}", Word(&it.class), Word(&it.name), Word(&it.descriptor))
        }
        Instruction::Invoke(kind, it) => {
            write!(out, " {}/{}{}", Word(&it.class), Word(&it.name), Word(&it.descriptor))?;
            match kind {
                InvokeKind::Interface => {
                    write!(out, " {}", 1 + descriptor::parameter_slots(&it.descriptor))
                }
                _ => Ok(()),
            }
        }
        Instruction::New(name)
        | Instruction::ANewArray(name)
        | Instruction::CheckCast(name)
        | Instruction::InstanceOf(name) => write!(out, " {}", Word(name)),
        Instruction::NewArray(element) => write!(out, " {}", element.keyword()),
        Instruction::MultiANewArray(array, sizes) => write!(out, " {} {sizes}", Word(array)),
        _ => Ok(()),
    }
}

fn needs_escape(c: char) -> bool {
    c.is_whitespace() || c.is_control() || matches!(c, ':' | '=' | '"' | '\'' | '\\')
}

/// A name or descriptor.
struct Word<'a>(&'a str);

impl Display for Word<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            if needs_escape(c) { write!(out, "\\u{:04x}", c as u32) } else { out.write_char(c) }
        })
    }
}

/// A string, in ASCII so that the file's encoding does not matter.
struct Quoted<I>(I);

impl<I: Iterator<Item = u16> + Clone> Display for Quoted<I> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_char('"')?;
        self.0.clone().try_for_each(|unit| match u8::try_from(unit) {
            Ok(b'\n') => out.write_str("\\n"),
            Ok(b'\t') => out.write_str("\\t"),
            Ok(byte @ (b'"' | b'\\')) => write!(out, "\\{}", char::from(byte)),
            Ok(byte @ b' '..=b'~') => out.write_char(byte.into()),
            _ => write!(out, "\\u{unit:04x}"),
        })?;
        out.write_char('"')
    }
}

struct Literal<'a>(&'a Constant);

impl Display for Literal<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        // Jasmin takes a number for a real one only if it has a point.
        let real = |text: String, suffix: &str| match text.as_str() {
            "NaN" => text,
            "inf" | "-inf" => text.replace("inf", "Infinity"),
            _ if text.contains('.') => text + suffix,
            _ => text.replace('e', ".0e") + suffix,
        };
        match self.0 {
            Constant::Int(value) => write!(out, "{value}"),
            Constant::Long(value) => write!(out, "{value}"),
            Constant::Float(value) => out.write_str(&real(format!("{value:?}"), "")),
            Constant::Double(value) => out.write_str(&real(format!("{value:?}"), "d")),
            Constant::String(text) => Quoted(text.encode_utf16()).fmt(out),
            Constant::Utf16(units) => Quoted(units.iter().copied()).fmt(out),
            Constant::Class(name) => Word(name).fmt(out),
            _ => Err(fmt::Error),
        }
    }
}
