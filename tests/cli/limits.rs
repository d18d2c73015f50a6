//! Input past a stated limit is refused by every command, even with little memory.

use crate::common::{Outcome, Sandbox, WHILEJVM, finish};

const COMPILERS: [&[&str]; 4] = [&[], &["check"], &["run"], &["run", "--interpret"]];

/// On Linux, with 2 GB of address space.
fn constrained(sandbox: &Sandbox, command: &[&str], file: &str) -> Outcome {
    let arguments = [command, &[file]].concat();
    if !cfg!(target_os = "linux") {
        return sandbox.whilejvm(&arguments, "");
    }
    let shell =
        [&["-c", "ulimit -v 2000000 && exec \"$0\" \"$@\"", WHILEJVM][..], &arguments].concat();
    finish(sandbox.command("sh", &shell), "")
}

#[test]
fn nesting() {
    let nest = |open: &str, close: &str| open.repeat(1_000_000) + "x" + &close.repeat(1_000_000);
    let sandbox = Sandbox::with("brackets.while", format!("write {}", nest("(", ")")));
    sandbox.write("braces.while", nest("{", "}"));
    sandbox.write("loops.bf", nest("[", "]"));
    for file in sandbox.list(".") {
        COMPILERS
            .iter()
            .for_each(|command| constrained(&sandbox, command, &file).failure(1, "nest"));
    }
    constrained(&sandbox, &["bf2while"], "loops.bf").failure(1, "nest");
}

#[test]
fn source_size() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("huge")).unwrap().set_len((256 << 20) + 1).unwrap();
    let files: &[&str] = if cfg!(unix) { &["huge", "/dev/zero"] } else { &["huge"] };
    for command in COMPILERS.into_iter().chain([&["bf2while"][..], &["asm"]]) {
        files.iter().for_each(|file| constrained(&sandbox, command, file).failure(1, "256 MiB"));
    }
}

#[test]
fn constant_pool() {
    let steps: String = (0..70_000).map(|n| format!("x := x / 2 ^ {};", 100_000 + n)).collect();
    let sandbox = Sandbox::with("full.while", format!("read x; {steps} write x"));
    // The interpreter makes no class.
    COMPILERS[..3].iter().for_each(|command| {
        constrained(&sandbox, command, "full.while").failure(1, "constant pool")
    });
}
