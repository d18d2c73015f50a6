//! The instruction set of the interpreter's machine.
//!
//! Numbers and arrays have a stack each, so no value needs a tag. On both, a function's variables
//! lie under its operands, with the parameters lowest. The static fields lie at the very bottom.

use std::ops::Sub;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::arrays::Owner;
use crate::ir::{BinaryOp, Check, Element, Field, Function, FunctionId, Type, UnaryOp, Width};

/// A flattened program.
#[derive(Default)]
pub struct Code<'a> {
    pub steps: Vec<Step<'a>>,
    /// The source line of each step.
    pub lines: Vec<u32>,
    /// Indexed by [`FunctionId`].
    pub routines: Vec<Routine<'a>>,
    pub switches: Vec<Switch>,
    /// The static fields that hold numbers, and those that hold arrays.
    pub number_fields: Fields<'a>,
    pub array_fields: Fields<'a>,
}

impl Code<'_> {
    /// The function that a step belongs to.
    pub fn routine_at(&self, step: usize) -> &Routine<'_> {
        &self.routines[self.routines.partition_point(|routine| routine.entry <= step) - 1]
    }
}

pub type Fields<'a> = IndexSet<(&'a Field, Type), FxBuildHasher>;

/// Where a function starts, and the room it needs.
pub struct Routine<'a> {
    pub function: &'a Function,
    pub entry: usize,
    pub params: Slots,
    /// Counts the parameters too.
    pub variables: Slots,
}

/// Where each key of a `switch` leads; any other value goes on to the next step.
pub type Switch = FxHashMap<i32, usize>;

/// A size or a position on both stacks.
#[derive(Clone, Copy, Default)]
pub struct Slots {
    pub numbers: usize,
    pub arrays: usize,
}

impl Sub for Slots {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { numbers: self.numbers - other.numbers, arrays: self.arrays - other.arrays }
    }
}

#[derive(Clone, Copy)]
pub struct Access<'a> {
    pub element: &'a Element,
    pub check: Check,
    /// How many indices [`Step::EnterRow`] has left under the operands.
    pub outer_indices: u8,
}

/// Each step pops its operands, which were pushed from left to right, and pushes its result.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Const(i32),
    LoadNumber(usize),
    LoadArray(usize),
    SetNumber(usize, Width),
    SetArray(usize),
    LoadNumberField(usize),
    /// Loads the array, and leaves an empty one in the field.
    TakeArrayField(usize),
    SetNumberField(usize, Width),
    SetArrayField(usize),
    DropNumber,
    DropArray,
    Unary(UnaryOp),
    Binary(BinaryOp),
    New {
        width: Width,
        rank: usize,
        owner: Owner,
    },
    Length,
    LoadCell(Access<'a>),
    LoadRow(Access<'a>),
    /// Loads a row that is indexed next, and leaves its own index for a message about that access.
    EnterRow(Access<'a>),
    StoreCell(Access<'a>),
    StoreRow(Access<'a>),
    Jump(usize),
    JumpIfZero(usize),
    /// An index into [`Code::switches`].
    Switch(usize),
    Call(FunctionId),
    /// A call that takes over the caller's frame.
    TailCall(FunctionId),
    /// A function with no result returns 0.
    ReturnNumber(Width),
    ReturnArray,
    NoMatchingCase,
    OutOfStack,
    GetChar,
    ReadNumber,
    PutChar,
    WriteNumber,
    WriteText(&'a str),
}
