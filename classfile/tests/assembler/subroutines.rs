//! Code with `jsr` has a mistake exactly when the JVM rejects it.

use classfile::Settings;

use crate::mistakes::assert_jvm_agrees;
use crate::support::parse;
use crate::syntax::in_method;

const EMPTY: &str = "A: astore_0 | ret 0";
const NESTED: &str = "A: astore_0 | jsr B | ret 0 | B: astore_1 | ret 1 | C: astore_2 | ret 2";
const INIT: &str = "invokespecial java/lang/Object/<init>()V";

#[test]
fn each_returns_to_its_own_callers_with_their_locals() {
    let sound = [
        format!("jsr A | iconst_1 | jsr C | pop | return | {NESTED}"),
        format!("iconst_1 | jsr A | pop | jsr C | return | {NESTED}"),
        format!("jsr A | return | jsr A | iadd | return | {EMPTY}"),
        format!("jsr A | lconst_0 | lstore_1 | jsr A | lload_1 | return | {EMPTY}"),
        format!("new java/lang/Object | astore_1 | jsr A | aload_1 | {INIT} | return | {EMPTY}"),
        "jsr A | iload_1 | return | A: astore_0 | iconst_0 | istore_1 | ret 0".into(),
        "B: jsr A | return | A: astore_0 | iconst_0 | ifne B | ret 0".into(),
        "jsr A | B: jsr A | return | A: astore_0 | iconst_0 | ifeq B | ret 0".into(),
    ];
    assert_jvm_agrees(sound.map(|code| (in_method(&code), None)));
}

#[test]
fn misuse_is_reported() {
    let overwrites = "A: astore_0 | iconst_0 | istore_2 | ret 0";
    let wrong = [
        (format!("jsr A | iload_3 | return | {EMPTY}"), "local 3"),
        (format!("lconst_0 | lstore_1 | jsr A | lload_1 | return | {overwrites}"), "local 1"),
        (format!("new java/lang/Object | jsr A | {INIT} | return | {EMPTY}"), "nothing usable"),
        (format!("jsr A | ret 0 | {EMPTY}"), "outside its subroutine"),
        ("jsr A | return | A: astore_0 | jsr A | ret 0".into(), "call itself"),
        ("jsr A | return | A: astore_0 | iconst_0 | ifeq B | ret 0 | B: ret 0".into(), "only one"),
        (format!("jsr A | return | goto B | {EMPTY} | B:"), "falls off"),
        (format!("jsr A | return | {EMPTY} | jsr A"), "falls off"),
        (format!(".catch all from B to A using C | jsr A | return | B: nop | {EMPTY} | C:"), "off"),
    ];
    assert_jvm_agrees(wrong.map(|(code, words)| (in_method(&code), Some(words))));
}

#[test]
fn an_unreachable_call_takes_no_stack() {
    let class = parse(&in_method(&format!("jsr A | return | jsr A | lconst_0 | return | {EMPTY}")));
    assert_eq!(class.assemble(&Settings::default()).unwrap().methods[0].max_stack, 1);
}
