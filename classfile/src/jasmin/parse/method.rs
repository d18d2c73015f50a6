//! The operands of the directives that only a method has.

use super::body::Body;
use super::input::Input;
use super::lexer::TokenKind;
use crate::jasmin::error::Outcome;
use crate::{Access, Class, Handler, LocalVariable, Method, Parameter};

/// The rest of a `.method` line.
pub fn head(input: &mut Input<'_>, class: &Class) -> Outcome<Method> {
    let mut access = input.flags(1);
    let (name, descriptor) =
        input.name_and_type("a flag, or the method as NAME(PARAMETERS)RESULT")?;
    // The JVM refuses any other method of an interface.
    if class.access.contains(Access::INTERFACE)
        && !class.verbatim
        && !access.intersects(Access::PRIVATE | Access::PROTECTED)
        && &*name != "<clinit>"
    {
        access |= Access::PUBLIC;
    }
    Ok(Method::new(access, name, descriptor))
}

/// The assembler computes the real values.
pub fn limit(input: &mut Input<'_>) -> Outcome {
    input.one_of("`stack` or `locals`", &[("stack", ()), ("locals", ()), ("vars", ())])?;
    input.integer::<u32>("a number").map(drop)
}

pub fn parameter(input: &mut Input<'_>) -> Outcome<Parameter> {
    let access = input.flags(0);
    Ok(Parameter { access, name: (!input.is_empty()).then(|| input.name("a name")).transpose()? })
}

pub fn line_number(input: &mut Input<'_>) -> Outcome<u16> {
    let written: i32 = input.integer("a line number")?;
    let number = written as u16;
    if i32::from(number) != written {
        input.warn(format!("{written} does not fit in 16 bits, and becomes {number}"));
    }
    Ok(number)
}

pub fn handler<'a>(input: &mut Input<'a>, body: &mut Body<'a>) -> Outcome<Handler> {
    let is_string = matches!(input.peek(0), Some(TokenKind::String(_)));
    let class = Some(input.type_name("a class name or `all`")?);
    let (start, end) = (body.target_after(input, "from")?, body.target_after(input, "to")?);
    let handler = body.target_after(input, "using")?;
    Ok(Handler { start, end, handler, class: class.filter(|class| is_string || &**class != "all") })
}

pub fn variable<'a>(input: &mut Input<'a>, body: &mut Body<'a>) -> Outcome<LocalVariable> {
    let slot = input.integer("a local's number")?;
    input.keyword("is")?;
    let name = input.name("the variable's name")?;
    let descriptor = input.type_name("its type descriptor")?;
    let signature = input.signature_clause()?;
    let range = match input.is_empty() {
        true => None,
        false => Some((body.target_after(input, "from")?, body.target_after(input, "to")?)),
    };
    Ok(LocalVariable { slot, name, descriptor, signature, range })
}
