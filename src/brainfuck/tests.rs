use super::*;
use crate::limits::{MAX_NESTING, with_deep_stack};
use crate::syntax;

/// The lines after the two that set up the tape.
fn body(source: &str, dialect: Dialect) -> Vec<String> {
    translate(source, &dialect).unwrap().text.lines().skip(2).map(String::from).collect()
}

fn refusal(source: &str) -> (usize, String) {
    let error = translate(source, &Dialect::default()).unwrap_err();
    (error.span().start, error.to_string())
}

#[test]
fn runs_merge_across_comments() {
    let expected = "\
new(mem[1048576] : u8);
ptr := 1024;
mem[ptr] += 3;
while mem[ptr] != 0 do {
  ptr -= 2;
  putchar(mem[ptr]);
};
";
    assert_eq!(translate("++ é\n+-+[<><<.]", &Dialect::default()).unwrap().text, expected);
}

#[test]
fn a_run_that_cancels_out_still_touches_its_cell() {
    assert_eq!(body("<>+-", Dialect::default()), ["mem[ptr] += 0;"]);
}

#[test]
fn the_literal_style_has_a_statement_for_each_command() {
    let lines = body("++<.", Dialect { literal: true, ..Dialect::default() });
    let increment = "mem[ptr] := mem[ptr] + 1;";
    assert_eq!(lines, [increment, increment, "ptr := ptr - 1;", "x := mem[ptr]; write x;"]);
}

#[test]
fn each_line_knows_its_commands() {
    let translation = translate("é\n+\n+<>>[]", &Dialect::default()).unwrap();
    let origins: Vec<_> = (0..8).map(|line| translation.origin(line)).collect();
    assert_eq!(
        origins,
        [None, None, None, Some(3..6), Some(6..9), Some(9..10), Some(10..11), None]
    );
}

#[test]
fn only_the_first_line_of_a_script_is_skipped() {
    assert_eq!(body("#!/bin/run --eof -1\n+\n#!/-", Dialect::default()), ["mem[ptr] += 0;"]);
    assert_eq!(body("#!/bin/run --eof -1", Dialect::default()), [""; 0]);
    assert_eq!(body("#!-", Dialect::default()), ["mem[ptr] -= 1;"]);
}

#[test]
fn unmatched_brackets_are_found() {
    assert_eq!(refusal("+[[-]"), (1, "this `[` is never closed".into()));
    assert_eq!(refusal("[]]["), (2, "this `]` has no `[`".into()));
}

#[test]
fn the_deepest_programs_accepted_are_small_and_parse() {
    let nested = |depth, core: &str| "[".repeat(depth) + core + &"]".repeat(depth);
    for (depth, core) in [(MAX_NESTING, "+.>"), (MAX_NESTING - 1, ",")] {
        let text = translate(&nested(depth, core), &Dialect::default()).unwrap().text;
        assert!(text.len() < 120 * depth);
        assert_eq!(with_deep_stack(|| syntax::parse(&text, &Options::default()).1).unwrap(), []);
        assert!(refusal(&nested(depth + 1, core)).1.contains("nested"));
    }
}

#[test]
fn a_translation_too_large_to_compile_is_refused() {
    let source = "[".repeat(20) + &",".repeat(4 << 20);
    assert_eq!(refusal(&source).1, "the translation is larger than the limit of 256 MiB");
}

/// A copy and some output: too long a passage to be written out wherever it recurs.
const PASSAGE: &str = "[->+>+<<]>>[-<<+>>]<.[-]<+";

#[test]
fn a_passage_that_recurs_is_written_once_and_knows_its_commands() {
    let source = format!(",{PASSAGE}>,{PASSAGE}<<{PASSAGE}");
    let translation = with_procedures(&source, &Dialect::default()).unwrap();
    let lines: Vec<_> = translation.text.lines().collect();
    assert_eq!(lines.iter().filter(|line| line.contains("putchar")).count(), 1);
    for (line, number) in lines.iter().zip(1..).skip(2) {
        let commands = translation.origin(number).map(|origin| &source[origin]);
        match line.trim() {
            call if call.contains(":= part") => assert!(commands.unwrap().contains(".[-]<+")),
            "ptr -= 2;" => assert_eq!(commands, Some("<<")),
            "putchar(mem[ptr]);" => assert_eq!(commands, Some(".")),
            "};" => assert_eq!(commands, Some("]")),
            "return ptr;" | "}" => assert_eq!(commands, None),
            _ => {}
        }
    }
}

#[test]
fn a_chain_becomes_a_loop_and_a_switch() {
    let case = |number: usize| format!("-[>]<[{}]", [".", "+", ".", "-", "-"][number % 5]);
    let source: String = (0..17).map(case).collect();
    let expected = "\
ptr := chain1(mem, ptr);
def chain1(mem[] : u8, ptr) {
  for step := 0 upto 15 do {
    mem[ptr] -= 1;
    while mem[ptr] != 0 do {
      ptr += 1;
    };
    ptr -= 1;
    while mem[ptr] != 0 do {
      ptr := cases1(mem, ptr, step);
    };
  };
  return ptr;
}
def cases1(mem[] : u8, ptr, step) {
  switch step {
    case 0, 5, 10, 15: {
      mem[ptr] += 1;
    };
    case 1, 4, 6, 9, 11, 14: {
      putchar(mem[ptr]);
    };
    default: {
      mem[ptr] -= 1;
    };
  };
  return ptr;
}
";
    let text = with_procedures(&source, &Dialect::default()).unwrap().text;
    assert!(text.ends_with(expected), "{text}");
}

#[test]
fn only_a_long_program_that_gains_enough_gets_functions() {
    let has_functions =
        |source: &str, dialect| translate(source, &dialect).unwrap().text.contains("def ");
    let (usual, long) = (Dialect::default(), PASSAGE.repeat(1000));
    assert!(has_functions(&long, usual));
    assert!(!has_functions(&PASSAGE.repeat(500), usual));
    assert!(!has_functions(&long, Dialect { literal: true, ..usual }));
    assert!(!has_functions(&(long.clone() + "!input"), Dialect { bang: true, ..usual }));
    let mut random = fastrand::Rng::with_seed(1);
    let varied: String = (0..9000).map(|_| "+".repeat(random.usize(1..99)) + ".").collect();
    assert!(!has_functions(&varied, usual));
    assert_eq!(refusal(&(long.clone() + "]")), (long.len(), "this `]` has no `[`".into()));
}

#[test]
fn a_program_that_would_pass_a_limit_is_written_in_full() {
    let is_shortened = |source: &str| with_procedures(source, &Dialect::default()).is_some();
    let distinct = |number: usize| {
        let case = "+".repeat(1 + number % 100) + &">".repeat(1 + number / 100);
        format!("-[>]<[{case}]").repeat(17) + ",."
    };
    assert!(is_shortened(&(0..900).map(distinct).collect::<String>()));
    assert!(!is_shortened(&(0..1100).map(distinct).collect::<String>()));
    let nest = |depth: usize| format!("{},{}", "[".repeat(depth), "]".repeat(depth));
    assert!(is_shortened(&nest(9997)) && !is_shortened(&nest(9998)));
}

#[test]
fn a_fitted_tape_takes_at_most_256_mib() {
    let source = format!("[{}]", ">".repeat(2_000_000));
    let cells = |cells| Dialect { cells, ..Dialect::default() }.fitted_to(&source).tape;
    assert_eq!([super::Cells::Bits8, super::Cells::Bits32].map(cells), [1 << 28, 1 << 26]);
}
