//! Code that the verifier rejects.

use classfile::inspect::ClassFile;
use classfile::jasmin;
use serde_json::json;

use crate::common::Sandbox;
use crate::page::{Page, list, number, text};
use crate::recording::Recording;

fn method(body: &str) -> String {
    let body = format!(".limit stack 9; .limit locals 9; {body}").replace("; ", "\n");
    format!(".class A\n.super java/lang/Object\n.method static f(I)V\n{body}\n.end method\n")
}

/// The first mistake's instruction and message.
fn mistake(page: &Page) -> String {
    let mistake = &page.build()["mistakes"][0];
    let row = &page.rows(page.method("f"))[number(&mistake["row"])];
    format!("{}: {}", row.mnemonic, text(&mistake["message"]))
}

#[test]
fn paths_that_disagree_are_both_shown() {
    let page = Page::of("Paths.j", include_str!("inputs/Paths.j"), &[]);
    let mistake = &page.build()["mistakes"][0];
    assert_eq!(page.rows(page.method("sign"))[number(&mistake["row"])].line, 16);
    assert!(text(&mistake["message"]).contains("at `End`"));
    let paths = list(&mistake["paths"]).iter().map(|it| json!([it["steps"], it["stack"]["types"]]));
    let expected = [json!([[[0, 1], [2, 3]], ["int"]]), json!([[[0, 1], [4, 5]], []])];
    assert_eq!(paths.collect::<Vec<_>>(), expected);
}

#[test]
fn each_kind_of_mistake_in_code_is_placed() {
    for (body, expected) in [
        ("iconst_1; iadd; return", "iadd: Stack underflow"),
        ("ldc \"s\"; ineg; return", "ineg: `ineg` needs"),
        ("iload 1; return", "iload: Local 1 is read"),
        ("iconst_1; pop", "pop: Control falls off the end"),
        ("iload_0; ifeq End; return; End:", "ifeq: This jumps"),
        ("Top:; iconst_1; goto Top", "iconst_1: Two paths meet at `Top`"),
    ] {
        let found = mistake(&Page::of("A.j", method(body), &[]));
        assert!(found.starts_with(expected), "{body}: {found}");
    }
}

/// Each class is a good one with a byte changed, and the JVM is asked too.
#[test]
fn wrong_limits_and_frames_of_another_tool_are_found() {
    let body = "iconst_1; istore_1; Top:; iload_1; ifeq Top; return";
    let main = ".method public static main([Ljava/lang/String;)V\nreturn\n.end method";
    let good = jasmin::parse(&(method(body) + main)).unwrap().class.to_bytes().unwrap();
    let file = ClassFile::read(&good).unwrap();
    let code = file.code[0].as_ref().unwrap();
    let frame = &code.frames[0].bytes;
    let table_name = good.windows(13).position(|name| name == b"StackMapTable").unwrap();
    for (at, byte, expected) in [
        (code.start - 7, 0, "iconst_1: The stack takes 1 slot here, but `max_stack` is 0"),
        (code.start - 5, 1, "istore_1: The locals take 2 slots for this instruction"),
        (table_name, b'X', "iload_1: There is no stack map frame here"),
        (frame.end - 1, 2, "iload_1: The stack map frame here says that local 1 is float"),
        (frame.end - 1, 0, "iload_1: Local 1 is read"),
        (code.start + 5, 1, "ifeq: This jumps to offset -252, where no instruction starts"),
    ] {
        let mut bytes = good.clone();
        bytes[at] = byte;
        let sandbox = Sandbox::with("A.class", bytes);
        let found = mistake(&Page::in_sandbox(&sandbox, "A.class", &[]));
        assert!(found.starts_with(expected), "{found}");
        assert_eq!(sandbox.java(&["A"], "").status, Some(1), "{expected}");
    }
    assert!(list(&Page::of("A.class", good, &[]).build()["mistakes"]).is_empty());
}

#[test]
fn a_path_that_skips_the_store_is_shown() {
    let unset = "gets here without a store to local 1";
    for (body, steps, how) in [
        // The shorter way has the store.
        (
            "iload_0; ifeq Long; iconst_1; istore_1; End:; iload_1; return; \
             Long:; goto On; On:; goto End",
            json!([[0, 1], [6, 6], [7, 7], [4, 4]]),
            unset,
        ),
        (
            ".catch all from Try to End using End; Try:; iconst_1; istore_1; return; \
             End:; iload_1; return",
            json!([[0, 1], [3, 3]]),
            unset,
        ),
        (
            "iconst_1; istore_1; Top:; iload_1; i2f; fstore_1; goto Top",
            json!([[0, 1], [2, 5], [2, 2]]),
            "leaves a value of another type in local 1",
        ),
    ] {
        let page = Page::of("A.j", method(body), &[]);
        assert_eq!(
            page.build()["mistakes"][0]["paths"],
            json!([{"steps": steps, "how": how, "stack": null}])
        );
    }
}

#[test]
fn a_field_that_is_declared_twice_is_a_mistake_at_the_terminal_too() {
    let class = jasmin::parse(".class A\n.field first I\n.field other I").unwrap().class;
    let mut bytes = class.to_bytes().unwrap();
    let name = bytes.windows(5).position(|name| name == b"other").unwrap();
    bytes[name..name + 5].copy_from_slice(b"first");
    let sandbox = Sandbox::with("A.class", bytes);
    let outcome = sandbox.whilejvm(&["explore", "A.class", "-o", "-"], "");
    outcome.failure(0, "is declared twice (ClassFormatError)");
    let page = Page::in_html(&outcome.text());
    let mistake = &page.build()["mistakes"][0];
    assert_eq!([&mistake["effect"], &mistake["field"]], ["rejected", "first"]);
    assert!(list(&page.0["warnings"]).is_empty());
}

#[test]
fn a_class_with_a_bad_link_or_a_low_limit_is_still_run() {
    let source = ".class A\n.super java/lang/Object\n.method public static main([Ljava/lang/String;)V
        .limit stack 0\niconst_1\npop\naload_0\ninvokestatic A/mein([Ljava/lang/String;)V\nreturn\n.end method";
    let recording = Recording::of("A.j", source, &[], "");
    let mistakes = list(&recording.page.build()["mistakes"]).iter();
    let mistakes: Vec<_> =
        mistakes.map(|it| json!([it["effect"], it["jvmName"], it["line"]])).collect();
    assert_eq!(
        mistakes,
        [json!(["fails", "NoSuchMethodError", 8]), json!(["needsRepair", "VerifyError", 5])]
    );
    recording.outcome.failure(0, "did you mean `main(");
    assert_eq!(recording.run()["failure"]["row"], 3);
}

#[test]
fn a_jump_to_no_label_or_offset_gets_a_page_and_no_run() {
    let undefined = "Label `Gone` is not defined.";
    for (body, expected) in [
        ("iload_0; ifeq Gone; goto Gone", &[(7, undefined), (8, undefined)][..]),
        ("iload_0; lookupswitch; 1: Gone; default: On; On:; return", &[(8, undefined)]),
        ("goto $+1; return", &[(6, "No instruction starts at offset 1.")]),
    ] {
        let sandbox = Sandbox::with("A.j", method(body));
        let outcome = sandbox.whilejvm(&["explore", "--run", "A.j", "-o", "-"], "");
        outcome.failure(0, &expected[0].1[1..].replace('.', ""));
        outcome.failure(0, "the class was not run");
        let page = Page::in_html(&outcome.text());
        let mistakes = list(&page.build()["mistakes"]);
        let found = mistakes.iter().map(|it| (number(&it["line"]), text(&it["message"])));
        assert_eq!(found.collect::<Vec<_>>(), expected);
        assert!(mistakes.iter().all(|it| it["row"].is_number()), "{body}");
        assert_eq!(sandbox.whilejvm(&["asm", "A.j"], "").status, Some(1));
    }
}

#[test]
fn a_missing_class_is_folded_away_only_if_it_may_well_exist() {
    let uses = |class: &str| method(&format!("new {class}; return"));
    for (source, is_folded) in [
        (method("return").replace("java/lang/Object", "Gone"), false),
        (method(".catch Gone from A to B using B; A:; nop; return; B:; athrow"), false),
        (uses("java/lang/Sytem"), false),
        (uses("org/elsewhere/Thing"), true),
    ] {
        let outcome = Sandbox::with("A.j", &source).whilejvm(&["explore", "A.j", "-o", "-"], "");
        assert_eq!(outcome.stderr.contains("is not known"), !is_folded, "{source}");
        let page = Page::in_html(&outcome.text());
        assert_eq!(list(&page.0["warnings"]).len(), usize::from(is_folded), "{source}");
        assert!(is_folded || page.build()["mistakes"][0]["effect"] == "mayFail", "{source}");
    }
}

#[test]
fn a_warning_at_the_same_place_does_not_make_a_low_limit_fatal() {
    let source = method("new org/elsewhere/Thing; return").replace("stack 9", "stack 0");
    assert_eq!(Page::of("A.j", source, &[]).build()["mistakes"][0]["effect"], "needsRepair");
}
