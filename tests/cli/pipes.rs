//! The running program, with real pipes at both ends.

use std::io::{Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc;
use std::thread;

use crate::common::{LEVELS, PATIENCE, Sandbox, WHILEJVM, cannot_start, jdk_tool};

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Gives `talk` the running program, compiled at each level and interpreted.
fn converse(source: &str, talk: fn(&mut Child, ChildStdout)) {
    let sandbox = Sandbox::with("p.while", source);
    for level in LEVELS.map(Some).into_iter().chain([None]) {
        let mut command = sandbox.command(WHILEJVM, &["run", "--interpret", "p.while"]);
        if let Some(level) = level {
            sandbox.whilejvm(&["p.while", level], "").success();
            command = sandbox.command(jdk_tool("java"), &["p"]);
        }
        let child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut running =
            Running(child.unwrap_or_else(|error| cannot_start(command.get_program(), &error)));
        let (done, finished) = mpsc::channel();
        thread::spawn(move || {
            let stdout = running.0.stdout.take().unwrap();
            talk(&mut running.0, stdout);
            drop(running);
            done.send(()).unwrap();
        });
        assert_eq!(finished.recv_timeout(PATIENCE), Ok(()), "{level:?}");
    }
}

fn expect(stdout: &mut ChildStdout, text: &str) {
    let mut bytes = vec![0; text.len()];
    stdout.read_exact(&mut bytes).unwrap();
    assert_eq!(bytes, text.as_bytes());
}

#[test]
fn a_prompt_shows_before_each_read() {
    let once = "write \"n? \"; read n; write n + 1;";
    for source in [once.repeat(2), format!("for i := 1 upto 2 do {{ {once} }}")] {
        converse(&source, |child, mut stdout| {
            for (answer, reply) in [("4\n", "5\n"), ("7\n", "8\n")] {
                expect(&mut stdout, "n? ");
                child.stdin.as_mut().unwrap().write_all(answer.as_bytes()).unwrap();
                expect(&mut stdout, reply);
            }
            assert!(child.wait().unwrap().success());
        });
    }
}

#[test]
fn a_line_shows_while_the_program_computes() {
    for output in ["write 1; write 2", "for i := 1 upto 2 do write i", "write \"1\\n2\\n\""] {
        converse(&format!("{output}; while true do skip"), |_, mut stdout| {
            expect(&mut stdout, "1\n2\n")
        });
    }
}

#[test]
fn an_endless_program_ends_when_its_reader_leaves() {
    for source in ["while true do write 7", "while true do putchar('7')"] {
        converse(source, |child, mut stdout| {
            expect(&mut stdout, "7");
            drop(stdout);
            assert_eq!(child.wait().unwrap().code(), Some(1));
        });
    }
}
