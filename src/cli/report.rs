//! Everything that goes to stderr.

use std::io::{Write, stderr};
use std::path::Path;
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use anyhow::Result;
use clap::builder::styling::AnsiColor;
use clap::error::ErrorKind;
use whilejvm::Diagnostic;

/// A failure whose messages are on stderr already.
#[derive(Debug, thiserror::Error)]
#[error("there were errors")]
pub struct Reported;

/// A failure to write to stderr has nowhere to be reported.
pub fn print(text: &str) {
    _ = AutoStream::auto(stderr()).write_all(text.as_bytes());
}

fn message(kind: &str, colour: AnsiColor, text: &str) {
    let style = colour.on_default().bold();
    print(&format!("{style}{kind}{style:#}: {text}\n"));
}

pub fn note(text: &str) {
    message("note", AnsiColor::BrightGreen, text);
}

/// An error or a warning about something without a text, and notes or help under it.
pub fn located<'a>(
    is_warning: bool,
    text: &str,
    place: &str,
    notes: impl Iterator<Item = (&'a str, &'a str)>,
) {
    let notes = notes.map(|(kind, note)| format!("\n  = {kind}: {}", harmless(note)));
    let text = format!("{}\n --> {}{}", harmless(text), harmless(place), String::from_iter(notes));
    match is_warning {
        true => message("warning", AnsiColor::BrightYellow, &text),
        false => message("error", AnsiColor::BrightRed, &text),
    }
}

pub fn diagnostics(file_name: &str, source: &str, diagnostics: &[Diagnostic]) {
    let colour = AutoStream::choice(&stderr()) != ColorChoice::Never;
    let reports: Vec<String> =
        diagnostics.iter().map(|it| it.render(file_name, source, colour)).collect();
    print(&reports.join("\n"));
}

/// Prints the errors, and gives the failure to pass up.
pub fn rejection(file_name: &str, source: &str, errors: &[Diagnostic]) -> anyhow::Error {
    diagnostics(file_name, source, errors);
    Reported.into()
}

/// Bad usage that only a command can find. `main` prints it, with that command's synopsis.
pub fn usage_error(message: String) -> clap::Error {
    clap::Error::raw(ErrorKind::ArgumentConflict, message)
}

/// Prints a failure, and gives the exit status for it.
pub fn failure(error: &anyhow::Error) -> ExitCode {
    if !error.is::<Reported>() {
        message("error", AnsiColor::BrightRed, &format!("{error:#}"));
    }
    ExitCode::FAILURE
}

/// Does `work` on every file, even after one has failed.
pub fn each<T>(
    files: impl IntoIterator<Item = T>,
    mut work: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let mut outcome = Ok(());
    for error in files.into_iter().filter_map(|file| work(file).err()) {
        if error.is::<clap::Error>() {
            return Err(error);
        }
        failure(&error);
        outcome = Err(Reported.into());
    }
    outcome
}

/// The path on one line, and with nothing in it that a terminal would obey.
pub fn printable(path: &Path) -> String {
    harmless(&path.to_string_lossy())
}

fn harmless(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
