//! `whilejvm asm`. The assembler's own tests are in its crate.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::common::Sandbox;

pub fn jar(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut jar = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        jar.start_file(*name, SimpleFileOptions::default()).unwrap();
        jar.write_all(bytes).unwrap();
    }
    jar.finish().unwrap().into_inner()
}

pub fn program(class: &str, code: &str) -> String {
    let code = code.replace(" | ", "\n");
    format!(
        ".class public {class}\n.method public static main([Ljava/lang/String;)V\n{code}\n.end method\n"
    )
}

#[test]
fn classes_go_under_the_folder_by_package() {
    for class in ["fib.fib", "fib/fib"] {
        let sandbox = Sandbox::with("x.j", program(class, "return"));
        sandbox.whilejvm(&["asm", "-d", "out", "x.j"], "").success();
        assert_eq!(sandbox.list("out/fib"), ["fib.class"]);
        sandbox.java(&["-cp", "out", "fib.fib"], "").success();
    }
}

#[test]
fn no_class_name_leads_out_of_the_folder() {
    let sandbox = Sandbox::new();
    let absolute = sandbox.path("Escaped").to_string_lossy().replace('\\', "/");
    for class in
        ["../Escaped", "a/../../Escaped", r"\u002e\u002e/Escaped", r#""../Escaped""#, &absolute]
    {
        sandbox
            .whilejvm(&["asm", "-d", "out", "-"], program(class, "return"))
            .failure(1, "<stdin>:1:");
    }
    assert_eq!(sandbox.list("."), [""; 0]);
}

#[test]
fn a_mistake_is_a_warning_unless_strict() {
    let sandbox = Sandbox::with("Bad.j", program("Bad", "iconst_1 | iadd | return"));
    sandbox.whilejvm(&["asm", "--strict", "Bad.j"], "").failure(1, "error: stack underflow");
    assert_eq!(sandbox.list("."), ["Bad.j"]);
    let outcome = sandbox.whilejvm(&["asm", "Bad.j"], "");
    ["warning: stack underflow", "Bad.j:4:1", "[int]"]
        .iter()
        .for_each(|words| outcome.failure(0, words));
    assert_eq!(sandbox.read("Bad.class")[6..8], [0, 49]);
    sandbox.java(&["Bad"], "").failure(1, "VerifyError");
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let sandbox = Sandbox::with("A.j", program("A", "goto L"));
    sandbox.write("B.j", program("B", "return"));
    sandbox.whilejvm(&["asm", "A.j", "B.j"], "").failure(1, "is not defined");
    assert_eq!(sandbox.list("."), ["A.j", "B.class", "B.j"]);
}

#[test]
fn stack_traces_give_the_jasmin_line_with_g() {
    let sandbox = Sandbox::with("T.j", program("T", ".line 50 | aconst_null | athrow"));
    for (arguments, place) in [(&["asm", "T.j"][..], "T.j:50"), (&["asm", "-g", "T.j"], "T.j:5")] {
        sandbox.whilejvm(arguments, "").success();
        sandbox.java(&["T"], "").failure(1, &format!("({place})"));
    }
}

#[test]
fn the_encoding_can_be_named() {
    let text = program("E", "ldc \"Ж\" | return");
    let class = |bytes: &[u8], arguments: &[&str]| {
        let sandbox = Sandbox::with("E.j", bytes);
        sandbox.whilejvm(&[&["asm", "E.j"], arguments].concat(), "").success();
        sandbox.read("E.class")
    };
    let koi8 = encoding_rs::KOI8_R.encode(&text).0;
    assert_eq!(class(&koi8, &["-e", "KOI8_R"]), class(text.as_bytes(), &[]));
    Sandbox::with("E.j", koi8)
        .whilejvm(&["asm", "-e", "UTF8", "E.j"], "")
        .failure(1, "line 3 is not valid UTF-8");
}

/// Its `main` calls a method of `Shape` on the merge of a `Circle` and a `Square`.
const MERGE: &str = "aload_0 | ifnull B | aconst_null | checkcast Circle | goto C | B: | aconst_null \
    | checkcast Square | C: | dup | invokevirtual Shape/draw()V | invokevirtual Base/draw()V \
    | invokestatic Face/make()V | return";

#[test]
fn other_classes_are_known_from_a_folder_or_the_class_path() {
    let sandbox = Sandbox::with("src/deep/Main.j", program("Main", MERGE));
    for (class, parent) in [("Circle", "Shape"), ("Square", "Shape"), ("Shape", "Base")] {
        sandbox.write(&format!("src/{class}.j"), format!(".class {class}\n.super {parent}"));
    }
    sandbox.write("src/Base.j", ".class Base");
    sandbox.write("src/Face.J", ".interface Face");
    sandbox.write("src/notes.txt", "not Jasmin");
    sandbox.whilejvm(&["asm", "--strict", "-d", "all", "src"], "").success();
    let text = sandbox.whilejvm(&["dis", "all/Main.class"], "").success();
    assert!(text.contains(".bytecode 52.0") && text.contains("invokestatic interface"), "{text}");
    let names = sandbox.list("all");
    let classes: Vec<_> = names.iter().map(|it| sandbox.read(&format!("all/{it}"))).collect();
    let entries: Vec<_> = names.iter().zip(&classes).map(|(name, it)| (&**name, &**it)).collect();
    sandbox.write("lib/all.jar", jar(&entries));
    for (flag, path) in [("--classpath", "all"), ("-cp", "lib/*")] {
        sandbox.whilejvm(&["asm", "--strict", flag, path, "src/deep/Main.j"], "").success();
        assert_eq!(sandbox.read("Main.class"), sandbox.read("all/Main.class"));
    }
    sandbox.whilejvm(&["asm", "src/deep"], "").failure(0, "version 49");
    sandbox.whilejvm(&["asm", "all"], "").failure(1, "all holds no .j file");
    sandbox.whilejvm(&["asm", "-cp", "absent.jar", "src"], "").failure(1, "absent.jar");
}

#[test]
fn a_class_is_not_replaced_silently() {
    let sandbox = Sandbox::with("1.j", program("A", "return"));
    sandbox.write("2.j", program("A", "nop | return"));
    sandbox.whilejvm(&["asm", "--strict", "1.j", "./1.j"], "").success();
    let first = sandbox.read("A.class");
    sandbox.whilejvm(&["asm", "--strict", "1.j", "2.j"], "").failure(1, "from 1.j");
    assert_eq!(sandbox.read("A.class"), first);
    sandbox.whilejvm(&["asm", "1.j", "2.j"], "").failure(0, "warning: this replaces");
    assert_ne!(sandbox.read("A.class"), first);
}

#[cfg(unix)]
#[test]
fn two_classes_never_share_a_file() {
    let sandbox = Sandbox::with("1.j", ".class a/A");
    sandbox.write("2.j", ".class b/A");
    sandbox.write("a/other", "");
    std::os::unix::fs::symlink("a", sandbox.path("b")).unwrap();
    sandbox.whilejvm(&["asm", "1.j", "2.j"], "").failure(1, "that of `a/A`, from 1.j");
}

#[test]
fn an_attribute_comes_from_a_file() {
    let sandbox = Sandbox::with("src/A.j", ".class A\n.attribute Note \"note.bin\"");
    sandbox.whilejvm(&["asm", "src"], "").failure(1, "cannot read `note.bin`");
    for place in ["src/note.bin", "note.bin"] {
        sandbox.write(place, place);
        sandbox.whilejvm(&["asm", "src"], "").success();
        let attribute = [&[0, 0, 0, place.len() as u8], place.as_bytes()].concat();
        assert!(sandbox.read("A.class").ends_with(&attribute));
    }
}

#[test]
fn jasmins_own_flags_for_version_and_help_work() {
    let sandbox = Sandbox::new();
    assert!(
        sandbox.whilejvm(&["asm", "-version"], "").success().contains(env!("CARGO_PKG_VERSION"))
    );
    for flag in ["-help", "-?"] {
        assert!(sandbox.whilejvm(&["asm", flag], "").success().contains("--strict"));
    }
}
