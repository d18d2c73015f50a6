//! Shows that a program never ends, by finding the machine twice in one state.
//!
//! Running out of steps cannot tell an endless loop from a long one, which a pass may solve.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::Machine;
use crate::interpreter::console::Console;
use crate::interpreter::step::{Code, Step};

/// Compares each state with one that is kept for twice as long each time, as Brent's method does.
pub fn repeats_a_state(code: &Code, console: &mut Console, step_budget: u64) -> bool {
    let mut machine = Machine { step_budget, ..Machine::default() };
    let (mut kept, mut keep_until) = (None, 0);
    let mut is_running = machine.start(code).is_ok();
    while is_running && machine.steps_taken < step_budget {
        let next = machine.frame.next;
        match code.steps[next] {
            Step::GetChar | Step::ReadNumber => kept = None,
            Step::Jump(target) if target > next => {}
            Step::Jump(_) | Step::TailCall(_) => {
                if kept.is_some_and(|(at, state)| at == next && state == machine.fingerprint()) {
                    return true;
                }
                if machine.steps_taken >= keep_until {
                    kept = Some((next, machine.fingerprint()));
                    keep_until = 2 * machine.steps_taken;
                }
            }
            _ => {}
        }
        is_running = machine.step(code, console).is_ok();
    }
    false
}

impl Machine {
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.numbers, &self.arrays).hash(&mut hasher);
        self.callers.iter().for_each(|frame| frame.next.hash(&mut hasher));
        hasher.finish()
    }
}
