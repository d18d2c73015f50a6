//! `whilejvm asm`. The assembler's own tests are in its crate.

use crate::common::Sandbox;

fn program(class: &str, code: &str) -> String {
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
    for class in [
        "../Escaped",
        "a/../../Escaped",
        r"\u002e\u002e/Escaped",
        r"a\\Escaped",
        "'c:Escaped'",
        &absolute,
    ] {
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
