//! What a run-time error says with `-g`, compiled and interpreted.

use crate::common::{LEVELS, Sandbox};
use crate::harness::grade;

/// Each input, with the message that it must get from the one program.
#[track_caller]
fn check(source: &str, cases: &[(&str, &str)]) {
    let sandbox = Sandbox::with("p.while", source);
    let (mut calls, mut expected) = (Vec::new(), Vec::new());
    for (input, message) in cases {
        let interpreted = sandbox.whilejvm(&["run", "--interpret", "p.while"], input);
        assert_eq!(interpreted.stderr, format!("p.while:{message}\n"));
        calls.extend(LEVELS.map(|level| format!("{}={input}", &level[1..])));
        expected.extend(LEVELS.map(|_| format!("|p.while:{message}|threw")));
    }
    for level in LEVELS {
        sandbox.whilejvm(&["p.while", "-g", level, "--class", &level[1..]], "").success();
    }
    assert_eq!(grade(&sandbox, &calls), expected);
}

#[test]
fn each_failure_gives_its_values() {
    let source = "read n; new(a[3]); new(b[2] : u8); new(g[2][4]); new(h[1][1][1][1][1][1]);
        if n < 10 then write a[n - 1] + b[n];
        if n < 20 then g[n - 12][n - 8] += 1;
        if n == 20 then g[1] := new[-n];
        if n == 21 then new(g[-2][10 - n]);
        if n == 22 then h[0][0][0][0][0][n] := 1;
        if n == 23 then g[1][same(n)] += 1;
        if n == 24 then x := n / (n - 24);
        if n == 25 then write even(a, b, 3);
        switch n * 2 { case 1: skip }
        def same(n) { return n }
        def even(p[], q[] : u8, n) { return odd(q, p, n) }
        def odd(r[] : u8, s[], n) { s[n] := 1; return even(s, r, n) }";
    let index = |line, rest| format!("{line}: error: array index out of bounds: {rest}");
    let input = |rest| format!("1: error: expected a 32-bit number in the input, but {rest}");
    check(
        source,
        &[
            ("0", &index(2, "a[-1], but its length is 3")),
            ("2", &index(2, "b[2], but its length is 2")),
            ("11", &index(3, "g[-1], but its length is 2")),
            ("13", &index(3, "g[1][5], but its length is 4")),
            ("20", "4: error: negative array size: -20"),
            ("21", "5: error: negative array size: -11"),
            ("22", &index(6, "h[..][..][0][0][0][22], but its length is 1")),
            ("23", &index(7, "g[..][23], but its length is 4")),
            ("24", "8: error: division by zero"),
            ("25", &index(13, "s[3], but its length is 3")),
            ("26", "10: error: no case matches the switch value: 52"),
            (" ", &input("it has ended")),
            ("ten 10", &input("found `ten`")),
            ("+ 1", &input("found `+`")),
            ("-99999999999 1", &input("found `-99999999999`")),
            ("abcdefghij\x7fabcdefghij", &input("found `abcdefghij?abcdefghi...`")),
        ],
    );
}

/// Once a place has failed a few times, HotSpot throws an exception with no message or trace.
#[test]
fn hot_code_that_has_failed_before_says_as_much() {
    let source = "read n; new(a[100]); new(b[100]);
        for i := 0 upto 20000 do
          a[i % 100] += b[i / 20000 * n] + 7 / (i - n);";
    let sandbox = Sandbox::with("p.while", source);
    sandbox.whilejvm(&["p.while", "-g"], "").success();
    let said = grade(&sandbox, &["p=123", "p=20000", "p=-123"].repeat(100));
    let [division, high, low] = [
        "division by zero",
        "array index out of bounds: b[20000], but its length is 100",
        "array index out of bounds: b[-123], but its length is 100",
    ]
    .map(|message| format!("|p.while:3: error: {message}|threw"));
    assert_eq!(said, [&*division, &high, &low].repeat(100));
}

#[test]
fn a_byte_order_mark_is_no_part_of_a_number() {
    let sandbox = Sandbox::with("p.while", "read x; read y; write x + y; read z");
    for mode in ["-O2", "--interpret"] {
        let outcome = sandbox
            .whilejvm(&["run", "p.while", mode], b"\xef\xbb\xbf5\r\n\xef\xbb\xbf-2 \xef\xbb7");
        outcome.failure(1, "found `?7`");
        assert_eq!(outcome.text(), "3\n");
    }
}

#[test]
fn a_recursion_that_fills_the_stack_writes_each_line_once() {
    let line = "-".repeat(300);
    let source = format!(
        "def f(n) {{ if n % 1000 == 0 then {{ write \"{line}\"; write n }}; return f(n + 1) / 2 }} write f(0)"
    );
    let sandbox = Sandbox::with("p.while", source);
    for level in ["-O2", "-Os"] {
        let outcome = sandbox.whilejvm(&["run", "p.while", level], "");
        outcome.failure(1, "p.while:1: error: out of stack");
        let (text, mut count) = (outcome.text(), 0);
        for written in text.lines().filter(|written| *written != line) {
            assert_eq!(written, format!("{line}{}", 1000 * count));
            count += 1;
        }
        assert!(count > 1000);
    }
}
