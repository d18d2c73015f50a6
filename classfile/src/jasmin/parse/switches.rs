//! The two instructions that have a line for each case.

use std::ops::Range;

use super::body::{Body, Number};
use super::input::Input;
use super::lexer::TokenKind;
use crate::jasmin::error::{Outcome, SyntaxError};
use crate::jasmin::keywords;
use crate::{Instruction, Label, LookupSwitch, TableSwitch};

const INT: &str = "a 32-bit integer";

pub fn table<'a>(input: &mut Input<'a>, body: &mut Body<'a>) -> Outcome<Instruction> {
    let (span, errors_before) = (input.span_from_last(), input.errors.len());
    let keys = first_and_last_key(input);
    let (targets, default) =
        cases(input, body, &span, |input, body| body.target(input, Number::Distance))?;
    let ((low, high), count) = (keys?, targets.len());
    if let Some(high) = high
        && i64::from(high) - i64::from(low) + 1 != count as i64
        && input.errors.len() == errors_before
    {
        let message = format!("the keys {low} to {high} need a label each, but there are {count}");
        return Err(SyntaxError::new(span, message));
    }
    Ok(TableSwitch { low, targets, default }.into())
}

fn first_and_last_key(input: &mut Input<'_>) -> Outcome<(i32, Option<i32>)> {
    let low = input.integer(INT)?;
    let high = (!input.is_empty()).then(|| input.integer(INT)).transpose()?;
    // To Jasmin, a last key of -1 is one that is not given.
    input.finish().map(|()| (low, high.filter(|high| *high != -1)))
}

pub fn lookup<'a>(input: &mut Input<'a>, body: &mut Body<'a>) -> Outcome<Instruction> {
    let span = input.span_from_last();
    input.settle(Ok(()));
    let (cases, default) = cases(input, body, &span, |input, body| {
        let key = input.integer(INT)?;
        input.colon()?;
        Ok((key, body.target(input, Number::Distance)?))
    })?;
    Ok(LookupSwitch { cases, default }.into())
}

/// Reads the lines up to `default`, and gives what `case` made of them and the default's target.
fn cases<'a, T>(
    input: &mut Input<'a>,
    body: &mut Body<'a>,
    head: &Range<usize>,
    case: impl Fn(&mut Input<'a>, &mut Body<'a>) -> Outcome<T>,
) -> Outcome<(Vec<T>, Label)> {
    let mut cases = Vec::new();
    while input.next_line() && !is_past_switch(input) {
        if input.eat_word("default") {
            input.colon()?;
            return Ok((cases, body.target(input, Number::Distance)?));
        }
        let outcome = case(input, body).map(|case| cases.push(case));
        input.settle(outcome);
    }
    input.put_back();
    Err(SyntaxError::new(head.clone(), "the switch needs a last line `default : LABEL`"))
}

/// Whether the line is a directive, an instruction or a label, and so no attempt at a case.
fn is_past_switch(input: &Input<'_>) -> bool {
    let word = input.peek_word().unwrap_or_default();
    let is_label = input.peek(1) == Some(&TokenKind::Colon) && input.peek(2).is_none();
    word.starts_with('.') || keywords::instruction(word).is_some() || is_label && word != "default"
}
