//! Puts the handlers of single instructions after a method's code.

use classfile::{Handler, Instruction, Label, Op};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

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
    // Each entry of the table has four labels to itself: its start and its end, a handler of that
    // number, and the body of a loop that starts with it.
    let label = |entry: usize, which: u32| Label(first + 4 * entry as u32 + which);
    let place = |label| Step::new(0, Instruction::Label(label));

    let heads = heads_cut_short(steps);
    let mut handlers = IndexSet::<_, FxBuildHasher>::default();
    let mut table = Vec::new();
    for (position, mut step) in std::mem::take(steps).into_iter().enumerate() {
        if heads.contains(&position) {
            let body = label(table.len(), 3);
            steps.extend([step, Step::new(0, Instruction::Goto(body)), place(body)]);
            continue;
        }
        let Some(recovery) = step.recovery.take() else {
            steps.push(step);
            continue;
        };
        let (start, end) = (label(table.len(), 0), label(table.len(), 1));
        let class = recovery.catches.map(Into::into);
        let handler = label(handlers.insert_full((step.line, recovery)).0, 2);
        table.push(Handler { start, end, handler, class });
        steps.insert(range_start(steps, &step), place(start));
        steps.extend([step, place(end)]);
    }
    for (number, (line, recovery)) in handlers.into_iter().enumerate() {
        steps.push(place(label(number, 2)));
        let code = recovery.code.iter().cloned().chain([Op::Athrow.into()]);
        steps.extend(code.map(|instruction| Step::new(line, instruction)));
    }
    table
}

/// Where among the steps `before` it the range of a step's handler starts.
///
/// HotSpot's interpreter joins `iload` and `caload` into one instruction once they have run, and
/// then looks for a handler at the `iload`.
fn range_start(before: &[Step], step: &Step) -> usize {
    let last = before.iter().rposition(|it| !matches!(it.instruction, Instruction::Label(_)));
    let is_joined = |last: &usize| {
        step.instruction == Op::Caload.into()
            && matches!(before[*last].instruction, Instruction::Load(..))
    };
    last.filter(is_joined).unwrap_or(before.len())
}

/// The positions of the labels that start a loop whose first block has a handler in it.
///
/// HotSpot ends a block where a handler's range starts, and turns a loop round by its first block.
/// If that ends inside an expression, the loop loses its invariants and runs at a third of the
/// speed. So such a loop starts with a block that only jumps.
fn heads_cut_short(steps: &[Step]) -> FxHashSet<usize> {
    let (mut block_start, mut cut_short) = (None, FxHashMap::default());
    let mut heads = FxHashSet::default();
    for (position, step) in steps.iter().enumerate() {
        if let Instruction::Label(label) = step.instruction {
            block_start = Some((label, position));
        } else if step.recovery.is_some() {
            cut_short.extend(block_start.take());
        }
        for target in step.instruction.targets() {
            heads.extend(cut_short.get(&target));
            block_start = None;
        }
    }
    heads
}
