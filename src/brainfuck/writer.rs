//! Writes the lines of a translation, and notes where each comes from.

use std::ops::Range;

use super::commands::Command;
use super::dialect::{Cells, Dialect, Eof};

/// Indentation stops growing here; otherwise deep nesting would make the text quadratic.
const MAX_INDENT: &str = "                                        ";

/// A Brainfuck program as WHILE.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Translation {
    /// The WHILE program, with a line for each command or run of commands. In a long program, a
    /// passage that recurs is written once, as a function.
    pub text: String,
    /// The lines before the first command's.
    preamble_lines: usize,
    /// Empty for a line that stands for no command.
    origins: Vec<Range<usize>>,
}

impl Translation {
    /// The bytes of the Brainfuck source that a line of the text, counted from 1, stands for. For
    /// a line in a function, they are in one of the passages that the function stands for.
    pub fn origin(&self, line: usize) -> Option<Range<usize>> {
        let origin = self.origins.get(line.checked_sub(self.preamble_lines + 1)?)?;
        (!origin.is_empty()).then(|| origin.clone())
    }
}

pub struct Writer<'a> {
    dialect: &'a Dialect,
    has_own_input: bool,
    depth: usize,
    pub translation: Translation,
}

impl<'a> Writer<'a> {
    /// Starts with the lines that make the tape.
    pub fn new(dialect: &'a Dialect) -> Self {
        let translation = Translation::default();
        let mut writer = Self { dialect, has_own_input: false, depth: 0, translation };
        let (Dialect { tape, start, dump, .. }, cell_type) = (dialect, writer.cell_type());
        if *dump {
            writer.preamble(&include_str!("dump.while").replace("CELL_TYPE", cell_type));
        }
        writer.preamble(&format!("new(mem[{tape}]{cell_type});\nptr := {start};\n"));
        writer
    }

    /// Adds whole lines before the first command.
    pub fn preamble(&mut self, lines: &str) {
        self.append(lines);
        self.translation.preamble_lines += lines.lines().count();
    }

    /// Makes `,` read from an array `input` of this length, which the caller fills.
    pub fn declare_own_input(&mut self, length: usize) {
        self.has_own_input = true;
        self.preamble(&format!("new(input[{length}] : u8);\n"));
    }

    pub fn cell_type(&self) -> &'static str {
        match self.dialect.cells {
            Cells::Bits8 => " : u8",
            Cells::Bits16 => " : u16",
            Cells::Bits32 => "",
        }
    }

    /// The lines after the preamble.
    pub fn line_count(&self) -> usize {
        self.translation.origins.len()
    }

    pub fn line(&mut self, text: &str, origin: Range<usize>) {
        self.indent();
        self.append(text);
        self.append("\n");
        self.translation.origins.push(origin);
    }

    /// Writes a line that starts a block, and stands for no command.
    pub fn open(&mut self, text: &str) {
        self.line(text, 0..0);
        self.depth += 1;
    }

    /// Writes a line that ends a block, and stands for no command.
    pub fn close(&mut self, text: &str) {
        self.depth -= 1;
        self.line(text, 0..0);
    }

    pub fn command(&mut self, command: Command, origin: Range<usize>) {
        self.depth -= usize::from(command == Command::Close);
        self.indent();
        self.depth += usize::from(command == Command::Open);
        match command {
            Command::Add(sum) => self.addition("mem[ptr]", sum),
            Command::Move(sum) => self.addition("ptr", sum),
            Command::Put if self.dialect.literal => self.append("x := mem[ptr]; write x"),
            Command::Put => self.append("putchar(mem[ptr])"),
            Command::Get => self.get(),
            Command::Dump => self.append(&format!("dump(mem, ptr, {})", self.dialect.start)),
            Command::Open => self.append("while mem[ptr] != 0 do {"),
            Command::Close => self.append("}"),
        }
        self.append(if command == Command::Open { "\n" } else { ";\n" });
        self.translation.origins.push(origin);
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

    fn indent(&mut self) {
        self.append(&MAX_INDENT[..MAX_INDENT.len().min(2 * self.depth)]);
    }

    fn append(&mut self, text: &str) {
        self.translation.text.push_str(text);
    }
}
