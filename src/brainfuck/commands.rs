//! Finds the commands among the comments.

use std::ops::Range;

use super::dialect::Dialect;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Command {
    /// A run of `+` and `-`. Even a sum of 0 uses the cell, which off the tape is an error.
    Add(i32),
    /// A run of `>` and `<`.
    Move(i32),
    Put,
    Get,
    Open,
    Close,
    Dump,
}

/// The commands of a program, each with its bytes in the source.
pub struct Commands<'a> {
    /// The source up to the end of its code.
    code: &'a [u8],
    next: usize,
    dialect: &'a Dialect,
    /// What follows the `!`, if the dialect has one and so does the source.
    pub input: Option<&'a str>,
}

impl<'a> Commands<'a> {
    pub fn new(source: &'a str, dialect: &'a Dialect) -> Self {
        // The options on a script's first line are full of `-`.
        let first_line = || source.find(['\n', '\r']).unwrap_or(source.len());
        let next = if source.starts_with("#!/") { first_line() } else { 0 };
        let bang = dialect.bang.then(|| source[next..].find('!')).flatten().map(|at| next + at);
        let code = &source.as_bytes()[..bang.unwrap_or(source.len())];
        Self { code, next, dialect, input: bang.map(|at| &source[at + 1..]) }
    }

    /// Skips comments, and gives the next command on its own.
    fn peek(&mut self) -> Option<Command> {
        loop {
            return Some(match self.code.get(self.next)? {
                b'+' => Command::Add(1),
                b'-' => Command::Add(-1),
                b'>' => Command::Move(1),
                b'<' => Command::Move(-1),
                b'.' => Command::Put,
                b',' => Command::Get,
                b'[' => Command::Open,
                b']' => Command::Close,
                b'#' if self.dialect.dump => Command::Dump,
                _ => {
                    self.next += 1;
                    continue;
                }
            });
        }
    }
}

impl Iterator for Commands<'_> {
    type Item = (Command, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let mut command = self.peek()?;
        let start = self.next;
        self.next += 1;
        let mut end = self.next;
        while !self.dialect.literal
            && let (Command::Add(sum), Some(Command::Add(step)))
            | (Command::Move(sum), Some(Command::Move(step))) = (&mut command, self.peek())
        {
            // Most of a generated program is long runs of one byte, so each is counted at once.
            let rest = &self.code[self.next..];
            let count = rest.iter().take_while(|byte| **byte == rest[0]).count();
            *sum = sum.wrapping_add(step.wrapping_mul(count as i32));
            self.next += count;
            end = self.next;
        }
        Some((command, start..end))
    }
}
