//! What only a real HotSpot can get wrong: stores in hot loops, the size of frames, and which arrays
//! stay alive.

use crate::common::Sandbox;

const BUILDS: [&[&str]; 4] = [&["-O0"], &["-O2"], &["-Os"], &["-O2", "-g"]];

/// Expects the same output of each build, on a JVM with each of the flags.
#[track_caller]
fn check(source: &str, options: &[&str], java_flags: &[&str], input: &str, output: &str) {
    let sandbox = Sandbox::with("p.while", source);
    for build in BUILDS {
        sandbox.whilejvm(&[&["p.while"], build, options].concat(), "").success();
        for flag in java_flags {
            let outcome = sandbox.java(&["-Xbatch", flag, "p"], input);
            assert_eq!(
                (&*outcome.text(), &*outcome.stderr),
                (output, ""),
                "{build:?} {flag}: {source}"
            );
        }
    }
}

#[test]
fn no_store_is_lost_beside_an_array_that_goes_unused() {
    for (beside, bounds) in [
        ("if g[q][i] == 35 then write \"?\"", "lenient"),
        ("new(t[q + 1]); if len(t) == 7 then write \"?\"", "trap"),
    ] {
        let source = format!(
            "def fill(a[], g[][], n, q) {{ for i := 0 upto n - 1 do {{ a[i] := 1; {beside} }} }}
            read n; new(g[4][n]);
            for k := 1 upto 9000 do {{
                new(a[n]); fill(a, g, n, k % 3 ? -1 : 0);
                for i := 0 upto n - 1 do lost += 1 - a[i]
            }};
            write lost"
        );
        check(&source, &["--bounds", bounds], &["-XX:+UseG1GC", "-XX:+UseSerialGC"], "150", "0\n");
    }
}

/// A recursion in which each level calls a small function `count` times, between `before` and `after`.
fn with_many_calls(count: i32, before: &str, after: &str) -> String {
    let calls: String = (0..count).map(|k| format!("s += get(a, (n + {k}) % 7);")).collect();
    format!(
        "def get(row[], i) {{ return row[i] }}
        def f(n, a[]) {{ if n == 0 then return 0; s := {before}; {calls} return {after} }}
        read n; new(a[7]); a[3] := 1; write f(n, a)"
    )
}

#[test]
fn compiled_frames_reach_the_promised_depth() {
    let source = with_many_calls(280, "0", "f(n - 1, a) ^ s");
    check(&source, &[], &["-XX:TieredStopAtLevel=1"], "200001", "40\n");
    let [up, down] =
        ["+=", "-="].map(|op| String::from_iter((3..43).map(|k| format!("a[n % {k}] {op} 1;"))));
    let source = format!(
        "def f(n, a[]) {{ if n == 0 then return 0; {up} r := f(n - 1, a); {down} return r + 1 }}
        read n; new(a[43]); write f(n, a)"
    );
    check(&source, &[], &["-XX:+TieredCompilation"], "999999", "999999\n");
}

#[test]
fn a_long_function_with_no_base_case_is_stopped_soon() {
    let steps: String = (0..300).map(|k| format!("s := s * 3 + {k};")).collect();
    let source = format!(
        "def f(n) {{ s := n; if n < 0 then {{ {steps} }}; if n % 1000000 == 0 then write n; return f(n + 1) / n + s }}
        write f(1)"
    );
    let outcome = Sandbox::with("p.while", source).whilejvm(&["run", "-O0", "p.while"], "");
    outcome.failure(1, "p.while:1: error: out of stack");
    assert_eq!(outcome.text(), "1000000\n2000000\n");
}

#[test]
fn inlined_calls_take_no_heap() {
    let source = with_many_calls(602, "f(n - 1, a)", "s");
    check(&source, &[], &["-Xmx16m"], "5000", "430000\n");
}

/// The heap has room for one array of `n` cells, but not for two.
#[test]
fn no_array_outlives_what_the_source_says() {
    let prelude = "def sum(c[]) { for i := 0 upto 9 do s += c[i]; return s }
        def work(n, k) { while k > 0 do { new(a[n]); a[k] := 1; k -= 1 }; return a[1] }
        def ping(n, k) { new(a[n]); a[1] := 1; return pong(n, k - a[1]) }
        def pong(n, k) { if k > 0 then return ping(n, k); new(b[n]); return last(len(b)) }
        def last(n) { new(b[n]); return sum(b) }";
    let cases = [
        "new(a[n]); a[1] := 1; x := a[n - 1]; new(a[0]); new(a[n]); x += a[n - 1];",
        "x += work(n, 1 + n % 2) - 1; new(b[n]); x += b[n - 1]; new(b[0]);",
        "x += ping(n, 2);",
        "new(a[n]); for i := 1 upto n % 2 + 2 do { x += a[i]; new(a[0]); new(a[n]) };",
        "new(g[1][n]); x += sum(g[n & 1]) + g[n & 1][n - 1]; g[0] := new[0]; new(b[n]); x += b[n - 1]; new(b[0]);",
    ];
    let source = format!("{prelude} read n; {} write x", cases.join("new(a[0]);"));
    check(&source, &[], &["-Xmx64m"], "9000000", "0\n");
}

/// The function is too long for one method, and its arrays are among its least busy variables.
#[test]
fn a_tail_call_from_a_split_function_lets_go_of_its_array() {
    let busy: String =
        (0..4000).map(|k| format!("v{} += v{} ^ n;", k % 70, (k + 1) % 70)).collect();
    let source = format!(
        "def start(n) {{ new(a[n]); a[1] := n; return long(n, a) }}
        def long(n, unused[]) {{
            {busy} new(a[n]); a[1] := v0;
            if n % 3 == 0 then return last(n, a);
            if n % 3 == 1 then return last(same(n), a);
            return make(n + a[n - 1])
        }}
        def same(n) {{ return n > 0 ? n : 1 - same(1 - n) }}
        def last(n, e[]) {{ x := e[2]; new(e[0]); return x + make(n) + len(e) }}
        def make(n) {{ new(b[n]); b[1] := n; return b[n - 1] }}
        read n; for k := 0 upto 2 do write start(n + k)"
    );
    check(&source, &[], &["-Xmx64m"], "9000000", "0\n0\n0\n");
}

#[test]
fn a_split_function_passes_a_lenient_row_in_a_tail_call() {
    let busy: String = (0..8000).map(|k| format!("s := s * n ^ {k};")).collect();
    let source = format!(
        "def long(n, g[][], a[]) {{ {busy} return both(g[n], a, s & 0) }}
        def both(row[], a[], k) {{ while k < len(a) do k += 1; return k + len(row) }}
        read n; new(g[2][3]); new(a[40]); write long(n, g, a); write long(n + 1, g, a)"
    );
    check(&source, &["--bounds", "lenient"], &["-Xmx64m"], "1", "43\n40\n");
}

/// The calls go against the order of the definitions, so each is made through the cycle's `switch`.
#[test]
fn a_tail_call_lets_go_of_a_parameter_that_the_callee_lacks() {
    let source = "def d(n, k) { new(x[n]); return a(n, k - 1, x) }
        def c(n, k) { return d(n, k) }
        def b(n, k) { new(y[n]); y[k] := k; return c(n, y[n - 1] + k) }
        def a(n, k, x[]) { if k == 0 then return x[1]; return b(n, k) }
        read n; write d(n, 3)";
    check(source, &[], &["-Xmx64m"], "9000000", "0\n");
}

/// The piece that makes the tail call has another exit, after which the array is still needed.
#[test]
fn a_piece_lets_go_of_an_array_that_only_another_exit_needs() {
    let busy: String = (0..8000).map(|k| format!("s := s * n ^ {k};")).collect();
    let source = format!(
        "def long(n) {{ new(a[n]); {busy} if n > 0 then return last(n); {busy} return a[s & 1] }}
        def last(n) {{ new(b[n]); b[1] := n; if n < 0 then b[2] := last(n + 1); return b[n - 1] }}
        read n; write long(n)"
    );
    check(&source, &[], &["-Xmx64m"], "9000000", "0\n");
}
