//! Each quick fix gives the program that was meant.

use serde_json::json;

use crate::editor::{Editor, list};

/// A program with one mistake, and that program after its fix.
#[rustfmt::skip]
const FIXES: &[[&str; 2]] = &[
    ["x = 1", "x := 1"],
    ["x : = 1", "x := 1"],
    ["const N = 1", "const N := 1"],
    ["x := 0; x++", "x := 0; x += 1"],
    ["write \"é😀\"\nwrite 2", "write \"é😀\";\nwrite 2"],
    ["if true\n  write 1", "if true then\n  write 1"],
    ["while false then skip", "while false do skip"],
    ["while false:skip", "while false do skip"],
    ["if true then skip else: skip", "if true then skip else skip"],
    ["if true then skip; else skip", "if true then skip else skip"],
    ["x := 1; if x := 1 then skip", "x := 1; if x == 1 then skip"],
    ["if 1 => 2 then skip", "if 1 >= 2 then skip"],
    ["write 5 − 3", "write 5 - 3"],
    ["write “it’s”", "write \"it’s\""],
    ["putchar(‘a’)", "putchar('a')"],
    ["# note\nskip", "// note\nskip"],
    ["While false do skip", "while false do skip"],
    ["whlie false do skip", "while false do skip"],
    ["if true { skip } elif false { skip }", "if true { skip } else if false { skip }"],
    ["if true and false then skip", "if true && false then skip"],
    ["for i := 1 to 3 do skip", "for i := 1 upto 3 do skip"],
    ["int x := 1", "x := 1"],
    ["function f() { skip } f()", "def f() { skip } f()"],
    ["print \"a\"", "write \"a\""],
    ["print(1)", "write(1)"],
    ["count := 1; write cuont", "count := 1; write count"],
    ["for i in range(10): write i", "for i := 0 upto 9 do write i"],
    ["for i in range(2, 1 << 3) { skip }", "for i := 2 upto (1 << 3) - 1 { skip }"],
    ["for i in range(9, 0, -2) do skip", "for (i := 9; i > 0; i -= 2) do skip"],
    ["for i := 0 upto 10 step 2 do skip", "for (i := 0; i <= 10; i += 2) do skip"],
    ["a := new int[10][2]", "new(a[10][2])"],
    ["new(g[1][1]); g[0] := new int[3]", "new(g[1][1]); g[0] := new[3]"],
    ["read a; read b; a, b := b, a + b", "read a; read b; temp := a + b; a := b; b := temp"],
    [
        "new(temp[2]); if true then temp[0], temp[1] = temp[1], temp[0]",
        "new(temp[2]); if true then { tmp := temp[0]; temp[0] := temp[1]; temp[1] := tmp }",
    ],
    ["def sq(x) { x * x } sq(2)", "def sq(x) { return x * x } sq(2)"],
    ["def zero(x) { x == 0 } zero(2)", "def zero(x) { return x == 0 } zero(2)"],
    ["6 * 7", "write 6 * 7"],
    ["write abs(-1)", "def abs(x) { return x < 0 ? -x : x }\nwrite abs(-1)"],
    ["write min(1, 2)", "def min(a, b) { return a < b ? a : b }\nwrite min(1, 2)"],
    ["write max(1, 2)", "def max(a, b) { return a > b ? a : b }\nwrite max(1, 2)"],
    ["write 7 // 2", "write 7 / 2"],
    ["n := 9; n //= 2;\nwrite n", "n := 9; n /= 2;\nwrite n"],
    ["n := 9; n //= 2;\nm := n", "n := 9; n /= 2;\nm := n"],
    [
        "for i := 1 upto 2 do switch i { case 1: write 1; break; case 2: break; default: break; }",
        "for i := 1 upto 2 do switch i { case 1: write 1; case 2: skip; default: skip; }",
    ],
    [
        "while i < 3 do\n  write i; i += 1;\nwrite 0",
        "while i < 3 do {\n  write i; i += 1;\n}\nwrite 0",
    ],
    ["{ write 7 // 2 }", "{ write 7 / 2 }"],
    ["if 7 // 2 == 3 then\n  skip", "if 7 / 2 == 3 then\n  skip"],
    [
        "def f(n) { if n = 0 then return 1 else if n < 0 then f(-n) else f(n - 1) } f(1)",
        "def f(n) { if n = 0 then return 1 else if n < 0 then return f(-n) else return f(n - 1) } f(1)",
    ],
    [
        "for i := 1 upto 2 do switch i { case 1: write 1; break; default:\n  write 2;\n  break\n}",
        "for i := 1 upto 2 do switch i { case 1: write 1; default:\n  write 2;\n}",
    ],
    [
        "{\n  while i < 3 do\n    write i;\n    if i { skip }\n    i += 1; // next\n  write 0\n}",
        "{\n  while i < 3 do {\n    write i;\n    if i { skip }\n    i += 1; // next\n  }\n  write 0\n}",
    ],
];

#[test]
fn each_fix_leaves_a_correct_program() {
    let mut editor = Editor::new("a.while");
    for [before, after] in FIXES {
        let actions = editor.write(before).ask("codeAction");
        let fixed = list(&actions).last().map(|action| editor.edited(&action["edit"]));
        assert_eq!(fixed.as_deref(), Some(*after), "{before}");
        assert_eq!(json!(editor.write(after).diagnostics()), json!([]), "{after}");
    }
}

#[test]
fn only_the_fixes_for_the_selected_lines_are_offered() {
    let mut editor = Editor::new("a.while");
    editor.write("x = 1;\nskip;\nWhile x do skip");
    let mut titles = |line: u32, only| {
        let start = json!({ "line": line, "character": 0 });
        let params = json!({
            "textDocument": { "uri": editor.uri },
            "range": { "start": start, "end": start },
            "context": { "diagnostics": [], "only": [only] },
        });
        let actions = editor.request("textDocument/codeAction", params).unwrap();
        list(&actions).iter().map(|action| action["title"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(titles(0, "quickfix"), ["Change to `:=`"]);
    assert_eq!(titles(1, "quickfix"), [""; 0]);
    assert_eq!(titles(2, "quickfix"), ["Change to `while`"]);
    assert_eq!(titles(2, "refactor"), [""; 0]);
}
