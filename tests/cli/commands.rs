//! What each command and flag does.

use crate::common::{Sandbox, WHILEJVM, finish};

#[test]
fn the_headline_pipe() {
    let sandbox = Sandbox::with("a.bf", "++++++++[>++++++++<-]>+.");
    let translation = sandbox.whilejvm(&["bf2while", "a.bf"], "").success();
    assert_eq!(sandbox.whilejvm(&["-o", "Letter.class"], translation).success(), "");
    assert_eq!(sandbox.java(&["Letter"], "").success(), "A");
}

#[test]
fn the_literal_translation_has_a_statement_for_each_command() {
    let sandbox = Sandbox::new();
    let translation = sandbox.whilejvm(&["bf2while", "--literal"], ",++.").success();
    assert_eq!(translation.matches("mem[ptr] := mem[ptr] + 1;").count(), 2);
    sandbox.whilejvm(&["--write", "char"], translation).success();
    assert_eq!(sandbox.java(&["Main"], "a").success(), "c");
}

#[test]
fn classes_are_named_after_the_output_or_the_source() {
    for (arguments, file, java) in [
        (&["src/prog.while"][..], "prog.class", &["prog"][..]),
        (&["-"], "Main.class", &["Main"]),
        (&["src/prog.while", "-o", "src/Out.class"], "src/Out.class", &["-cp", "src", "Out"]),
        (
            &["-d", "new/dir", "--class", "a.b.Name"],
            "new/dir/a/b/Name.class",
            &["-cp", "new/dir", "a.b.Name"],
        ),
        (&["-o", "my-app.v2.jar"], "my-app.v2.jar", &["-jar", "my-app.v2.jar"]),
    ] {
        let sandbox = Sandbox::with("src/prog.while", "write 7");
        sandbox.whilejvm(arguments, "write 7").success();
        assert!(sandbox.path(file).is_file(), "{arguments:?}");
        assert_eq!(sandbox.java(java, "").success(), "7\n");
    }
}

#[test]
fn a_jar_is_reproducible_and_takes_a_long_name() {
    let name = "some.rather.long.package.name.".repeat(4) + "Main";
    let sandbox = Sandbox::new();
    for jar in ["a.jar", "b.jar"] {
        sandbox.whilejvm(&["--class", &name, "-o", jar], "write 7").success();
    }
    assert_eq!(sandbox.read("a.jar"), sandbox.read("b.jar"));
    assert_eq!(sandbox.java(&["-jar", "a.jar"], "").success(), "7\n");
}

#[test]
fn run_passes_on_the_streams_and_the_status() {
    let sandbox = Sandbox::with("p.while", "read x; write x;\nwrite 1 / (x - 4)");
    for mode in [&["run", "p.while"][..], &["run", "--interpret", "p.while"]] {
        assert_eq!(sandbox.whilejvm(mode, "5").success(), "5\n1\n");
        let failed = sandbox.whilejvm(mode, "4");
        assert_eq!(
            (failed.status, &*failed.text(), &*failed.stderr),
            (Some(1), "4\n", "p.while:2: error: division by zero\n")
        );
    }
    assert_eq!(sandbox.list("."), ["p.while"]);
}

#[test]
fn brainfuck_files_take_their_options_and_keep_their_lines() {
    let sandbox = Sandbox::with("p.b", "+\n<\n+");
    sandbox.whilejvm(&["run", "p.b"], "").success();
    sandbox
        .whilejvm(&["run", "p.b", "--start", "0"], "")
        .failure(1, "p.b:3:1: error: the pointer is off the left end");
}

#[test]
fn run_says_what_to_install() {
    let sandbox = Sandbox::with("p.while", "write 1");
    let without_java = |arguments| {
        let mut command = sandbox.command(WHILEJVM, arguments);
        command.env_remove("JAVA_HOME").env("PATH", sandbox.path("nothing"));
        finish(command, "")
    };
    without_java(&["run", "p.while"]).failure(1, "install Java 8 or later");
    assert_eq!(without_java(&["run", "--interpret", "p.while"]).success(), "1\n");
}

#[test]
fn check_reports_every_file_and_writes_nothing() {
    let sandbox = Sandbox::with("good.while", "write 1");
    sandbox.write("bad.while", "x = 1");
    sandbox.write("bad.bf", "+]");
    sandbox.whilejvm(&["check", "good.while"], "").success();
    let outcome = sandbox.whilejvm(&["check", "bad.while", "missing.while", "bad.bf"], "");
    ["bad.while:1:3", "missing.while", "bad.bf:1:2"]
        .iter()
        .for_each(|words| outcome.failure(1, words));
    assert_eq!(sandbox.list("."), ["bad.bf", "bad.while", "good.while"]);
}

#[test]
fn colour_needs_a_terminal_or_a_request() {
    let stderr = |settings: &[(&str, &str)]| {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(WHILEJVM, &[]);
        command.envs(settings.iter().copied());
        finish(command, "x = 1").stderr
    };
    assert!(!stderr(&[]).contains('\x1b'));
    assert!(stderr(&[("CLICOLOR_FORCE", "1")]).contains('\x1b'));
    assert!(!stderr(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]).contains('\x1b'));
}

#[test]
fn listings_show_the_source_and_keep_it_in_comments() {
    let sandbox = Sandbox::new();
    let source = "read total; /* \u{2028}.end method\x0b */ write \"a\n\\\"; b\"; write total + 1";
    let listing = sandbox.whilejvm(&["-O0", "--emit", "asm"], source).success();
    assert!(listing.contains("; 1: read total;") && listing.contains("; total\n"), "{listing}");
    assert_eq!(sandbox.list("."), [""; 0]);
    sandbox.whilejvm(&["asm", "-"], listing).success();
    assert_eq!(sandbox.java(&["Main"], "1").success(), "a\n\"; b2\n");
}

#[test]
fn bad_usage_has_status_2() {
    let sandbox = Sandbox::with("p.while", "skip");
    for (arguments, words) in [
        (&["-O7"][..], "0, 2, s"),
        (&["--write", "hex"], "plain"),
        (&["p.while", "--cells", "16"], "Brainfuck"),
        (&["bf2while", "--tape", "10", "--start", "10"], "not on a tape"),
        (&["asm", "-e", "klingon", "a.j"], "no such encoding"),
        (&["run"], "FILE"),
        (&["p.while", "p.while"], "one at a time"),
        (&["rnu", "p.while"], "did you mean `run`"),
        (&["-g", "run", "p.while"], "options go after `run`"),
    ] {
        sandbox.whilejvm(arguments, "+").failure(2, words);
    }
}

#[test]
fn it_describes_itself() {
    for (arguments, words) in [
        (&["--version"][..], env!("CARGO_PKG_VERSION")),
        (&["--help"], "Examples:"),
        (&["completions", "bash"], "bf2while"),
        (&["man"], "strict"),
    ] {
        assert!(Sandbox::new().whilejvm(arguments, "").success().contains(words), "{arguments:?}");
    }
}

#[test]
fn passes_are_listed_and_can_be_skipped() {
    let sandbox = Sandbox::with("sum.while", "read n; while n do { s += 2; n -= 1 }; write s");
    let listing = sandbox.whilejvm(&["passes"], "").success();
    for heading in
        ["closed-forms: -O2 and -Os", "idioms: part of inner-loops", "lenient: every level"]
    {
        assert!(listing.lines().any(|line| line.starts_with(heading)), "{listing}");
    }
    let has_loop = |flags: &[&str]| {
        let ir = sandbox.whilejvm(&[&["sum.while", "--emit", "ir"], flags].concat(), "").success();
        ir.contains("while")
    };
    assert!(!has_loop(&[]));
    assert!(has_loop(&["--skip-pass", "dead-code", "--skip-pass", "closed-forms"]));
    sandbox.whilejvm(&["sum.while", "--skip-pass", "closed-form"], "").failure(2, "closed-forms");
    sandbox.whilejvm(&["sum.while", "--skip-pass", "tail-calls"], "").failure(2, "tail-calls");
}

#[test]
fn stats_count_every_attempt() {
    let sandbox = Sandbox::with("p.b", ",[.,]");
    for (level, attempts) in [("-O2", "attempts: 1\n"), ("-Os", "attempts: 2\n")] {
        let stats = sandbox.whilejvm(&["p.b", level, "--stats"], "").stderr;
        assert!(stats.contains(attempts), "{stats}");
    }
}
