//! `explore --run`. Every recording is also checked against itself, by `Recording`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::common::{LEVELS, Sandbox, WHILEJVM, finish, jdk_tool};
use crate::page::{Page, list, number, text};
use crate::recording::Recording;

const FACTORIAL: &str = include_str!("inputs/factorial.while");

fn files_in(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| extensions.iter().any(|e| it == *e)));
    files.sort();
    files
}

fn main_with(body: &str) -> String {
    let body = body.replace("; ", "\n");
    format!(".class A\n.method public static main([Ljava/lang/String;)V\n{body}\n.end method\n")
}

/// The fixtures take turns at the levels.
#[test]
fn recording_changes_no_fixture_s_output() {
    let fixtures = files_in("fixtures", &["while", "bf"]);
    assert!(fixtures.len() >= 15);
    for (file, level) in fixtures.iter().zip(LEVELS.into_iter().cycle()) {
        let beside = |extension| fs::read(file.with_extension(extension)).unwrap_or_default();
        let cells = String::from_utf8(beside("cells")).unwrap();
        let mut flags = vec![level, "--steps", "5000"];
        flags.extend(if cells.is_empty() { vec![] } else { vec!["--cells", cells.trim()] });
        let name = file.to_str().unwrap();
        // Counting all the steps of this one would take minutes, so its start has to do.
        let is_endless = name.ends_with("mandelbrot.bf");
        flags.extend(if is_endless { vec!["--seconds", "2"] } else { vec![] });
        let recording = Recording::in_sandbox(&Sandbox::new(), name, &flags, &beside("in"));
        let expected = String::from_utf8(beside("out")).unwrap();
        for output in [recording.outcome.text(), recording.output(usize::MAX)] {
            let length = if is_endless { output.len() } else { expected.len() };
            assert_eq!(Some(&*output), expected.get(..length), "{name}");
        }
        assert!(is_endless || recording.run()["ending"] == "The program ended normally.", "{name}");
    }
}

/// The class library's own test programs use every instruction, `jsr` among them.
#[test]
fn every_instruction_is_recorded_and_does_what_it_did() {
    let (sandbox, files) = (Sandbox::new(), files_in("classfile/tests/assembler/programs", &["j"]));
    let names: Vec<&str> = files.iter().map(|file| file.to_str().unwrap()).collect();
    sandbox.whilejvm(&[&["asm"], &names[..]].concat(), "");
    let mut mnemonics = std::collections::BTreeSet::new();
    for name in names {
        let source = fs::read_to_string(name).unwrap();
        if source.contains(" main(") {
            let recording = Recording::in_sandbox(&sandbox, name, &["-cp", "."], b"");
            let expected = source.lines().filter_map(|line| Some(line.split_once(" ;> ")?.1));
            assert!(recording.outcome.text().lines().eq(expected), "{name}");
            mnemonics.extend(recording.steps().iter().map(|step| step.mnemonic.to_owned()));
        }
    }
    assert!(mnemonics.len() > 190, "{mnemonics:?}");
}

#[test]
fn a_recursion_has_its_calls_and_counts() {
    let recording = Recording::of("f.while", FACTORIAL, &[], "3");
    assert_eq!(
        (&recording.page.build()["level"], &recording.run()["input"]),
        (&json!("-O0"), &json!("3"))
    );
    let steps = recording.steps();
    let products = steps.iter().filter(|step| step.mnemonic == "imul");
    let products: Vec<_> = products.map(|step| (step.depth, step.stack.join(" "))).collect();
    assert_eq!(products, [(2, "2 1".into()), (3, "2 1".into()), (2, "3 2".into())]);
    let counts = list(&recording.run()["counts"]).iter().flat_map(list);
    assert_eq!(counts.map(number).sum::<usize>(), steps.len());
}

/// The run-time support has three ways to buffer, and is itself stepped over.
#[test]
fn output_shows_at_the_step_that_writes_it() {
    let repeated = "read n; while n > 0 do { write n; n -= 1 }";
    for (source, level) in [
        (repeated, "-O0"),
        (repeated, "-O2"),
        (repeated, "-Os"),
        ("read n; write n; write n - 1", "-Os"),
    ] {
        let recording = Recording::of("a.while", source, &[level], "2");
        let steps = recording.steps();
        let output = |step| recording.output(step);
        let writes = steps.iter().filter(|step| output(step.number) != output(step.number + 1));
        let writes: Vec<_> = writes.map(|step| (step.mnemonic, output(step.number + 1))).collect();
        assert_eq!(writes, [("invokestatic", "2\n".into()), ("invokestatic", "2\n1\n".into())]);
        assert!(steps.iter().all(|step| recording.page.method(step.method)["isRuntime"] == false));
    }
}

#[test]
fn callbacks_threads_and_constructors_neither_change_nor_mislead() {
    let sandbox = Sandbox::with("Tricky.java", include_str!("inputs/Tricky.java"));
    let javac = sandbox.command(jdk_tool("javac"), &["-g", "-encoding", "UTF-8", "Tricky.java"]);
    finish(javac, "").success();
    let recording = Recording::in_sandbox(&sandbox, "Tricky.class", &[], b"\x07");
    assert_eq!(recording.outcome.text().trim_end(), "15! 9 0");
    assert_eq!(recording.run()["ending"], "The program ended with status 7.");
    assert!(text(&recording.run()["limits"][0]).contains("other threads"));
    let steps = recording.steps();
    assert!(
        steps.iter().all(|step| (step.depth == 1) == ["main", "<clinit>"].contains(&step.method))
    );
    let last = steps.last().unwrap();
    assert_eq!(recording.object(&recording.local(last, 0).unwrap())["class"], "java.lang.String[]");
    let builder = recording.object(&recording.local(last, 2).unwrap());
    assert_eq!(recording.held(&builder["text"], last.number).unwrap(), "\"é15!\"");
}

#[test]
fn an_uncaught_exception_is_traced_to_where_it_began() {
    let source = "def f(n) {\nreturn 6 / n }\nfor i := -50 upto 0 do\nx := f(i)";
    let recording = Recording::of("a.while", source, &[], "");
    let failure = &recording.run()["failure"];
    assert_eq!(failure["text"], "java.lang.ArithmeticException: / by zero");
    let step = &recording.steps()[number(&failure["step"])];
    assert_eq!((step.mnemonic, step.line, step.stack.join(" ")), ("idiv", 2, "6 0".into()));

    // After the last recorded step there are no values, but there is still a place.
    let cut = Recording::of("a.while", source, &["--steps", "20"], "");
    let late = &cut.run()["failure"];
    assert_eq!(
        [&late["method"], &late["row"], &late["step"]],
        [&failure["method"], &failure["row"], &json!(null)]
    );
    assert_eq!(cut.run()["counts"], recording.run()["counts"]);
}

#[test]
fn a_stack_that_overflows_inside_a_probe_leaves_a_sound_recording() {
    let down = ".method static down(I)V\niload_0\ninvokestatic A/down(I)V\nreturn\n.end method";
    let catching = ".catch all from Try to End using End; Try:; iconst_1; invokestatic A/down(I)V; \
                    return; End:; pop; iconst_2; invokestatic A/down(I)V; return";
    let recording = Recording::of("A.j", &(main_with(catching) + down), &["--steps", "300000"], "");
    assert_eq!(recording.run()["failure"]["text"], "java.lang.StackOverflowError");
    let steps = recording.steps();
    let caught = steps.iter().find(|step| step.mnemonic == "pop").unwrap();
    assert!(caught.depth == 1 && steps[caught.number - 1].depth > 1000);
}

#[test]
fn a_recursion_goes_as_deep_as_it_does_without_probes() {
    let source = "def d(n) { if n == 0 then return 0; return 1 + d(n - 1) } read n; write d(n)";
    let recording = Recording::of("a.while", source, &["--steps", "10"], "1000000");
    assert_eq!(recording.outcome.text(), "1000000\n");
}

#[test]
fn a_program_that_never_ends_is_stopped_and_keeps_its_first_steps() {
    // It reads at the end of its input, which is no waiting, and writes past the limit.
    let source = format!("write \"{}\"; while true do x := getchar()", "a".repeat(100_001));
    let recording = Recording::of("a.while", &source, &["--seconds", "2", "--steps", "50"], "");
    assert_eq!((recording.steps().len(), recording.output(50).len()), (50, 100_000));
    for words in
        ["had not ended after 2 s", "only the first 50 of its", "first 100 KB of the output"]
    {
        recording.outcome.failure(0, words);
    }
}

#[test]
fn a_long_program_is_cut_to_fit_and_a_long_method_is_stepped_over() {
    let source = format!("read x;\n{}write x", "x := x * 3 + 1;\n".repeat(1200));
    let recording = Recording::of("a.while", &source, &[], "1");
    assert_eq!(recording.steps().iter().filter(|step| step.mnemonic == "imul").count(), 1200);
    recording.outcome.failure(0, "cut into shorter methods");

    let long = format!(".method static long()V\n{}return\n.end method", "nop\n".repeat(20_000));
    let recording =
        Recording::of("A.j", &(main_with("invokestatic A/long()V; return") + &long), &[], "");
    assert_eq!(recording.steps().len(), 2);
    recording.outcome.failure(0, "`long` is too long to step through");
}

#[test]
fn a_class_finds_those_beside_it_and_the_page_may_go_to_stdout() {
    let helper = ".class public p/B\n.method public static f()V
        getstatic java/lang/System/out Ljava/io/PrintStream;\nldc \"hello\"
        invokevirtual java/io/PrintStream/print(Ljava/lang/String;)V\nreturn\n.end method";
    let sandbox = Sandbox::with("B.j", helper);
    sandbox
        .write("A.j", main_with("invokestatic p/B/f()V; return").replace(".class A", ".class p/A"));
    sandbox.whilejvm(&["asm", "-d", "out", "A.j", "B.j"], "").success();
    let outcome = sandbox.whilejvm(&["explore", "--run", "out/p/A.class", "-o", "-"], "");
    outcome.failure(0, "hello");
    assert!(outcome.text().starts_with("<!doctype html>"));
    assert_eq!(
        Page::in_html(&outcome.text()).build()["run"]["output"],
        json!([[1, false, "hello"]])
    );
}

#[test]
fn java_is_started_only_on_request_and_only_for_a_class_that_loads() {
    let sandbox = Sandbox::with("good.j", main_with("return"));
    sandbox.write("bad.j", main_with("iadd; return"));
    for (arguments, status, words) in [
        (&["good.j"][..], 0, "wrote good.html"),
        (&["good.j", "--run", "-o", "none.html"], 1, "JAVA_HOME is"),
        (&["bad.j", "--run"], 0, "the class was not run"),
    ] {
        let mut command = sandbox.command(WHILEJVM, &[&["explore"], arguments].concat());
        command.env("JAVA_HOME", sandbox.path("nowhere")).env("TMPDIR", sandbox.path(""));
        finish(command, "").failure(status, words);
    }
    assert_eq!(sandbox.list(""), ["bad.html", "bad.j", "good.html", "good.j"]);
}

/// A compiler that forgets to flush `System.out` must not seem to work under the recorder.
#[test]
fn a_byte_that_is_never_flushed_fares_as_it_does_without_recording() {
    let body = "getstatic java/lang/System/out Ljava/io/PrintStream;\nbipush 65; \
                invokevirtual java/io/PrintStream/write(I)V; return";
    let sandbox = Sandbox::with("A.j", main_with(body));
    sandbox.whilejvm(&["asm", "A.j"], "").success();
    let recording = Recording::in_sandbox(&sandbox, "A.j", &[], b"");
    assert_eq!(recording.outcome.text(), sandbox.java(&["A"], "").success());
}

#[test]
fn a_method_may_run_before_its_class_is_initialised() {
    let parent = ".class B\n.method static <clinit>()V\naconst_null
        invokestatic A/main([Ljava/lang/String;)V\nreturn\n.end method";
    let sandbox = Sandbox::with("B.j", parent);
    sandbox.write("A.j", main_with("ldc \"x\"; return").replace(".class A", ".class A\n.super B"));
    sandbox.whilejvm(&["asm", "B.j"], "").success();
    assert_eq!(Recording::in_sandbox(&sandbox, "A.j", &[], b"").steps().len(), 4);
}

#[test]
fn the_recorder_keeps_no_array_that_the_program_has_let_go() {
    let body = "ldc 20000000; newarray byte; pop; ".repeat(10) + "return";
    let sandbox = Sandbox::with("A.j", main_with(&body));
    let mut command = sandbox.command(WHILEJVM, &["explore", "--run", "--seconds", "200", "A.j"]);
    command.env("JAVA_TOOL_OPTIONS", "-Xmx100m");
    finish(command, "").failure(0, "the program ended normally");
}

#[test]
fn a_narrow_field_shows_what_the_jvm_keeps_of_an_int() {
    let types = ["Z", "B", "C", "S", "I"];
    let fields = types.map(|it| format!(".field static f{it} {it}\n")).concat();
    let stores = types.map(|it| format!("ldc 98946; putstatic A/f{it} {it}; ")).concat();
    let loads = types.map(|it| format!("getstatic A/f{it} {it}; ")).concat();
    let recording =
        Recording::of("A.j", &(main_with(&(stores + &loads + "return")) + &fields), &[], "");
    let before_loads = |it: &serde_json::Value| recording.held(&it[1], 2 * types.len()).unwrap();
    let shown: Vec<_> = list(&recording.run()["statics"]).iter().map(before_loads).collect();
    assert_eq!(shown, recording.steps().last().unwrap().stack);
    assert_eq!(shown, ["0", "-126", "33410", "-32126", "98946"]);
}
