//! Mistakes that compile, and would give a wrong answer in silence; and correct code that is like them.

use std::fs;
use std::path::Path;

use whilejvm::brainfuck::{Dialect, Eof, translate};
use whilejvm::{Options, Severity};

use crate::diagnose;
use crate::diagnostics::one_each;

/// Each of `wrong` gets one warning, which holds `words`, and none of `right` gets any.
fn check(words: &str, wrong: &[&str], right: &[&str]) {
    for source in wrong {
        let found = diagnose(source, &Options::default());
        let is_meant = |it: &whilejvm::Diagnostic| {
            it.severity() == Severity::Warning && it.message().contains(words)
        };
        assert!(found.len() == 1 && is_meant(&found[0]), "{source}\n{found:#?}");
    }
    for source in right {
        assert_eq!(diagnose(source, &Options::default()), [], "{source}");
    }
}

#[test]
fn each_warning_has_its_cure() {
    let reports = one_each(&[
        "count := 0;\ndef hit() { count += 1 }\nhit(); hit();\nwrite count",
        "for i := 1 upto 3 do\n  switch i { case 1: write 10; break; case 2: write 20; break; default: write 30 }",
        "def gcd(a, b) { if b = 0 then return a else gcd(b, a % b) }\nwrite gcd(12, 18)",
        "i := 0;\nwhile i < 3 do\n  write i;\n  i := i + 1;\nwrite \"done\"",
        "x := 7;\nwrite x // 2",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn an_update_of_a_namesake() {
    check(
        "belongs to `f`",
        &[
            "n := 1; def f() { n := n + 1 }",
            "n := 1; def f() { next := n + 1; n := next }",
            "n := 1; def f(k) { if k > n then n := k }",
            "n := 1; def f() { n -= 1; n *= 2; n := 5 }",
            "def f(k) { for i := 1 upto k do n += i } read n",
            "n := 1; def f() { if n == 9 then n := 0 else n += 1 }",
            "n := 1; def f(k) { switch k { case 0: if k then n := 0; default: if k then n += 1 } }",
            "n := 1; def f() { for (; n < 3; n += 1) do skip }",
        ],
        &[
            "n := 1; def f() { n := 0; n += 1 }",
            "n := 1; def f() { read n; n += 1 }",
            "n := 1; def f(k) { if k then n := 5; n += 1 }",
            "n := 1; def f(k) { n := 0; if k then n := 5 else n += 1 }",
            "n := 1; def f() { for i := 0 upto 3 do if i = 0 then n := 5 else n += 1 }",
            "n := 1; def f(n) { n += 1 }",
            "n := 1; def f() { for i := 0 upto 3 { if i > 0 then write n; n := i } n := 0 }",
            "n := 1; def f() { m += 1 }",
            "n := 1; def f() { for n := 1 upto 3 do skip }",
            "n := 1; def f() { do { n := 2; n -= 1 } while n > 1 }",
            "new(a[1]); def f() { new(a[1]); a[0] += 1 }",
        ],
    );
}

#[test]
fn a_break_at_the_end_of_a_case() {
    check(
        "leaves the loop",
        &[
            "while x < 3 { x += 1; switch x { case 1: write 1; break; default: write 2 } }",
            "while true { switch 1 { case 1: { write 1; break } default: { write 2; break } } }",
            "for i := 1 upto 3 do switch i { case 1: skip; break; default: write i }",
            "for i := 1 upto 3 do switch i { case 2: write i; default: break }",
            "for i := 1 upto 3 do switch i { default: write i; // {\n break }",
            "def f() { do switch 1 { case 1: write 1; break } while false } f()",
            "for i := 1 upto 3 do if i then switch i { default: write 1; break }",
        ],
        &[
            "for i := 1 upto 3 do switch i { case 2: break; default: write i }",
            "for i := 1 upto 3 do switch i { default: write i; if i = 2 then break }",
            "for i := 1 upto 3 do switch i { default: write i; { break } }",
            "while true { read c; switch c { case 0: write 0; break; default: write c } }",
            "for i := 1 upto 3 do switch i { default: write i; { // Enough.\n break } }",
            "for i := 1 upto 3 do switch i { case 1: write i; default: { break } }",
            "while true { read c; switch c { case 0: write 0; default: break } }",
            "switch 1 { default: while true { write 1; break } }",
        ],
    );
}

#[test]
fn a_dropped_result() {
    check(
        "is dropped",
        &[
            "def f(n) { if n = 0 then return 1; f(n - 1) } write f(3)",
            "def f(n) { if n = 0 then return 1 else if n < 0 then f(-n) else f(n - 1) } f(3)",
            "def f(n) { switch n { case 0: return 0; default: g(n) } } def g(n) { return n } f(1)",
            "def f(n) { while n { f(0); return } return 1 } write f(3)",
            "def f(a[]) { if a[0] then return 1; len(a) } new(a[1]); f(a)",
        ],
        &[
            "def f(n) { if n = 0 then return; f(n - 1) } f(3)",
            "def f(n) { if n = 0 then return 0; f(n - 1) } f(3)",
            "def f(n) { if n = 0 then return 1; f(n - 1); return 0 } f(3)",
            "def f(n) { if n = 0 then return 1; while n { n -= 1; f(n) } } f(3)",
            "def f(n) { if n = 0 then return 1; g(n) } def g(n) { write n } f(3)",
            "def f(n) { if n = 0 then return 1; putchar(n) } f(3)",
        ],
    );
}

#[test]
fn indentation_that_suggests_a_body() {
    check(
        "is indented",
        &[
            "if true then\n  write 1;\n  write 2",
            "if true then\r\n\twrite 1;\r\n\r\n\t// note\r\n\twrite 2;\r\n\twrite 3",
            "if true then\n  write 1; write 2",
            "if true then\n    write 1;\n\twrite 2",
            "if true then skip\nelse\n  write 1;\n  write 2",
            "for i := 1 upto 2 do write i;\n  write 2",
            "x := 0; while x < 2 do\n  write x;\n  x += 1",
            "for i := 1 upto 2 do\n  for j := 1 upto 2 do\n    write j;\n  write i",
            "if true then\n  while false { skip }\n  write 1",
            "def f() {\n  if true then\n    write 1;\n    return 2\n}\nf()",
        ],
        &[
            "if true then\n  write 1;\nwrite 2",
            "if true then\nwrite 1;\nwrite 2",
            "if true then write 1; write 2",
            "if true then {\n  write 1 };\n  write 2",
            "{ if true then write 1;\n  write 2 }",
            "switch 1 {\n  case 1: if true then write 1;\n          write 2;\n  default: skip }",
            "switch 1 { case 1: if true then skip;\n                        default: skip }",
            "do\n  x += 1\nwhile x < 2;\n  write x",
            "for (x := 0;\n  x < 1; x += 1) { skip }\n  write x",
            "\tif true then skip;\n        write 1",
            "    if true then\n        skip;\n\twrite 1",
            "if true then\nwrite 1; write 2",
            "if true then\n  write 1\n; write 2",
        ],
    );
}

#[test]
fn a_comment_that_suggests_a_division() {
    check(
        "does not divide",
        &[
            "x := 7; write x//2",
            "write 17 // 5",
            "write (3 + 4) // 2",
            "x := 7; x := x // 26",
            "x := 7; write x // 55;",
            "x := 7; d := 2; write x // d",
            "x := 7; write (x + 1) // 2;",
            "x := 7; write x // 10 % 10",
            "x := 7; write x // 2, \" each\"",
            "new(a[4]); write len(a) // (len(a) - 1)",
            "def half(n) {\n  return n // 2\n}\nwrite half(4)",
        ],
        &[
            "x := 7; write x; // 2",
            "x := 7; write x  // 7",
            "x := 7; write(x) // 7",
            "x := 7; write x // seven",
            "x := 5; write x * 11 // 55",
            "def gcd(a, b) { return b ? gcd(b, a % b) : a } write gcd(12, 18) // 6",
            "write 10 - 3 - 2 // 5",
            "write 'a' // 97",
            "const DAY := 86400 // 24 * 60 * 60",
            "x := 1024 // 2^10",
            "x := 7; write x // 3, 2, 1",
            "x := 7; write x // \"debug\"",
            "x := 7; x := x * 2 // x := x + 2;",
            "x := 7; write x // x",
            "x := 7; write x // 2 more to go",
            "x := 7; write x // x = 7",
            "x := 7; write x > 0 // 1",
            "x := 7; write x\n// 2",
            "x := 7; write x //",
            "read x // 2",
            "putchar(65) // 65",
        ],
    );
}

#[test]
fn the_list_of_warnings_is_capped() {
    let source = "if true then\n  skip;\n  skip;\n".repeat(1000);
    assert_eq!(diagnose(&source, &Options::default()).len(), 20);
}

#[test]
fn no_fixture_gets_a_warning() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let folders = [fixtures.join("benchmarks"), fixtures].map(|it| fs::read_dir(it).unwrap());
    let paths = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|it| it.extension() == Some("while".as_ref())).collect();
    assert!(programs.len() > 20);
    for path in programs {
        let source = fs::read_to_string(&path).unwrap();
        assert_eq!(diagnose(&source, &Options::default()), [], "{path:?}");
    }
}

#[test]
fn no_translation_of_brainfuck_gets_a_warning() {
    let source = format!(",{},[,.#]>,{},!input", "[,".repeat(25), ",]".repeat(25));
    for eof in [Eof::Keep, Eof::Zero, Eof::MinusOne] {
        for flags in 0..8 {
            let mut dialect = Dialect::default();
            dialect.eof = eof;
            [dialect.literal, dialect.bang, dialect.dump] = [1, 2, 4].map(|bit| flags & bit != 0);
            let text = translate(&source, &dialect).unwrap().text;
            assert_eq!(diagnose(&text, &Options::default()), [], "{text}");
        }
    }
}
