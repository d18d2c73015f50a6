//! Each kind of nesting, as deep as the manual allows.

use crate::support::Large;

const DEPTH: i32 = 10_000;

fn nest(open: &str, innermost: &str, close: &str) -> String {
    [&open.repeat(DEPTH as usize), innermost, &close.repeat(DEPTH as usize)].concat()
}

fn assert_value(setup: &str, expression: &str, expected: i32) {
    Large::new(&format!("{setup} y := {expression}; write y")).prints([expected]);
}

fn assert_count(statement: &str, expected: i32) {
    Large::new(&format!("{statement}; write n")).prints([expected]);
}

#[test]
fn brackets() {
    assert_value("", &nest("(", "x", ")"), 1);
    assert_value("", &nest("x + (", "x", ")"), DEPTH + 1);
    assert_value("", &nest("(", "x", " * x + 1)"), DEPTH + 1);
}

#[test]
fn prefix_operators() {
    assert_value("", &nest("- ", "x", ""), 1);
    assert_value("", &nest("!", "x", ""), 1);
}

#[test]
fn logic() {
    assert_value("", &nest("x == 0 || x && (", "x", ")"), 1);
}

#[test]
fn choices() {
    assert_value("", &nest("x ? ", "7", " : 0"), 7);
}

#[test]
fn indices() {
    assert_value("new(a[3]); a[0] := 1; a[1] := 2;", &nest("a[", "x", "]"), (1 + DEPTH) % 3);
}

#[test]
fn calls() {
    assert_value("def next(n) { return n + 1 }", &nest("next(", "x", ")"), DEPTH + 1);
}

#[test]
fn blocks() {
    assert_count(&nest("{ n += x;", "", "}"), DEPTH);
}

#[test]
fn branches() {
    assert_count(&nest("if x > 0 then { n += x;", "", "} else n := 0;"), DEPTH);
    assert_count(&nest("if x < 0 then n := 0 else { n += x;", "", "};"), DEPTH);
}

#[test]
fn while_loops() {
    assert_count(&nest("while x > 0 do { n += 1;", "x -= 1", "}"), DEPTH);
}

#[test]
fn loops_left_by_break() {
    assert_count(
        &nest("while x > 0 do {", "", "n += 1; if n > 0 then break }").replacen(
            "if n > 0 then break",
            "break",
            1,
        ),
        DEPTH,
    );
}

#[test]
fn do_loops() {
    assert_count(&nest("do { n += 1;", "", "} while x < 0;"), DEPTH);
}

#[test]
fn for_loops() {
    assert_count(&nest("for i := x upto 1 do { n += 1;", "", "}"), DEPTH);
}

#[test]
fn switches() {
    assert_count(&nest("switch x { case 0: skip; case 1: ", "n := 7", "}"), 7);
}

#[test]
fn brainfuck_loops() {
    // Below the limit by what the translation of the innermost commands may add.
    let depth = DEPTH as usize - 2;
    Large::brainfuck(&format!(",{}.[-]{}", "[".repeat(depth), "]".repeat(depth))).prints_text("1");
    let (down, up) = ("[>+".repeat(depth), "<[-]]".repeat(depth));
    Large::brainfuck(&format!(",{down},.{up}")).prints_text("\n");
}
