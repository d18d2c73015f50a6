//! `whilejvm check` on Jasmin files, classes and jars. The verifier's own tests are in its crate.

use crate::asm::jar;
use crate::common::{LEVELS, Sandbox};

/// A class with a static method of this name, which has this code and a `return`.
fn class(name: &str, method: &str, code: &str) -> String {
    format!(
        ".class public {name}\n.super java/lang/Object\n.method public static {method}()V\n\
         .limit stack 1\n{}\nreturn\n.end method\n",
        code.replace(" | ", "\n")
    )
}

fn with_a_typo() -> Sandbox {
    let sandbox =
        Sandbox::with("text/A.j", class("A", "f", ".line 7 | nop | invokestatic B/twise()V"));
    sandbox.write("text/B.j", class("B", "twice", "nop"));
    sandbox.whilejvm(&["asm", "--strict", "-d", "classes", "text"], "").success();
    sandbox
}

#[test]
fn a_fault_has_its_place_its_cause_the_jvms_name_and_a_hint() {
    let sandbox = with_a_typo();
    let [a, b] = ["A", "B"].map(|name| sandbox.read(&format!("classes/{name}.class")));
    sandbox.write("all.jar", jar(&[("A.class", &a), ("B.class", &b)]));
    let in_class = "A.class, method f()V, offset 1, source line 7";
    for (arguments, place) in [
        (&["text"][..], "A.j:7:1"),
        (&["text/A.j", "classes/B.class"], "A.j:7:1"),
        (&["text/A.j", "-cp", "all.jar"], "A.j:7:1"),
        (&["classes"], in_class),
        (&["all.jar"], &format!("all.jar!/{in_class}")),
    ] {
        let outcome = sandbox.whilejvm(&[&["check"], arguments].concat(), "");
        outcome.failure(1, place);
        outcome.failure(1, "error: `B` has no method `twise()V` (NoSuchMethodError)");
        outcome.failure(1, "help: did you mean `twice()V`?");
    }
}

#[test]
fn an_unknown_class_is_one_warning_unless_strict() {
    let sandbox = with_a_typo();
    let outcome = sandbox.whilejvm(&["check", "text/A.j", "classes/A.class"], "");
    outcome.failure(0, "--classpath");
    assert_eq!(outcome.stderr.matches("warning: the class `B` is not known").count(), 1);
    sandbox.whilejvm(&["check", "--strict", "text/A.j"], "").failure(1, "error: the class `B`");
}

#[test]
fn two_programs_may_have_classes_of_one_name() {
    let sandbox = Sandbox::new();
    for own in ["one", "two"] {
        sandbox
            .write(&format!("{own}/A.j"), class("p/A", "f", &format!("invokestatic p/B/{own}()V")));
        sandbox.write(&format!("{own}/B.j"), class("p/B", own, "nop"));
        sandbox.whilejvm(&["asm", "-d", own, own], "").success();
    }
    sandbox.whilejvm(&["check", "--strict", "."], "").success();
}

#[test]
fn what_the_jvm_does_not_mind_is_said_only_when_strict_or_beside_an_error() {
    let sandbox = Sandbox::with("A.j", class("A", "f", "L: | nop | L:"));
    sandbox.write("B.j", class("B", "f", "L: | pop | L:"));
    sandbox.whilejvm(&["check", "A.j"], "").success();
    sandbox.whilejvm(&["check", "--strict", "A.j"], "").failure(1, "defined twice");
    sandbox.whilejvm(&["check", "B.j"], "").failure(1, "defined twice");
}

#[test]
fn a_jar_without_classes_has_nothing_wrong() {
    let sandbox = Sandbox::with("data.jar", jar(&[("words.txt", b"text")]));
    sandbox.whilejvm(&["check", "--strict", "data.jar"], "").success();
}

#[test]
fn strict_holds_for_programs_too() {
    let sandbox = Sandbox::with("p.while", r#"write 1; write "\n""#);
    sandbox.whilejvm(&["check", "p.while"], "").failure(0, "warning");
    sandbox.whilejvm(&["check", "--strict", "p.while"], "").failure(1, "`--strict` allows none");
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let sandbox = with_a_typo();
    sandbox.write("classes/Cut.class", &sandbox.read("classes/B.class")[..30]);
    sandbox.write("classes/Renamed.class", sandbox.read("classes/B.class"));
    sandbox.write("classes/Odd.j", class(r"A\u001b", "f", "iload_9"));
    sandbox.write("bad.jar", "text");
    let outcome = sandbox.whilejvm(&["check", "bad.jar", "classes"], "");
    for words in ["nor a jar", "too early", "only as `B.class`", "unknown instruction", "twise"] {
        outcome.failure(1, words);
    }
}

#[test]
fn names_from_a_class_cannot_command_the_terminal() {
    let sandbox = Sandbox::with(
        "A.j",
        format!(".bytecode 49.0\n{}", class("A", "f", r"invokestatic A/\u001bc()V")),
    );
    sandbox.whilejvm(&["asm", "A.j"], "").success();
    let mut command = sandbox.command(crate::common::WHILEJVM, &["check", "."]);
    command.env("CLICOLOR_FORCE", "1");
    let outcome = crate::common::finish(command, "");
    assert_eq!(outcome.stderr.matches("has no method").count(), 2);
    assert!(!outcome.stderr.contains("\x1bc"));
}

#[test]
fn our_own_classes_and_listings_are_clean() {
    let sandbox = Sandbox::with(
        "P.while",
        "def f(n) { return n < 2 ? n : f(n - 1) + f(n - 2) } read n; new(a[n]); a[1] := f(n); write a[1]",
    );
    sandbox.write("Q.bf", ",[>+>+<<-]>[>]<.");
    for level in LEVELS {
        for (source, listing) in [("P.while", "P.j"), ("Q.bf", "Q.j")] {
            sandbox.whilejvm(&[source, level, "-g"], "").success();
            sandbox.whilejvm(&[source, level, "--emit", "asm", "-o", listing], "").success();
        }
        sandbox.whilejvm(&["check", "--strict", "."], "").success();
    }
}
