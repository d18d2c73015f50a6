//! Files as people save and name them.

use crate::common::Sandbox;

fn saved_variously(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    vec![
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\u{a0}").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn however_it_is_saved_it_is_the_same_program() {
    for (name, text) in [
        ("p.while", "x := 1; // café\nwrite \"é\n\";\nwrite x\n"),
        ("p.bf", "café ++\n[>+<-] €\n>.\n"),
    ] {
        let class = |bytes: &[u8]| {
            let sandbox = Sandbox::with(&format!("mon café/{name}"), bytes);
            sandbox.whilejvm(&[&format!("mon café/{name}"), "-g"], "").success();
            sandbox.read("p.class")
        };
        let clean = class(text.as_bytes());
        saved_variously(text)
            .iter()
            .for_each(|bytes| assert!(class(bytes) == clean, "{}", bytes.escape_ascii()));
    }
}

#[test]
fn a_name_that_no_class_can_have_is_mended_or_refused() {
    let sandbox = Sandbox::with("week 1.v2.while", "write 1");
    let outcome = sandbox.whilejvm(&["week 1.v2.while", "-d", "my out"], "");
    outcome.failure(0, "run it with: java -cp 'my out' week_1_v2");
    assert_eq!(sandbox.java(&["-cp", "my out", "week_1_v2"], "").success(), "1\n");
    for arguments in
        [["-o", "a.b.class"], ["--class", "a..b"], ["--class", "../Up"], ["--class", "java.Mine"]]
    {
        sandbox.whilejvm(&arguments, "write 1").failure(1, "cannot be the name of a class");
    }
    assert_eq!(sandbox.list("."), ["my out", "week 1.v2.while"]);
}

#[test]
fn a_jar_runs_or_is_refused_though_its_name_ends_in_a_space() {
    let sandbox = Sandbox::new();
    sandbox.whilejvm(&["--class", "a ", "-o", "a.jar"], "write 1").failure(1, "ends with a space");
    sandbox.whilejvm(&["-o", "b .jar"], "write 1").success();
    assert_eq!(sandbox.java(&["-jar", "b .jar"], "").success(), "1\n");
}

#[test]
fn a_file_of_fun_gets_one_error() {
    let sandbox = Sandbox::with("p.fun", "val Max : Int = 10;\nval Min : Int = 0;\nprint_int(Max)");
    let outcome = sandbox.whilejvm(&["p.fun"], "");
    outcome.failure(1, "p.fun looks like Fun");
    assert_eq!(outcome.stderr.lines().count(), 1);
}

#[test]
fn a_script_that_is_not_named_as_brainfuck_gets_one_error() {
    let sandbox = Sandbox::with("script", "#!/usr/bin/env -S whilejvm run\n,[.,] # copy");
    let outcome = sandbox.whilejvm(&["run", "script"], "");
    outcome.failure(1, "a name that ends in .bf");
    assert_eq!(outcome.stderr.lines().count(), 1);
}

#[test]
fn an_output_that_java_would_not_find_is_pointed_out() {
    let sandbox = Sandbox::with("other.while", "skip");
    for (arguments, status, words) in [
        (&["-o", "prog"][..], 0, "only in a file prog.class"),
        (&["-o", "A.class", "--class", "B"], 0, "only in a file B.class"),
        (&["--class", "A.class"], 1, "without `.class`"),
        (&["-o", "other.while"], 1, "a name for an input"),
        (&["-o", "Main.java"], 1, "a name for an input"),
    ] {
        sandbox.whilejvm(arguments, "write 1").failure(status, words);
    }
    assert_eq!(sandbox.read("other.while"), b"skip");
}

#[test]
fn brainfuck_on_stdin_is_recognised() {
    Sandbox::new().whilejvm(&[], "++++[->+<]>.").failure(1, "bf2while");
}

#[test]
fn what_is_not_a_source_is_refused_by_name() {
    let sandbox = Sandbox::with("folder/binary.while", b"\xca\xfe\xba\xbe\0\0\0\x34");
    for command in [&[][..], &["check"], &["run"], &["asm"], &["bf2while"]] {
        let words = match command {
            ["asm"] => "holds no .j file",
            ["check"] => "binary file",
            _ => "it is a directory",
        };
        sandbox.whilejvm(&[command, &["folder"]].concat(), "").failure(1, words);
        sandbox.whilejvm(&[command, &["missing"]].concat(), "").failure(1, "cannot read missing");
    }
    for command in [&[][..], &["check"], &["run"], &["asm"]] {
        sandbox
            .whilejvm(&[command, &["folder/binary.while"]].concat(), "")
            .failure(1, "binary file");
    }
}

#[test]
fn a_failure_leaves_the_old_output_alone() {
    let sandbox = Sandbox::with("Old.class", "old");
    for blank in [&b""[..], b"\xef\xbb\xbf\r\n", b"\xff\xfe\r\0\n\0", b"\xfe\xff"] {
        sandbox.whilejvm(&["-o", "Old.class"], blank).failure(1, "empty");
    }
    sandbox.whilejvm(&["-o", "Old.class"], "write").failure(1, "<stdin>:1:");
    sandbox.whilejvm(&["bf2while", "-o", "Old.class"], "[").failure(1, "never closed");
    assert_eq!(
        (sandbox.list("."), sandbox.read("Old.class")),
        (vec!["Old.class".into()], b"old".into())
    );
}

#[test]
fn the_input_is_never_replaced() {
    let sandbox = Sandbox::with("p.while", "write 1");
    sandbox
        .whilejvm(&["p.while", "--emit", "asm", "-o", "./p.while"], "")
        .failure(1, "it is the input");
    sandbox.whilejvm(&["bf2while", "p.while", "-o", "p.while"], "").failure(1, "it is the input");
    assert_eq!(sandbox.read("p.while"), b"write 1");
}
