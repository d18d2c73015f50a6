//! The limits on nesting and on size.

use whilejvm::Options;

use crate::{deep, diagnose};

const MAX_NESTING: usize = 10_000;

/// What stands before the levels, what opens one, the core, and what closes one.
const NESTINGS: [[&str; 4]; 16] = [
    ["write ", "(", "1", ")"],
    ["write ", "x + (", "1", ")"],
    ["write ", "-(", "1", ")"],
    ["write ", "!", "1", ""],
    ["write ", "a[", "0", "]"],
    ["write ", "f(", "0", ")"],
    ["write ", "x ? ", "1", " : 0"],
    ["", "{", "a[0] := 1", "}"],
    ["", "while a[0] do {", "a[0] := 1", "}"],
    ["", "while x do ", "skip", ""],
    ["", "if x then ", "skip", ""],
    ["", "if x then skip else {", "skip", "}"],
    ["", "do ", "skip", " while x"],
    ["", "for x := 1 upto 2 do ", "skip", ""],
    ["", "switch x { case 1: ", "skip", "}"],
    ["", "switch x { default: {", "skip", "} }"],
];

fn messages(source: &str) -> Vec<String> {
    deep(|| diagnose(source, &Options::default()).iter().map(ToString::to_string).collect())
}

#[test]
fn nesting_is_accepted_up_to_the_limit_and_no_further() {
    for [before, open, core, close] in NESTINGS {
        let nested = |levels| {
            let (open, close) = (open.repeat(levels), close.repeat(levels));
            format!("def f(y) {{ }} x := 0; new(a[1]); {before}{open}{core}{close}")
        };
        assert_eq!(messages(&nested(MAX_NESTING)), [""; 0], "{open}");
        let refusal = ["the program is nested more than 10000 levels deep"];
        assert_eq!(messages(&nested(MAX_NESTING + 1)), refusal, "{open}");
    }
}

#[test]
fn the_limit_holds_while_skipping_an_error() {
    for bracket in ["(", "[", "{"] {
        let messages = messages(&format!("x = {}", bracket.repeat(10 * MAX_NESTING)));
        assert!(messages.len() == 2 && messages[1].contains("nest"), "{messages:?}");
    }
}

#[test]
fn a_source_over_the_size_limit_is_refused() {
    let source = String::from_utf8(vec![0; (256 << 20) + 1]).unwrap();
    assert_eq!(messages(&source), ["the source is larger than the limit of 256 MiB"]);
}

#[test]
fn comments_and_blank_lines_take_no_stack() {
    let source = "// é\n\u{a0}/**/ ".repeat(500_000);
    assert_eq!(diagnose(&source, &Options::default()), []);
}
