//! How long programs are divided into methods.

use whilejvm::{Emit, Options};

use crate::{asm, text};

#[test]
fn a_long_function_leaves_a_hot_loop_in_one_piece() {
    let arm =
        |n: i32| format!("case {n}: v{} := v{} * {n} + (x ^ {n}); x += 1;", n % 7, (n + 1) % 7);
    let arms: String = (0..120).map(arm).collect();
    let table: String = (0..2000).map(|n| format!("t[{n}] := {};", n * 7 + 1)).collect();
    let listing = asm(&format!(
        "read x; new(t[2000]); {table} while x < 99 do switch t[x] {{ {arms} }}; write v0"
    ));
    let switching: Vec<_> = listing.split(".method").filter(|it| it.contains("switch")).collect();
    assert_eq!(switching.len(), 1);
    assert_eq!(switching[0].matches("ixor").count(), 119);
}

#[test]
fn a_very_long_loop_keeps_the_tests_of_its_branches_and_moves_their_bodies_away() {
    let work = "write a[q] / p;".repeat(12);
    let tests_beside_work = |count: i32| {
        let body: String = (0..count).map(|n| format!("if a[p ^ {n}] {{ {work} }}")).collect();
        let source = format!("read p; read q; new(a[p]); read a[q]; while a[q] {{ {body} }}");
        let budget = |options: &mut Options| {
            options.stress.method_budget = Some(1000);
            options.skipped_passes.push("sharing".into());
        };
        let listing = text(&source, Emit::Asm, budget);
        let with_work = listing.split(".method").filter(|method| method.contains("idiv"));
        with_work.map(|method| method.matches("ixor").count()).max()
    };
    assert!(tests_beside_work(20) > Some(2));
    assert_eq!(tests_beside_work(300), Some(1));
}

#[test]
fn a_very_long_loop_that_repeats_itself_shares_its_statements_for_speed_too() {
    let divisions = |count: i32| {
        let body: String = (0..count).map(|n| format!("a[p + {n}] := a[p] / a[q];")).collect();
        let source = format!("read p; read q; new(a[p]); read a[q]; while a[q] {{ {body} }}");
        let budget = |options: &mut Options| options.stress.method_budget = Some(150);
        text(&source, Emit::Asm, budget).matches("idiv").count()
    };
    assert_eq!(divisions(400), 400);
    assert!(divisions(3000) < 300);
}

#[test]
fn merged_copies_for_deep_calls_are_still_interpreted() {
    let source =
        "def f(n) { if n <= 0 then return 1; x := g(n - 1); if x & 2 then x += g(n & 3); return x }
        def g(n) { write n; return f(n) } read n; write f(n)";
    let listing = text(source, Emit::Asm, |_| {});
    let mut methods = listing.split(".method private static ");
    let merged = methods.find(|method| method.starts_with("f$deep$cycle(")).unwrap();
    assert!(merged.contains("monitorenter"), "{merged}");
}
