//! The choices on which Brainfuck programs disagree.

use super::commands::{Command, Commands};

/// The length of the usual tape, and the unit in which a longer one is measured out.
const USUAL_TAPE: u32 = 1 << 20;

/// No tape is made larger than this for a program that did not ask for it.
const MAX_FITTED_BYTES: u32 = 1 << 28;

/// The machine that a program expects, and the style of its translation. Start from
/// [`Dialect::default`] and set fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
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
    /// Whether what follows the first `!` is the program's input.
    pub bang: bool,
    /// Whether `#` prints the pointer and the cells around it.
    pub dump: bool,
}

impl Default for Dialect {
    fn default() -> Self {
        let (cells, eof) = (Cells::Bits8, Eof::Keep);
        Self { cells, eof, tape: USUAL_TAPE, start: 1024, literal: false, bang: false, dump: false }
    }
}

impl Dialect {
    /// This dialect, with a longer tape if `source` looks as if it needs one. The command does so
    /// unless it is given `--tape`.
    ///
    /// A program reaches far by moving from record to record as often as a cell says. So the tape
    /// gets room for 256 records as long as the longest move in a loop, and for half the usual tape
    /// besides.
    ///
    /// ```
    /// use whilejvm::brainfuck::Dialect;
    ///
    /// let far = ">".repeat(100_000);
    /// assert_eq!(Dialect::default().fitted_to("+[>+]").tape, 1 << 20);
    /// assert_eq!(Dialect::default().fitted_to(&far).tape, 1 << 20);
    /// assert_eq!(Dialect::default().fitted_to(&format!("[{far}]")).tape, 25 << 20);
    /// ```
    #[must_use]
    pub fn fitted_to(self, source: &str) -> Self {
        let merging = Self { literal: false, ..self };
        let (mut depth, mut longest) = (0isize, 0);
        for (command, _) in Commands::new(source, &merging) {
            match command {
                Command::Open => depth += 1,
                Command::Close => depth -= 1,
                Command::Move(distance) if depth > 0 => {
                    longest = distance.unsigned_abs().max(longest)
                }
                _ => {}
            }
        }
        let cell_bytes = match self.cells {
            Cells::Bits8 => 1,
            Cells::Bits16 => 2,
            Cells::Bits32 => 4,
        };
        let records = longest.saturating_mul(256);
        let needed = records.saturating_add(USUAL_TAPE / 2).min(MAX_FITTED_BYTES / cell_bytes);
        Self { tape: self.tape.max(needed.next_multiple_of(USUAL_TAPE)), ..self }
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
