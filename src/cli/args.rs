//! The flags, and their help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand};
use whilejvm::brainfuck::{Cells, Dialect, Eof};
use whilejvm::{Assoc, Bounds, Emit, Level, Options, WriteMode};

use super::encoding::Charset;

const EXAMPLES: &str = "\
Examples:
  whilejvm fib.while && java fib
  whilejvm bf2while mandelbrot.bf | whilejvm -o Mandel.class && java Mandel
  whilejvm run queens.while
  whilejvm -O0 --emit asm --no-runtime fib.while
  whilejvm explore -O0 fib.while
  whilejvm asm -d classes Fib.j
  whilejvm dis classes/Fib.class";

/// Compiles WHILE and Brainfuck programs to JVM class files
#[derive(Parser)]
#[command(name = "whilejvm", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub compile: CompileArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Translate Brainfuck to WHILE
    Bf2while(TranslateArgs),
    /// Compile a program and run it
    Run(RunArgs),
    /// Report errors and warnings, and write nothing
    Check(CheckArgs),
    /// Assemble Jasmin files
    #[command(version)]
    Asm(AsmArgs),
    /// Print classes as Jasmin text
    Dis(DisArgs),
    /// Write a web page that shows how a program became bytecode, or why a class is rejected
    Explore(ExploreArgs),
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Args)]
pub struct CompileArgs {
    /// The program; `-` or none is stdin, and a name ending in .bf or .b is Brainfuck
    pub file: Option<PathBuf>,
    /// Taken only so that the error about them can be a helpful one.
    #[arg(hide = true)]
    surplus: Vec<PathBuf>,
    /// The file to write: a class, a runnable X.jar, or `-` for stdout
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The folder to write in; it is made if need be, and so are those of a package
    #[arg(short = 'd', long, value_name = "DIR")]
    pub directory: Option<PathBuf>,
    /// The class's name [default: the stem of OUT, else of FILE, else Main]
    #[arg(long, value_name = "a.b.Name")]
    pub class: Option<String>,
    /// What to produce
    #[arg(long, default_value = "class", value_parser = one_of([
        ("class", Emit::Class, "a class file"),
        ("asm", Emit::Asm, "a Jasmin listing, on stdout unless -o is given"),
        ("ir", Emit::Ir, "the optimised program, on stdout unless -o is given"),
    ]))]
    pub emit: Emit,
    /// With `--emit asm`, list the program's own methods only
    #[arg(long)]
    pub no_runtime: bool,
    #[command(flatten)]
    pub code: CodeArgs,
    #[command(flatten)]
    pub language: LanguageArgs,
}

#[derive(Args)]
pub struct TranslateArgs {
    /// The Brainfuck program; `-` or none is stdin
    pub file: Option<PathBuf>,
    /// The file to write [default: stdout]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub dialect: DialectArgs,
}

#[derive(Args)]
pub struct RunArgs {
    /// The program; a name ending in .bf or .b is Brainfuck
    pub file: PathBuf,
    /// Run it in the interpreter, which needs no Java
    #[arg(long)]
    pub interpret: bool,
    #[command(flatten)]
    pub code: CodeArgs,
    #[command(flatten)]
    pub language: LanguageArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    /// The programs
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub language: LanguageArgs,
}

#[derive(Args)]
pub struct AsmArgs {
    /// The Jasmin files, or folders of them; `-` is stdin
    #[arg(required = true, value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// The folder to write the classes in, by their packages
    #[arg(short = 'd', long, value_name = "DIR", default_value = ".")]
    pub directory: PathBuf,
    /// Folders and jars with the classes that the code uses, separated as for `java`
    #[arg(long, alias = "class-path", value_name = "PATH")]
    pub classpath: Option<OsString>,
    /// Make stack traces give the lines of the Jasmin file
    #[arg(short = 'g')]
    pub debug: bool,
    /// The files' encoding [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(short, long, value_parser = Charset::named)]
    pub encoding: Option<Charset>,
    /// Make warnings errors, such as code that the JVM's verifier will reject
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct DisArgs {
    /// Class files, jars, or folders of classes; `-` is stdin
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The folder to write a .j file for each class in, by its package [default: print on stdout]
    #[arg(short = 'd', long, value_name = "DIR")]
    pub directory: Option<PathBuf>,
}

#[derive(Args)]
#[command(mut_arg("stats", |stats| stats.hide(true)))]
pub struct ExploreArgs {
    /// WHILE, Brainfuck (.bf or .b), Jasmin (.j) or a class (.class); `-` is WHILE on stdin
    pub file: PathBuf,
    /// The page to write, or `-` for stdout [default: the stem of FILE, with .html]
    #[arg(short, long, value_name = "PAGE")]
    pub output: Option<PathBuf>,
    /// The class's name [default: the stem of FILE, else Main]
    #[arg(long, value_name = "a.b.Name")]
    pub class: Option<String>,
    /// For a .j or .class: folders and jars with the classes that it uses
    #[arg(long, alias = "class-path", value_name = "PATH")]
    pub classpath: Option<OsString>,
    /// For a .j: its encoding [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(short, long, value_parser = Charset::named)]
    pub encoding: Option<Charset>,
    #[command(flatten)]
    pub code: CodeArgs,
    #[command(flatten)]
    pub language: LanguageArgs,
}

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
    /// The number of cells [default: 1048576]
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

impl CompileArgs {
    pub fn require_one_file(&self) -> Result<(), clap::Error> {
        let Some(first) = self.file.as_ref().filter(|_| !self.surplus.is_empty()) else {
            return Ok(());
        };
        let first = first.to_string_lossy();
        let command = Cli::command();
        let mut names = command.get_subcommands().map(clap::Command::get_name);
        Err(usage_error(
            match names.find(|name| strsim::osa_distance(name, &first) <= 1 + name.len() / 6) {
                Some(name) if name == first => format!("options go after `{name}`"),
                Some(name) => format!("there is no command `{first}`; did you mean `{name}`?"),
                None => "a class is compiled from one FILE; give one at a time".into(),
            },
        ))
    }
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

pub fn usage_error(message: String) -> clap::Error {
    Cli::command().error(ErrorKind::ArgumentConflict, message)
}

/// Parses one of these names, each given with its value and its help.
fn one_of<T, const N: usize>(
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
