//! `whilejvm lsp`.

use std::io::IsTerminal;
use std::process::ExitCode;

use anyhow::{Context, Result};
use lsp_server::Connection;
use whilejvm::internal::lsp::{self, Ending, Settings};

use super::args::LspArgs;
use super::{class_path, report};

pub fn serve(args: &LspArgs) -> Result<ExitCode> {
    let settings = Settings {
        options: args.language.options(""),
        dialect: args.language.dialect.dialect()?,
        hierarchy: &class_path::open(args.classpath.as_deref())?,
    };
    if std::io::stdin().is_terminal() {
        report::note("this command is for an editor to start; it now waits for one to speak");
    }
    let (connection, threads) = Connection::stdio();
    let ending = lsp::serve(&connection, &settings);
    drop(connection);
    match ending {
        Ending::Orderly => Ok(threads.join().map(|()| ExitCode::SUCCESS)?),
        Ending::Abrupt => {
            threads.join().context("cannot talk with the editor")?;
            anyhow::bail!("the editor left without asking the server to shut down")
        }
    }
}
