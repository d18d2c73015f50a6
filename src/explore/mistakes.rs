//! The first thing in a method that the JVM's verifier will reject.

use classfile::{Class, Error, ErrorKind, Hierarchy, Place};

use super::code::Code;
use super::page::{Mistake, Path, Stack, Tables};
use super::{java, stated, types};

pub fn first(class: &Class, code: &Code, hierarchy: &dyn Hierarchy) -> Option<Mistake> {
    // The page's own tables are only for the methods that it shows.
    let mut tables = Tables::default();
    let found = types::infer(class, code, hierarchy, &mut tables);
    let inference = match &found.inference {
        Ok(inference) => inference,
        // Such a method is only too large for the inference.
        Err(error) if matches!(error.kind(), ErrorKind::NoFrames { .. }) => return None,
        Err(error) => return Some(in_code(code, error)),
    };
    let in_statements = || {
        let (row, message, help) = stated::first_mistake(class, code, &found, &tables)?;
        Some(Mistake { method: code.number, row, message, help, paths: Vec::new() })
    };
    inference.mistake.as_ref().map(|error| in_code(code, error)).or_else(in_statements)
}

fn in_code(code: &Code, error: &Error) -> Mistake {
    let row = match error.place() {
        Place::Instruction(_, position) => code.flow.row_of(position),
        _ => 0,
    };
    let (mut message, mut paths) = (java::shown(&error.kind().to_string()), Vec::new());
    if let (ErrorKind::StacksDiffer(other), Some(stack), Some([from, other_from])) =
        (error.kind(), error.stack(), error.paths())
    {
        let place = code.label(row).map_or("here".into(), |it| format!("at `{}`", java::shown(it)));
        message = format!("two paths meet {place} with different stacks");
        paths = vec![path(code, other_from, row, other), path(code, from, row, stack)];
    }
    let help = match error.kind() {
        ErrorKind::StacksDiffer(_) => "Every path must bring as many values, of the same types.",
        ErrorKind::StackUnderflow(_) => "Something before it pushes too little, or pops too much.",
        ErrorKind::UnsetLocal(_) => "Store a value in it before the paths part.",
        _ => "",
    };
    let first_letter = message.chars().next().filter(char::is_ascii_lowercase);
    if let Some(letter) = first_letter {
        message.replace_range(..1, &letter.to_ascii_uppercase().to_string());
    }
    Mistake { method: code.number, row, message: message + ".", help, paths }
}

/// The path that leaves the instruction at position `from`, or the entry, for the row `to`.
fn path(code: &Code, from: Option<usize>, to: usize, types: &[String]) -> Path {
    let stack = Stack { types: types.iter().map(|ty| java::class_name(ty)).collect(), slots: 0 };
    let Some(from) = from.map(|position| code.flow.row_of(position)) else {
        return Path { steps: Vec::new(), how: "starts the method here".into(), stack };
    };
    let instruction = code.flow.rows[from].1;
    let mnemonic = code.map.instructions[from].mnemonic;
    let how = if instruction.targets().any(|label| code.flow.row_at(label) == Some(to)) {
        format!("jumps here by `{mnemonic}`")
    } else if from + 1 == to && instruction.falls_through() {
        format!("runs on from `{mnemonic}`")
    } else {
        "throws an exception".into()
    };
    Path { steps: code.flow.path_to(from), how, stack }
}
