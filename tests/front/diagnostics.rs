//! What a user sees for each kind of mistake. Review changes with `cargo insta review`.

use whilejvm::{Options, WriteMode};

use crate::diagnose;

fn report(source: &str) -> String {
    let diagnostics = diagnose(source, &Options::default());
    assert!(!diagnostics.is_empty(), "accepted: {source}");
    diagnostics.iter().map(|diagnostic| diagnostic.render("test.while", source, false)).collect()
}

/// The reports for programs that hold one mistake each, and so must get one diagnostic each.
pub fn one_each(sources: &[&str]) -> String {
    let reports = sources.iter().map(|source| {
        assert_eq!(diagnose(source, &Options::default()).len(), 1, "{}", report(source));
        report(source)
    });
    reports.collect::<Vec<_>>().join("\n")
}

#[test]
fn punctuation() {
    let reports = one_each(&[
        "x = 1",
        "for i = 1 upto 3 do write i",
        "x : = 1",
        "x := 1\ny := 2",
        "write 1 write 2",
        "if 1 < 2 then write 1;\nelse write 2",
        "if 1 < 2 then write 1; write 2 else write 3",
        "do { x += 1 }; while x < 3",
        "if x => 1 then skip",
        "if x =< 1 then skip",
        "if x <> 1 then skip",
        "if x := 1 then skip",
        "if 0 < x < 9 then skip",
        "x++",
        "x := 2 ** 3",
        "x := 1 +\n",
        "x := g[1, 2]",
        "while x < 3 do ;",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn keywords() {
    let reports = one_each(&[
        "if x < 1\n  write 1",
        "while x < 1\n  x += 1",
        "while x < 1 then x += 1",
        "if x < 1 do skip",
        "While x < 1 do x += 1",
        "While (x < 1) { x += 1 }",
        "if x < 1 Then skip",
        "if x < 1 { skip } Else { skip }",
        "Write(1)",
        "whlie x < 1 do { x += 1 }",
        "for i := 1 to 3 do write i",
        "if x < 1 { skip } elif x < 2 { skip } else { skip }",
        "if x < 1 and x > 0 then skip",
        "if not x then skip",
        "int x := 1",
        "print \"hello\"",
        "print(1)",
        "new := 1",
        "read default",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn literals_and_pasted_text() {
    let reports = one_each(&[
        "write “hello”;\nwrite 1",
        "write \"hello”;\nwrite 1",
        "putchar(‘a’)",
        "x := 5 − 3",
        "if x ≤ 3 then skip",
        "x := 1 @ 2",
        "x := \u{7}1",
        "# a comment\nskip",
        "x := 2147483648",
        "x := -2147483649",
        "x := 0x100000000",
        "x := 1.5",
        "x := 2y",
        "write 'hello'",
        "write \"C:\\users\"",
        "x := \"text\"",
        "write \"x is \" + x",
        "write \"x is \" x",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn unclosed_things() {
    let reports = one_each(&[
        "write \"hello;\nwrite 1",
        "write \"hello;\nwrite 1;\nwrite \"bye\\n\";\nwrite \"!\"",
        "putchar('a);\nskip",
        "skip;\n/* to do\nwrite 1",
        "x := (1 + 2;\nwrite x",
        "x := a[1\nwrite x",
        "while x < 3 do {\n  x += 1;\n  write x\n",
        "while x < 3 do {\n  if x > 1 then {\n    write x;\n  x += 1\n}\n",
        "skip\n}\nwrite 1",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn names_and_types() {
    let reports = one_each(&[
        "count := 1;\nwrite cuont;\nwrite cuont",
        "x := True",
        "write y",
        "a[0] := 1",
        "n := 1;\ndef f() { return n }",
        "x := 1;\nx[0] := 2",
        "new(a[3]);\nwrite a",
        "new(g[3][3]);\nwrite g[1]",
        "new(a[3]);\nnew(a[3] : u8)",
        "new(a[3] : u32)",
        "new(a[3]);\na[0] := new[2]",
        "a := new[2]",
        "new(a[3]);\nwrite a(1)",
        "write 1;\nwrite \"\\n\";\nwrite 2;\nwrite \"\\n\"",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn functions_and_control() {
    let reports = one_each(&[
        "def square(x) { return x * x }\nwrite sqaure(2)",
        "def f(a) { return a }\nwrite f(1, 2)",
        "def f(a[] : u8) { skip }\nnew(b[1]);\nf(b)",
        "write len(1 + 2)",
        "x := putchar(65)",
        "x := getchar",
        "def f() { skip }\ndef f() { skip }",
        "def f(a, a) { skip }",
        "def len(a) { skip }",
        "if true { def f() { skip } }",
        "def f() { break }",
        "continue",
        "switch 1 {\ncase 1: skip;\ncase 1: skip }",
        "switch 1 {\ndefault: skip;\ndefault: skip }",
        "switch 1 { case 1: case 2: skip }",
        "switch 1 { case x: write 1; write 2; case 2: skip }",
        "for (i := 0; i < ; i += 1) { write i }",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn habits_from_other_languages() {
    let reports = one_each(&[
        "if (1) { skip } elseif (2) { skip } else { skip }",
        "while 1:\n  skip",
        "if 1 then skip else:\n  skip",
        "printf(\"%d\", 1)",
        "x := y := 2",
        "x := read()",
        "read x, y",
        "x &= 1",
        "a := [1, 2, 3]",
        "write a.length",
        "write f(a[])",
        "-- a comment",
        "def f(int x) { skip }",
        "def f() { skip\ndef g() { skip }",
        "def sum(a) { return a[0] + len(a) } new(a[3]); write sum(a)",
        "switch 1 { case 1: write 1; break }; write 2",
        "def main() { write 1 }",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn constructs_from_other_languages() {
    let reports = one_each(&[
        "for i in range(10):\n  write i",
        "for i in range(1, n + 1) { write i }",
        "for i in range(9, 0, -1) do write i",
        "for x in a do write x",
        "for i := 0 upto 10 step 2 do write i",
        "a := new int[10]",
        "g[0] := new int[10]",
        "int[] a := new int[10]",
        "int a[10]",
        "a, b := b, a",
        "a, b, c := 1, 2, 3",
        "def sq(x) { x * x }",
        "def f(n) { if n < 2 then 1 else return n }",
        "def f(n) { f(n - 1) + 1 }",
        "6 * 7",
        "write abs(-1)",
        "write min(1, 2)",
        "write max(1, 2)",
        "x := 7;\nx := x // 2;\nwrite x",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn constants() {
    let reports = one_each(&[
        "const N = 8",
        "const int N := 8",
        "if true { const N := 8 }",
        "const N := 8;\nconst N := 9",
        "const N := 8;\nN += 1;\nN := 2",
        "const N := 8;\ndef f() { read N }",
        "const N := 8;\nnew(N[2])",
        "const N := 8;\nwrite N[0]",
        "const N := 8;\nwrite len(N)",
        "const SIZE := 8;\nwrite SIZ",
        "read n;\nconst N := n + 1",
        "const N := getchar()",
        "const A := B;\nconst B := 1",
        "const A := A + 1",
        "const A := 1 / 0;\nconst B := A + 1;\nswitch 1 { case B: skip }",
        "const N := 2;\nswitch 1 { case 2: skip; case N: skip }",
        "const N := 2;\ndef f(N) { switch 1 { case N: skip } }",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn habits_from_the_course() {
    let reports = one_each(&[
        "default := 1; case_count := default + 1; write default",
        "switch 1 { case 1: default := 2; write default; default: skip }",
        "new(case[3]); case[0] := 1; write case[0]",
        "def f(n, default) { return default }",
        "def switch(n) { return n } write switch(1)",
        "while x < 3 do ( x := x + 1; write x ); write 0",
        "if x then ( write (1); skip ) else skip",
        "def fact(n) = if n == 0 then 1 else n * fact(n - 1);\ndef g(n) = n;\nwrite(fact(5))",
        "def fact(n: Int) : Int = if n == 0 then 1 else n * fact(n - 1);\nfact(5)",
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn independent_errors_are_all_reported() {
    let syntax = "x = 1\ny := 2\nwhile x < do {\n  y := y +;\n  write y\n};\nwrite (y";
    let names = "def f() { return b }\nwrite a;\nwrite g(1)";
    insta::assert_snapshot!(report(syntax) + &report(names));
}

#[test]
fn long_lines_are_trimmed_around_the_place() {
    let filler = "é := 1; ".repeat(1000);
    let far_apart = format!("new(a[1]);{}write a", "\n".repeat(100_000));
    let reports = one_each(&[
        &format!("{filler}write oops; {filler}"),
        &format!("new(a[1]); {filler}write a"),
        &format!("write {}", "x".repeat(1000)),
        &format!("new(a{})", "[1]".repeat(256)),
        &far_apart,
    ]);
    insta::assert_snapshot!(reports);
}

#[test]
fn the_list_of_errors_is_capped() {
    let unset_names: String = (0..1000).map(|n| format!("write v{n};\n")).collect();
    for source in ["x = 1;\n".repeat(1000), unset_names] {
        assert_eq!(diagnose(&source, &Options::default()).len(), 20);
        assert!(report(&source).ends_with("there may be more\n"));
    }
}

#[test]
fn colour_is_only_on_request() {
    let source = "x = \u{1b}[31m";
    let error = &diagnose(source, &Options::default())[0];
    assert!(error.render("test.while", source, true).contains('\u{1b}'));
    assert!(!error.render("test.while", source, false).contains('\u{1b}'));
}

#[test]
fn choosing_a_write_mode_silences_the_warning() {
    let mut options = Options::default();
    options.write = Some(WriteMode::Line);
    assert_eq!(diagnose("write 1; write \"\\n\"", &options), []);
}

#[test]
fn every_line_end_gives_the_same_place() {
    for line_end in ["\n", "\r\n", "\r"] {
        let source = ["// one", "x := 1;", "write y"].join(line_end);
        assert!(report(&source).contains("test.while:3:7"), "{line_end:?}");
    }
}
