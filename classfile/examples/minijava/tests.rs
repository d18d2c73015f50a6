//! javac judges both what is compiled and what is refused.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use crate::compile;

const PROGRAMS: [&str; 2] =
    [include_str!("programs/Zoo.java"), include_str!("programs/Sieve.java")];

/// The body of `main`, the other classes, and words of the error. `~` is a new line.
const REFUSED: [(&str, &str, &str); 27] = [
    ("int x; ~ if (a.length < 1) x = 1; ~ System.out.println(~x);", "", "`x` may not have been"),
    ("while (0 < a.length) { int x; ~ x = x + 1; }", "", "`x` may not have been"),
    ("int x; ~ x = true;", "", "expected int, but found boolean"),
    ("int x; ~ x = 1 ~ x = 2;", "", "expected `;`"),
    ("int x; ~ x = 2147483648;", "", "is not an int"),
    ("int x; x = 1; ~ x = x--1;", "", "`--`"),
    ("int x; ~ boolean x;", "", "declared twice"),
    ("~ y = 1;", "", "no variable `y`"),
    ("~ A x;", "", "no class `A`"),
    ("~ System.out.println(this.f());", "", "no variable `this`"),
    ("~ System.out.println(1 < true);", "", "cannot take int and boolean"),
    ("~ System.out.println(new int[2][1] + 1);", "", "one dimension"),
    ("while (1 < 2) {} ~ System.out.println(1);", "", "never run"),
    ("~ /* open", "", "never closed"),
    ("/* ~ c:\\users */", "", "escapes"),
    ("~ int x²;", "", "unexpected character"),
    ("int System; ~ System.out.println(1);", "", "hides"),
    ("~ System.out.println(1);", "class System {}", "hides"),
    ("", "class var {}", "cannot be named"),
    ("~ #", "", "unexpected character"),
    (
        "~ System.out.println(new A().f(1));",
        "class A { public int f() { return 1; } }",
        "no method for `f(int)`",
    ),
    ("B b; ~ b = new A();", "class A {} class B extends A {}", "expected B, but found A"),
    ("", "class A extends B {} ~ class B extends A {}", "circle"),
    ("", "class A { int x; ~ int[] x; }", "declared twice"),
    ("", "class A { public int f() { ~ } }", "without `return`"),
    ("", "class A { ~ public int wait() { return 1; } }", "of `Object`"),
    (
        "",
        "class A { public int f() { return 1; } } class B extends A { ~ public A f() { return this; } }",
        "returns int",
    ),
];

fn program(main: &str, rest: &str) -> String {
    format!("class Main {{ public static void main(String[] a) {{\n{main} }} }}\n{rest}")
        .replace('~', "\n")
}

#[test]
fn programs_behave_and_fail_as_under_javac() {
    // The jump over this loop's body is too far for 16 bits.
    let far = format!(
        "int x; x = 0; while (x < 9) {{ {} }} System.out.println(x);",
        "x = x + 1000;".repeat(6_000)
    );
    let good =
        PROGRAMS.map(String::from).into_iter().chain([program(&far, "")]).map(|text| (text, ""));
    let bad = REFUSED.map(|(main, rest, words)| (program(main, rest), words));
    let scratch = tempfile::tempdir().unwrap();
    let (mut folders, mut expected) = (Vec::new(), Vec::new());
    for (number, (text, words)) in good.chain(bad).enumerate() {
        let folder = scratch.path().join(number.to_string());
        fs::create_dir_all(folder.join("ours")).unwrap();
        fs::write(folder.join("Main.java"), &text).unwrap();
        expected.push(match compile(&text, "Main.java") {
            Ok(classes) => {
                assert_eq!(words, "", "{text}");
                for (name, bytes) in classes {
                    fs::write(folder.join(format!("ours/{name}.class")), bytes).unwrap();
                }
                "same".into()
            }
            Err(error) => {
                assert!(!words.is_empty() && error.message.contains(words), "{error:?} in {text}");
                format!("line {}", error.line)
            }
        });
        folders.push(folder);
    }
    let tool = |name: &str| {
        let home = env::var_os("JAVA_HOME").map(|home| Path::new(&home).join("bin").join(name));
        let mut command = assert_cmd::Command::new(
            home.filter(|path| path.exists()).unwrap_or(PathBuf::from(name)),
        );
        command.timeout(Duration::from_secs(300));
        command
    };
    let oracle = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/minijava/Oracle.java");
    assert!(tool("javac").arg("-d").args([scratch.path(), oracle.as_ref()]).ok().is_ok());
    let done =
        tool("java").arg("-cp").arg(scratch.path()).arg("Oracle").args(folders).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&done.stdout).lines().collect::<Vec<_>>(), expected);
}

#[test]
fn a_limit_is_an_error_at_its_line() {
    let error =
        compile(&program(&format!("int x; {}", "x = 1000;".repeat(20_000)), ""), "").unwrap_err();
    assert!(error.line == 1 && error.message.contains("65,535"), "{error:?}");
}

#[test]
fn damaged_programs_never_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    for text in PROGRAMS.iter().cycle().take(1_000) {
        let mut words: Vec<&str> =
            text.split_inclusive([' ', '(', '.', '\n']).filter(|it| *it != " ").collect();
        let [to, from] = [(); 2].map(|()| random.usize(..words.len()));
        words[to] = words[from];
        // What the type checker lets pass, the library must find nothing wrong with.
        if let Err(error) = compile(&words.concat(), "") {
            assert!(error.line > 0 && !error.message.contains("needs"), "{error:?}");
        }
    }
}
