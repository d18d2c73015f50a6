//! Gives each instruction its offset, widening the jumps that do not reach.
//!
//! All jumps start near. Widening one moves others' targets, so the layout is repeated until none
//! changes; a jump never narrows again, so that ends.

use super::body::Body;
use super::output::Output;
use crate::opcode::{GOTO, GOTO_W, JSR, JSR_W, LDC, LDC_W};
use crate::read::KeptPool;
use crate::{ErrorKind, Instruction, Label, select};

/// A far conditional is its inverse jumping over a `goto_w`.
pub const FAR_CONDITIONAL_BYTES: u16 = 8;

pub struct Layout<'a> {
    body: &'a Body<'a>,
    /// By position, and one more for the end. What takes no bytes has the offset of what follows.
    pub offsets: Vec<u16>,
    /// By position; `None` for what is not written, and `goto_w` for a far conditional.
    pub opcodes: Vec<Option<u8>>,
    /// The bytes that the code was read from, if it is to be written as just those.
    pub old_bytes: Option<&'a [u8]>,
}

impl<'a> Layout<'a> {
    pub fn new(body: &'a Body<'a>, out: &mut Output<'_>, all_far: bool) -> Result<Self, ErrorKind> {
        let code = &body.method.code;
        let mut opcodes = Vec::with_capacity(code.len());
        let mut near = Vec::new();
        for (position, (instruction, kept)) in code.iter().zip(&body.inferred.kept).enumerate() {
            let mut opcode = instruction.opcode().filter(|_| *kept);
            if opcode == Some(LDC)
                && let Some(constant) = instruction.pooled_constant()
                && out.operand_index(&constant)? > 255
            {
                opcode = Some(LDC_W);
            }
            if let (
                Instruction::If(_, target) | Instruction::Goto(target) | Instruction::Jsr(target),
                true,
            ) = (instruction, kept)
            {
                near.push((position, body.labels.position(*target)));
            }
            opcodes.push(opcode);
        }
        let offsets = Vec::with_capacity(code.len() + 1);
        let mut layout = Self { body, offsets, opcodes, old_bytes: None };
        loop {
            layout.measure()?;
            let before = near.len();
            near.retain(|&(from, to)| {
                let reaches = !all_far && i16::try_from(layout.distance(from, to)).is_ok();
                if !reaches {
                    layout.opcodes[from] =
                        Some(if layout.opcodes[from] == Some(JSR) { JSR_W } else { GOTO_W });
                }
                reaches
            });
            if near.len() == before {
                return Ok(layout);
            }
        }
    }

    /// The layout that the code was read with, if an unknown attribute depends on that and the
    /// instructions are still the same. Ours could differ, as by `ldc` for a needless `ldc_w`.
    pub fn as_read(body: &'a Body<'a>, pool: &KeptPool<'_>) -> Option<Self> {
        let Body { method, labels, inferred } = body;
        let bytes = method.code_attributes.iter().find_map(|it| it.code.as_deref())?;
        let old = pool.decode(bytes)?;
        let offset = |number: usize| old.get(number).map_or(bytes.len() as u16, |(at, _)| *at);
        let (mut offsets, mut count) = (Vec::new(), 0);
        for instruction in &method.code {
            offsets.push(offset(count));
            count += usize::from(!instruction.is_marker());
        }
        offsets.push(offset(count));

        let new = method.code.iter().zip(&inferred.kept).filter(|(it, _)| !it.is_marker());
        let is_same = count == old.len()
            && new.zip(&old).all(|((new, is_kept), (_, old))| {
                let mut new = new.clone();
                new.retarget(|label| Label(offsets[labels.position(label)].into()));
                *is_kept && new == *old
            });
        let opcodes = method.code.iter().map(Instruction::opcode).collect();
        is_same.then_some(Self { body, offsets, opcodes, old_bytes: Some(bytes) })
    }

    fn measure(&mut self) -> Result<(), ErrorKind> {
        self.offsets.clear();
        let mut offset = 0u16;
        for (instruction, opcode) in self.body.method.code.iter().zip(&self.opcodes) {
            self.offsets.push(offset);
            let length = match *opcode {
                None => 0,
                Some(opcode) if select::FIXED_LENGTHS[usize::from(opcode)] > 0 => {
                    select::FIXED_LENGTHS[usize::from(opcode)].into()
                }
                Some(GOTO_W) if instruction.opcode() != Some(GOTO) => FAR_CONDITIONAL_BYTES.into(),
                Some(opcode) => select::length(
                    opcode,
                    instruction.needs_wide(),
                    select::cases(instruction),
                    offset.into(),
                ),
            };
            offset =
                u16::try_from(usize::from(offset) + length).map_err(|_| ErrorKind::CodeTooLong)?;
        }
        self.offsets.push(offset);
        Ok(())
    }

    fn distance(&self, from: usize, to: usize) -> i32 {
        i32::from(self.offsets[to]) - i32::from(self.offsets[from])
    }

    pub fn distance_to(&self, from: usize, target: Label) -> i32 {
        self.distance(from, self.body.labels.position(target))
    }

    pub fn offset(&self, position: usize) -> u16 {
        self.offsets[position]
    }

    pub fn offset_of(&self, label: Label) -> u16 {
        self.offsets[self.body.labels.position(label)]
    }

    /// Whether the instruction at this label is written.
    pub fn is_written(&self, label: Label) -> bool {
        self.opcodes.get(self.body.labels.position(label)).is_some_and(Option::is_some)
    }

    pub fn length(&self) -> u16 {
        self.offsets[self.opcodes.len()]
    }

    pub fn is_far_conditional(&self, position: usize) -> bool {
        self.opcodes[position] == Some(GOTO_W)
            && matches!(self.body.method.code[position], Instruction::If(..))
    }
}
