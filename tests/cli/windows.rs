//! What only Windows shows: wildcards that no shell expands, devices, and Java's code page.

use crate::common::{Sandbox, WHILEJVM, finish};

#[test]
fn wildcards_are_expanded() {
    let sandbox = Sandbox::with("week[1]/A.j", ".class A");
    sandbox.write("week[1]/B.J", ".class B");
    sandbox.write("week[1]/bad.while", "write x");
    sandbox.whilejvm(&["asm", "-d", "out", r"week[1]\*.j"], "").success();
    assert_eq!(sandbox.list("out"), ["A.class", "B.class"]);
    assert!(sandbox.whilejvm(&["dis", "out/?.class"], "").success().contains(" B\n"));
    sandbox.whilejvm(&["check", "*/*.while"], "").failure(1, "bad.while:1:7");
    sandbox.whilejvm(&["check", "*.bf"], "").failure(1, "*.bf");
}

#[test]
fn output_to_nul_is_dropped() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.whilejvm(&["-o", "NUL"], "write 1").success(), "");
    assert_eq!(sandbox.list("."), [""; 0]);
}

#[test]
fn a_class_with_the_name_of_a_device_has_no_file_but_has_a_listing() {
    let sandbox = Sandbox::new();
    for (class, name) in [("nul", "nul.class"), ("Aux", "Aux.class"), ("com1.A", "com1")] {
        let refusal = format!("Windows takes the name `{name}` for a device");
        sandbox.whilejvm(&["--class", class], "write 1").failure(1, &refusal);
    }
    sandbox.whilejvm(&["--class", "aux.con", "-o", "a.jar"], "write 1").success();
    sandbox.whilejvm(&["dis", "-d", "text", "a.jar"], "").success();
    assert_eq!(sandbox.list("text/%61ux"), ["%63on.j"]);
}

/// The temporary folder is under the user's name, which may be in any script.
#[test]
fn run_takes_a_temporary_folder_that_java_cannot_be_given() {
    let sandbox = Sandbox::with("p.while", "write 1");
    for name in ["Ωж漢", "a;b"] {
        sandbox.write(&format!("{name}/other"), "");
        let mut command = sandbox.command(WHILEJVM, &["run", "p.while"]);
        command.env("TMP", sandbox.path(name));
        assert_eq!(finish(command, "").success(), "1\n");
        assert!(sandbox.list(name).iter().all(|left| !left.starts_with("whilejvm")));
    }
}
