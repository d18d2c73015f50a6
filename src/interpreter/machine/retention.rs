//! Measures the memory that a program needs if a variable that will not be read again holds
//! nothing, as in a compiled class (see `codegen/flow/release.rs`).

use rustc_hash::{FxHashMap, FxHashSet};

use super::Machine;
use crate::interpreter::arrays::Array;
use crate::interpreter::console::Console;
use crate::interpreter::step::{Code, Step};

pub fn peak_of_live_cells(code: &Code, console: &mut Console, step_budget: u64) -> u64 {
    let mut machine = Machine { step_budget, ..Machine::default() };
    let mut dead_slots = FxHashMap::default();
    let mut is_running = machine.start(code).is_ok();
    while is_running && machine.steps_taken < step_budget {
        let next = machine.frame.next;
        if let Step::New { .. } | Step::Call(_) = code.steps[next] {
            let slots = 0..code.routine_at(next).variables.arrays;
            let find = || Vec::from_iter(slots.filter(|slot| !may_be_read(code, next, *slot)));
            for slot in dead_slots.entry(next).or_insert_with(find) {
                machine.arrays[machine.frame.base.arrays + *slot] = Array::default();
            }
        }
        is_running = machine.step(code, console).is_ok();
    }
    machine.heap.peak_cells()
}

/// Whether some path from this step loads the array in the slot before it sets the slot.
fn may_be_read(code: &Code, start: usize, slot: usize) -> bool {
    let (mut pending, mut seen) = (vec![start], FxHashSet::default());
    while let Some(position) = pending.pop() {
        match code.steps[position] {
            _ if !seen.insert(position) => {}
            Step::LoadArray(loaded) if loaded == slot => return true,
            Step::SetArray(set) if set == slot => {}
            Step::ReturnNumber(_)
            | Step::ReturnArray
            | Step::TailCall(_)
            | Step::NoMatchingCase => {}
            Step::Jump(target) => pending.push(target),
            Step::JumpIfZero(target) => pending.extend([target, position + 1]),
            Step::Switch(table) => {
                pending.extend(code.switches[table].values().copied().chain([position + 1]))
            }
            _ => pending.push(position + 1),
        }
    }
    false
}
