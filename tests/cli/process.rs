//! `run` as a process among others: signals, the environment, and limits that the system sets.

use std::fs::{self, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::sync::Arc;

use signal_hook::consts::{SIGHUP, SIGINT, SIGKILL, SIGTERM};

use crate::common::{Running, Sandbox, WHILEJVM, eventually, finish};

/// Runs a script in which `$0` is the compiler, until its program has written 1 and waits for input.
fn start(sandbox: &Sandbox, script: &str) -> Running {
    sandbox.write("a:b/p.while", "write 1; read x; write x");
    let mut command = sandbox.command("sh", &["-c", script, WHILEJVM]);
    command.env("TMPDIR", sandbox.path("a:b"));
    let mut program = Running::start(command);
    program.expect("1\n");
    program
}

fn send(sandbox: &Sandbox, signal: i32, program: &Running) {
    let script = format!("kill -{signal} {}", program.id());
    finish(sandbox.command("sh", &["-c", &script]), "").success();
}

/// Under `nohup`, children would inherit that a signal is ignored. A handler that does nothing
/// serves this process as well, and is not inherited.
fn stop_passing_on_that_it_is_ignored(signal: i32) {
    let shell = Sandbox::new();
    let survives = finish(shell.command("sh", &["-c", &format!("kill -{signal} $$")]), "");
    if survives.status == Some(0) {
        signal_hook::flag::register(signal, Arc::default()).unwrap();
    }
}

#[test]
fn a_signal_ends_java_and_leaves_no_file() {
    for signal in [SIGHUP, SIGTERM, SIGKILL] {
        stop_passing_on_that_it_is_ignored(signal);
        let sandbox = Sandbox::new();
        let mut program = start(&sandbox, "exec \"$0\" run a:b/p.while");
        send(&sandbox, signal, &program);
        let status = program.wait();
        assert_eq!(status.signal().or(status.code().map(|code| code - 128)), Some(signal));
        // The pipe closes only when `java` has gone too.
        assert_eq!(program.read(&mut [0]).unwrap(), 0);
        let is_clean = || sandbox.list("a:b") == ["p.while"];
        assert!(is_clean() || !cfg!(target_os = "linux"));
        eventually("the class is deleted", is_clean);
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let sandbox = Sandbox::new();
    let mut program = start(&sandbox, "trap '' HUP INT; exec \"$0\" run a:b/p.while");
    [SIGHUP, SIGINT].into_iter().for_each(|signal| send(&sandbox, signal, &program));
    program.write_all(b"7\n").unwrap();
    program.expect("7\n");
    assert!(program.wait().success());
}

#[test]
fn java_home_is_used_or_else_blamed() {
    let sandbox = Sandbox::with("p.while", "skip");
    let run = || {
        let mut command = sandbox.command(WHILEJVM, &["run", "p.while"]);
        command.env("JAVA_HOME", "jdk");
        finish(command, "")
    };
    run().failure(1, "jdk, which has no bin/java; correct it, or unset it");
    sandbox.write("jdk/bin/java", "#!/bin/sh\necho mine >&2; exit 7");
    fs::set_permissions(sandbox.path("jdk/bin/java"), Permissions::from_mode(0o755)).unwrap();
    run().failure(7, "mine");
}

#[cfg(target_os = "linux")]
#[test]
fn only_deep_nesting_needs_much_address_space() {
    let nested = |levels| format!("write {}1{}", "(".repeat(levels), ")".repeat(levels));
    let sandbox = Sandbox::new();
    let compile = |source: String| {
        finish(sandbox.command("sh", &["-c", "ulimit -v 300000; exec \"$0\"", WHILEJVM]), source)
    };
    compile("x += 1; write x;".repeat(3000) + &nested(150)).success();
    let refused = compile(nested(9000));
    refused.failure(1, "cannot start the compiler's thread");
    assert_eq!(refused.stderr.matches("os error").count(), 1, "{}", refused.stderr);
}

/// The JVM gets just the room that it needs, and the program asks for 4 GB more.
#[cfg(target_os = "linux")]
#[test]
fn a_refused_stack_adds_no_output_and_holds_none_back() {
    let variables: String = (0..500).map(|n| format!("v{n} := n;")).collect();
    let source = format!(
        "def f(n) {{ {variables} if n > 0 then f(n - 1) }} f(100); write 1; while true do skip"
    );
    let sandbox = Sandbox::with("big.while", source);
    let script = "ulimit -v 3000000; export MALLOC_ARENA_MAX=1
        export _JAVA_OPTIONS='-XX:+IgnoreUnrecognizedVMOptions -Xmx64m -XX:CompressedClassSpaceSize=32m -XX:+UseSerialGC'
        exec \"$0\" run -O0 big.while 2>/dev/null";
    // With the warning off and a limit that the class cannot see, the first request is refused.
    let refused = script.replace("-v 3", "-d 2").replace("-Xmx", "-Xlog:os+thread=off -Xmx");
    for script in [script, &refused] {
        start(&sandbox, script);
    }
}

#[test]
fn a_reader_that_leaves_gets_no_message() {
    let sandbox = Sandbox::with("p.while", "while true do write 7");
    let script = "\"$0\" run p.while | head -n 1";
    assert_eq!(finish(sandbox.command("sh", &["-c", script, WHILEJVM]), "").success(), "7\n");
}
