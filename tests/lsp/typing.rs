//! Whatever is half typed, and wherever the cursor is, every answer lies within the text.

use serde_json::Value;

use crate::editor::{Editor, list};
use crate::names::outline;

const PROGRAM: &str = "const N := 2 * 3; // é😀
def größe(a[] : u8, n) { if n < 2 then return n else größe(a, n - 1) }
new(a[N] : u8);
for i := 0 upto N do switch i { case 1, N: write \"😀\", a[i] // 2
; break; default: x, y := y, x }
while x in range(3) do
  read a[0];
  putchar('a')
";

const QUESTIONS: [&str; 6] =
    ["definition", "references", "hover", "completion", "inlayHint", "codeAction"];

/// Panics at a position that is no place in the text.
fn check_positions(editor: &Editor, answer: &Value) {
    match answer {
        Value::Object(fields) if fields.contains_key("character") => _ = editor.offset(answer),
        Value::Object(fields) => fields.values().for_each(|it| check_positions(editor, it)),
        Value::Array(items) => items.iter().for_each(|it| check_positions(editor, it)),
        _ => {}
    }
}

/// Types `source` from its start, and then into the middle of itself.
pub fn type_slowly(file_name: &str, source: &str) {
    let mut editor = Editor::new(file_name);
    let mut random = fastrand::Rng::with_seed(1);
    let places: Vec<usize> = source.char_indices().map(|(offset, _)| offset).collect();
    for (position, &typed) in places.iter().enumerate() {
        let resumed = places.get(position + random.usize(1..12)).map_or("", |&at| &source[at..]);
        for rest in ["", resumed] {
            let found = editor.write(&format!("{}‸{rest}", &source[..typed])).diagnostics();
            check_positions(&editor, &found.into());
            let answer = editor.ask(QUESTIONS[random.usize(..QUESTIONS.len())]);
            check_positions(&editor, &answer);
            let entries = editor.ask("documentSymbol");
            outline(&editor, &entries);
        }
    }
}

#[test]
fn a_program_is_typed_a_character_at_a_time() {
    type_slowly("a.while", PROGRAM);
}

#[test]
fn a_program_of_ten_thousand_lines() {
    let functions: String = (0..5000)
        .map(|n| format!("def f{n}(x) {{ return x + N }}\ntotal += f{n}({n});\n"))
        .collect();
    let mut editor = Editor::new("a.while");
    let found =
        editor.write(&format!("const ‸N := 1;\n{functions}write \"😀\", totl")).diagnostics();
    assert_eq!(found[0]["range"]["start"], serde_json::json!({ "line": 10_001, "character": 12 }));
    assert_eq!(list(&editor.ask("references")).len(), 5001);
    assert_eq!(list(&editor.ask("documentSymbol")).len(), 5002);
}
