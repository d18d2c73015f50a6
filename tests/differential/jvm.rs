//! A JVM that runs many classes, one after another; `Harness.java` is the other end.

use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::OnceLock;
use std::time::Duration;

use crate::common::jdk_tool;

pub const TIMED_OUT: i32 = -1;
pub const CRASHED: i32 = -2;

/// A fresh JVM takes over after this many classes, which bounds what they leave behind.
const CLASSES_PER_JVM: usize = 20_000;

/// Far more than a program within its step budget needs, even on a busy machine.
const TIME_LIMIT: Duration = Duration::from_secs(20);
const SHORT_TIME_LIMIT: Duration = Duration::from_millis(700);

/// What a process would have left: its exit status, [`TIMED_OUT`] or [`CRASHED`], and its output.
pub struct Reply {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

#[derive(Default)]
pub struct Jvm {
    process: Option<Process>,
    is_impatient: bool,
}

impl Jvm {
    /// For shrinking, in which each step that keeps a hang waits out the time limit.
    pub fn be_impatient(&mut self, is_impatient: bool) {
        self.is_impatient = is_impatient;
    }

    pub fn run(&mut self, class: &[u8], input: &[u8]) -> Reply {
        self.request(class, input, if self.is_impatient { SHORT_TIME_LIMIT } else { TIME_LIMIT })
    }

    fn request(&mut self, class: &[u8], input: &[u8], limit: Duration) -> Reply {
        let process = self.process.get_or_insert_with(Process::start);
        let (reply, is_alive) = match process.exchange(class, input, limit) {
            Ok(reply) => (reply, true),
            Err(error) => {
                let stderr = format!("the JVM died: {error}");
                (Reply { status: CRASHED, stdout: Vec::new(), stderr }, false)
            }
        };
        if !is_alive || reply.status == TIMED_OUT || process.classes == CLASSES_PER_JVM {
            self.process = None;
        }
        reply
    }

    /// Loads and verifies a class without running it.
    pub fn verify(&mut self, class: &[u8]) -> Result<(), String> {
        let reply = self.request(class, b"", Duration::ZERO);
        if reply.status == 0 { Ok(()) } else { Err(reply.stderr) }
    }
}

struct Process {
    child: Child,
    replies: BufReader<ChildStdout>,
    classes: usize,
}

impl Process {
    fn start() -> Self {
        let mut child = Command::new(jdk_tool("java"))
            // The JVM's own messages must stay out of the replies.
            .args(["-XX:+DisplayVMOutputToStderr", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"])
            .arg("-cp")
            .arg(compiled_harness())
            .arg("Harness")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("these tests need `java`: install a JDK, version 8 or later");
        let replies = BufReader::new(child.stdout.take().unwrap());
        Self { child, replies, classes: 0 }
    }

    fn exchange(&mut self, class: &[u8], input: &[u8], limit: Duration) -> io::Result<Reply> {
        self.classes += 1;
        let mut request = (limit.as_millis() as u32).to_be_bytes().to_vec();
        for bytes in [class, input] {
            request.extend((bytes.len() as u32).to_be_bytes());
            request.extend(bytes);
        }
        self.child.stdin.as_mut().unwrap().write_all(&request)?;
        Ok(Reply {
            status: self.read_number()?,
            stdout: self.read_bytes()?,
            stderr: String::from_utf8_lossy(&self.read_bytes()?).replace("\r\n", "\n"),
        })
    }

    fn read_number(&mut self) -> io::Result<i32> {
        let mut bytes = [0; 4];
        self.replies.read_exact(&mut bytes)?;
        Ok(i32::from_be_bytes(bytes))
    }

    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; self.read_number()? as usize];
        self.replies.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have exited already.
        let _ = self.child.kill();
        let _ = self.child.wait();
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
            let status = Command::new(jdk_tool("javac"))
                .args(["-source", "8", "-target", "8", "-Xlint:-options", "Harness.java"])
                .current_dir(draft.path())
                .status()
                .expect("these tests need `javac`: install a JDK, version 8 or later");
            assert!(status.success(), "javac refused Harness.java");
            // This fails only where another process was quicker.
            let _ = std::fs::rename(draft.path(), &folder);
        }
        folder
    })
}
