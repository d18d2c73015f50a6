//! `.stack`: the types at one place, which the assembler takes as hints.

use std::sync::Arc;

use super::body::{Body, Number};
use super::input::Input;
use crate::jasmin::error::{Outcome, SyntaxError};
use crate::jasmin::keywords::VALUE_TYPES;
use crate::{Frame, Label, ValueType};

/// `use` copies many types with few words, so a short text could otherwise take any time and memory.
const MAX_COPIED_TYPES: usize = 1 << 24;

#[derive(Default)]
struct Stated {
    label: Option<Label>,
    /// How many of the previous frame's locals come first.
    kept: usize,
    locals: Vec<ValueType>,
    stack: Vec<ValueType>,
}

/// Reads the rest of a `.stack` line and its block. `copied` is a count for the whole file.
pub fn frame<'a>(input: &mut Input<'a>, body: &mut Body<'a>, copied: &mut usize) -> Outcome {
    let span = input.span_from_last();
    let previous = body.method.frames.last().map(|it| it.locals.clone()).unwrap_or_default();
    let head = kept(input, previous.len()).map(|kept| Stated { kept, ..Stated::default() });
    let Stated { label, kept, locals, stack } = input.block("stack", head, |input, stated| {
        match input.word("`offset`, `locals` or `stack`")? {
            "offset" => stated.label = Some(body.target(input, Number::Hint)?),
            "locals" => stated.locals.push(value_type(input, body)?),
            "stack" => stated.stack.push(value_type(input, body)?),
            _ => return Err(input.error("a line of `.stack` is `offset`, `locals` or `stack`")),
        }
        Ok(())
    })?;
    *copied += kept;
    if *copied > MAX_COPIED_TYPES {
        return Err(SyntaxError::new(span, "the frames of this class are too large"));
    }
    let locals: Arc<[ValueType]> = if kept == previous.len() && locals.is_empty() {
        previous
    } else {
        previous[..kept].iter().cloned().chain(locals).collect()
    };
    let label = label.unwrap_or_else(|| body.here(&span));
    body.method.frames.push(Frame { label, locals, stack });
    Ok(())
}

/// Reads `use [N] locals`, if it is there.
fn kept(input: &mut Input<'_>, available: usize) -> Outcome<usize> {
    if !input.eat_word("use") {
        return Ok(0);
    }
    if input.eat_word("locals") {
        return Ok(available);
    }
    let count = input.integer("a number or `locals`")?;
    if count > available {
        return Err(input.error(format!("the frame before this one has only {available} locals")));
    }
    input.keyword("locals").map(|()| count)
}

fn value_type<'a>(input: &mut Input<'a>, body: &mut Body<'a>) -> Outcome<ValueType> {
    if input.eat_word("Object") {
        input.type_name("a class name or array type").map(ValueType::Object)
    } else if input.eat_word("Uninitialized") {
        body.target(input, Number::Hint).map(ValueType::Uninitialised)
    } else {
        let plain = input.one_of("a type such as `Integer` or `Object`", VALUE_TYPES)?;
        // Jasmin lets any type have an operand.
        if !input.is_empty() {
            input.skip();
        }
        Ok(plain)
    }
}
