//! The choices on which Brainfuck programs disagree.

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
        Self { cells, eof, tape: 1 << 20, start: 1024, literal: false, bang: false, dump: false }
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
