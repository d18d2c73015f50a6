//! Runs the steps.

mod endless;
mod retention;

pub use endless::repeats_a_state;
pub use retention::peak_of_live_cells;

use super::arrays::{Array, Heap};
use super::console::Console;
use super::detail::Detail;
use super::step::{Access, Code, Routine, Slots, Step};
use super::{Stop, Usage};
use crate::ir::{Check, Failure, FunctionId, MAX_EXPR_NODES};
use crate::limits::MAX_STACK_BYTES;

/// Well past the million that the language promises.
const MAX_FRAMES: usize = 4_000_000;
/// A few milliseconds' work, so that output shows while a long computation goes on.
const STEPS_BETWEEN_FLUSHES: u64 = 1 << 21;

pub fn run(code: &Code, console: &mut Console, step_budget: u64) -> (Result<(), Stop>, Usage) {
    let mut machine = Machine { step_budget, ..Machine::default() };
    let Err(halt) = machine.run(code, console);
    let line = code.lines[machine.frame.next.saturating_sub(1)];
    let outcome = match halt {
        Halt::Finished => Ok(()),
        Halt::Stopped(stop) => Err(stop),
        Halt::Failed(failure, detail) => Err(Stop::Failed { failure, line, detail }),
        Halt::FalseProof => Err(Stop::FalseProof { line }),
    };
    (outcome, Usage { steps: machine.steps_taken, peak_cells: machine.heap.peak_cells() })
}

#[derive(Default)]
struct Machine {
    numbers: Vec<i32>,
    arrays: Vec<Array>,
    frame: Frame,
    callers: Vec<Frame>,
    heap: Heap,
    steps_taken: u64,
    step_budget: u64,
}

#[derive(Clone, Copy, Default)]
struct Frame {
    /// The step after the one that is running.
    next: usize,
    /// Where the variables start.
    base: Slots,
}

enum Halt {
    Finished,
    Failed(Failure, Detail),
    FalseProof,
    Stopped(Stop),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure, Detail::None)
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl Machine {
    fn start(&mut self, code: &Code) -> Result<(), Halt> {
        self.numbers.resize(code.number_fields.len(), 0);
        self.arrays.resize(code.array_fields.len(), Array::default());
        Ok(self.enter(&code.routines[FunctionId::MAIN.index()])?)
    }

    fn run(
        &mut self,
        code: &Code,
        console: &mut Console,
    ) -> Result<std::convert::Infallible, Halt> {
        self.start(code)?;
        while self.steps_taken < self.step_budget {
            let pause = self.step_budget.min(self.steps_taken + STEPS_BETWEEN_FLUSHES);
            while self.steps_taken < pause {
                self.step(code, console)?;
            }
            console.flush()?;
        }
        Err(Stop::OutOfSteps.into())
    }

    #[inline(always)]
    fn step(&mut self, code: &Code, console: &mut Console) -> Result<(), Halt> {
        let Frame { next, base } = self.frame;
        self.frame.next += 1;
        self.steps_taken += 1;
        match code.steps[next] {
            Step::Const(value) => self.numbers.push(value),
            Step::LoadNumber(slot) => self.numbers.push(self.numbers[base.numbers + slot]),
            Step::LoadArray(slot) => self.arrays.push(self.arrays[base.arrays + slot].clone()),
            Step::SetNumber(slot, width) => {
                self.numbers[base.numbers + slot] = width.wrap(self.pop_number());
            }
            Step::SetArray(slot) => self.arrays[base.arrays + slot] = self.pop_array(),
            Step::LoadNumberField(field) => self.numbers.push(self.numbers[field]),
            Step::TakeArrayField(field) => {
                let array = std::mem::take(&mut self.arrays[field]);
                self.arrays.push(array);
            }
            Step::SetNumberField(field, width) => {
                self.numbers[field] = width.wrap(self.pop_number())
            }
            Step::SetArrayField(field) => self.arrays[field] = self.pop_array(),
            Step::DropNumber => _ = self.pop_number(),
            Step::DropArray => _ = self.pop_array(),
            Step::Unary(op) => {
                let operand = self.pop_number();
                self.numbers.push(op.apply(operand));
            }
            Step::Binary(op) => {
                let (right, left) = (self.pop_number(), self.pop_number());
                self.numbers.push(op.apply(left, right).ok_or(Failure::DivisionByZero)?);
            }

            Step::New { width, rank, owner } => {
                let sizes = self.numbers.split_off(self.numbers.len() - rank);
                if let Some(&least) = sizes.iter().min().filter(|least| **least < 0) {
                    return Err(Halt::Failed(Failure::NegativeSize, Detail::Value(least)));
                }
                // Clearing a huge array would take longer than the whole budget allows.
                let cells =
                    sizes.iter().map(|&size| size.max(1) as u64).fold(1, u64::saturating_mul);
                if cells > self.step_budget {
                    return Err(Stop::OutOfSteps.into());
                }
                let (array, element_count) = self.heap.allocate(width, &sizes, owner)?;
                self.arrays.push(array);
                self.steps_taken += element_count;
            }
            Step::Length => {
                let array = self.pop_array();
                self.numbers.push(array.length());
            }
            Step::LoadCell(access) => {
                let cell = self.access(code, access, Array::cell)?;
                self.numbers.push(cell);
            }
            Step::LoadRow(access) => {
                let row = self.access(code, access, Array::row)?;
                self.arrays.push(row);
            }
            Step::EnterRow(access) => {
                let row = self.access_keeping_indices(code, access, Array::row)?;
                self.arrays.push(row);
            }
            Step::StoreCell(access) => {
                let value = self.pop_number();
                self.access(code, access, |array, index| array.set_cell(index, value))?;
            }
            Step::StoreRow(access) => {
                let row = self.pop_array();
                self.access(code, access, |array, index| array.set_row(index, row))?;
            }

            Step::Jump(target) => self.frame.next = target,
            Step::JumpIfZero(target) => {
                if self.pop_number() == 0 {
                    self.frame.next = target;
                }
            }
            Step::Switch(table) => {
                if let Some(&target) = code.switches[table].get(&self.pop_number()) {
                    self.frame.next = target;
                }
            }
            Step::Call(callee) => {
                self.push_frame()?;
                self.enter(&code.routines[callee.index()])?;
            }
            Step::TailCall(callee) => {
                let routine = &code.routines[callee.index()];
                slide_down(&mut self.numbers, routine.params.numbers, base.numbers);
                slide_down(&mut self.arrays, routine.params.arrays, base.arrays);
                self.enter(routine)?;
            }
            Step::ReturnArray => {
                slide_down(&mut self.arrays, 1, base.arrays);
                self.numbers.truncate(base.numbers);
                self.frame = self.callers.pop().ok_or(Halt::Finished)?;
            }
            Step::ReturnNumber(width) => {
                let result = width.wrap(self.pop_number());
                self.numbers.truncate(base.numbers);
                self.numbers.push(result);
                self.arrays.truncate(base.arrays);
                self.frame = self.callers.pop().ok_or(Halt::Finished)?;
            }
            Step::NoMatchingCase => {
                return Err(Halt::Failed(
                    Failure::NoMatchingCase,
                    Detail::Value(self.pop_number()),
                ));
            }
            Step::OutOfStack => return Err(Failure::OutOfStack.into()),

            Step::GetChar => self.numbers.push(console.read_byte()?.map_or(-1, i32::from)),
            Step::ReadNumber => match console.read_number()? {
                Ok(number) => self.numbers.push(number),
                Err(word) => return Err(Halt::Failed(Failure::BadInput, Detail::Word(word))),
            },
            Step::PutChar => console.write(&[self.pop_number() as u8])?,
            Step::WriteNumber => console.write_number(self.pop_number())?,
            Step::WriteText(text) => console.write(text.as_bytes())?,
        }
        Ok(())
    }

    /// Pops an array and its indices. `attempt` gives `None` if the last is out of range.
    #[inline(always)]
    fn access<T: Default>(
        &mut self,
        code: &Code,
        access: Access,
        attempt: impl FnOnce(&Array, i32) -> Option<T>,
    ) -> Result<T, Halt> {
        let outcome = self.access_keeping_indices(code, access, attempt)?;
        self.numbers.truncate(self.numbers.len() - 1 - usize::from(access.outer_indices));
        Ok(outcome)
    }

    #[inline(always)]
    fn access_keeping_indices<T: Default>(
        &mut self,
        code: &Code,
        access: Access,
        attempt: impl FnOnce(&Array, i32) -> Option<T>,
    ) -> Result<T, Halt> {
        let array = self.pop_array();
        match (attempt(&array, self.numbers[self.numbers.len() - 1]), access.check) {
            (Some(outcome), _) => Ok(outcome),
            (None, Check::Lenient) => Ok(T::default()),
            (None, Check::Proven | Check::Covered) => Err(Halt::FalseProof),
            (None, Check::Trap) => Err(self.bad_index(code, access, array.length())),
        }
    }

    #[cold]
    fn bad_index(&self, code: &Code, access: Access, length: i32) -> Halt {
        let name = code.routine_at(self.frame.next - 1).function.name_of(access.element);
        let indices = self.numbers[self.numbers.len() - name.shown_indices..].to_vec();
        Halt::Failed(Failure::BadIndex, Detail::Index { array: name.array, indices, length })
    }

    /// Remembers where to come back to.
    fn push_frame(&mut self) -> Result<(), Failure> {
        let bytes = size_of_val(&self.numbers[..]) + size_of_val(&self.arrays[..]);
        let has_room = self.callers.len() < MAX_FRAMES
            && (bytes as u64) < MAX_STACK_BYTES
            && self.callers.try_reserve(1).is_ok();
        has_room.then(|| self.callers.push(self.frame)).ok_or(Failure::OutOfStack)
    }

    /// Starts a function whose arguments are on top of the stacks.
    #[inline(always)]
    fn enter(&mut self, routine: &Routine) -> Result<(), Failure> {
        let top = Slots { numbers: self.numbers.len(), arrays: self.arrays.len() };
        let others = routine.variables - routine.params;
        grow(&mut self.numbers, others.numbers)?;
        grow(&mut self.arrays, others.arrays)?;
        self.frame = Frame { next: routine.entry, base: top - routine.params };
        Ok(())
    }

    fn pop_number(&mut self) -> i32 {
        self.numbers.pop().expect("every step finds its operands")
    }

    fn pop_array(&mut self) -> Array {
        self.arrays.pop().expect("every step finds its operands")
    }
}

/// Pushes `count` unset variables. Reserving room for operands too turns a refusal by the system
/// into a run-time error.
#[inline(always)]
fn grow<T: Default>(stack: &mut Vec<T>, count: usize) -> Result<(), Failure> {
    let room = count + MAX_EXPR_NODES;
    if stack.capacity() - stack.len() < room {
        stack.try_reserve(room).map_err(|_| Failure::OutOfStack)?;
    }
    (0..count).for_each(|_| stack.push(T::default()));
    Ok(())
}

/// Drops everything from `base` up, except the top `count` values.
#[inline(always)]
fn slide_down<T>(stack: &mut Vec<T>, count: usize, base: usize) {
    let first = stack.len() - count;
    (0..count).for_each(|offset| stack.swap(base + offset, first + offset));
    stack.truncate(base + count);
}
