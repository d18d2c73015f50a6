//! Jasmin documents.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::editor::{Editor, list, text};
use crate::names::{check_places, outline};
use crate::typing::type_slowly;

const HEAD: &str = ".class public A\n.super java/lang/Object\n";

fn method(head: &str, code: &str) -> String {
    format!(".method public static {head}\n.limit stack 9\n.limit locals 2\n{code}\n.end method\n")
}

fn class(code: &str) -> String {
    HEAD.to_owned() + &method("f(I)V", code)
}

#[test]
fn the_findings_are_those_of_check() {
    let mut editor = Editor::new("A.j");
    for (code, words) in [
        ("ldc \"é😀\"\n<iadd>\nreturn", "VerifyError"),
        ("iconst_1\n<invokestatic A/g(I)V>\nreturn", "NoSuchMethodError"),
        ("<invokestatic B/g()V>\nreturn", "--classpath"),
        ("größe: goto <😀>", "is not defined"),
        ("<iload_7>\nreturn", "write `iload 7`"),
    ] {
        let found = editor.write(&class(&code.replace(['<', '>'], ""))).diagnostics();
        assert_eq!(editor.marked(&found), class(code));
        let message = text(&found[0]["message"]);
        assert!(message.contains(words), "{message}");
        let printed = Sandbox::with("A.j", &editor.text).whilejvm(&["check", "A.j"], "").stderr;
        let (severity, title) = printed.lines().next().unwrap().split_once(": ").unwrap();
        assert!(message.starts_with(title), "{message}\n{printed}");
        assert_eq!(found[0]["severity"], if severity == "error" { 1 } else { 2 });
    }
    assert_eq!(json!(editor.write(&class("return")).diagnostics()), json!([]));
}

#[test]
fn the_class_path_makes_other_classes_known() {
    let sandbox = Sandbox::with("B.j", HEAD.replace('A', "B") + &method("g()V", "return"));
    sandbox.whilejvm(&["asm", "B.j"], "").success();
    let folder = sandbox.path("");
    let mut editor = Editor::with_flags("A.j", &["--classpath", folder.to_str().unwrap()]);
    assert_eq!(editor.write(&class("invokestatic B/g()V\nreturn")).diagnostics().len(), 0);
    let found = editor.write(&class("invokestatic B/h()V\nreturn")).diagnostics();
    assert!(text(&found[0]["message"]).contains("NoSuchMethodError"));
}

#[test]
fn a_saved_file_in_the_same_folder_makes_its_class_known() {
    let other = |name| HEAD.replace('A', "Bé") + &method(name, "return");
    let sandbox = Sandbox::with("my work/Bé.j", other("g()V"));
    let folder = sandbox.path("my%20work").to_str().unwrap().replace('\\', "/");
    let mut editor = Editor::new(&format!("{}/A.j", folder.trim_start_matches('/')));
    assert_eq!(editor.write(&class("invokestatic Bé/‸g()V\nreturn")).diagnostics().len(), 0);
    let place = editor.ask("definition");
    assert_eq!(place["uri"], editor.uri.replace("A.j", "B%C3%A9.j"));
    assert_eq!(place["range"]["start"], json!({ "line": 2, "character": 22 }));

    sandbox.write("my work/Bé.j", other("renamed()V"));
    editor.notify("textDocument/didSave", json!({ "textDocument": { "uri": place["uri"] } }));
    assert!(text(&editor.diagnostics()[0]["message"]).contains("NoSuchMethodError"));

    let found = editor.write(&class("invokestatic p/Bé/renamed()V\nreturn")).diagnostics();
    assert!(text(&found[0]["message"]).contains("is not known"));
}

/// Each line of `code` that should get a hint has it after ` ⇒ `.
fn check_stacks(code: &str) {
    let plain: Vec<&str> = code.lines().map(|line| line.split(" ⇒ ").next().unwrap()).collect();
    let mut editor = Editor::new("A.j");
    let hints = editor.write(&class(&plain.join("\n"))).ask("inlayHint");
    let insertion = |hint: &Value| {
        let offset = editor.offset(&hint["position"]);
        (offset..offset, format!(" ⇒ {}", text(&hint["label"])))
    };
    assert_eq!(editor.replaced(list(&hints).iter().map(insertion).collect()), class(code));
}

#[test]
fn each_instruction_shows_the_stack_that_it_leaves() {
    check_stacks(
        "getstatic java/lang/System/out Ljava/io/PrintStream; ⇒ [PrintStream]
        iload_0 ⇒ [PrintStream, int]
        ifeq Zero ⇒ [PrintStream]
        ldc \"é😀\" ⇒ [PrintStream, String]
        goto Both ⇒ [PrintStream, String]
        nop
        Zero: iconst_1 ⇒ [PrintStream, int]
        anewarray java/lang/String ⇒ [PrintStream, String[]]
        Both: lconst_0 ⇒ [PrintStream, Object, long]
        pop2 ⇒ [PrintStream, Object]
        invokevirtual java/io/PrintStream/println(Ljava/lang/Object;)V ⇒ []
        return ⇒ []",
    );
}

#[test]
fn no_stack_is_shown_after_a_line_that_cannot_be_read() {
    check_stacks("iconst_1 ⇒ [int]\nilo\niadd\nreturn");
}

#[test]
fn a_deep_stack_is_cut_short() {
    let mut editor = Editor::new("A.j");
    let hints = editor
        .write(&class(&format!("{}fconst_0\nreturn", "iconst_0\n".repeat(20))))
        .ask("inlayHint");
    assert_eq!(hints[20]["label"], format!("[…, {}float]", "int, ".repeat(7)));
}

#[test]
fn hover_says_what_an_instruction_does() {
    let mut editor = Editor::new("A.j");
    for (line, words) in [
        ("i‸add", Some("Pops two ints, and pushes their sum.")),
        ("é: ‸iload 1 ; comment", Some("Pushes the int in local 1.")),
        ("astore_0‸", Some("Pops a reference into local 0.")),
        ("‸iload_w", Some("Pushes the int in a local.")),
        ("‸ldc \"open", Some("Pushes a constant from the pool.")),
        ("invokestatic java/lang/Math/‸max(II)I", Some("`int java.lang.Math.max(int, int)`")),
        ("; i‸add", None),
        ("goto i‸add", None),
        ("i‸add:", None),
    ] {
        let hover = editor.write(&class(line)).ask("hover");
        assert_eq!(hover["contents"]["value"].as_str(), words, "{line}");
    }
}

#[test]
fn a_jump_leads_to_its_label_and_a_call_to_its_method() {
    let other = method("f()V", "End: return");
    check_places(
        "A.j",
        "definition",
        &[
            &(class("goto ‸End\n<End>: return") + &other),
            &class("ldc \"😀\"\nbad line\n<é>: goto é‸"),
            &class("goto ‸7\n<7>: return"),
            &class("L: nop\n<L>: goto ‸L"),
            &class("iload_0\nlookupswitch\n1 : ‸One\ndefault : End\n<One>:\nEnd: return"),
            &class(".catch all from L to M using ‸M\nL: nop\n<M>: return"),
            &(class("invokestatic A/‸f()V\nreturn") + &method("<f>()V", "return")),
            &format!("{HEAD}.field static <stat> I\n{}", method("f()V", "getstatic A/‸stat I")),
            &class("invokestatic B/‸f(I)V"),
        ],
    );
    check_places("A.j", "references", &[&(class("<‸End>: ifeq <End>\ngoto <End> ; End") + &other)]);
}

#[test]
fn a_call_leads_into_another_open_document() {
    let mut editor = Editor::new("A.j");
    editor.write(&class("return")).open("B.j", "jasmin");
    let caller =
        HEAD.replace('A', "B") + &method("g()V", "iconst_0\ninvokestatic ‸A/f(I)V\nreturn");
    let place = editor.write(&caller).ask("definition");
    assert_eq!((text(&place["uri"]), &place["range"]["start"]["line"]), ("file:///A.j", &json!(2)));
}

#[test]
fn the_outline_has_the_labels_under_their_methods() {
    let mut editor = Editor::new("A.j");
    let source = format!(
        "{HEAD}.field n I\n{}{}",
        method("f()V", "A:\nB: return"),
        method("g()V", "return")
    );
    let entries = editor.write(&source).ask("documentSymbol");
    assert_eq!(outline(&editor, &entries), "n f[A B] g");
    assert!(editor.text[editor.span(&entries[1]["range"])].ends_with(".end method"));
}

#[test]
fn a_class_is_typed_a_character_at_a_time() {
    let code = "é: iload_0\ntableswitch 0\né\ndefault : 1\n1: ldc \"😀\"\ngetstatic A/n I\n\
                invokestatic A/f(I)V\njsr $+3\nastore_1\nret 1\n.catch all from é to 1 using 1";
    type_slowly("A.j", &format!("{HEAD}.field static n I\n{}", method("f(I)V", code)));
}

#[test]
fn a_class_of_ten_thousand_lines() {
    let code: String = (0..2500).map(|n| format!("L{n}:\niload_0\nifeq L{n}\nnop\n")).collect();
    let mut editor = Editor::new("A.j");
    assert_eq!(editor.write(&class(&(code + "goto ‸L0"))).diagnostics().len(), 0);
    assert_eq!(list(&editor.ask("inlayHint")).len(), 7501);
    assert_eq!(editor.ask("definition")["range"]["start"]["line"], 5);
}
