//! `run` as a process among others: signals, the environment, and limits that the system sets.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::common::{PATIENCE, Sandbox, WHILEJVM, finish};

/// Runs a script in which `$0` is the compiler, until its program has written 1 and waits for input.
fn start(sandbox: &Sandbox, script: &str) -> (Child, impl Iterator<Item = String> + use<>) {
    sandbox.write("a:b/p.while", "write 1; read x; write x");
    let mut command = sandbox.command("sh", &["-c", script, WHILEJVM]);
    command.env("TMPDIR", sandbox.path("a:b")).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "1");
    (child, lines)
}

fn send(sandbox: &Sandbox, signal: i32, child: &Child) {
    let script = format!("kill -{signal} {}", child.id());
    finish(sandbox.command("sh", &["-c", &script]), "").success();
}

#[test]
fn a_signal_ends_java_and_leaves_no_file() {
    const HANG_UP: i32 = 1;
    const TERMINATE: i32 = 15;
    const KILL: i32 = 9;
    for signal in [HANG_UP, TERMINATE, KILL] {
        let sandbox = Sandbox::new();
        let (mut child, mut lines) = start(&sandbox, "exec \"$0\" run a:b/p.while");
        let _still_open = child.stdin.take();
        send(&sandbox, signal, &child);
        let status = child.wait().unwrap();
        assert_eq!(status.signal().or(status.code().map(|code| code - 128)), Some(signal));
        // The pipe closes only when `java` has gone too.
        assert_eq!(lines.next(), None);
        let began = Instant::now();
        while sandbox.list("a:b") != ["p.while"] {
            assert!(!cfg!(target_os = "linux") && began.elapsed() < PATIENCE);
            std::thread::sleep(Duration::from_millis(100));
        }
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let sandbox = Sandbox::new();
    let (mut child, mut lines) = start(&sandbox, "trap '' HUP INT; exec \"$0\" run a:b/p.while");
    [1, 2].into_iter().for_each(|signal| send(&sandbox, signal, &child));
    child.stdin.take().unwrap().write_all(b"7").unwrap();
    assert_eq!(lines.next().unwrap(), "7");
    assert!(child.wait().unwrap().success());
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
        let (mut child, _) = start(&sandbox, script);
        child.kill().unwrap();
        child.wait().unwrap();
    }
}

#[test]
fn a_reader_that_leaves_gets_no_message() {
    let sandbox = Sandbox::with("p.while", "while true do write 7");
    let script = "\"$0\" run p.while | head -n 1";
    assert_eq!(finish(sandbox.command("sh", &["-c", script, WHILEJVM]), "").success(), "7\n");
}
