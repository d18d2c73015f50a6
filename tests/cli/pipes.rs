//! The running program, with real pipes at both ends.

use std::io::Write;
use std::process::Stdio;

use crate::common::{LEVELS, Running, Sandbox, WHILEJVM, jdk_tool};

/// Gives `talk` the running program, compiled at each level and interpreted.
fn converse(source: &str, talk: impl Fn(&mut Running)) {
    let sandbox = Sandbox::with("p.while", source);
    for level in LEVELS.map(Some).into_iter().chain([None]) {
        let mut command = sandbox.command(WHILEJVM, &["run", "--interpret", "p.while"]);
        if let Some(level) = level {
            sandbox.whilejvm(&["p.while", level], "").success();
            command = sandbox.command(jdk_tool("java"), &["p"]);
        }
        command.stderr(Stdio::null());
        println!("{level:?}: {source}");
        talk(&mut Running::start(command));
    }
}

#[test]
fn a_prompt_shows_before_each_read() {
    let once = "write \"n? \"; read n; write n + 1;";
    for source in [once.repeat(2), format!("for i := 1 upto 2 do {{ {once} }}")] {
        converse(&source, |program| {
            for (answer, reply) in [("4\n", "5\n"), ("7\n", "8\n")] {
                program.expect("n? ");
                program.write_all(answer.as_bytes()).unwrap();
                program.expect(reply);
            }
            assert!(program.wait().success());
        });
    }
}

#[test]
fn output_shows_while_the_program_computes() {
    for (output, shown) in [
        ("write 1; write 2", "1\n2\n"),
        ("for i := 1 upto 2 do write i", "1\n2\n"),
        ("write \"1\\n2\"", "1\n2"),
        ("write \".\"", "."),
    ] {
        converse(&format!("{output}; while true do skip"), |program| program.expect(shown));
    }
}

#[test]
fn an_endless_program_ends_when_its_reader_leaves() {
    for source in ["while true do write 7", "while true do putchar('7')"] {
        converse(source, |program| {
            program.expect("7");
            program.stop_reading();
            assert_eq!(program.wait().code(), Some(1));
        });
    }
}
