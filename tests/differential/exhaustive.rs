//! Every sequence of three statements from a small alphabet, in each of a few settings.
//!
//! Any [`COUNT`] seeds in a row give each program once.

use crate::case::Case;
use crate::text::one_statement_a_line;

/// With `skip` among them, the shorter sequences are covered too.
const STATEMENTS: [&str; 34] = [
    "skip",
    "x := 0",
    "x := y",
    "x += 1",
    "x -= 1",
    "y += x",
    "p += 1",
    "p -= 1",
    "p := x",
    "x := a[p]",
    "y := 6 / x",
    "a[p] := 0",
    "a[p] := x",
    "a[p] -= 1",
    "a[p + 1] += a[p]",
    "a[p - 1] += 2",
    "a[p + 1] := 0",
    "a[0] := 1",
    "a[x] += 1",
    "new(a[2]CELLS)",
    "write a[p]",
    "write x",
    "read x",
    "y := f(a, p)",
    "if x == 0 then { break; }",
    "if x > 0 then { a[p + 1] := 1; }",
    "if x != 0 then { p += x; }",
    "if y != 0 then { a[p] += y; }",
    "if a[p] != 0 then { p += 1; }",
    "if f(a, x) then { x := a[p]; }",
    "while a[p] != 0 do { a[p] -= 1; a[p + 1] += 2; }",
    "while a[p + 1] != 0 do { a[p + 1] -= 1; a[p] += 1; }",
    "while a[p] != 0 do { p += 1; }",
    "while x > 0 do { x -= 1; y += a[p]; }",
];

const SURROUNDINGS: [&str; 7] = [
    "BODY",
    "if a[p] != 0 then { BODY };",
    "while a[p] != 0 do { BODY };",
    "while a[p] != 0 do { BODY a[p] -= 1; };",
    "while x != 0 do { x -= 1; BODY };",
    "while f(a, x) > a[p] do { BODY };",
    "for i := 1 upto y do { BODY };",
];

const CELLS: [&str; 2] = ["", " : u8"];

/// `x`, `y`, `p`, the cells, and a number to read later.
const INPUTS: [&str; 13] = [
    "0 2 1  0 0 0  1",
    "1 2 1  1 2 3  0",
    "2 3 0  2 1 0  1",
    "1 1 2  1 0 2  2",
    "0 0 2  3 1 0  0",
    "2 2 0  0 2 1  0",
    "0 1 1  2 1 0  3",
    "3 2 1  1 0 1  1",
    "1 0 -1  1 1 1  0",
    "4 0 0  1 0 0  1",
    "0 2 3  1 1 1  1",
    "-1 1 0  1 0 0  2",
    "0 0 2147483647  0 1 0  0",
];

pub const COUNT: u64 = (STATEMENTS.len().pow(3) * SURROUNDINGS.len() * CELLS.len()) as u64;

/// A prime, which spreads a short run of seeds over all the programs.
const STRIDE: u64 = 100_003;

pub fn program(seed: u64) -> Case {
    let mut number = seed % COUNT * STRIDE % COUNT;
    let mut next = |choices: &[&'static str]| {
        let choice = choices[(number % choices.len() as u64) as usize];
        number /= choices.len() as u64;
        choice
    };
    let body = format!("{}; {}; {};", next(&STATEMENTS), next(&STATEMENTS), next(&STATEMENTS));
    let body = next(&SURROUNDINGS).replace("BODY", &body);
    let source = format!(
        "read x; read y; read p; new(a[3]CELLS); read a[0]; read a[1]; read a[2]; {body} \
         write x; write y; write p; write a[0]; write a[1]; write a[len(a) - 1]; {}",
        if body.contains("f(") {
            "def f(a[]CELLS, x) { a[1] += 1; write x; return x; };"
        } else {
            ""
        },
    );
    Case {
        inputs: INPUTS.map(Vec::from).into(),
        steps: 500,
        stress_share: 0,
        ..Case::plain(&one_statement_a_line(&source.replace("CELLS", next(&CELLS))), b"")
    }
}

#[test]
fn the_stride_reaches_every_program() {
    let mut is_reached = vec![false; COUNT as usize];
    (0..COUNT).for_each(|seed| is_reached[(seed * STRIDE % COUNT) as usize] = true);
    assert_eq!((COUNT, is_reached.contains(&false)), (550_256, false));
}
