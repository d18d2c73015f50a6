//! Puts the handlers of single instructions after a method's code.

use classfile::{Handler, Instruction, Label, Op};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::step::Step;

/// Gives the exception table. Instructions that would say the same of a failure share a handler.
pub fn append(steps: &mut Vec<Step>) -> Vec<Handler> {
    if steps.iter().all(|step| step.recovery.is_none()) {
        return Vec::new();
    }
    let labels = steps.iter().filter_map(|step| match step.instruction {
        Instruction::Label(label) => Some(label.0 + 1),
        _ => None,
    });
    let first = labels.max().unwrap_or(0);
    // Each entry of the table has three labels to itself, the last for a handler of that number.
    let label = |entry: usize, which: u32| Label(first + 3 * entry as u32 + which);
    let place = |label| Step::new(0, Instruction::Label(label));

    let mut handlers = IndexSet::<_, FxBuildHasher>::default();
    let mut table = Vec::new();
    for mut step in std::mem::take(steps) {
        let Some(recovery) = step.recovery.take() else {
            steps.push(step);
            continue;
        };
        let (start, end) = (label(table.len(), 0), label(table.len(), 1));
        let class = recovery.catches.map(Into::into);
        let handler = label(handlers.insert_full((step.line, recovery)).0, 2);
        table.push(Handler { start, end, handler, class });
        steps.extend([place(start), step, place(end)]);
    }
    for (number, (line, recovery)) in handlers.into_iter().enumerate() {
        steps.push(place(label(number, 2)));
        let code = recovery.code.iter().cloned().chain([Op::Athrow.into()]);
        steps.extend(code.map(|instruction| Step::new(line, instruction)));
    }
    table
}
