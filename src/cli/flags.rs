//! The groups of flags that several commands take, and the library's options that they stand for.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use whilejvm::brainfuck::{Cells, Dialect, Eof};
use whilejvm::internal::passes;
use whilejvm::{Assoc, Bounds, Level, Options, WriteMode};

use super::report::usage_error;

#[derive(Args)]
pub struct CodeArgs {
    /// What to optimise for
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2", value_parser = one_of([
        ("0", Level::Textbook, "nothing: the textbook translation"),
        ("2", Level::Speed, "speed"),
        ("s", Level::Size, "size"),
    ]))]
    pub level: Level,
    /// Make run-time errors name their file and line, and the values behind them
    #[arg(short = 'g')]
    pub debug: bool,
    /// Print sizes and times on stderr
    #[arg(long)]
    pub stats: bool,
    /// Leave out a pass, or a part of one, to see what it is worth; `whilejvm passes` lists them
    #[arg(long, value_name = "NAME", hide_possible_values = true)]
    #[arg(value_parser = PossibleValuesParser::new(passes::optional_names()))]
    pub skip_pass: Vec<String>,
}

impl CodeArgs {
    pub fn apply_to(&self, options: &mut Options) {
        (options.level, options.debug) = (self.level, self.debug);
        options.skipped_passes.clone_from(&self.skip_pass);
    }
}

#[derive(Args)]
pub struct LanguageArgs {
    /// How `write` prints a number [default: line]
    #[arg(long, value_parser = one_of([
        ("line", WriteMode::Line, "its digits and a newline"),
        ("plain", WriteMode::Plain, "its digits alone"),
        ("char", WriteMode::Char, "its low 8 bits as a byte"),
    ]))]
    write: Option<WriteMode>,
    /// What an index outside its array does
    #[arg(long, default_value = "trap", value_parser = one_of([
        ("trap", Bounds::Trap, "it is a run-time error"),
        ("lenient", Bounds::Lenient, "a read gives 0 and a store is ignored"),
    ]))]
    bounds: Bounds,
    /// How arithmetic groups
    #[arg(long, default_value = "left", value_parser = one_of([
        ("left", Assoc::Left, "10 - 3 - 2 is 5"),
        ("right", Assoc::Right, "10 - 3 - 2 is 9"),
    ]))]
    assoc: Assoc,
    #[command(flatten)]
    pub dialect: DialectArgs,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Brainfuck")]
pub struct DialectArgs {
    /// The bits in a cell [default: 8, or 32 with --literal]
    #[arg(long, value_parser = one_of([("8", Cells::Bits8, ""), ("16", Cells::Bits16, ""), ("32", Cells::Bits32, "")]))]
    cells: Option<Cells>,
    /// What `,` stores at the end of the input [default: keep]
    #[arg(long, allow_negative_numbers = true)]
    #[arg(value_parser = one_of([("keep", Eof::Keep, ""), ("0", Eof::Zero, ""), ("-1", Eof::MinusOne, "")]))]
    eof: Option<Eof>,
    /// The number of cells [default: 1048576, or more for a program with long moves]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i32::MAX.into()))]
    tape: Option<u32>,
    /// The cell where the pointer starts [default: 1024, or 0 on a tape no longer than that]
    #[arg(long, value_name = "N")]
    start: Option<u32>,
    /// Translate one statement per command, to be compiled with `--write char`
    #[arg(long)]
    literal: bool,
    /// Take what follows the first `!` as the program's input
    #[arg(long)]
    bang: bool,
    /// Make `#` print the pointer and the cells around it
    #[arg(long)]
    dump: bool,
}

impl LanguageArgs {
    pub fn is_default(&self) -> bool {
        (self.write, self.bounds, self.assoc) == Default::default()
            && self.dialect == DialectArgs::default()
    }

    pub fn options(&self, source_name: &str) -> Options {
        let mut options = Options::default();
        options.source_name = source_name.into();
        options.write = self.write;
        (options.bounds, options.assoc) = (self.bounds, self.assoc);
        options
    }
}

impl DialectArgs {
    pub fn has_tape(&self) -> bool {
        self.tape.is_some()
    }

    pub fn dialect(&self) -> Result<Dialect, clap::Error> {
        let usual = Dialect::default();
        let tape = self.tape.unwrap_or(usual.tape);
        let start = self.start.unwrap_or(if usual.start < tape { usual.start } else { 0 });
        if start >= tape {
            return Err(usage_error(format!("--start {start} is not on a tape of {tape} cells")));
        }
        let cells = self.cells.unwrap_or(if self.literal { Cells::Bits32 } else { usual.cells });
        let mut dialect = usual;
        (dialect.cells, dialect.eof) = (cells, self.eof.unwrap_or(usual.eof));
        (dialect.tape, dialect.start) = (tape, start);
        (dialect.literal, dialect.bang, dialect.dump) = (self.literal, self.bang, self.dump);
        Ok(dialect)
    }
}

/// Parses one of these names, each given with its value and its help.
pub fn one_of<T, const N: usize>(
    choices: [(&'static str, T, &'static str); N],
) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    let names = choices.map(|(name, _, help)| match help {
        "" => PossibleValue::new(name),
        _ => PossibleValue::new(name).help(help),
    });
    PossibleValuesParser::new(names).try_map(move |given| {
        choices
            .iter()
            .find(|(name, ..)| *name == given)
            .map(|(_, value, _)| *value)
            .ok_or("unknown value")
    })
}
