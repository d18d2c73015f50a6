//! Bounds the time and memory of inference. Only contrived code comes near a limit.

use crate::{ErrorKind, Method};

const STEPS: usize = 1 << 28;
/// The slots of eight bytes that any class may fill, and those that each instruction adds.
const BASE_SLOTS: usize = 1 << 22;
const SLOTS_PER_INSTRUCTION: usize = 256;
/// Reading this much of a name counts as one step.
pub const BYTES_PER_STEP: usize = 64;

/// What the methods of one class may still cost.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Instructions run, slots merged and names read.
    steps: usize,
    /// Slots for the locals of every block.
    locals: usize,
    /// Slots for stacks and joins, whose number is not known beforehand.
    values: usize,
    /// What each of those two started as.
    slots: usize,
}

impl Budget {
    pub fn new(methods: &[Method]) -> Self {
        let instructions: usize = methods.iter().map(|method| method.code.len()).sum();
        let slots = instructions.saturating_mul(SLOTS_PER_INSTRUCTION).saturating_add(BASE_SLOTS);
        Self { steps: STEPS, locals: slots, values: slots, slots }
    }

    pub fn spend(&mut self, steps: usize) {
        self.steps = self.steps.saturating_sub(steps);
    }

    /// Takes this many slots for a method's locals, if they are left.
    pub fn reserve_locals(&mut self, slots: usize) -> bool {
        self.locals.checked_sub(slots).map(|left| self.locals = left).is_some()
    }

    pub fn keep_values(&mut self, slots: usize) {
        self.values = self.values.saturating_sub(slots);
    }

    /// Gives back the memory, but not the time, that was taken since `earlier`.
    pub fn release(&mut self, earlier: Self) {
        *self = Self { steps: self.steps, ..earlier };
    }

    pub fn is_spent(&self) -> bool {
        self.steps == 0 || self.values == 0
    }

    pub fn check(&self) -> Result<(), ErrorKind> {
        let (what, limit) = match *self {
            Self { steps: 0, .. } => ("steps to find the class's types", STEPS),
            Self { values: 0, .. } => ("values in the frames of a class of this size", self.slots),
            _ => return Ok(()),
        };
        Err(ErrorKind::TooMany { what, limit })
    }
}
