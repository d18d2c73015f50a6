//! `run`: on the JVM, or in the interpreter.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::{Context, Result, bail};
use whilejvm::Options;
use whilejvm::internal::{Stop, interpret, with_program};

use super::args::RunArgs;
use super::{compile, input, report, signals};

/// How often the wait for `java` looks for a signal.
const POLL: Duration = Duration::from_millis(4);

pub fn run(args: &RunArgs) -> Result<ExitCode> {
    let debug = args.code.debug || !input::is_brainfuck(Some(&args.file));
    let (origin, source) = input::program(Some(&args.file), &args.language.dialect, debug)?;
    let mut options = args.language.options(&origin.name);
    (options.level, options.debug) = (args.code.level, debug);
    if args.interpret {
        return in_interpreter(&source, &options);
    }
    let class = compile::build(&source, &options, args.code.stats)?.bytes;
    let status = signals::deferred(|| {
        let folder = tempfile::Builder::new()
            .prefix("whilejvm")
            .tempdir()
            .context("cannot make a temporary folder")?;
        let file = folder.path().join(format!("{}.class", options.class_name));
        fs::write(&file, class)
            .with_context(|| format!("cannot write {}", report::printable(&file)))?;
        on_jvm(folder.path(), &options.class_name)
    })?;
    Ok(exit_code(status))
}

fn on_jvm(class_path: &Path, class_name: &str) -> Result<ExitStatus> {
    let home = env::var_os("JAVA_HOME").filter(|home| !home.is_empty());
    let java =
        home.as_ref().map_or("java".into(), |home| PathBuf::from(home).join("bin").join("java"));
    let mut child = match Command::new(&java).arg("-cp").arg(class_path).arg(class_name).spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => bail!(
            "there is no `java` {}; install Java 8 or later (such as the package default-jre), or use `whilejvm run --interpret`",
            if home.is_some() {
                format!("at {}, where JAVA_HOME points", report::printable(&java))
            } else {
                "on PATH".into()
            }
        ),
        child => child.with_context(|| format!("cannot start {}", report::printable(&java)))?,
    };
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        if signals::is_pending() {
            child.kill()?;
        }
        thread::sleep(POLL);
    }
}

/// A process that a signal ended has the status that a shell would show.
fn exit_code(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return ExitCode::from((128 + signal) as u8);
    }
    status.code().and_then(|code| u8::try_from(code).ok()).map_or(ExitCode::FAILURE, ExitCode::from)
}

fn in_interpreter(source: &str, options: &Options) -> Result<ExitCode> {
    let outcome = with_program(source, options, |program, warnings| {
        report::diagnostics(&options.source_name, source, &warnings);
        interpret(program, io::stdin().lock(), io::stdout().lock(), None)
    });
    match outcome.map_err(|error| compile::explain(error, source, options))? {
        Ok(()) => return Ok(ExitCode::SUCCESS),
        Err(Stop::Failed { failure, line }) if options.debug => {
            report::print(&format!(
                "{}:{line}: error: {}\n",
                options.source_name,
                failure.message()
            ));
        }
        Err(Stop::Failed { failure, .. }) => {
            bail!("{} (run with -g to see where)", failure.message())
        }
        Err(Stop::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {}
        Err(Stop::Output(error)) => bail!("cannot write the output: {error}"),
        Err(Stop::Input(error)) => bail!("cannot read the input: {error}"),
        Err(Stop::FalseProof { line }) => bail!("a bug in the compiler shows on line {line}"),
        Err(Stop::OutOfSteps) => bail!("the program ran out of steps"),
    }
    Ok(ExitCode::FAILURE)
}
