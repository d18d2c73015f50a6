//! Starting, stopping, documents and their diagnostics.

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::common::{Outcome, Sandbox};
use crate::editor::{Editor, list, text};

/// Runs a whole conversation, in which the first `requests` methods are requests.
fn converse(methods: &[&str], requests: usize) -> (Outcome, Vec<Value>) {
    let message = |(id, method)| {
        let mut message = json!({ "jsonrpc": "2.0", "method": method, "params": {} });
        if id < requests {
            message["id"] = json!(format!("\"é{id}"));
        }
        format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
    };
    let input: String = methods.iter().enumerate().map(message).collect();
    let outcome = Sandbox::new().whilejvm(&["lsp", "--stdio"], input);
    let mut output = &outcome.stdout[..];
    let replies = std::iter::from_fn(|| Message::read(&mut output).unwrap());
    let replies = replies.map(|reply| json!(reply)).collect();
    (outcome, replies)
}

#[test]
fn a_request_out_of_turn_gets_its_error() {
    let hover = "textDocument/hover";
    let (outcome, replies) =
        converse(&[hover, "initialize", "no/such", hover, "shutdown", hover, "exit"], 6);
    outcome.success();
    let codes: Vec<_> = replies.iter().map(|reply| reply["error"]["code"].as_i64()).collect();
    use ErrorCode::*;
    let expected = [
        Some(ServerNotInitialized),
        None,
        Some(MethodNotFound),
        Some(InvalidParams),
        None,
        Some(InvalidRequest),
    ];
    assert_eq!(codes, expected.map(|code| code.map(|code| code as i64)));
    assert_eq!(replies[1]["id"], "\"é1");
    assert_eq!(replies[1]["result"]["capabilities"]["textDocumentSync"]["change"], 1);
}

#[test]
fn an_editor_that_just_leaves_is_a_failure() {
    converse(&["initialize", "exit"], 1).0.failure(1, "without asking");
    converse(&["initialize"], 1).0.failure(1, "without asking");
    Sandbox::new().whilejvm(&["lsp"], "write 1\n").failure(1, "cannot talk with the editor");
}

#[test]
fn a_malformed_notification_is_logged_and_changes_nothing() {
    let mut editor = Editor::new("a.while");
    editor.write("write y").notify("textDocument/didChange", json!({ "textDocument": 1 }));
    editor.notify("$/cancelRequest", json!({ "id": 7 }));
    assert_eq!(editor.diagnostics().len(), 1);
    assert!(editor.notifications.iter().any(|it| it.method == "window/logMessage"));
}

#[test]
fn diagnostics_come_unasked_and_go_when_the_document_is_closed() {
    let mut editor = Editor::new("a.while");
    let next = |editor: &Editor| json!(editor.receive())["params"].clone();
    assert_eq!(next(&editor), json!({ "uri": editor.uri, "version": 0, "diagnostics": [] }));
    assert_eq!(list(&next(editor.write("write y"))["diagnostics"]).len(), 1);
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri } }));
    assert_eq!(next(&editor)["diagnostics"], json!([]));
    assert_eq!(editor.try_ask("hover", "").unwrap_err().message, "file:///a.while is not open");
}

#[test]
fn a_diagnostic_has_its_place_severity_help_and_related_places() {
    let mut editor = Editor::new("a.while");
    let found = editor.write("write \"é😀\"; größe := 1;\r\nwrite \"名\", große").diagnostics();
    assert_eq!(editor.marked(&found), "write \"é😀\"; größe := 1;\r\nwrite \"名\", <große>");
    assert_eq!(found[0]["message"], "`große` is never set\nhelp: did you mean `größe`?");
    assert_eq!(found[0]["severity"], 1);

    let found = editor.write("/* 😀 */ n := 0; def f() { n += 1 } f()").diagnostics();
    assert_eq!(found[0]["severity"], 2);
    let places = [found[0].clone(), found[0]["relatedInformation"][0]["location"].clone()];
    assert_eq!(editor.marked(&places), "/* 😀 */ <n> := 0; def f() { <n> += 1 } f()");
}

#[test]
fn a_change_of_a_part_is_applied() {
    let mut editor = Editor::new("a.while");
    let range =
        json!({ "start": { "line": 0, "character": 12 }, "end": { "line": 0, "character": 13 } });
    editor.write("write \"😀\", y").change(json!({ "range": range, "text": "z" }));
    assert!(text(&editor.diagnostics()[0]["message"]).starts_with("`z` is never set"));
}

#[test]
fn the_language_is_the_editors_choice_or_else_follows_the_name() {
    let mut editor = Editor::new("first");
    let cases = [
        ("a.bf", "", true),
        ("A.B", "text", true),
        ("new", "brainfuck", true),
        ("a.b", "while", false),
        ("a.txt", "", false),
    ];
    for (name, language, is_brainfuck) in cases {
        editor.open(name, language);
        assert_eq!(editor.write("hello").diagnostics().is_empty(), is_brainfuck, "{name}");
    }
}

#[test]
fn every_unmatched_bracket_of_brainfuck_is_shown() {
    let mut editor = Editor::new("a.bf");
    let found = editor.write("é] [[-]]]\n😀[ [+] [").diagnostics();
    assert_eq!(editor.marked(&found), "é<]> [[-]]<]>\n😀<[> [+] <[>");
    assert_eq!(editor.write(&"[".repeat(100_000)).diagnostics().len(), 20);
}

#[test]
fn the_flags_of_the_languages_apply() {
    for (name, flag, source) in
        [("a.while", "--write=plain", "write 1; write \"\\n\""), ("a.b", "--bang", ",![")]
    {
        assert_eq!(Editor::new(name).write(source).diagnostics().len(), 1);
        assert_eq!(Editor::with_flags(name, &[flag]).write(source).diagnostics().len(), 0);
    }
}

#[test]
fn deep_nesting_is_checked_up_to_the_limit() {
    let mut editor = Editor::new("a.while");
    let nested = |levels| format!("write {}y{}", "(".repeat(levels), ")".repeat(levels));
    assert!(text(&editor.write(&nested(10_000)).diagnostics()[0]["message"]).contains("never set"));
    assert!(text(&editor.write(&nested(10_001)).diagnostics()[0]["message"]).contains("nested"));
}
