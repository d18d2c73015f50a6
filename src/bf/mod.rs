//! Brainfuck to WHILE, in one pass over the bytes and with no recursion.
//!
//! It only merges runs of commands; everything cleverer is the optimiser's, so that WHILE written
//! by hand gains as much. Whatever it accepts is within the compiler's limits on nesting and size.

mod layout;
#[cfg(test)]
mod tests;

use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_NESTING, MAX_SOURCE_BYTES};
use layout::Layout;

/// The machine that a program expects, and the style of its translation.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// The width at which cells wrap.
    pub cells: Cells,
    /// What `,` does at the end of the input.
    pub eof: Eof,
    /// How many cells there are, at most `i32::MAX`.
    pub tape: u32,
    /// The cell at which the pointer starts.
    pub start: u32,
    /// One statement for each command, with output that needs `--write char`.
    pub literal: bool,
    /// Put each statement on the line of its command, unindented, so that `-g` names that line.
    pub keep_lines: bool,
}

impl Default for Dialect {
    fn default() -> Self {
        let (cells, eof) = (Cells::Bits8, Eof::Keep);
        Self { cells, eof, tape: 1 << 20, start: 1024, literal: false, keep_lines: false }
    }
}

/// The width of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cells {
    /// 0 to 255.
    Bits8,
    /// 0 to 65,535.
    Bits16,
    /// An ordinary integer.
    Bits32,
}

/// What `,` does at the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eof {
    /// It leaves the cell alone.
    Keep,
    /// It stores 0.
    Zero,
    /// It stores -1, wrapped to the cell's width.
    MinusOne,
}

/// Translates a program, whose lines end in `\n`.
pub fn translate(source: &str, dialect: &Dialect) -> Result<String, Box<Diagnostic>> {
    let mut translator = Translator {
        source: source.as_bytes(),
        dialect,
        next: 0,
        open_loops: Vec::new(),
        text: Layout::new(source, dialect.keep_lines),
    };
    translator.program()?;
    Ok(translator.text.finish())
}

struct Translator<'a> {
    source: &'a [u8],
    dialect: &'a Dialect,
    next: usize,
    /// Where each `[` stands that still waits for its `]`.
    open_loops: Vec<usize>,
    text: Layout<'a>,
}

impl Translator<'_> {
    fn program(&mut self) -> Result<(), Box<Diagnostic>> {
        let Dialect { cells, tape, start, .. } = *self.dialect;
        let cell_type = match cells {
            Cells::Bits8 => " : u8",
            Cells::Bits16 => " : u16",
            Cells::Bits32 => "",
        };
        self.text.statement(0, 0, &format!("new(mem[{tape}]{cell_type});"));
        self.text.statement(0, 0, &format!("ptr := {start};"));

        while let Some(command) = self.peek() {
            let at = self.next;
            self.next += 1;
            self.command(command, at)?;
            if self.text.len() >= MAX_SOURCE_BYTES {
                let limit = MAX_SOURCE_BYTES >> 20;
                let message = format!("the translation is larger than the limit of {limit} MiB");
                return Err(error(at, message, "the limit is passed here"));
            }
        }
        match self.open_loops.pop() {
            Some(at) => Err(error(at, "this `[` is never closed", "it needs a `]`")),
            None => Ok(()),
        }
    }

    fn command(&mut self, command: u8, at: usize) -> Result<(), Box<Diagnostic>> {
        let Dialect { literal, eof, .. } = *self.dialect;
        match command {
            b'+' if literal => self.emit(at, "mem[ptr] := mem[ptr] + 1;"),
            b'-' if literal => self.emit(at, "mem[ptr] := mem[ptr] - 1;"),
            b'>' if literal => self.emit(at, "ptr := ptr + 1;"),
            b'<' if literal => self.emit(at, "ptr := ptr - 1;"),
            b'.' if literal => self.emit(at, "x := mem[ptr]; write x;"),
            b'+' | b'-' => {
                // Even a sum of 0 stays: off the tape, it is an error.
                let sum = self.sum_run(at, b'+', b'-');
                self.emit_addition(at, "mem[ptr]", sum);
            }
            b'>' | b'<' => match self.sum_run(at, b'>', b'<') {
                0 => {}
                sum => self.emit_addition(at, "ptr", sum),
            },
            b'.' => self.emit(at, "putchar(mem[ptr]);"),
            b',' if eof == Eof::MinusOne => self.emit(at, "mem[ptr] := getchar();"),
            b',' => {
                self.check_room_to_nest(at)?;
                self.emit(at, "c := getchar(); if c >= 0 then mem[ptr] := c");
                self.text.append(if eof == Eof::Zero { " else mem[ptr] := 0;" } else { ";" });
            }
            b'[' => {
                self.check_room_to_nest(at)?;
                self.emit(at, "while mem[ptr] != 0 do {");
                self.open_loops.push(at);
            }
            _ => match self.open_loops.pop() {
                Some(_) => self.emit(at, "};"),
                None => return Err(error(at, "this `]` has no `[`", "no loop is open here")),
            },
        }
        Ok(())
    }

    /// Skips comments, and gives the next command.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.source.get(self.next)? {
                command @ (b'+' | b'-' | b'<' | b'>' | b'.' | b',' | b'[' | b']') => {
                    return Some(command);
                }
                _ => self.next += 1,
            }
        }
    }

    /// Takes the run of `up` and `down` commands that begins at `start`, and gives its net effect.
    fn sum_run(&mut self, start: usize, up: u8, down: u8) -> i32 {
        self.next = start;
        let mut sum = 0_i32;
        while let Some(command) = self.peek().filter(|&command| command == up || command == down) {
            sum = sum.wrapping_add(if command == up { 1 } else { -1 });
            self.next += 1;
        }
        sum
    }

    fn check_room_to_nest(&self, at: usize) -> Result<(), Box<Diagnostic>> {
        if self.open_loops.len() < MAX_NESTING {
            return Ok(());
        }
        let message = format!("the loops are nested more than {MAX_NESTING} levels deep");
        Err(error(at, message, "the limit is passed here"))
    }

    fn emit_addition(&mut self, at: usize, place: &str, amount: i32) {
        self.emit(at, place);
        self.text.append(if amount < 0 { " -= " } else { " += " });
        self.text.append(itoa::Buffer::new().format(amount.unsigned_abs()));
        self.text.append(";");
    }

    fn emit(&mut self, at: usize, statement: &str) {
        self.text.statement(at, self.open_loops.len(), statement);
    }
}

fn error(at: usize, message: impl Into<String>, label: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(at..at + 1, message).with_label(label))
}
