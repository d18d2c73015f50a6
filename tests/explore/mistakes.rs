//! Code that the verifier rejects.

use classfile::inspect::ClassFile;
use classfile::jasmin;
use serde_json::json;

use crate::common::Sandbox;
use crate::page::{Page, list, number, text};

fn method(body: &str) -> String {
    format!(".class A\n.method static f(I)V\n{}\n.end method\n", body.replace("; ", "\n"))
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
        ("iload_0; ifeq End; return; End:", "ifeq: Control falls off the end"),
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
        (code.start - 7, 0, "iconst_1: The stack outgrows max_stack, which is 0; it needs 1"),
        (code.start - 5, 1, "istore_1: The method needs 2 slots of locals"),
        (table_name, b'X', "iload_1: There is no stack map frame here"),
        (frame.end - 1, 2, "iload_1: The frame says that local 1 is float, but it is int"),
        (frame.end - 1, 0, "iload_1: Local 1 is needed here, but the last frame leaves it out"),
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
