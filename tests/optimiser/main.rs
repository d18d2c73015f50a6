//! That each optimisation happens. That none changes a result is for `differential` to show.

mod cells;
mod methods;

use whilejvm::brainfuck::{Cells, Dialect, translate};
use whilejvm::{Bounds, Emit, Level, Options};

/// The listing up to the run-time's part, or the IR, without comments and on one line.
fn text(source: &str, emit: Emit, adjust: fn(&mut Options)) -> String {
    let mut options = Options::default();
    options.emit = emit;
    adjust(&mut options);
    let text = String::from_utf8(whilejvm::compile(source, &options).unwrap().bytes).unwrap();
    let own = text.lines().take_while(|line| !line.starts_with(".method public"));
    own.flat_map(|line| line.split(" ; ").next().unwrap().split_whitespace())
        .collect::<Vec<_>>()
        .join(" ")
}

fn ir(source: &str) -> String {
    text(source, Emit::Ir, |_| {})
}

fn asm(source: &str) -> String {
    text(source, Emit::Asm, |_| {})
}

fn brainfuck(source: &str, cells: Cells, literal: bool) -> String {
    let mut dialect = Dialect::default();
    (dialect.cells, dialect.literal) = (cells, literal);
    translate(source, &dialect).unwrap().text
}

#[track_caller]
fn check(text: &str, present: &[&str], absent: &[&str]) {
    present.iter().for_each(|words| assert!(text.contains(words), "no {words:?} in: {text}"));
    absent.iter().for_each(|words| assert!(!text.contains(words), "{words:?} in: {text}"));
}

#[test]
fn constants_fold_through_variables_and_cells() {
    let source = "new(a[3]); x := 6; a[1] := x + 1; if a[2] then write 0 else write a[1] * x";
    check(&ir(source), &["write 42"], &["if"]);
}

#[test]
fn identities_apply_but_failures_stay() {
    check(&ir("read x; write x * 1 + 0 - (x - x)"), &["write x,"], &[]);
    check(&ir("read x; unused := 1 / x; unused := x * 3"), &["eval 1 / x"], &["* 3"]);
    check(&ir("read x; if x % 2 == 0 then write x / 2"), &["x & 1", "x >> 1"], &[]);
}

#[test]
fn brainfuck_idioms_become_assignments_in_either_translation() {
    for literal in [false, true] {
        let source = brainfuck(",>,<[->+++<]>.[-]>>+<<,.", Cells::Bits32, literal);
        check(&ir(&source), &["* 3"], &["while", "ptr := ptr"]);
    }
}

#[test]
fn counting_loops_have_closed_forms() {
    for source in [",[--->+<]>.", ",>,<[->[->+>+<<]>>[-<<+>>]<<<]>>.", ",>>,<<[->+>[-]<<]>."] {
        check(&ir(&brainfuck(source, Cells::Bits16, false)), &[], &["while"]);
    }
    check(&ir("read n; for (i := 0; i < n; i += 1) do s += i; write s"), &[], &["while"]);
    // With an even step the loop may never end.
    check(&ir(&brainfuck(",[-->+<]>.", Cells::Bits8, false)), &["while"], &[]);
}

#[test]
fn a_loop_that_clears_its_cell_is_an_if() {
    check(&ir(&brainfuck(",[.[-]]", Cells::Bits8, false)), &["if mem["], &["while"]);
}

#[test]
fn cells_stay_in_locals_through_a_loop() {
    let source = "new(m[9]); read p; read m[p]; while m[p] do m[p] := m[p] % 3 ? m[p] - 1 : m[p] / 3; write m[p + 1]";
    check(&ir(source), &["while $t"], &["while m["]);
}

#[test]
fn scans_are_unrolled_and_skip_by_words() {
    check(&ir(&brainfuck(",[>,]<[<]>.", Cells::Bits8, false)), &["exit", "$skipDown"], &[]);
}

#[test]
fn lenient_checks_that_cannot_fail_go() {
    let lenient = |source| text(source, Emit::Asm, |options| options.bounds = Bounds::Lenient);
    check(
        &lenient("read n; new(a[n]); for i := 0 upto n - 1 do read a[i]"),
        &["iastore"],
        &["$store"],
    );
    check(&lenient("read n; new(a[n]); for i := 0 upto n do read a[i]"), &["$store"], &[]);
}

#[test]
fn bytecode_takes_its_short_forms() {
    let listing = asm("read x; new(a[x]); while x > 0 do { x -= 1; a[x] += 300; write a[0] }");
    check(&listing, &["iinc 0 -1", "dup2", "sipush 300", "ifgt"], &["goto", "ldc", "if_icmp"]);
    check(&asm("read x; write x; write x"), &["dup istore_0"], &[]);
}

#[test]
fn variables_that_are_not_live_together_share_a_slot() {
    let source: String = (0..20).map(|n| format!("read v{n}; write v{n} * v{n};")).collect();
    check(&asm(&source), &[".limit locals 1 "], &[]);
}

#[test]
fn equal_loops_share_one_method() {
    let listing = asm(&brainfuck(",[.>,]>>>,[.>,]>,", Cells::Bits8, false));
    assert_eq!(listing.matches("/$put(").count(), 1, "{listing}");
}

#[test]
fn textbook_code_is_left_alone() {
    let listing = text("x := 1 + 2; write x", Emit::Asm, |options| options.level = Level::Textbook);
    check(&listing, &["ldc 1 ldc 2 iadd istore 0 iload 0"], &[]);
}

#[test]
fn size_mode_shares_statements_that_differ_in_their_constants() {
    let source: String =
        (0..40).map(|n| format!("a[p + {n}] := a[p] * a[p + {n}] / a[q];")).collect();
    let listing = text(&format!("read p; read q; new(a[p]); {source}"), Emit::Asm, |options| {
        options.level = Level::Size
    });
    assert!(listing.matches("idiv").count() < 10, "{listing}");
}

#[test]
fn only_what_is_used_is_linked() {
    let class = |source| {
        whilejvm::compile(source, &Options::default()).unwrap().bytes.escape_ascii().to_string()
    };
    check(&class("write \"hi\""), &["$text"], &["$read", "$digits", "ThreadGroup"]);
    check(
        &class("def f(n) { if n then return f(n - 1); return 1 } read n; write f(n)"),
        &["$read"],
        &["ThreadGroup"],
    );
    check(
        &class("def f(n) { return n ? f(n - 1) / 2 + n : 0 } read n; write f(n)"),
        &["ThreadGroup"],
        &[],
    );
}

#[test]
fn a_guard_that_skips_work_stays() {
    let source = "read s; read x; while s > 0 do { if x != 0 then s := s * x + s; x -= 1 }";
    check(&ir(source), &["if x {"], &[]);
}

const MATRICES: &str = "read n; new(a[n][n]); new(b[n][n]); new(c[n][n]); read a[0][0];";

#[test]
fn nests_are_interchanged_to_walk_along_rows() {
    let nest =
        |body| format!("{MATRICES} for i := 0 upto n - 1 do for j := 0 upto n - 1 do {body}");
    let in_place = nest("for k := 0 upto n - 1 do c[i][j] += a[i][k] * b[k][j]");
    check(&ir(&in_place), &[" := b[k] ", " := a[i][k] "], &["$each"]);
    let in_scalar = nest("{ s := 0; for k := 0 upto n - 1 do s += a[i][k] * b[k][j]; write s }");
    check(&ir(&in_scalar), &[" := b[k] ", "$each"], &[]);
    let overlapping = nest("for k := 0 upto n - 1 do b[i][j] += a[i][k] * b[k][n - 1 - j]");
    check(&ir(&overlapping), &[], &[" := b[k] "]);
}

#[test]
fn a_cell_that_the_stores_pass_is_held_in_two_segments() {
    let source = format!(
        "{MATRICES} read k; for j := 0 upto n - 1 do if a[1][k] + a[k][j] < a[1][j] then a[1][j] := a[1][k] + a[k][j]"
    );
    check(&ir(&source), &["$stop", ">> 31"], &[]);
}

#[test]
fn compare_and_swap_has_no_branch_and_carries_its_cell() {
    let sort = |more| {
        ir(&format!(
            "read n; new(a[n]); read a[0]; for j := 0 upto n - 2 do
               if a[j] > a[j + 1] then {{ t := a[j]; a[j] := a[j + 1]; a[j + 1] := t; {more} }}; write flag * a[0]; read flag"
        ))
    };
    check(&sort(""), &[" min ", " max ", "$carried", "$gap"], &[]);
    check(&sort("flag := 1"), &[], &[" min "]);
}

#[test]
fn a_chain_of_choices_grows_in_proportion_to_its_length() {
    let size = |links| {
        let chain: String = (0..links).map(|link| format!("t && u ? {link} : ")).collect();
        ir(&format!(
            "read n; new(a[n]); new(b[n]); read a[0]; read b[0];
             for i := 0 upto n - 1 do {{ t := a[i]; u := b[i]; a[i] := {chain} 77 }}; write a[0]"
        ))
        .len()
    };
    assert!(size(8) < 2 * size(4));
}

#[test]
fn copy_and_fill_loops_become_calls_of_the_jdk() {
    let source = "read n; new(a[n]); for i := 0 upto n - 1 do a[i] := n; for i := 1 upto n - 1 do a[i - 1] := a[i]";
    check(&asm(source), &["$fill([IIII)V", "$copy([II[III)V"], &[]);
}

#[test]
fn loops_over_neighbours_are_unrolled_and_lose_their_tests_in_the_middle() {
    let source = "read n; new(a[n]); read a[0]; while getchar() > 0 do for i := 0 upto n - 1 do
        for d := -1 upto 1 do if i + d >= 0 && i + d < n then s += a[i + d]; write s";
    check(&ir(source), &["s := s + a[i - 1] s := s + a[i] s := s + a[i + 1]"], &["while d"]);
}

#[test]
fn an_array_made_in_each_round_is_cleared_instead() {
    let rounds = |more| {
        ir(&format!(
            "read n; while getchar() > 0 do {{ new(a[n]); {more} read a[1]; write a[n / 2] }}"
        ))
    };
    check(&rounds(""), &["$fill(a, 0,"], &[]);
    check(&rounds("new(b[n]); read b[0];"), &[], &["$fill"]);
}

#[test]
fn polynomial_sums_are_skipped_through() {
    for nest in [
        "for i := 1 upto n do s += i * i",
        "for (i := n; i > 0; i -= 3) do s += i",
        "for i := 1 upto n do for j := i upto n do s += i * j",
    ] {
        check(&ir(&format!("read n; {nest}; write s")), &["$choose("], &[]);
    }
    check(&ir("read n; for i := 1 upto n do s += i * s + 1; write s"), &[], &["$choose"]);
}

#[test]
fn small_functions_are_inlined_into_loops() {
    let source = "def less(a, b) { if a < b then return a; return b }
        read n; new(c[n]); for i := 1 upto n - 1 do c[i] := less(c[i - 1], i); write c[1]";
    check(&asm(source), &["Math/min"], &["less("]);
}

#[test]
fn recursion_accumulates_in_a_loop() {
    let factorial = "def f(n) { if n < 2 then return 1; return n * f(n - 1) } read n; write f(n)";
    assert_eq!(asm(factorial).matches("/f(I)I").count(), 1);
    let fibonacci = "def f(n) { return n < 2 ? n : f(n - 1) + f(n - 2) } read n; write f(n)";
    check(&ir(fibonacci), &["$sum", "} else { $result"], &["$depth"]);
}
