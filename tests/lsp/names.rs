//! Definitions, references, renaming, the outline and completion in WHILE.

use serde_json::Value;

use crate::editor::{Editor, list, text};

/// In each text `<` and `>` mark the expected answer.
pub fn check_places(file_name: &str, method: &str, cases: &[&str]) {
    let mut editor = Editor::new(file_name);
    for case in cases {
        let places = match editor.write(&case.replace(['<', '>'], "")).ask(method) {
            Value::Array(places) => places,
            Value::Null => Vec::new(),
            place => vec![place],
        };
        assert_eq!(editor.marked(&places), case.replace('‸', ""));
    }
}

#[test]
fn a_definition_is_where_a_name_is_first_set() {
    check_places(
        "a.while",
        "definition",
        &[
            "write ‸x; <x> := 1; x := 2",
            "write \"é😀\"; read <größe>; write \"😀\", größe‸",
            "n := 1; def f(<n>) { n += 1; return ‸n }",
            "f := 1; write ‸f(f); def <f>(n) { skip }",
            "def f() { switch 1 { case ‸N: skip } } const <N> := 1",
            "const N := 1; def f(<N>) { return ‸N }",
            "new(a[1]); write ‸len(a)",
            "write ‸never",
            "x := 1; // ‸x",
        ],
    );
}

#[test]
fn references_stay_within_their_scope() {
    check_places(
        "a.while",
        "references",
        &[
            "for <‸i> := 1 upto 3 do write <i>; def i(i) { return i } write i(<i>), \"i\" // i",
            "const <N> := 1; def f() { return <‸N> } def g(N) { return N } const M := <N>",
            "<u8> := 1; new(a[<‸u8>] : u8); def f(b[] : u8) { skip }",
            "const N := 1; <const> := N; write <‸const>",
        ],
    );
}

#[test]
fn names_are_found_in_half_typed_text() {
    check_places(
        "a.while",
        "references",
        &[
            "<x> := 1; while <x> + do { write <‸x> + } def f(x) { write x }",
            "x := 1; def f(<x>) { if <x> { write <‸x>",
            "x := 1; def f(<x>, ) { write <‸x> }\nwrite x",
            "def <f>(n) { return n + }\nwrite <‸f>(",
        ],
    );
    check_places("a.while", "definition", &["while do { <y> := 1; write ‸y }"]);
}

#[test]
fn a_rename_changes_every_use_and_nothing_else() {
    let mut editor = Editor::new("a.while");
    let source = "def f(n) { m := 1; return n } n := 1; write \"😀 n\", f(‸n)";
    let range = editor.write(source).ask("prepareRename");
    assert_eq!(&editor.text[editor.span(&range)], "n");
    for name in ["größe", "f", "m", "n", "len"] {
        let edit = editor.try_ask("rename", name).unwrap();
        let renamed =
            format!("def f(n) {{ m := 1; return n }} {name} := 1; write \"😀 n\", f({name})");
        assert_eq!(editor.edited(&edit), renamed);
    }
}

#[test]
fn a_rename_that_could_change_the_program_is_refused() {
    let mut editor = Editor::new("a.while");
    for (source, name, words) in [
        ("‸x := 1", "while", "cannot be a name"),
        ("‸x := 1", "a b", "cannot be a name"),
        ("‸x := 1", "", "cannot be a name"),
        ("‸x := 1; y := 2", "y", "in use"),
        ("‸x := 1; write y", "y", "in use"),
        ("def f(‸x) { return x + N } const N := 1", "N", "in use"),
        ("const ‸N := 1; def f(x) { return x + N }", "x", "in use"),
        ("def ‸f() { } def g() { }", "g", "in use"),
        ("def ‸f() { }", "len", "built-in"),
        ("write ‸getchar()", "g", "not defined"),
        ("‸x := 1; write \"x", "y", "syntax errors"),
        ("‸write 1", "y", "no name"),
    ] {
        let refusal = editor.write(source).try_ask("rename", name).unwrap_err().message;
        assert!(refusal.contains(words), "{source}: {refusal}");
    }
}

/// The names in an outline, each with its children in brackets.
pub fn outline(editor: &Editor, entries: &Value) -> String {
    let entry = |entry: &Value| {
        let [whole, name] = ["range", "selectionRange"].map(|key| editor.span(&entry[key]));
        assert!(whole.start <= name.start && name.end <= whole.end, "{entry}");
        let children = entry.get("children").map(|it| format!("[{}]", outline(editor, it)));
        format!("{}{}", text(&entry["name"]), children.unwrap_or_default())
    };
    list(entries).iter().map(entry).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_outline_has_the_variables_under_their_functions() {
    let mut editor = Editor::new("a.while");
    let source = "write y; x := 1; def f(a[][] : u8, n) { s := len(a) } const N := 2 * 3; y := 2";
    let entries = editor.write(source).ask("documentSymbol");
    assert_eq!(outline(&editor, &entries), "x f[a n s] N y");
    assert_eq!(entries[1]["detail"], "def f(a[][] : u8, n)");
    assert!(editor.marked(&list(&entries)[1..3]).contains("len(a) }> const <N := 2 * 3>"));
}

#[test]
fn hover_says_what_a_name_is() {
    let mut editor = Editor::new("a.while");
    for (source, words) in [
        ("const N := 8 * 8; write ‸N", "`const N := 64`"),
        ("new(g[1][1] : u8); write len(‸g)", "`g` is a 2-dimensional array of u8."),
        ("def f(a[], n) { } ‸f()", "`def f(a[], n)`"),
    ] {
        assert_eq!(editor.write(source).ask("hover")["contents"]["value"], words);
    }
}

#[test]
fn completion_offers_the_names_in_sight() {
    let mut editor = Editor::new("a.while");
    for (source, names) in [
        ("const N := 1; top := 1; def f(n) { local := 1; lo‸ }", "f N n local"),
        ("const N := 1; top := 1; def f(n) { local := 1 }\nwrite ‸", "f N top"),
        ("top := 1; def f(n) {\n  for i := 1 upto n do {\n    sum += 1;\n    ‸", "f n i sum"),
        ("top := 1; write top‸", "top"),
        ("const N := 1; const M := 2; def f(N) { write ‸ }", "f M N"),
    ] {
        let items = editor.write(source).ask("completion");
        let labels: Vec<&str> = list(&items).iter().map(|item| text(&item["label"])).collect();
        let labels = labels.join(" ");
        assert!(labels.starts_with(&format!("{names} len putchar getchar ")), "{source}: {labels}");
        assert!(labels.contains(" while ") && labels.ends_with(" const"));
    }
    for source in ["x := 1; // ‸", "x := 1; /* ‸ */", "write \"a‸\"", "write 1‸"] {
        assert_eq!(list(&editor.write(source).ask("completion")).len(), 0, "{source}");
    }
}
