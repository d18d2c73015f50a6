//! `run`: on the JVM, or in the interpreter.

use std::io::{ErrorKind, stdin, stdout};
use std::process::ExitCode;

use anyhow::Result;
use whilejvm::{Options, RunError, brainfuck};

use super::args::RunArgs;
use super::input::Program;
use super::{compile, input, java, report};

pub fn run(args: &RunArgs) -> Result<ExitCode> {
    let program = input::program(Some(&args.file), &args.language.dialect)?;
    let mut options = args.language.options(&program.origin.name);
    args.code.apply_to(&mut options);
    options.debug = true;
    options.runs_once = true;
    if args.interpret {
        return interpret(&program, &options);
    }
    let class = compile::build(&program, &options, args.code.stats)?.bytes;
    java::run(&options.class_name, &class)
}

fn interpret(program: &Program, options: &Options) -> Result<ExitCode> {
    let source = &program.text;
    let outcome = match &program.dialect {
        Some(dialect) => brainfuck::interpret(source, dialect, options, stdin(), stdout()),
        None => whilejvm::check(source, options).map_err(RunError::from).and_then(|warnings| {
            report::diagnostics(&program.origin.name, source, &warnings);
            whilejvm::interpret(source, options, stdin(), stdout())
        }),
    };
    match outcome {
        Ok(()) => return Ok(ExitCode::SUCCESS),
        Err(RunError::Compile(error)) => return Err(compile::explain(error, program)),
        Err(RunError::Failed(line)) => report::print(&format!("{line}\n")),
        Err(RunError::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {}
        Err(error) => return Err(error.into()),
    }
    Ok(ExitCode::FAILURE)
}
