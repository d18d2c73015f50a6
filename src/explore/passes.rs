//! The program after each pass that changed it, and what changed.

use imara_diff::{Algorithm, Diff, InternedInput};

use super::limits::MAX_IR_LINES;
use super::page::{Build, Pass, Table};
use crate::ir::Program;

/// Its tables say what each pass does, in rows of the form ``| `name`, `name` | text |``.
const ARCHITECTURE: &str = include_str!("../../docs/architecture.md");

#[derive(Default)]
pub struct Recorder {
    /// Each pass that changed the program, with the text after it, unless that is too long.
    passes: Vec<(&'static str, Option<String>)>,
    latest: String,
    idle: usize,
}

impl Recorder {
    pub fn observe(&mut self, pass: &'static str, program: &Program) {
        // The main program is renamed on the way, which is no pass's doing.
        let text = program.to_string();
        let text = format!("def $program{}", &text[text.find('(').unwrap_or(0)..]);
        if text == self.latest {
            self.idle += 1;
            return;
        }
        self.passes.push((pass, text.lines().nth(MAX_IR_LINES).is_none().then(|| text.clone())));
        self.latest = text;
    }

    pub fn add_to(self, build: &mut Build, texts: &mut Table<String>) {
        let mut before: Option<&str> = None;
        for (name, text) in &self.passes {
            let text = text.as_deref();
            let lines = text.into_iter().flat_map(str::lines);
            build.passes.push(Pass {
                name,
                what: purpose(name).into(),
                lines: lines.map(|line| texts.add(line.into())).collect(),
                changes: before.zip(text).map(|(old, new)| changes(old, new)).unwrap_or_default(),
            });
            before = text;
        }
        build.idle_passes = self.idle;
        if self.passes.iter().any(|(_, text)| text.is_none()) {
            let omission = format!("The passes' results that have more than {MAX_IR_LINES} lines.");
            build.omissions.push(omission);
        }
    }
}

fn purpose(pass: &str) -> &'static str {
    if pass == "check" {
        return "The program as it was read, in the compiler's intermediate representation.";
    }
    let name = format!("`{pass}`");
    let cells = |row: &'static str| row.strip_prefix("| ")?.strip_suffix(" |")?.split_once(" | ");
    let mut rows = ARCHITECTURE.lines().filter_map(cells);
    rows.find(|(names, _)| names.contains(&name)).map_or("", |(_, text)| text)
}

/// A line that was only indented differently has not changed.
fn changes(before: &str, after: &str) -> Vec<[u32; 4]> {
    let mut input = InternedInput::default();
    input.update_before(before.lines().map(str::trim_start));
    input.update_after(after.lines().map(str::trim_start));
    let mut diff = Diff::compute(Algorithm::Histogram, &input);
    diff.postprocess_no_heuristic(&input);
    diff.hunks().map(|it| [it.before.start, it.before.end, it.after.start, it.after.end]).collect()
}
