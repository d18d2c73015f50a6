//! The program after each pass that changed it, and what changed.

use imara_diff::{Algorithm, Diff, InternedInput};

use super::limits::MAX_IR_LINES;
use super::page::{Build, Pass, Table};
use crate::ir::Program;
use crate::passes::PASSES;

const AT_FIRST: &str = "The program as it was read, in the compiler's intermediate representation.";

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
        let mut before = "";
        for (name, text) in &self.passes {
            let changes = text.as_ref().map(|after| changes(before, after, texts));
            build.passes.push(Pass { name, what: purpose(name), changes });
            before = text.as_deref().unwrap_or("");
        }
        build.idle_passes = self.idle;
        if self.passes.iter().any(|(_, text)| text.is_none()) {
            let omission = format!("The passes' results that have more than {MAX_IR_LINES} lines.");
            build.omissions.push(omission);
        }
    }
}

fn purpose(name: &str) -> &'static str {
    PASSES.iter().find(|pass| pass.name == name).map_or(AT_FIRST, |pass| pass.description)
}

/// A line that was only indented differently has not changed.
fn changes(before: &str, after: &str, texts: &mut Table<String>) -> Vec<(u32, u32, Vec<usize>)> {
    let mut input = InternedInput::default();
    input.update_before(before.lines().map(str::trim_start));
    input.update_after(after.lines().map(str::trim_start));
    let mut diff = Diff::compute(Algorithm::Histogram, &input);
    diff.postprocess_no_heuristic(&input);
    let mut add = |line: u32| texts.add(input.interner[input.after[line as usize]].into());
    diff.hunks()
        .map(|it| (it.before.start, it.before.end, it.after.map(&mut add).collect()))
        .collect()
}
