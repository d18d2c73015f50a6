//! Runs the `whilejvm` binary and the system's `java`, in a folder of the test's own.

// Each test binary uses a part of this module.
#![allow(dead_code, unused_imports)]

mod running;

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

pub use running::{Running, eventually};
use tempfile::TempDir;

pub const WHILEJVM: &str = env!("CARGO_BIN_EXE_whilejvm");
pub const LEVELS: [&str; 3] = ["-O0", "-O2", "-Os"];

/// Only there so that a program that wrongly never ends fails its test.
pub const PATIENCE: Duration = Duration::from_secs(300);

/// A program of the JDK, from `JAVA_HOME` or else from `PATH`.
///
/// `JAVA_HOME` may hold a bare runtime, so tools other than `java` fall back to `PATH`.
pub fn jdk_tool(name: &str) -> PathBuf {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::var_os("JAVA_HOME")
        .filter(|home| !home.is_empty())
        .map(|home| Path::new(&home).join("bin").join(file))
        .filter(|tool| name == "java" || tool.exists())
        .unwrap_or_else(|| name.into())
}

/// What a finished process left.
#[derive(Debug)]
pub struct Outcome {
    /// `None` if it was killed.
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    /// With `\n` for line ends on every system.
    pub stderr: String,
}

impl Outcome {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// Asserts status 0 and nothing on stderr, and gives stdout.
    #[track_caller]
    pub fn success(&self) -> String {
        assert_eq!((self.status, &*self.stderr), (Some(0), ""));
        self.text()
    }

    /// Asserts this status, and a message that holds `words`.
    #[track_caller]
    pub fn failure(&self, status: i32, words: &str) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert!(self.stderr.contains(words), "{words:?} is not in: {}", self.stderr);
    }
}

/// Runs a command to its end, with `input` on stdin.
pub fn finish(command: Command, input: impl AsRef<[u8]>) -> Outcome {
    let program = command.get_program().to_owned();
    let mut command = assert_cmd::Command::from_std(command);
    let output = command.write_stdin(input.as_ref()).timeout(PATIENCE).output();
    let output = output.unwrap_or_else(|error| cannot_start(&program, &error));
    let stderr = String::from_utf8_lossy(&output.stderr).replace("\r\n", "\n");
    Outcome { status: output.status.code(), stdout: output.stdout, stderr }
}

pub fn cannot_start(program: &OsStr, error: &std::io::Error) -> ! {
    let advice = match error.kind() {
        ErrorKind::NotFound => {
            "; these tests need a JDK, version 8 or later: install one (such as the package \
             default-jdk), and put it on PATH or in JAVA_HOME"
        }
        _ => "",
    };
    panic!("cannot start {}: {error}{advice}", program.display())
}

/// A temporary folder, in which commands run.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A sandbox that holds one file.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, contents);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The sorted names in one of its folders.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().to_string_lossy().into()).collect();
        names.sort();
        names
    }

    /// A command that starts here, free of the settings that would add to its output.
    pub fn command(&self, program: impl AsRef<OsStr>, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path());
        let java = ["CLASSPATH", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"];
        for name in java.into_iter().chain(["CLICOLOR", "CLICOLOR_FORCE", "NO_COLOR"]) {
            command.env_remove(name);
        }
        command
    }

    pub fn whilejvm(&self, args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        finish(self.command(WHILEJVM, args), input)
    }

    /// Runs `java`, whose verifier is on and whose class path is this folder.
    pub fn java(&self, args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        finish(self.command(jdk_tool("java"), args), input)
    }
}
