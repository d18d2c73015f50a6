//! That each optimisation happens. That none changes a result is for `differential` to show.

mod methods;
mod passes;

use whilejvm::brainfuck::{Cells, Dialect, translate};
use whilejvm::{Emit, Level, Options};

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
fn brainfuck_idioms_become_assignments_in_either_translation() {
    for literal in [false, true] {
        let source = brainfuck(",>,<[->+++<]>.[-]>>+<<,.", Cells::Bits32, literal);
        assert!(!ir(&source).contains("while"), "{source}");
    }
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
