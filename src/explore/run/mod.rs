//! A run of a class on the real JVM, step by step.
//!
//! `probes` puts a call of the recorder before each instruction. The recorder (`recorder/*.j`)
//! writes `events` while the JVM runs the class, and `replay` turns those into the `recording`
//! that the page steps through. Every value is one that the JVM computed: nothing here evaluates
//! an instruction.

mod events;
mod heap;
mod probes;
pub mod recording;
mod replay;
mod runtime;
mod streams;
mod support;

use std::error::Error as StdError;

use classfile::inspect::ClassFile;
use classfile::{Hierarchy, Text};

use super::Error;
use super::limits::MAX_RECORDING_BYTES;
use super::page::Build;
pub use probes::has_long_method;

/// The environment variable that names the file for the recorder's events.
pub const EVENTS_VARIABLE: &str = "WHILEJVM_EVENTS";

/// How much of a run to record, and how to start it.
pub struct Request<'a> {
    /// The steps to record. Later ones are only counted.
    pub steps: u32,
    /// When to stop the program.
    pub seconds: u32,
    /// Runs the first of the classes.
    pub launch: &'a dyn Fn(&[NamedClass]) -> Result<Exit, LaunchError>,
}

/// A class's internal name, and its bytes.
pub type NamedClass = (Text, Vec<u8>);

/// Why the JVM could not be started.
pub type LaunchError = Box<dyn StdError + Send + Sync>;

/// What the JVM left behind.
pub struct Exit {
    /// Its status, unless a signal ended it.
    pub status: Option<i32>,
    /// The file of [`EVENTS_VARIABLE`]; empty if there is none.
    pub events: String,
}

/// Runs the class that `build` shows, and adds the recording, or else the reason for having none.
pub fn record(
    build: &mut Build,
    file: &ClassFile,
    hierarchy: &dyn Hierarchy,
    request: &Request,
) -> Result<(), Error> {
    if build.is_rejected() {
        build.no_run = Some("The class was not run, as the JVM would not load it.".into());
        return Ok(());
    }
    if !file.class.methods.iter().any(|method| &*method.name == "main") {
        return Err(Error::NoMain);
    }
    let probed = probes::insert(file, build, hierarchy).map_err(Error::Probes)?;
    let mut classes = vec![(file.class.name.clone(), probed.bytes)];
    classes.extend(support::classes(probed.sites.len(), request));
    let exit = (request.launch)(&classes).map_err(Error::Launch)?;
    let Some(events) = events::parse(&exit.events) else {
        build.no_run =
            Some("Nothing was recorded: the JVM refused the class, or was halted.".into());
        return Ok(());
    };

    let is_compiled = !build.level.is_empty();
    let mut steps = request.steps as usize;
    let mut recording = loop {
        let recording = replay::replay(&events, file, &probed.sites, steps, is_compiled);
        let size = serde_json::to_string(&recording).map_or(0, |json| json.len());
        if size <= MAX_RECORDING_BYTES || steps == 0 {
            break recording;
        }
        // A little less than in proportion, so that one more try is nearly always enough.
        let share = 0.9 * MAX_RECORDING_BYTES as f64 / size as f64;
        steps = (recording.steps.rows.len() as f64 * share) as usize;
    };
    recording.explain(exit.status, request.seconds);
    let skipped = probed.too_long.iter().map(|number| &build.methods[*number].name);
    recording.limits.extend(skipped.map(|name| format!("`{name}` is too long to step through.")));
    build.run = Some(recording);
    Ok(())
}
