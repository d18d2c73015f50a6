//! Constants, as operands of `ldc`, values of fields and arguments of bootstrap methods.

use super::input::Input;
use crate::jasmin::error::{Outcome, SyntaxError};
use crate::jasmin::keywords::{CONSTANT_TAGS, HANDLE_KINDS};
use crate::jasmin::numbers::{self, Real, Width};
use crate::{Constant, Dynamic, HandleKind, MethodHandle, Text};

/// The operand of `ldc` and `ldc_w`.
pub fn narrow(input: &mut Input<'_>) -> Outcome<Constant> {
    match input.peek_word() {
        Some(word) if Real::read(word).is_some() => input.float().map(Constant::Float),
        Some(word) if numbers::looks_numeric(word) && !word.contains('.') => int(input),
        _ => any(input),
    }
}

/// The operand of `ldc2_w`.
pub fn wide(input: &mut Input<'_>) -> Outcome<Constant> {
    tagged(input).unwrap_or_else(|| {
        input.read("a long or a double", |word| {
            let double = || Real::read(word).map(|real| Constant::Double(real.double()));
            numbers::integer(word).map(Constant::Long).or_else(double)
        })
    })
}

/// A number takes the type of its field, where that is a number's.
pub fn field_value(input: &mut Input<'_>, descriptor: &str) -> Outcome<Constant> {
    let word = input.peek_word().unwrap_or_default();
    let is_integer = numbers::integer(word).is_some();
    let is_number = is_integer || Real::read(word).is_some();
    match descriptor {
        "J" if is_integer => input.integer("a long").map(Constant::Long),
        "F" if is_number => input.float().map(Constant::Float),
        "D" if is_number => input.double().map(Constant::Double),
        "I" | "S" | "C" | "B" | "Z" if is_integer => int(input),
        _ => any(input),
    }
}

/// A constant whose type only its own spelling tells.
fn any(input: &mut Input<'_>) -> Outcome<Constant> {
    if let Some(constant) = input.string().map(Ok).or_else(|| tagged(input)) {
        return constant;
    }
    match input.peek_word() {
        Some(word) if numbers::looks_numeric(word) || Real::read(word).is_some() => {
            input.read("a number", number)
        }
        _ => input.type_name("a number, a string or a class name").map(Constant::Class),
    }
}

fn number(word: &str) -> Option<Constant> {
    if let Some(whole) = numbers::integer(word) {
        let int = i32::try_from(whole).ok().filter(|_| !word.ends_with(['L', 'l']));
        return Some(int.map_or(Constant::Long(whole), Constant::Int));
    }
    let real = Real::read(word)?;
    Some(if real.width == Width::Double { real.double().into() } else { real.float().into() })
}

fn int(input: &mut Input<'_>) -> Outcome<Constant> {
    input.wrapping(32).map(|value| Constant::Int(value as i32))
}

/// A constant after a word for its kind. Alone on the line, such a word is the name of a class.
fn tagged(input: &mut Input<'_>) -> Option<Outcome<Constant>> {
    let tag =
        input.peek_word().filter(|it| input.peek(1).is_some() && CONSTANT_TAGS.contains(it))?;
    input.skip();
    Some(match tag {
        "int" => int(input),
        "long" => input.integer("a long").map(Constant::Long),
        "float" => input.float().map(Constant::Float),
        "double" => input.double().map(Constant::Double),
        "class" => input.class_name().map(Constant::Class),
        "methodtype" => input.type_name("a method descriptor").map(Constant::MethodType),
        "methodhandle" => handle(input).map(Constant::from),
        _ => {
            let head = input
                .name("the constant's name")
                .and_then(|name| Ok((name, input.type_name("the constant's type descriptor")?)));
            dynamic(input, head).map(Constant::from)
        }
    })
}

fn handle(input: &mut Input<'_>) -> Outcome<MethodHandle> {
    let what = "what the handle does, such as `invokestatic`, `getfield` or `new`";
    let (kind, member) = match input.one_of(what, HANDLE_KINDS)? {
        kind @ HandleKind::Field(_) => (kind, input.field_ref()?),
        HandleKind::Invoke(kind) => {
            (HandleKind::Invoke(input.invoke_kind(kind)), input.method_ref()?)
        }
        HandleKind::New => (HandleKind::New, input.method_ref()?),
    };
    Ok(MethodHandle { kind, member: member.into() })
}

/// Reads the `.bootstrap` block after a line that gave this name and descriptor.
pub fn dynamic(input: &mut Input<'_>, head: Outcome<(Text, Text)>) -> Outcome<Dynamic> {
    let span = input.last.clone();
    let head = head.and_then(|head| input.finish().map(|()| head));
    if !input.next_line() || !input.eat_word(".bootstrap") {
        input.put_back();
        let message = "the next line must name the bootstrap method, with `.bootstrap`";
        return head.and(Err(SyntaxError::new(span, message)));
    }
    let head = head.and_then(|(name, descriptor)| {
        Ok(Dynamic { name, descriptor, bootstrap: handle(input)?, arguments: Vec::new() })
    });
    input.block("bootstrap", head, |input, dynamic| {
        any(input).map(|argument| dynamic.arguments.push(argument))
    })
}
