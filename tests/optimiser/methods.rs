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
fn a_very_long_loop_shares_its_statements_for_speed_too() {
    let divisions = |count: i32| {
        let body: String = (0..count).map(|n| format!("a[p + {n}] := a[p] / a[q];")).collect();
        let source = format!("read p; read q; new(a[p]); read a[q]; while a[q] {{ {body} }}");
        let budget = |options: &mut Options| options.stress.method_budget = Some(150);
        text(&source, Emit::Asm, budget).matches("idiv").count()
    };
    assert_eq!(divisions(40), 40);
    assert!(divisions(400) < 40);
}
