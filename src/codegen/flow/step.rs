//! Instructions with what is known of them, and their virtual slots.

use std::rc::Rc;

use classfile::Instruction;

use crate::ir::Type;

#[derive(Clone, Debug)]
pub struct Step {
    /// The source line that it comes from, or 0.
    pub line: u32,
    pub instruction: Instruction,
    pub recovery: Option<Rc<Recovery>>,
}

impl Step {
    pub fn new(line: u32, instruction: impl Into<Instruction>) -> Self {
        Self { line, instruction: instruction.into(), recovery: None }
    }
}

/// What happens if an instruction throws. It never comes back, so it is no block of the graph.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Recovery {
    /// Straight code that makes the exception to throw instead. It may load from slots.
    pub code: Vec<Instruction>,
    /// The class of exception, unless any will do.
    pub catches: Option<&'static str>,
}

/// What a virtual slot holds.
pub struct Local<'a> {
    pub name: &'a str,
    pub ty: Type,
}
