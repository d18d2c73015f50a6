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
fn a_missing_base_case_fits_in_a_small_heap() {
    let sandbox = Sandbox::with("p.while", "def f(n) {\nreturn f(n - 1) / n } write f(-1)");
    sandbox.whilejvm(&["p.while", "-g"], "").success();
    sandbox.java(&["-Xmx256m", "p"], "").failure(1, "p.while:2: error: out of stack");
}
