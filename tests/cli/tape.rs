//! Brainfuck: errors in its own terms, and the options that scripts and debugging need.

use crate::common::{LEVELS, Sandbox};
use crate::harness::grade;

const LEFT: &str = "error: the pointer is off the left end of the tape; try a larger --start";
const RIGHT: &str = "error: the pointer is off the right end of the tape; try a larger --tape";
const ENDED: &str = ", or another --eof, as the input had ended";

/// Gives each program's output and error output, which must be the same in every way to run it.
fn run_all(programs: &[(&str, &str, &str)]) -> Vec<(String, String)> {
    let sandbox = Sandbox::new();
    let (mut calls, mut expected, mut results) = (Vec::new(), Vec::new(), Vec::new());
    for (number, (source, flags, input)) in programs.iter().enumerate() {
        sandbox.write("p.b", source);
        let with_flags = |arguments: &[&str]| {
            sandbox
                .whilejvm(&[arguments, &Vec::from_iter(flags.split_whitespace())].concat(), input)
        };
        let interpreted = with_flags(&["run", "--interpret", "p.b"]);
        let (output, error) = (interpreted.text(), interpreted.stderr.trim_end());
        let words = Vec::from_iter(output.split_whitespace()).join(" ");
        let ending = if error.is_empty() { "returned" } else { "threw" };
        for level in LEVELS {
            let class = format!("{}_{number}", &level[1..]);
            with_flags(&["p.b", "-g", level, "--class", &class]).success();
            calls.push(format!("{class}={input}"));
            expected.push(format!("{words}|{error}|{ending}"));
        }
        results.push((output, error.into()));
    }
    assert_eq!(grade(&sandbox, &calls), expected);
    results
}

#[test]
fn leaving_the_tape_names_the_command_the_end_and_the_cure() {
    let cases = [
        (("+\n[<+]", "", ""), format!("2:3: {LEFT}")),
        (("é +[>+]", "--tape 9", ""), format!("1:6: {RIGHT}")),
        ((">,+[>,+]<[-.<]", "--tape 5000", "ab"), format!("1:7: {RIGHT}{ENDED}")),
        ((">,+[>,+]", "--tape 5000 --eof 0", ""), format!("1:6: {RIGHT}{ENDED}")),
        // The input decides, and the two loops are the same but for their place.
        ((",[-<+>]\n,[-<+>]", "--start 0", "a"), format!("1:5: {LEFT}")),
        ((",>,<[->-<]>[<<+>>-]+[<<+>>-]", "--start 0", "aa"), format!("1:24: {LEFT}")),
        // Loops that wrap round, whose rounds the replay works out at once.
        (
            ("+[>+<---]>[->+<]>+++[---]<<[<.]-[>-<---]>-[>>.]", "--tape 3", ""),
            format!("1:46: {RIGHT}"),
        ),
        (("+[>,]!abc", "--bang --tape 3", "x"), format!("1:4: {RIGHT}")),
        (("+[>,+]!a", "--bang --tape 4 --literal", ""), format!("1:5: {RIGHT}{ENDED}")),
        (("+>+>+[<]", "--start 0", ""), format!("1:6: {LEFT}")),
    ];
    let errors = run_all(&cases.each_ref().map(|case| case.0)).into_iter().map(|result| result.1);
    assert_eq!(Vec::from_iter(errors), cases.map(|case| format!("p.b:{}", case.1)));
}

#[test]
fn scripts_their_input_and_dumps() {
    let cases = [
        (("#!/usr/bin/env -S whilejvm run --eof -1\n,.", "", "a"), "a"),
        (("#!/bin/x\n,[.,]!b!c", "--bang --eof 0", "unread"), "b!c"),
        ((",+[-.,+]!bc", "--bang --eof -1", ""), "bc"),
        ((",.,.!b", "--bang", ""), "bb"),
        ((",.", "--bang", "a"), "a"),
        ((",.!,.#", "", "ab"), "ab"),
        (("+>++>-#", "--dump", ""), "cell 2: 0 0 1 2 [255] 0 0 0 0\n"),
        (("-#<<#", "--dump --literal --tape 2", ""), "cell 0: [-1] 0\ncell -2: -1 0\n"),
    ];
    let results = run_all(&cases.map(|case| case.0));
    assert_eq!(results, cases.map(|case| (case.1.into(), String::new())));
}

#[test]
fn finding_the_place_does_not_count_through_a_wide_cell() {
    let sandbox = Sandbox::with("p.b", "-[>+<---]>[-]".repeat(100) + "<<\n+[<+]");
    sandbox.whilejvm(&["run", "p.b", "--cells", "32"], "").failure(1, &format!("p.b:2:4: {LEFT}"));
}

#[test]
fn a_tape_too_large_for_memory_names_its_option() {
    let sandbox = Sandbox::with("p.b", ",[>+].");
    for mode in ["-O2", "--interpret"] {
        let arguments = ["run", "p.b", "--cells", "32", "--tape", "2147483647", mode];
        let words =
            "p.b: error: out of memory for a tape of 2147483647 cells; try a smaller --tape";
        sandbox.whilejvm(&arguments, "").failure(1, words);
    }
}

#[test]
fn more_input_than_is_recorded_loses_only_the_place() {
    let sandbox = Sandbox::with("p.b", ",[,]<+");
    let outcome =
        sandbox.whilejvm(&["run", "p.b", "--start", "0", "--eof", "0"], "a".repeat(5 << 20));
    outcome.failure(1, "p.b: error: the pointer is off the tape; try another --start");
}

#[test]
fn a_long_program_names_the_very_copy_of_a_passage_that_leaves_the_tape() {
    let passage = "[->+>+<<]>>[-<<+>>]<[-]<+<\n";
    let source = format!("{}\n{}", "é".repeat(300), passage.repeat(1100));
    assert_eq!(run_all(&[(&source, "", "")])[0].1, format!("p.b:1027:1: {LEFT}"));
}

#[test]
fn long_moves_lengthen_the_tape_unless_its_size_is_given() {
    let (right, left) = (">".repeat(50_000), "<".repeat(50_000));
    let source = format!("-[-[-{right}+{left}]{right}]{}.", "+".repeat(65));
    let results = run_all(&[(&source, "", ""), (&source, "--tape 1048576", "")]);
    assert_eq!(results[0], ("A".into(), String::new()));
    assert_eq!(results[1], (String::new(), format!("p.b:1:50006: {RIGHT}")));
}

#[test]
fn the_table_of_places_is_small() {
    let sandbox = Sandbox::with("p.b", "+[->+>+<<]>>[-<<+>>]<.[-]<\n".repeat(5000));
    let size =
        |flags: &[&str]| sandbox.whilejvm(&[&["p.b", "-o", "-"], flags].concat(), "").stdout.len();
    assert!(size(&["-g"]) < size(&[]) + 15_000);
}

#[test]
fn a_long_chain_of_cases_finds_the_one_that_the_input_names() {
    let case = |number: usize| {
        let letter = "+".repeat(usize::from(b'a') + number % 26);
        format!("<<->>-<<[>]>+[->+>>[-]{letter}.[-]>[->+<]<<<]")
    };
    let chain: String = (0..250).map(case).collect();
    let source = format!("[{}],[>>{chain}<<[-],]", ">+.".repeat(5000));
    let sandbox = Sandbox::with("p.b", &source);
    assert!(sandbox.whilejvm(&["bf2while", "p.b"], "").text().contains("switch step"));
    let outcome = sandbox.whilejvm(&["run", "p.b"], "\u{1}\u{2}\u{1b}z");
    assert_eq!(outcome.text(), "abar");
    assert_eq!(run_all(&[(&source, "", "Az")]), [("mr".into(), String::new())]);
}
