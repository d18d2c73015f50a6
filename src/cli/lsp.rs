//! `whilejvm lsp`.

use std::io::{BufReader, IsTerminal, stdin, stdout};

use anyhow::{Context, Result, bail};
use whilejvm::internal::lsp::{self, Ending, Settings};

use super::args::LspArgs;
use super::{class_path, report};

pub fn serve(args: &LspArgs) -> Result<()> {
    let settings = Settings {
        options: args.language.options(""),
        dialect: args.language.dialect.dialect()?,
        hierarchy: &class_path::open(args.classpath.as_deref())?,
    };
    if stdin().is_terminal() {
        report::note("this command is for an editor to start; it now waits for one to speak");
    }
    let ending = lsp::serve(BufReader::new(stdin()), &mut stdout().lock(), &settings);
    match ending.context("cannot talk with the editor")? {
        Ending::Orderly => Ok(()),
        Ending::Abrupt => bail!("the editor left without asking the server to shut down"),
    }
}
