//! An expression that is cut into statements must behave as it would have whole.

use proptest::prelude::*;
use proptest::sample::select;
use whilejvm::{Assoc, Bounds, Options};

use crate::{interpret, seeded};

/// `say` shows the order of calls, and changes a cell and a row so that a late read shows too.
const PRELUDE: &str = "
    def say(n, g[][]) { write n; g[0] := new[3]; g[0][1] := n; g[1][0] += 1; return n }
    def get(row[], n) { return row[1] + n }
    new(g[3][3]); x := 2; y := 0;";

const EPILOGUE: &str =
    "write x; for i := 0 upto 2 do for j := 0 upto len(g[i]) - 1 do write g[i][j]";

/// In these forms `E` is a smaller expression.
const EXPRESSIONS: &[&str] = &[
    "E + E - E",
    "E - E - E + E",
    "E * E",
    "E * E / E",
    "E % E * E",
    "E << E >> E",
    "E < E",
    "E && E && E",
    "E || E || E",
    "E && E || E",
    "E ? E : E",
    "E ? E : E ? E : E",
    "-E",
    "!E",
    "g[E & 1][E & 1]",
    "g[E][E]",
    "len(g[E])",
    "say(E, g)",
    "say(E, g)",
    "get(g[E & 1], E)",
];

const STATEMENTS: &[&str] = &[
    "write E",
    "x -= E",
    "g[E & 1][E & 1] := E",
    "g[E & 1][E & 1] -= E",
    "g[E][E] := E",
    "g[E][E] /= E",
    "g[E & 1] := new[E & 3]",
    "read g[E & 1][E]",
    "new(h[E & 3][E & 3]); write len(h)",
    "if E then write 1 else if E then write 2 else write 3",
    "n := 0; while E do { n += 1; if n < 3 then continue; break }",
    "n := 0; do { n += 1; if n < 3 then continue; break } while E",
    "for i := 1 upto E & 3 do write i",
    "switch E { case 0: write 10; default: write 11 }",
    "if y < x - 2 then return E",
];

/// Replaces each `E` by the next operand.
fn fill(form: &str, operands: &[String]) -> String {
    let mut pieces = form.split('E');
    let first = pieces.next().unwrap().to_owned();
    pieces.zip(operands).fold(first, |text, (piece, operand)| text + operand + piece)
}

/// An expression in which `@` marks the places to inflate.
fn expression() -> impl Strategy<Value = String> {
    let leaves = ["0", "1", "2", "7", "x", "y", "getchar()", "g[0][1]", "g[1][0]", "say(1, g)"];
    select(leaves.to_vec()).prop_map(String::from).prop_recursive(3, 16, 3, |inner| {
        let operands = prop::collection::vec(inner, 5);
        (select(EXPRESSIONS), operands, select(&["", "", "@", "@@"][..]))
            .prop_map(|(form, operands, mark)| format!("{mark}({})", fill(form, &operands)))
    })
}

fn options(assoc: Assoc, bounds: Bounds) -> Options {
    let mut options = Options::default();
    (options.assoc, options.bounds) = (assoc, bounds);
    options
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn inflating_an_expression_changes_nothing(
        statements in prop::collection::vec(
            (select(STATEMENTS), prop::collection::vec(expression(), 3)),
            1..4,
        ),
        assoc in select(&[Assoc::Left, Assoc::Right][..]),
        bounds in select(&[Bounds::Trap, Bounds::Lenient][..]),
    ) {
        let body: String = statements.iter().map(|(form, operands)| fill(form, operands) + ";").collect();
        let run = |padding: &str| {
            let source = format!("{PRELUDE} {} {EPILOGUE}", body.replace('@', padding));
            interpret(&source, &options(assoc, bounds), "1 2 3 4 5 6 7 8 9")
        };
        prop_assert_eq!(run(&"~~".repeat(63)), run(""), "{}", body);
    }
}

/// Runs `write a op b op c ...`, with operands that need temporaries, and compares with Rust.
fn check_chain(operands: &[i32], operators: &[&str]) {
    let op = |at: usize| operators[at % operators.len()];
    let apply = |at, left: i32, right: i32| match op(at) {
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        _ => left / right,
    };
    let last = operands.len() - 1;
    let from_left = (0..last).fold(operands[0], |left, at| apply(at, left, operands[at + 1]));
    let from_right = (0..last).rfold(operands[last], |right, at| apply(at, operands[at], right));
    let chain: String = (0..last).map(|at| format!("~~{} {} ", operands[at], op(at))).collect();
    let source = format!("write {chain} {}", operands[last]);
    for (assoc, expected) in [(Assoc::Left, from_left), (Assoc::Right, from_right)] {
        let outcome = interpret(&source, &options(assoc, Bounds::Trap), "");
        assert_eq!(outcome.output, format!("{expected}\n"), "{operators:?} {assoc:?}");
    }
}

#[test]
fn a_long_chain_groups_as_asked() {
    let odd: Vec<i32> = (0..1000).map(|n| 2 * n + 1).collect();
    check_chain(&odd, &["+", "-", "-", "+", "-"]);
    check_chain(&odd, &["*"]);
    // Each dividend exceeds the quotient to its right, so no divisor is ever zero.
    let falling: Vec<i32> = (1..1000).rev().map(|n| n * 1000).collect();
    check_chain(&falling, &["/"]);
}

#[test]
fn a_long_else_chain_runs_one_arm() {
    let arms: String = (0..20).map(|k| format!("if x <= {k} then write {k} else ")).collect();
    let source =
        format!("for x := 18 upto 22 do {{ if x == 21 then continue else {arms} break; write 0 }}");
    assert_eq!(interpret(&source, &Options::default(), "").output, "18\n0\n19\n0\n");
}
