//! `passes`: the table of passes, as text.

use std::fmt::Write;

use anyhow::Result;
use whilejvm::internal::passes::{Levels, PASSES};

use super::output;

const COLUMNS: usize = 80;

pub fn list() -> Result<()> {
    let mut text = String::new();
    for (position, pass) in PASSES.iter().enumerate() {
        let levels = match pass.levels {
            Levels::Required => "every level, required",
            Levels::SpeedAndSize => "-O2 and -Os",
            Levels::Speed => "-O2",
        };
        let is_repeat = PASSES[..position].iter().any(|earlier| earlier.name == pass.name);
        writeln!(text, "{}: {}{levels}", pass.name, if is_repeat { "again, " } else { "" })?;
        if !is_repeat {
            text += &indented(pass.description);
        }
        text += &indented(&format!("Why here: {}", pass.why_here));
        for part in pass.parts {
            writeln!(text, "{}: part of {}", part.name, pass.name)?;
            text += &indented(part.description);
        }
        text.push('\n');
    }
    text += "`--skip-pass NAME` leaves out a part, or a pass that is not required.\n";
    output::to_stdout(text.as_bytes())
}

fn indented(sentences: &str) -> String {
    let mut lines = vec![String::from("   ")];
    for word in sentences.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < COLUMNS => line.extend([" ", word]),
            _ => lines.push(format!("    {word}")),
        }
    }
    lines.join("\n") + "\n"
}
