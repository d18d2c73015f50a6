//! The commands, with their own flags and their help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser, Subcommand};
use whilejvm::Emit;

use super::encoding::Charset;
use super::flags::{CodeArgs, DialectArgs, LanguageArgs, one_of};
use super::report::usage_error;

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
    /// Report what is wrong with programs, and what the JVM would refuse in .j files and classes
    Check(CheckArgs),
    /// Assemble Jasmin files
    #[command(version)]
    Asm(AsmArgs),
    /// Print classes as Jasmin text
    Dis(DisArgs),
    /// Write a web page that shows how a program became bytecode, or why a class is rejected
    Explore(ExploreArgs),
    /// Be the language server of an editor, on stdin and stdout
    Lsp(LspArgs),
    /// List the optimiser's passes in their order, with the reasons for it
    Passes,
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
    /// Programs, .j files, .class files, jars, or folders of all but jars
    #[arg(required = true, value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// Folders and jars with the classes that the code uses, separated as for `java`
    #[arg(long, alias = "class-path", value_name = "PATH")]
    pub classpath: Option<OsString>,
    /// The .j files' encoding [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(short, long, value_parser = Charset::named)]
    pub encoding: Option<Charset>,
    /// Make warnings errors, such as a class that is not known
    #[arg(long)]
    pub strict: bool,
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
#[command(mut_arg("level", |level| level.default_value_if("run", "true", "0")))]
pub struct ExploreArgs {
    /// WHILE, Brainfuck (.bf or .b), Jasmin (.j) or a class (.class); `-` is WHILE on stdin
    pub file: PathBuf,
    /// The page to write, or `-` for stdout [default: the stem of FILE, with .html]
    #[arg(short, long, value_name = "PAGE")]
    pub output: Option<PathBuf>,
    /// Run the class with `java`, and record it to step through; the level is then -O0 by default
    #[arg(long)]
    pub run: bool,
    /// With --run: how many steps to record; later ones are only counted
    #[arg(long, value_name = "N", requires = "run", default_value_t = 100_000,
          value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub steps: u32,
    /// With --run: when to stop the program, not counting its waits for input
    #[arg(long, value_name = "N", requires = "run", default_value_t = 5,
          value_parser = clap::value_parser!(u32).range(1..=86_400))]
    pub seconds: u32,
    /// The class's name [default: the stem of FILE, else Main]
    #[arg(long, value_name = "a.b.Name")]
    pub class: Option<String>,
    /// For a .j or .class: folders and jars with the classes that it uses [default: those beside it]
    #[arg(long, alias = "class-path", value_name = "PATH")]
    pub classpath: Option<OsString>,
    /// For a .j, or the source beside a .class: its encoding [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(short, long, value_parser = Charset::named)]
    pub encoding: Option<Charset>,
    #[command(flatten)]
    pub code: CodeArgs,
    #[command(flatten)]
    pub language: LanguageArgs,
}

#[derive(Args)]
pub struct LspArgs {
    /// For Jasmin files: folders and jars with the classes that they use
    #[arg(long, alias = "class-path", value_name = "PATH")]
    pub classpath: Option<OsString>,
    /// Some editors pass this, to ask for what the server does anyway.
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    pub language: LanguageArgs,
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

/// The command line, with the long flags that Jasmin and `java` start with one dash given two.
pub fn respelt(mut words: Vec<OsString>) -> Vec<OsString> {
    let is_command = |name| words.get(1).is_some_and(|command| command == name);
    let is_asm = is_command("asm");
    if is_asm || is_command("explore") || is_command("check") {
        for word in words.iter_mut().take_while(|word| *word != "--") {
            match word.to_str() {
                Some("-version") if is_asm => *word = "--version".into(),
                Some("-help" | "-?") => *word = "--help".into(),
                Some("-cp" | "-classpath") => *word = "--classpath".into(),
                _ => {}
            }
        }
    }
    words
}
