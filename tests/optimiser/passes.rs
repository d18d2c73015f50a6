//! What each pass does to small programs, and what it leaves alone.
//!
//! `cases/NAME.txt` has the programs for the pass or part of that name. Each starts with a line
//! `fires: why` or `stays: why`, which may end in flags between square brackets. `snapshots/` shows each
//! with its IR before and after; `INSTA_UPDATE=always cargo test --test optimiser` writes those anew.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use whilejvm::brainfuck::{Dialect, translate};
use whilejvm::internal::observe_passes;
use whilejvm::internal::passes::PASSES;
use whilejvm::{Bounds, Level, Options};

/// A longer line of the IR is cut, in the snapshots.
const COLUMNS: usize = 160;

#[test]
fn each_pass_fires_where_it_should_and_nowhere_else() {
    let mut settings = insta::Settings::clone_current();
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let (mut seen, mut surprises) = (Vec::new(), String::new());
    for pass in PASSES {
        for name in pass.parts.iter().map(|part| part.name).chain([pass.name]) {
            if !seen.contains(&name) {
                seen.push(name);
                let report = report(pass.name, name, &mut surprises);
                settings.bind(|| insta::assert_snapshot!(name, report));
            }
        }
    }
    assert!(surprises.is_empty(), "{surprises}");
    assert_eq!(fs::read_dir(folder()).unwrap().count(), seen.len(), "a file is for no pass");
}

fn folder() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/optimiser/cases")
}

/// `name` is that of `pass`, or of one of its parts.
fn report(pass: &str, name: &str, surprises: &mut String) -> String {
    let cases = fs::read_to_string(folder().join(format!("{name}.txt")))
        .unwrap_or_else(|error| panic!("{name} has no cases: {error}"));
    let has_both = cases.contains("fires: ") && cases.contains("stays: ");
    assert!(has_both, "{name} needs a case in which it fires, and one in which it must not");
    let mut report = String::new();
    for case in cases.split("\n\n") {
        let (title, source) = case.trim_end().split_once('\n').expect("a title and a program");
        let (program, mut options) = with_flags(title, source);
        let (mut before, after) = around(pass, &program, &options);
        let mut captions = ["before", "after"];
        if name != pass {
            options.skipped_passes.push(name.into());
            (before, captions) = (around(pass, &program, &options).1, ["without", "with"]);
        }
        let fires = before != after;
        let shown = match fires {
            true => format!("-- {}\n{before}-- {}\n{after}", captions[0], captions[1]),
            false => format!("-- unchanged\n{after}"),
        };
        if !title.starts_with(if fires { "fires: " } else { "stays: " }) {
            writeln!(surprises, "{name} does not do as expected. {title}\n{shown}").unwrap();
        }
        writeln!(report, "== {title}\n{source}\n{shown}").unwrap();
    }
    report
        .lines()
        .map(|line| line.chars().take(COLUMNS).chain(['\n']).collect::<String>())
        .collect()
}

fn with_flags(title: &str, source: &str) -> (String, Options) {
    let (mut source, mut options) = (source.to_string(), Options::default());
    let flags = title.strip_suffix(']').and_then(|title| title.rsplit_once(" ["));
    for flag in flags.iter().flat_map(|(_, flags)| flags.split(' ')) {
        match flag {
            "-O0" => options.level = Level::Textbook,
            "-Os" => options.level = Level::Size,
            "-g" => options.debug = true,
            "lenient" => options.bounds = Bounds::Lenient,
            "brainfuck" => source = translate(&source, &Dialect::default()).unwrap().text,
            "small-methods" => options.stress.method_budget = Some(60),
            "five-is-wide" => options.stress.expr_nodes = Some(5),
            "long-dots" => source = source.replace("...", &".".repeat(40_000)),
            _ => panic!("there is no flag {flag}"),
        }
    }
    (source, options)
}

/// The IR before and after the first run of the pass that changes it, or else around its last run.
fn around(pass: &str, source: &str, options: &Options) -> (String, String) {
    let (mut previous, mut found) = (String::new(), None);
    observe_passes(source, options, &mut |name, program| {
        // The top level is renamed on the way, which is no pass's doing.
        let text = program.to_string();
        let text = format!("def $program{}", &text[text.find('(').unwrap()..]);
        if name == pass && found.as_ref().is_none_or(|(before, after)| before == after) {
            found = Some((previous.clone(), text.clone()));
        }
        previous = text;
    })
    .unwrap_or_else(|error| panic!("{error} in {source}"));
    found.unwrap_or_else(|| panic!("{pass} does not run on {source}"))
}
