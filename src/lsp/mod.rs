//! The language server, for WHILE, Jasmin and Brainfuck.
//!
//! It has no parser or checker of its own. After each change it gives the whole text to those of the
//! compiler, which are fast enough for that, and keeps what they find as an `Analysis`. That is
//! plain data about bytes of the text; `requests` turns it into the protocol's answers.

mod analysis;
mod diagnostics;
mod document;
mod jasmin;
mod neighbours;
mod program;
mod rename;
mod requests;
mod server;
mod text;
mod wire;

use std::io::{self, BufRead, Write};

use classfile::Hierarchy;
use lsp_server::Message;

use crate::brainfuck::Dialect;
use crate::options::Options;
use server::Server;

/// What the command line says about how to read the documents.
pub struct Settings<'a> {
    /// For WHILE.
    pub options: Options,
    /// For Brainfuck.
    pub dialect: Dialect,
    /// The classes that Jasmin files may use, besides the JDK's and those in their own folders.
    pub hierarchy: &'a dyn Hierarchy,
}

/// How a conversation with an editor ended.
pub enum Ending {
    /// The editor asked the server to shut down.
    Orderly,
    /// The editor left without asking.
    Abrupt,
}

/// Answers an editor until it leaves.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    settings: &Settings,
) -> io::Result<Ending> {
    let messages = wire::listen(input)?;
    let mut server = Server::new(output, settings);
    loop {
        // Changes that are waiting go first, so that fast typing builds up no queue of checks.
        let mut message = messages.try_recv().ok();
        if message.is_none() {
            server.check_changed_documents()?;
            message = messages.recv().ok();
        }
        match message.transpose()? {
            Some(Message::Request(request)) => server.request(request)?,
            Some(Message::Notification(notification)) if notification.method != "exit" => {
                server.notification(notification)?;
            }
            Some(Message::Response(_)) => {}
            _ => return Ok(server.ending()),
        }
    }
}
