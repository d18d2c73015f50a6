//! `whilejvm dis`. What the text says is tested in the assembler's crate.

use classfile::Class;

use crate::asm::{jar, program};
use crate::common::Sandbox;

/// An empty class of any name, even one that the assembler refuses.
fn class(name: &str) -> Vec<u8> {
    let stand_in = "#".repeat(name.len());
    let mut bytes = Class::new(&*stand_in).to_bytes().unwrap();
    let start = bytes.windows(name.len()).position(|it| it == stand_in.as_bytes()).unwrap();
    bytes[start..start + name.len()].copy_from_slice(name.as_bytes());
    bytes
}

#[test]
fn a_compiled_program_runs_after_a_round_trip() {
    let sandbox = Sandbox::with("Square.while", "read x; write x * x");
    sandbox.whilejvm(&["Square.while", "--class", "a.Square", "-o", "Square.jar"], "").success();
    sandbox.whilejvm(&["dis", "-d", "text", "Square.jar"], "").success();
    sandbox.whilejvm(&["asm", "--strict", "-d", "out", "text"], "").success();
    assert_eq!(sandbox.java(&["-cp", "out", "a.Square"], "12").success(), "144\n");
    let text = String::from_utf8(sandbox.read("text/a/Square.j")).unwrap();
    assert_eq!(sandbox.whilejvm(&["dis", "out"], "").success(), text);
    assert_eq!(sandbox.whilejvm(&["dis", "-"], sandbox.read("Square.jar")).success(), text);
}

#[test]
fn code_that_the_verifier_rejects_is_printed() {
    let sandbox = Sandbox::with("Bad.j", program("Bad", "iadd"));
    sandbox.whilejvm(&["asm", "Bad.j"], "").failure(0, "underflow");
    assert!(sandbox.whilejvm(&["dis", "Bad.class"], "").success().contains("    iadd\n"));
}

#[test]
fn every_name_gets_a_file_of_its_own_inside_the_folder() {
    let (sandbox, long) = (Sandbox::new(), "n".repeat(300));
    let names = ["../A", "/A", "%/A", r"..\A", "c:A", "c%3AA", &long, &format!("{long}2")];
    for (number, name) in names.iter().enumerate() {
        sandbox.write(&format!("in/{number}.class"), class(name));
    }
    sandbox.whilejvm(&["dis", "-d", "out", "in"], "").success();
    assert_eq!(sandbox.list("."), ["in", "out"]);
    let files = sandbox.list("out");
    assert_eq!(files[..6], ["%", "%25", "%2E%2E", "%2E%2E%5CA.j", "c%253AA.j", "c%3AA.j"]);
    assert_eq!(files.len(), names.len());
}

#[cfg(unix)]
#[test]
fn a_name_that_windows_would_refuse_comes_back_elsewhere() {
    let sandbox = Sandbox::with("A.class", class(r"c:\a b"));
    sandbox.whilejvm(&["dis", "-d", "text", "A.class"], "").success();
    sandbox.whilejvm(&["asm", "-d", "out", "text"], "").success();
    assert_eq!(sandbox.read(r"out/c:\a b.class"), sandbox.read("A.class"));
}

#[test]
fn two_classes_of_one_name_do_not_share_a_file() {
    let (old, mut new) = (class("A"), class("A"));
    new[7] = 55;
    let entries = [("A.class", &old[..]), ("META-INF/versions/11/A.class", &new), ("x.txt", b"")];
    let sandbox = Sandbox::with("many.jar", jar(&entries));
    sandbox.write("A.class", &new);
    sandbox.whilejvm(&["dis", "-d", "text", "many.jar", "many.jar"], "").success();
    sandbox
        .whilejvm(&["dis", "-d", "text", "many.jar", "A.class"], "")
        .failure(1, "many.jar!/A.class");
    sandbox.whilejvm(&["asm", "-d", "out", "text"], "").success();
    for (name, bytes) in &entries[..2] {
        assert_eq!(sandbox.read(&format!("out/{name}")), *bytes);
    }
}

#[test]
fn bad_input_is_named_and_does_not_stop_the_rest() {
    let good = class("A");
    let sandbox = Sandbox::with("a.jar", jar(&[("Cut.class", &good[..20]), ("A.class", &good)]));
    sandbox.whilejvm(&["dis", "-d", "out", "a.jar"], "").failure(1, "cannot read a.jar!/Cut.class");
    assert_eq!(sandbox.list("out"), ["A.j"]);
    sandbox.write("cut.jar", &sandbox.read("a.jar")[..50]);
    sandbox.write("empty.jar", jar(&[]));
    for (path, words) in [
        ("out/A.j", "neither a class file nor a jar"),
        ("out", "holds no .class file"),
        ("empty.jar", "holds no .class file"),
        ("cut.jar", "cannot read cut.jar"),
        ("absent", "cannot read absent"),
    ] {
        sandbox.whilejvm(&["dis", path], "").failure(1, words);
    }
}

#[test]
fn a_jar_keeps_its_layout() {
    let (a, python) = (class("p/A"), class("os$py"));
    let entries = [
        ("BOOT-INF/classes/p/A.class", &a[..]),
        ("p/A.class", &a),
        ("WEB-INF/1.0/p/A.class", &a),
        ("Lib/os$py.class", &python),
        ("Lib/other.class", &python),
        ("META-INF/versions/9/Lib/os$py.class", &python),
    ];
    let sandbox = Sandbox::with("app.jar", jar(&entries));
    sandbox.whilejvm(&["dis", "-d", "text", "app.jar"], "").success();
    sandbox.whilejvm(&["asm", "--strict", "-d", "out", "text"], "").success();
    assert_eq!(sandbox.list("text"), ["BOOT-INF", "Lib", "META-INF", "WEB-INF", "p"]);
    assert_eq!(sandbox.list("out"), sandbox.list("text"));
    for (name, bytes) in entries {
        assert_eq!(sandbox.read(&format!("out/{name}")), bytes);
    }

    // Only with a manifest is a folder an unpacked jar.
    sandbox.whilejvm(&["dis", "-d", "flat", "out"], "").success();
    assert_eq!(sandbox.list("flat"), ["META-INF", "os$py.j", "p"]);
    sandbox.write("out/META-INF/MANIFEST.MF", "");
    sandbox.whilejvm(&["dis", "-d", "unpacked", "out"], "").success();
    for (name, _) in entries {
        let listing = |folder| {
            sandbox
                .read(&format!("{folder}/{}", name.replace(".class", ".j").replace("1.0", "1%2E0")))
        };
        assert_eq!(listing("unpacked"), listing("text"));
    }
}

#[test]
fn a_place_in_a_jar_never_leads_outside_the_folder() {
    let entries = [("../A.class", &class("A")[..]), ("x\n.class B/B.class", &class("B"))];
    let sandbox = Sandbox::with("app.jar", jar(&entries));
    sandbox.whilejvm(&["dis", "-d", "text", "app.jar"], "").success();
    assert_eq!(sandbox.list("text"), ["A.j", "B.j"]);
    sandbox.write("C.j", "; folder in the jar: ..\n.class C");
    sandbox.whilejvm(&["asm", "-d", "out", "C.j"], "").failure(1, "inside the output folder");
}
