//! A class whose `main` is called by another program, in that one's JVM.

use std::sync::LazyLock;

use crate::common::{LEVELS, Sandbox, finish, jdk_tool};

/// The bytes of each class of `Grader.java`, by the name of its file.
static GRADER: LazyLock<Vec<(String, Vec<u8>)>> = LazyLock::new(|| {
    let sandbox = Sandbox::with("Grader.java", include_str!("Grader.java"));
    // Under Wine there is no `javac`, so `scripts/wine.sh` compiles the classes beforehand.
    let folder = std::env::var("GRADER_CLASSES").unwrap_or_else(|_| {
        let arguments = ["-source", "8", "-target", "8", "-Xlint:-options", "Grader.java"];
        finish(sandbox.command(jdk_tool("javac"), &arguments), "").success();
        ".".into()
    });
    let read = |name: String| (name.clone(), sandbox.read(&format!("{folder}/{name}")));
    sandbox.list(&folder).into_iter().map(read).collect()
});

/// Makes the calls in one JVM, and gives a line for each; `Grader.java` has the formats.
pub fn grade(sandbox: &Sandbox, calls: &[impl AsRef<str>]) -> Vec<String> {
    GRADER.iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
    let arguments: Vec<&str> =
        ["Grader"].into_iter().chain(calls.iter().map(AsRef::as_ref)).collect();
    sandbox.java(&arguments, "").success().lines().map(String::from).collect()
}

/// Calls the program's class at each level on each input, and expects these lines.
#[track_caller]
fn check(source: &str, cases: &[(&str, &str)]) {
    let sandbox = Sandbox::new();
    let (mut calls, mut expected) = (Vec::new(), Vec::new());
    for level in LEVELS {
        sandbox.whilejvm(&[level, "--class", &level[1..]], source).success();
        calls.extend(cases.iter().map(|(input, _)| format!("{}={input}", &level[1..])));
        expected.extend(cases.iter().map(|(_, line)| *line));
    }
    assert_eq!(grade(&sandbox, &calls), expected);
}

const DIVISION: &str = "|error: division by zero (compile with -g to see where)|threw";

#[test]
fn each_call_starts_fresh_and_a_failure_throws() {
    // Each kind of array, and a row that is replaced.
    let source = "new(a[4]); new(b[4] : u8); new(g[2][3] : u16); read n;
        for i := 0 upto 3 do { a[i] += n; b[i] += n; g[0][i % 3] += n };
        write a[n % 4] + b[n % 4] + g[0][n % 2 + 1] + len(g[1]); g[1] := new[n]; x := 1 / n";
    let failure = format!("3{DIVISION}");
    check(source, &[("5 77", "18||returned"), ("0", &failure), ("9", "30||returned")]);
}

#[test]
fn a_deep_recursion_can_be_called_again() {
    let source =
        "def depth(n, last) { if n == 0 then return 6 / last; return depth(n - 1, last) ^ 1 }
        read last; for i := 1 upto 2 do write depth(50000, last)";
    check(source, &[("2", "3 3||returned"), ("0", DIVISION), ("3", "2 2||returned")]);
}

#[test]
fn an_output_that_fails_ends_only_that_call() {
    let failure = "|error: cannot write the output|threw";
    let source = "if getchar() == 'f' then for i := 1 upto 100000 do write i else write 1";
    check(source, &[("full", failure), ("", "1||returned")]);
}
