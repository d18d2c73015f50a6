//! Outputs that are not ordinary files, or cannot be written.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;

use crate::common::{Outcome, Sandbox, WHILEJVM, finish};

const MAGIC: [u8; 4] = [0xca, 0xfe, 0xba, 0xbe];

/// Runs a script in which `$0` is the compiler.
fn shell(sandbox: &Sandbox, script: &str) -> Outcome {
    finish(sandbox.command("sh", &["-c", script, WHILEJVM]), "write 1")
}

fn mode(sandbox: &Sandbox, name: &str) -> u32 {
    fs::metadata(sandbox.path(name)).unwrap().mode() & 0o777
}

#[test]
fn a_new_file_has_ordinary_permissions_and_an_old_one_keeps_its_own() {
    let sandbox = Sandbox::new();
    shell(&sandbox, "umask 027; \"$0\"").success();
    assert_eq!(mode(&sandbox, "Main.class"), 0o640);
    shell(&sandbox, "chmod 604 Main.class; \"$0\"").success();
    assert_eq!(mode(&sandbox, "Main.class"), 0o604);
}

#[test]
fn devices_are_written_to_and_not_replaced() {
    let sandbox = Sandbox::with("log", "start");
    assert_eq!(sandbox.whilejvm(&["-o", "/dev/null"], "write 1").success(), "");
    assert!(fs::metadata("/dev/null").unwrap().file_type().is_char_device());
    assert!(sandbox.whilejvm(&["-o", "/dev/stdout"], "write 1").stdout.starts_with(&MAGIC));
    shell(&sandbox, "\"$0\" -o /dev/stdout >> log").success();
    assert!(sandbox.read("log").starts_with(&[b"start", &MAGIC[..]].concat()));
}

#[test]
fn a_link_is_written_through() {
    let sandbox = Sandbox::with("real/Old.class", "old");
    for name in ["Old.class", "New.class"] {
        symlink(format!("real/{name}"), sandbox.path(name)).unwrap();
        sandbox.whilejvm(&["-o", name], "write 1").success();
        assert!(
            sandbox.path(name).is_symlink()
                && sandbox.read(&format!("real/{name}")).starts_with(&MAGIC)
        );
    }
    symlink("Loop.class", sandbox.path("Loop.class")).unwrap();
    sandbox.whilejvm(&["-o", "Loop.class"], "write 1").failure(1, "symbolic links");
}

#[test]
fn an_unwritable_folder_is_named() {
    let sandbox = Sandbox::with("locked/Main.class", "old");
    let mut command = sandbox.command(WHILEJVM, &["-d", "locked"]);
    // Root may write anywhere, so it runs a copy as somebody else.
    if fs::metadata(sandbox.path("locked")).unwrap().uid() == 0 {
        finish(sandbox.command("cp", &[WHILEJVM, "copy"]), "").success();
        fs::set_permissions(sandbox.path("."), Permissions::from_mode(0o755)).unwrap();
        command = sandbox.command(sandbox.path("copy"), &["-d", "locked"]);
        command.uid(65_534);
    }
    fs::set_permissions(sandbox.path("locked"), Permissions::from_mode(0o555)).unwrap();
    let outcome = finish(command, "write 1");
    fs::set_permissions(sandbox.path("locked"), Permissions::from_mode(0o755)).unwrap();
    outcome.failure(1, "cannot write locked/Main.class: Permission denied");
    assert_eq!(sandbox.read("locked/Main.class"), b"old");
    sandbox
        .whilejvm(&["-o", "missing/A.class"], "write 1")
        .failure(1, "cannot write missing/A.class");
    sandbox.whilejvm(&["-o", "locked"], "write 1").failure(1, "it is a directory");
}

/// A limit on file size fails a write half-way, as a full disk does.
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_and_no_other() {
    let sandbox = Sandbox::with("Main.class", "old");
    shell(&sandbox, "ulimit -f 1; \"$0\"").failure(1, "cannot write Main.class");
    assert_eq!(
        (sandbox.list("."), sandbox.read("Main.class")),
        (vec!["Main.class".into()], b"old".into())
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_an_error_for_the_compiler_and_for_the_program() {
    let sandbox = Sandbox::with("loop.while", "for i := 1 upto 3 do write i");
    shell(&sandbox, "\"$0\" -o /dev/full").failure(1, "No space left");
    shell(&sandbox, "\"$0\" --emit asm > /dev/full").failure(1, "No space left");
    for mode in ["-O0", "-O2", "-Os", "--interpret"] {
        for file in ["loop.while", "-"] {
            shell(&sandbox, &format!("\"$0\" run {mode} {file} > /dev/full"))
                .failure(1, "cannot write the output");
        }
    }
}

#[test]
fn a_reader_that_leaves_early_is_no_error() {
    let sandbox = Sandbox::with("big.bf", "+.".repeat(200_000));
    assert_eq!(shell(&sandbox, "\"$0\" bf2while big.bf | head -n 1").success().lines().count(), 1);
}
