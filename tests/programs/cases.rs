//! The small programs in `cases/`, whose first lines explain the keys.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Deserialize;

use crate::common::{LEVELS, Outcome, Running, Sandbox, WHILEJVM, jdk_tool};

/// A loop that is wrongly optimised away ends well within this.
const HANG: Duration = Duration::from_secs(1);

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    source: String,
    flags: String,
    stdin: String,
    stdout: String,
    fails: Option<String>,
    rejected: Option<String>,
    hangs: bool,
}

impl Case {
    fn judge(&self, outcome: &Outcome) {
        match self.fails.as_ref().or(self.rejected.as_ref()) {
            Some(words) => {
                Outcome { stderr: outcome.stderr.to_lowercase(), stdout: Vec::new(), ..*outcome }
                    .failure(1, words)
            }
            None => assert_eq!(outcome.status, Some(0), "{}", outcome.stderr),
        }
        assert_eq!(outcome.text(), self.stdout);
    }

    fn try_everywhere(&self, is_brainfuck: bool) {
        let sandbox = Sandbox::new();
        let (mut source, mut flags) =
            (self.source.clone(), self.flags.split_whitespace().collect::<Vec<_>>());
        if is_brainfuck {
            flags.insert(0, "bf2while");
            let translated = sandbox.whilejvm(&std::mem::take(&mut flags), &source);
            if self.rejected.is_some() {
                return self.judge(&translated);
            }
            source = translated.success();
        }
        for level in LEVELS {
            let compiled = sandbox.whilejvm(&[&[level][..], &flags].concat(), &source);
            if self.rejected.is_some() {
                self.judge(&compiled);
            } else if self.hangs {
                assert_hangs(sandbox.command(jdk_tool("java"), &["Main"]));
            } else {
                self.judge(&sandbox.java(&["Main"], &self.stdin));
            }
        }
        sandbox.write("case.while", source);
        let interpret = [&["run", "--interpret", "case.while"][..], &flags].concat();
        if self.hangs {
            assert_hangs(sandbox.command(WHILEJVM, &interpret));
        } else if self.rejected.is_none() {
            self.judge(&sandbox.whilejvm(&interpret, &self.stdin));
        }
    }
}

fn assert_hangs(command: std::process::Command) {
    let mut program = Running::start(command);
    std::thread::sleep(HANG);
    assert!(!program.has_ended());
}

fn try_all(table: &str, is_brainfuck: bool) {
    for (name, case) in toml::from_str::<BTreeMap<String, Case>>(table).unwrap() {
        println!("{name}");
        case.try_everywhere(is_brainfuck);
    }
}

#[test]
fn core() {
    try_all(include_str!("cases/core.toml"), false);
}

#[test]
fn extended() {
    try_all(include_str!("cases/extended.toml"), false);
}

#[test]
fn optimiser() {
    try_all(include_str!("cases/optimiser.toml"), false);
}

#[test]
fn brainfuck() {
    try_all(include_str!("cases/bf.toml"), true);
}
