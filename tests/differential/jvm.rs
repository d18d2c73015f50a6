//! A JVM that runs many classes, one after another; `Harness.java` is the other end.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::common::{Running, finish, jdk_tool};
use crate::hotspot::HotSpot;

pub const TIMED_OUT: i32 = -1;
pub const CRASHED: i32 = -2;

/// A fresh JVM takes over after this many classes, which bounds what they leave behind.
const CLASSES_PER_JVM: usize = 20_000;

/// Far more than a program within its step budget needs, even on a busy machine.
const TIME_LIMIT: Duration = Duration::from_secs(120);
const SHORT_TIME_LIMIT: Duration = Duration::from_millis(700);

/// What a process would have left: its exit status, [`TIMED_OUT`] or [`CRASHED`], and its output.
pub struct Reply {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

/// What to do with a class.
pub struct Request<'a> {
    pub class: &'a [u8],
    pub inputs: &'a [&'a [u8]],
    /// How often `main` is called on each input.
    pub rounds: u32,
    /// Without one, the JVM is set up to start quickly.
    pub hotspot: Option<HotSpot>,
}

pub struct Answer {
    /// One for each input.
    pub replies: Vec<Reply>,
    pub has_reached_c2: bool,
}

#[derive(Default)]
pub struct Jvm {
    processes: BTreeMap<Option<HotSpot>, Process>,
    is_impatient: bool,
}

impl Jvm {
    /// For shrinking, in which each step that keeps a hang waits out the time limit.
    pub fn be_impatient(&mut self, is_impatient: bool) {
        self.is_impatient = is_impatient;
    }

    pub fn run(&mut self, request: &Request) -> Answer {
        let hotspot = request.hotspot;
        let process = self.processes.entry(hotspot).or_insert_with(|| Process::start(hotspot));
        // Waiting for C2 may take longer than the short limit.
        let is_hurried = self.is_impatient && hotspot.is_none();
        let replies =
            process.exchange(request, if is_hurried { SHORT_TIME_LIMIT } else { TIME_LIMIT });
        let log = process.read_log();
        let is_fit = replies.as_ref().is_ok_and(|all| all.iter().all(|it| it.status != TIMED_OUT));
        if !is_fit || process.classes == CLASSES_PER_JVM {
            self.processes.remove(&hotspot);
        }
        let replies = replies.unwrap_or_else(|error| {
            let report = log.find("\n#").map_or(&*log, |start| &log[start..]);
            let stderr = format!("the JVM died: {error}\n{report}");
            vec![Reply { status: CRASHED, stdout: Vec::new(), stderr }]
        });
        let has_reached_c2 =
            hotspot.is_some_and(|it| log.lines().any(|line| it.is_work_of_c2(line)));
        Answer { replies, has_reached_c2 }
    }

    /// Loads and verifies a class without running it.
    pub fn verify(&mut self, class: &[u8]) -> Result<(), String> {
        let request = Request { class, inputs: &[b""], rounds: 0, hotspot: None };
        let reply = self.run(&request).replies.remove(0);
        if reply.status == 0 { Ok(()) } else { Err(reply.stderr) }
    }
}

struct Process {
    harness: Running,
    /// The JVM's own messages.
    log: File,
    classes: usize,
}

impl Process {
    fn start(hotspot: Option<HotSpot>) -> Self {
        let quick_start = vec!["-XX:+UseSerialGC".into(), "-XX:TieredStopAtLevel=1".into()];
        let log = NamedTempFile::new().unwrap();
        let mut command = Command::new(jdk_tool("java"));
        command
            // The JVM's own messages must stay out of the replies.
            .args([
                "-XX:+DisplayVMOutputToStderr",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-XX:+ErrorFileToStderr",
            ])
            // Otherwise it makes and compiles classes of its own to call each `main`.
            .args([
                "-Dsun.reflect.inflationThreshold=2000000000",
                "-Djdk.reflect.useNativeAccessorOnly=true",
            ])
            .args(hotspot.map_or(quick_start, HotSpot::flags))
            .arg("Harness")
            .env("CLASSPATH", ".")
            .current_dir(compiled_harness())
            .stderr(log.reopen().unwrap());
        Self { harness: Running::start(command), log: log.into_file(), classes: 0 }
    }

    fn exchange(&mut self, request: &Request, limit: Duration) -> io::Result<Vec<Reply>> {
        self.classes += 1;
        let number = |value: usize| (value as u32).to_be_bytes();
        let counted = |bytes: &[u8]| [&number(bytes.len()), bytes].concat();
        let mut message =
            [limit.as_millis() as usize, request.rounds as usize].map(number).concat();
        message.extend(counted(request.class));
        message.extend(number(request.inputs.len()));
        message.extend(request.inputs.iter().flat_map(|input| counted(input)));
        self.harness.write_all(&message)?;
        request.inputs.iter().map(|_| self.read_reply()).collect()
    }

    fn read_reply(&mut self) -> io::Result<Reply> {
        let status = self.read_number()?;
        if !(CRASHED..=1).contains(&status) {
            // A JVM that crashes says so on stdout.
            io::copy(&mut self.harness, &mut io::sink())?;
            return Err(io::Error::other("it has sent no status"));
        }
        Ok(Reply {
            status,
            stdout: self.read_bytes()?,
            stderr: String::from_utf8_lossy(&self.read_bytes()?).replace("\r\n", "\n"),
        })
    }

    fn read_number(&mut self) -> io::Result<i32> {
        let mut bytes = [0; 4];
        self.harness.read_exact(&mut bytes)?;
        Ok(i32::from_be_bytes(bytes))
    }

    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; self.read_number()? as usize];
        self.harness.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// What has been added since the last call.
    fn read_log(&mut self) -> String {
        let mut bytes = Vec::new();
        self.log.read_to_end(&mut bytes).unwrap();
        String::from_utf8_lossy(&bytes).into()
    }
}

/// The folder of the harness's classes. It is named after their source and appears whole, so test
/// processes can share it.
fn compiled_harness() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        use std::hash::BuildHasher;
        let source = include_str!("Harness.java");
        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
        let hash = rustc_hash::FxBuildHasher.hash_one((source, jdk_tool("javac")));
        let folder = scratch.join(format!("harness-{hash:x}"));
        if !folder.exists() {
            let draft = tempfile::tempdir_in(scratch).unwrap();
            std::fs::write(draft.path().join("Harness.java"), source).unwrap();
            let mut javac = Command::new(jdk_tool("javac"));
            javac.args(["-source", "8", "-target", "8", "-Xlint:-options", "Harness.java"]);
            javac.current_dir(draft.path());
            let outcome = finish(javac, "");
            assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
            // This fails only where another process was quicker.
            let _ = std::fs::rename(draft.path(), &folder);
        }
        folder
    })
}
