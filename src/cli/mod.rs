//! The command line. All the I/O of the compiler is here, and none of its logic.

mod args;
mod asm;
mod check;
mod class_path;
mod compile;
mod dis;
mod encoding;
mod explore;
mod find_java;
mod flags;
mod input;
mod jar;
mod java;
mod lsp;
mod naming;
mod output;
mod passes;
mod progress;
mod record;
mod report;
mod run;
mod signals;
mod tree;
mod windows;

use std::ffi::OsStr;
use std::io::IsTerminal;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use args::{Cli, Command};

pub fn main() -> ExitCode {
    let words = args::respelt(std::env::args_os().collect());
    dispatch(Cli::parse_from(&words)).unwrap_or_else(|error| {
        match error.downcast::<clap::Error>() {
            Ok(usage) => usage.format(&mut command(words.get(1))).exit(),
            Err(error) => report::failure(&error),
        }
    })
}

/// The subcommand of this name, or else the main command.
fn command(name: Option<impl AsRef<OsStr>>) -> clap::Command {
    let mut main = Cli::command();
    main.build();
    name.and_then(|name| main.find_subcommand(name).cloned()).unwrap_or(main)
}

fn dispatch(cli: Cli) -> Result<ExitCode> {
    match cli.command {
        None if cli.compile.file.is_none() && std::io::stdin().is_terminal() => {
            help(&mut Cli::command())
        }
        Some(Command::Bf2while(args)) if args.file.is_none() && std::io::stdin().is_terminal() => {
            help(&mut command(Some("bf2while")))
        }
        None => compile::compile(&cli.compile),
        Some(Command::Bf2while(args)) => compile::bf2while(&args),
        Some(Command::Run(args)) => return run::run(&args),
        Some(Command::Check(args)) => check::check(&args),
        Some(Command::Asm(args)) => asm::assemble(&args),
        Some(Command::Dis(args)) => dis::disassemble(&args),
        Some(Command::Explore(args)) => explore::explore(&args),
        Some(Command::Lsp(args)) => lsp::serve(&args),
        Some(Command::Passes) => passes::list(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "whilejvm", &mut script);
            output::to_stdout(&script)
        }
        Some(Command::Man) => output::to_stdout(&man_page()?),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn help(command: &mut clap::Command) -> Result<()> {
    Ok(command.print_help()?)
}

/// One page, on which each subcommand's options follow the main command's.
fn man_page() -> Result<Vec<u8>> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let main = clap_mangen::Man::new(command.clone());
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let mut section = Vec::new();
        let man = clap_mangen::Man::new(subcommand.clone());
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        page.extend(format!(".SH \"WHILEJVM {}\"\n", subcommand.get_name().to_uppercase()).bytes());
        page.extend(String::from_utf8(section)?.replace(".SH ", ".SS ").bytes());
    }
    main.render_extra_section(&mut page)?;
    main.render_version_section(&mut page)?;
    Ok(page)
}
