//! What the recorder writes: one event on each line, as a word, a number and the rest.

use std::str::FromStr;

use classfile::Kind;

use crate::explore::java;

/// Objects are numbered from 1, and 0 is `null`. So are calls, in the order in which they start.
pub enum Event<'a> {
    Enter {
        method: usize,
        call: usize,
    },
    /// The instruction at this site is about to run. A value before it is the top of the stack.
    Step(usize),
    /// The value before it is in this local.
    Local(u16),
    Number(Kind, &'a str),
    Reference(usize),
    /// An exception has arrived in this call.
    Caught {
        call: usize,
        exception: usize,
    },
    /// It has left the call again.
    Left(usize),
    /// No more steps are described.
    Full,
    Heap(usize, Change<'a>),
    /// Bytes have passed on stream 0, 1 or 2.
    Bytes(usize, Vec<u8>),

    /// How often each site ran.
    Counts {
        counts: Vec<u64>,
        has_other_threads: bool,
    },
    /// Where the exception that ended the run was first thrown: the step counts from 1, and is 0
    /// if it was not described.
    Origin {
        site: usize,
        step: usize,
    },
    /// That exception, in words.
    Uncaught(String),
    /// The last event.
    End {
        is_out_of_time: bool,
    },
}

/// News of one object.
pub enum Change<'a> {
    /// It is seen for the first time, and has this class.
    Class(String),
    /// `None` unless it is an array.
    Length(Option<usize>),
    Text(String),
    /// The cells from this one on, with spaces between them.
    Cells(usize, &'a str),
    /// The next step reads or writes this cell.
    Touch(usize),
}

/// `None` unless the recorder has finished the text.
pub fn parse(text: &str) -> Option<Vec<Event<'_>>> {
    let mut events: Vec<Event> = text.lines().filter_map(event).collect();
    // Another thread may have got a word in after the end.
    events.truncate(events.iter().rposition(|event| matches!(event, Event::End { .. }))? + 1);
    Some(events)
}

fn event(line: &str) -> Option<Event<'_>> {
    let (word, rest) = line.split_once(' ')?;
    let (number, rest) = rest.split_once(' ')?;
    let window: u64 = number.parse().ok()?;
    let (first, second) = (window as usize, || rest.parse().ok());
    let (object, cell) = ((window >> 32) as usize, window as u32 as usize);
    Some(match word {
        "enter" => Event::Enter { method: first, call: second()? },
        "step" => Event::Step(first),
        "local" => Event::Local(first.try_into().ok()?),
        "I" => Event::Number(Kind::Int, rest),
        "J" => Event::Number(Kind::Long, rest),
        "F" => Event::Number(Kind::Float, rest),
        "D" => Event::Number(Kind::Double, rest),
        "A" => Event::Reference(first),
        "caught" => Event::Caught { call: first, exception: second()? },
        "left" => Event::Left(first),
        "full" => Event::Full,
        "object" => Event::Heap(first, Change::Class(text(rest)?)),
        "length" => Event::Heap(first, Change::Length(second())),
        "text" => Event::Heap(object, Change::Text(text(rest)?)),
        "cells" => Event::Heap(object, Change::Cells(cell, rest)),
        "touch" => Event::Heap(first, Change::Touch(second()?)),
        "bytes" => Event::Bytes(first, bytes(rest)?),
        "counts" => Event::Counts { counts: list(rest)?, has_other_threads: first != 0 },
        "origin" => Event::Origin { site: first, step: second()? },
        "uncaught" => Event::Uncaught(java::shown(&text(rest)?)),
        "ended" | "stopped" => Event::End { is_out_of_time: word == "stopped" },
        _ => return None,
    })
}

/// Numbers as `Arrays.toString` gives them.
fn list<T: FromStr>(text: &str) -> Option<Vec<T>> {
    let items = text.strip_prefix('[')?.strip_suffix(']')?.split_terminator(", ");
    items.map(|item| item.parse().ok()).collect()
}

fn bytes(text: &str) -> Option<Vec<u8>> {
    Some(list::<i8>(text)?.into_iter().map(i8::cast_unsigned).collect())
}

fn text(encoded: &str) -> Option<String> {
    Some(String::from_utf8_lossy(&bytes(encoded)?).into())
}
