//! Recursion as deep as the manual promises.

use crate::common::{LEVELS, Sandbox};

#[test]
fn tail_calls_inside_a_recursion_do_not_count_as_depth() {
    let chain: String = (0..12)
        .map(|link| format!("def g{link}(n) {{ if n < 0 then write n; return g{}(n) }}", link + 1))
        .collect();
    let source = format!(
        "{chain} def g12(n) {{ return g0_or_end(n - 1) ^ n }}
        def g0_or_end(n) {{ return n == 0 ? 0 : g0(n) }} write g0(999996)"
    );
    let sandbox = Sandbox::with("p.while", source);
    for level in LEVELS {
        sandbox.whilejvm(&["p.while", level], "").success();
        // Interpreted frames are the largest.
        assert_eq!(sandbox.java(&["-Xint", "p"], "").success(), "999996\n");
    }
}

#[test]
fn a_relay_does_not_count_as_depth() {
    let set: String = (0..20).map(|v| format!("v{v} := n * {};", v + 3)).collect();
    let used: String = (0..20).map(|v| format!("write v{v};")).collect();
    let source = format!(
        "def relay(n) {{ {set} if n < 0 then {{ {used} }}; return down(n) }}
        def down(n) {{ return n == 0 ? 0 : relay(n - 1) ^ n }} read n; write down(n)"
    );
    let sandbox = Sandbox::with("p.while", source);
    for level in LEVELS {
        sandbox.whilejvm(&["p.while", level], "").success();
        assert_eq!(sandbox.java(&["-Xint", "p"], "999996").success(), "999996\n");
    }
}

#[test]
fn a_missing_base_case_fits_in_a_small_heap() {
    let sandbox = Sandbox::with("p.while", "def f(n) {\nreturn f(n - 1) / n } write f(-1)");
    sandbox.whilejvm(&["p.while", "-g"], "").success();
    sandbox.java(&["-Xmx256m", "p"], "").failure(1, "p.while:2: error: out of stack");
}

#[test]
fn large_frames_in_a_cycle_of_tail_calls_reach_the_promised_depth() {
    let set: String = (0..17).map(|v| format!("v{v} := n * {};", v + 3)).collect();
    let used: String = (0..17).map(|v| format!(" ^ v{v}")).collect();
    // Too long to be inlined.
    let writes = "write n * n + 1;".repeat(40);
    let source = format!(
        "def f(n) {{ if n == 0 then return 0; if n < 0 then return g(n); {set} return (f(n - 1){used}) / n }}
        def g(n) {{ {writes} return f(-n) }} read n; write f(n)"
    );
    let sandbox = Sandbox::with("p.while", source);
    sandbox.whilejvm(&["p.while"], "").success();
    let level = |below: i32, n: i32| (3..20).fold(below, |all, factor| all ^ (n * factor)) / n;
    let expected = (1..=999_990).fold(0, level);
    assert_eq!(sandbox.java(&["p"], "999990").success(), format!("{expected}\n"));
}

#[test]
fn the_arrays_of_a_deep_call_are_freed_when_it_returns() {
    let source = "def f(n, t[]) {
        if n <= 0 then return t[0];
        new(u[1]); r := f(n - 1, u);
        if n < 500 then { new(b[100000]); b[0] := n; r += f(n > 1, b) * b[0] };
        return (r ^ t[0] ^ u[0]) > 0
    } read n; new(t[1]); write f(n, t)";
    let sandbox = Sandbox::with("p.while", source);
    sandbox.whilejvm(&["p.while"], "").success();
    assert_eq!(sandbox.java(&["-Xmx64m", "p"], "40000").success(), "1\n");
}

#[test]
fn a_heap_that_is_full_of_small_arrays_is_reported() {
    let in_frames =
        "def f(n) { new(a[200]); a[n & 1] := n; return f(n + 1) / n + a[1] } write f(1)";
    let in_rows = "def fill(g[][]) { for i := 0 upto 99999 do g[i] := new[2000] }
        new(g[100000][1]); fill(g); write g[5][5]";
    for source in [in_frames, in_rows] {
        let sandbox = Sandbox::with("p.while", source);
        sandbox.whilejvm(&["p.while"], "").success();
        sandbox.java(&["-Xmx32m", "p"], "").failure(1, "error: out of memory");
    }
}
