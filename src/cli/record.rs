//! Starts the JVM for `explore --run`.

use std::path::PathBuf;
use std::process::Stdio;
use std::{fs, io};

use anyhow::{Context, Result};
use classfile::Text;
use tempfile::TempDir;
use whilejvm::internal::explore::{EVENTS_VARIABLE, Exit};

use super::{java, naming, signals};

/// Probes make frames larger, and methods longer than HotSpot would compile. An exception must be a
/// new object each time, as the recorder tells them apart by that.
const OPTIONS: [&str; 4] = [
    "-Xss4m",
    "-XX:+IgnoreUnrecognizedVMOptions",
    "-XX:-DontCompileHugeMethods",
    "-XX:-OmitStackTraceInFastThrow",
];

/// Runs the first of `classes` with our stdin, and with our stdout unless that `is_for_page`.
pub fn launch(
    classes: &[(Text, Vec<u8>)],
    class_path: &[PathBuf],
    is_for_page: bool,
) -> Result<Exit> {
    let main = &classes[0].0;
    naming::require_legal(&main.split('/').collect::<Vec<_>>())?;
    let mut java = java::find()?;
    // Ctrl-C reaches `java` too, and this process must last until the folder is gone.
    signals::deferred(|| {
        let folder = TempDir::with_prefix("whilejvm").with_context(java::cannot_write)?;
        for (name, bytes) in classes {
            let path = folder.path().join(naming::class_file(name)?);
            let made = path.parent().map_or(Ok(()), fs::create_dir_all);
            made.and_then(|()| fs::write(path, bytes)).with_context(java::cannot_write)?;
        }
        let events = folder.path().join("events.txt");
        java.set_class_path(folder.path(), class_path)?;
        java.command.env(EVENTS_VARIABLE, &events).args(OPTIONS).arg(main.replace('/', "."));
        java.command.stdout(if is_for_page { io::stderr().into() } else { Stdio::inherit() });
        let status = java.command.status().map_err(|error| java.cannot_start(error))?;
        Ok(Exit { status: status.code(), events: fs::read_to_string(events).unwrap_or_default() })
    })
}
