//! More code, variables and constants than one method or one instruction can hold.

use crate::support::{Large, churn, joined};

#[test]
fn break_and_continue_over_a_long_body() {
    // Past the reach of a short jump, and past the size of a method.
    for statements in [2_700, 20_000] {
        let (body, step) = churn(statements);
        let source = format!(
            "while true do {{ i += 1; if i == 2 then continue; if i > 3 then break; {body}
             if i == 1 then continue; write i }}; write x"
        );
        Large::new(&source).prints([3, step(step(1))]);
    }
}

#[test]
fn jumps_from_every_part_of_a_long_body() {
    let exits = joined(0..6_000, ";", |n| {
        let jump = if n == 5_500 { "break" } else { "continue" };
        format!("s += x; if i * 500 == {n} then {jump}")
    });
    let sum = (1..=11).map(|i| i * 500 + 1).sum();
    Large::new(&format!("for i := x upto 99 do {{ {exits} }}; write i; write s")).prints([11, sum]);
}

#[test]
fn long_branches_of_an_if() {
    let (body, step) = churn(6_000);
    let source =
        format!("for i := x upto 2 do if i == 1 {{ {body} }} else {{ x += 1; {body} }}; write x");
    Large::new(&source).prints([step(step(1) + 1)]);
}

#[test]
fn many_live_variables() {
    for count in [300, 5_000] {
        let sets = joined(0..count, ";", |n| format!("v{n} := x * x + {n}"));
        let sums = joined(0..count, ";", |n| format!("if v{n} > x then s += v{n}; v{n} += 1"));
        let sum = (2..=count).sum::<i32>() + (2..=count + 1).sum::<i32>();
        Large::new(&format!("{sets}; for i := x upto 2 do {{ {sums} }}; write s")).prints([sum]);
    }
}

#[test]
fn many_live_arrays() {
    let cells = ["", ": u8", ": u16"];
    let sets = joined(0..1_500, ";", |n| {
        format!("new(a{n}[x + 1] {}); a{n}[x] := {n}", cells[n as usize % 3])
    });
    let sum = joined(0..1_500, "+", |n| format!("a{n}[x]"));
    let expected = (0..1_500).map(|n| if n % 3 == 1 { n % 256 } else { n }).sum();
    Large::new(&format!("{sets}; write {sum}")).prints([expected]);
}

#[test]
fn one_long_sum() {
    let sum = joined(0..50_000, "+", |n| format!("x / {}", n % 2 + 1));
    Large::new(&format!("write {sum}")).prints([25_000]);
}

#[test]
fn one_long_condition_stops_at_its_answer() {
    let misses = joined(0..12_000, "||", |n| format!("x == {}", -n));
    let source = format!(
        "if {misses} then write 1 else write 2;
         while {misses} || x == 1 || 1 / (x - 1) == 7 do x += 1; write x"
    );
    Large::new(&source).prints([2, 2]);
}

#[test]
fn long_chains_of_alternatives() {
    let ifs = joined(0..20_000, " ", |n| format!("if x * 15000 == {n} then write {} else", -n));
    Large::new(&format!("{ifs} write 1")).prints([-15_000]);
    let choices = joined(0..3_000, " ", |n| format!("x * 2500 == {n} ? {} :", -n));
    Large::new(&format!("write {choices} 1")).prints([-2_500]);
}

#[test]
fn a_string_longer_than_a_constant() {
    Large::new(&format!("write \"{}\"", "é😀\\0".repeat(20_000)))
        .prints_text(&"é😀\0".repeat(20_000));
}

#[test]
fn more_loops_than_the_pool_has_room_for_methods() {
    let loops = joined(0..25_000, ";", |n| format!("while x < {n} do x += x % {} + 1", n % 7 + 2));
    let expected = (0..25_000).fold(1, |x, n| if x < n { x + x % (n % 7 + 2) + 1 } else { x });
    Large::new(&format!("{loops}; write x")).prints([expected]);
}

fn distinct_constants(count: i32) -> (Large, i32) {
    let steps = joined(0..count, ";", |n| format!("x := x / 2 ^ {}", 100_000 + n));
    let expected = (0..count).fold(1, |x, n| (x / 2) ^ (100_000 + n));
    (Large::new(&format!("{steps}; write x")), expected)
}

#[test]
fn a_nearly_full_constant_pool() {
    let (program, expected) = distinct_constants(60_000);
    program.prints([expected]);
}

#[test]
fn folding_constants_never_fills_the_pool() {
    let steps = "y := y * 31 + 7; x := x / 2 ^ y;".repeat(70_000);
    let step = |(x, y): (i32, i32), _| {
        ((x / 2) ^ y.wrapping_mul(31).wrapping_add(7), y.wrapping_mul(31).wrapping_add(7))
    };
    Large::new(&format!("{steps} write x")).prints([(0..70_000).fold((1, 0), step).0]);
}

#[test]
fn an_overfull_constant_pool_is_refused() {
    distinct_constants(66_000).0.is_refused("constant pool");
}

#[test]
fn an_error_past_line_65535_names_its_line() {
    let (body, _) = churn(70_000);
    Large::new(&format!("{body}write 1 / (x - x)"))
        .debug()
        .fails("Large.while:70001: error: division by zero");
    for line in [65_535, 65_536, 65_537, 200_000] {
        Large::new(&format!(
            "new(a[2]); a[x] := 1;{}a[x + 1] := 1;\na[x] := 2",
            "\n".repeat(line - 1)
        ))
        .debug()
        .fails(&format!(
            "Large.while:{line}: error: array index out of bounds: a[2], but its length is 2"
        ));
    }
}
