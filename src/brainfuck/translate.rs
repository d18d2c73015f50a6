//! Brainfuck to WHILE, in one pass over the bytes and with no recursion.
//!
//! It only merges runs of commands; everything cleverer is the optimiser's, so that WHILE written
//! by hand gains as much. Whatever it accepts is within the compiler's limits on nesting and size.

use std::ops::Range;

use super::brackets;
use super::commands::{Command, Commands};
use super::dialect::{Cells, Dialect, Eof};
use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_NESTING, MAX_SOURCE_BYTES};

/// Indentation stops growing here; otherwise deep nesting would make the text quadratic.
const MAX_INDENT: &str = "                                        ";

/// A Brainfuck program as WHILE.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Translation {
    /// The WHILE program, with a line for each command or run of commands.
    pub text: String,
    /// The lines before the first command's.
    preamble_lines: usize,
    origins: Vec<Range<usize>>,
}

impl Translation {
    /// The bytes of the Brainfuck source that a line of the text, counted from 1, stands for.
    pub fn origin(&self, line: usize) -> Option<Range<usize>> {
        self.origins.get(line.checked_sub(self.preamble_lines + 1)?).cloned()
    }
}

/// Translates a program to WHILE. The error is a bracket with no partner, or a limit passed.
///
/// ```
/// use whilejvm::brainfuck::{Dialect, translate};
///
/// let translation = translate("add +++ and print .", &Dialect::default()).expect("it is valid");
/// assert_eq!(translation.text.lines().nth(2), Some("mem[ptr] += 3;"));
/// assert_eq!(translation.origin(3), Some(4..7));
/// ```
pub fn translate(source: &str, dialect: &Dialect) -> Result<Translation, Box<Diagnostic>> {
    let commands = Commands::new(source, dialect);
    let mut translator = Translator {
        dialect,
        has_own_input: commands.input.is_some(),
        open_loops: Vec::new(),
        out: Translation::default(),
    };
    translator.preamble(commands.input, source.len())?;
    for (command, span) in commands {
        translator.command(command, span)?;
    }
    match translator.open_loops.pop() {
        Some(at) => Err(brackets::unclosed(at).into()),
        None => Ok(translator.out),
    }
}

struct Translator<'a> {
    dialect: &'a Dialect,
    has_own_input: bool,
    /// Where each `[` stands that still waits for its `]`.
    open_loops: Vec<usize>,
    out: Translation,
}

impl Translator<'_> {
    /// `input` is the part of the source just before `end`.
    fn preamble(&mut self, input: Option<&str>, end: usize) -> Result<(), Box<Diagnostic>> {
        let Dialect { cells, tape, start, dump, .. } = *self.dialect;
        let cell_type = match cells {
            Cells::Bits8 => " : u8",
            Cells::Bits16 => " : u16",
            Cells::Bits32 => "",
        };
        if dump {
            self.append(&include_str!("dump.while").replace("CELL_TYPE", cell_type));
        }
        self.append(&format!("new(mem[{tape}]{cell_type});\nptr := {start};\n"));
        if let Some(input) = input {
            self.append(&format!("new(input[{}] : u8);\n", input.len()));
            for (index, byte) in input.bytes().enumerate() {
                self.append(&format!("input[{index}] := {byte};\n"));
                self.check_size(end - input.len() + index)?;
            }
        }
        self.out.preamble_lines = self.out.text.lines().count();
        Ok(())
    }

    fn command(&mut self, command: Command, span: Range<usize>) -> Result<(), Box<Diagnostic>> {
        let (at, literal) = (span.start, self.dialect.literal);
        match command {
            Command::Move(0) => return Ok(()),
            Command::Open | Command::Get if !self.has_room_for(command) => {
                let message = format!("the loops are nested more than {MAX_NESTING} levels deep");
                return Err(error(at, message, "the limit is passed here"));
            }
            Command::Close if self.open_loops.pop().is_none() => {
                return Err(brackets::unopened(at).into());
            }
            _ => {}
        }
        self.append(&MAX_INDENT[..MAX_INDENT.len().min(2 * self.open_loops.len())]);
        match command {
            Command::Add(sum) => self.addition("mem[ptr]", sum),
            Command::Move(sum) => self.addition("ptr", sum),
            Command::Put if literal => self.append("x := mem[ptr]; write x"),
            Command::Put => self.append("putchar(mem[ptr])"),
            Command::Get => self.get(),
            Command::Dump => self.append(&format!("dump(mem, ptr, {})", self.dialect.start)),
            Command::Close => self.append("}"),
            Command::Open => {
                self.append("while mem[ptr] != 0 do {");
                self.open_loops.push(at);
            }
        }
        self.append(if command == Command::Open { "\n" } else { ";\n" });
        self.out.origins.push(span);
        self.check_size(at)
    }

    /// A loop's body is a level of nesting, and so is the `if` that most forms of `,` need.
    fn has_room_for(&self, command: Command) -> bool {
        self.open_loops.len() < MAX_NESTING
            || command == Command::Get && self.dialect.eof == Eof::MinusOne
    }

    fn addition(&mut self, place: &str, amount: i32) {
        self.append(place);
        if self.dialect.literal {
            self.append(" := ");
            self.append(place);
            self.append(if amount < 0 { " - " } else { " + " });
        } else {
            self.append(if amount < 0 { " -= " } else { " += " });
        }
        self.append(itoa::Buffer::new().format(amount.unsigned_abs()));
    }

    fn get(&mut self) {
        let eof = self.dialect.eof;
        self.append(match (self.has_own_input, eof) {
            (false, Eof::MinusOne) => "mem[ptr] := getchar()",
            (false, _) => "c := getchar(); ",
            (true, _) => "c := used < len(input) ? input[used] : -1; used += c >= 0; ",
        });
        self.append(match eof {
            Eof::Keep => "if c >= 0 then mem[ptr] := c",
            Eof::Zero => "if c >= 0 then mem[ptr] := c else mem[ptr] := 0",
            Eof::MinusOne if self.has_own_input => "mem[ptr] := c",
            Eof::MinusOne => "",
        });
    }

    fn append(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    fn check_size(&self, at: usize) -> Result<(), Box<Diagnostic>> {
        if self.out.text.len() <= MAX_SOURCE_BYTES {
            return Ok(());
        }
        let limit = MAX_SOURCE_BYTES >> 20;
        let message = format!("the translation is larger than the limit of {limit} MiB");
        Err(error(at, message, "the limit is passed here"))
    }
}

fn error(at: usize, message: impl Into<String>, label: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(at..at + 1, message).with_label(label))
}
