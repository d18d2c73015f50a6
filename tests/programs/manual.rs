//! Runs the examples in the language manual.
//!
//! An example is a `while` block, followed directly by any of an `input`, an `output` and an
//! `error` block.

use crate::common::Sandbox;

const MANUAL: &str = include_str!("../../docs/language.md");

#[derive(Debug, Default)]
struct Example {
    source: String,
    input: String,
    output: String,
    error: String,
}

fn examples() -> Vec<Example> {
    let manual = MANUAL.replace("\r\n", "\n");
    let mut examples = Vec::<Example>::new();
    for block in manual.split("```").skip(1).step_by(2) {
        let (kind, text) = block.split_once('\n').unwrap();
        if kind == "while" {
            examples.push(Example::default());
        }
        let example = examples.last_mut().unwrap();
        *match kind {
            "while" => &mut example.source,
            "input" => &mut example.input,
            "output" => &mut example.output,
            "error" => &mut example.error,
            _ => panic!("unknown kind of block: {kind:?}"),
        } = text.to_owned();
    }
    examples
}

fn run_examples(mode: &[&str]) {
    let examples = examples();
    assert_eq!(examples.len(), MANUAL.matches("```while").count());
    for Example { source, input, output, error } in examples {
        let options = source.lines().next().unwrap().strip_prefix("// options:");
        let options: Vec<&str> = options.unwrap_or_default().split_whitespace().collect();
        let arguments = [&["run", "Example.while"], mode, &options].concat();
        let outcome = Sandbox::with("Example.while", &source).whilejvm(&arguments, input);
        assert_eq!(outcome.text(), output, "{source}");
        if error.is_empty() {
            outcome.success();
        } else {
            outcome.failure(1, error.trim_end());
        }
    }
}

#[test]
fn the_examples_hold_when_interpreted() {
    run_examples(&["--interpret"]);
}

#[test]
fn the_examples_hold_when_compiled() {
    run_examples(&[]);
}
