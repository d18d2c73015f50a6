//! The idioms of Brainfuck, and the width of arrays.

use whilejvm::brainfuck::Cells;

use crate::{brainfuck, check, ir};

#[test]
fn loops_that_divide_and_compare_skip_rounds() {
    let divide = "read n; read d; while n { n -= 1; r += 1; if r == d { r := 0; q += 1 } }";
    check(&ir(&format!("{divide}; write q; write r")), &[" / "], &[]);
    for division in ["[->-[>+>>]>[+[-<+>]>+>>]<<<<<]", "[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]"] {
        let source = brainfuck(&format!(",[>,]<<{division}>>.>."), Cells::Bits16, false);
        check(&ir(&source), &[" / "], &[]);
    }
    let compare = |step: &str| {
        ir(&format!("read a; read b; while a {{ {step}; if b then b -= 1 else c := 1 }}; write c"))
    };
    check(&compare("a -= 1"), &["a := a - $"], &[]);
    // The counter might step over zero.
    check(&compare("a -= 2"), &[], &["a := a - $"]);
}

#[test]
fn a_loop_on_a_flag_is_an_if() {
    check(&ir(&brainfuck(",>,[-]<[>+<[-]]>[<.>-]", Cells::Bits8, false)), &[], &["while"]);
    check(&ir(&brainfuck(",>,[-]<[>++<[-]]>[<.>-]", Cells::Bits8, false)), &["while"], &[]);
}

#[test]
fn a_move_on_one_branch_is_an_if_with_an_else() {
    let source = brainfuck(",>[-]+>[-]<<[.>-]>[<+.>->]<<.", Cells::Bits8, false);
    check(&ir(&source), &["else"], &["while", "ptr := ptr"]);
}

#[test]
fn a_scan_jumps_back_over_a_sweep() {
    check(&ir(&brainfuck(",[>,]<[>+>]<<[<<]>.", Cells::Bits8, false)), &["ptr := $start"], &[]);
    // This sweep may clear the cells that it has tested.
    check(&ir(&brainfuck(",[>,]<[->+>]<<[<<]>.", Cells::Bits8, false)), &[], &["$start"]);
}

#[test]
fn a_large_array_of_small_values_holds_bytes() {
    let with = |size: &str, value: &str| {
        ir(&format!(
            "def set(row[], i, v) {{ row[i] := v }} read n; new(g[2][{size}]);
             for i := 0 upto 9 {{ set(g[i & 1], i, {value}); g[0][n] := i }}; write g[0][n]"
        ))
    };
    for value in ["1", "255", "n & 7", "g[1][i] ^ 1"] {
        check(&with("n", value), &["new[2][n] : u8"], &[]);
    }
    for (size, value) in [("10", "1"), ("n", "256"), ("n", "-1"), ("n", "g[1][i] + 1")] {
        check(&with(size, value), &[], &["u8"]);
    }
}

#[test]
fn a_tape_holds_integers_unless_it_is_scanned_by_words() {
    check(&ir(&brainfuck(",[->>+]<<[<<].", Cells::Bits8, false)), &["& 255"], &["u8"]);
    check(&ir(&brainfuck(",[->>+]<<[<].", Cells::Bits8, false)), &["u8", "$skipDown"], &[]);
}
