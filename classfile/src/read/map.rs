//! Where things lie in a class file.

use std::ops::Range;

use crate::{Class, Place, Text};

/// A class, and how the file that it was read from holds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassFile {
    /// The class, as [`Class::from_bytes`] gives it.
    pub class: Class,
    /// The entries of the constant pool, in order.
    pub pool: Vec<PoolEntry>,
    /// The whole file, in order, without gaps or overlaps.
    pub parts: Vec<Part>,
    /// For each method, its code, if it has any.
    pub code: Vec<Option<CodeMap>>,
}

/// An entry of the constant pool.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PoolEntry {
    /// Its index.
    pub index: u16,
    /// The specification's name for its kind, such as `Methodref`.
    pub kind: &'static str,
    /// Where it lies in the file.
    pub bytes: Range<usize>,
    /// The entries that it refers to; for a dynamic one, through its bootstrap method too.
    pub refers_to: Vec<u16>,
    /// What it holds itself: text, a number, or a handle's kind. Empty for the other entries.
    pub value: String,
}

/// A stretch of a class file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// What it holds.
    pub kind: PartKind,
    /// The class, field or method that it belongs to.
    pub owner: Place,
    /// Where it lies in the file.
    pub bytes: Range<usize>,
}

/// What a [`Part`] holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PartKind {
    /// The magic number, the version, flags, names, types and counts.
    Declaration,
    /// The constant pool.
    Pool,
    /// A method's instructions.
    Instructions,
    /// A method's exception handlers.
    Handlers,
    /// The attribute with this name, but for the other parts inside it.
    Attribute(Text),
}

/// A method's code as a file holds it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeMap {
    /// The offset in the file of the first instruction.
    pub start: usize,
    /// The slots of stack that the file declares.
    pub max_stack: u16,
    /// The slots of locals that the file declares.
    pub max_locals: u16,
    /// The instructions, in order.
    pub instructions: Vec<Encoded>,
    /// The stack map frames, in order.
    pub frames: Vec<StoredFrame>,
}

/// An instruction as a file holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoded {
    /// Its position in [`Method::code`](crate::Method::code).
    pub position: usize,
    /// Its bytes, counted from the start of the code.
    pub bytes: Range<usize>,
    /// The name of its opcode; after `wide`, of the one that is widened.
    pub mnemonic: &'static str,
    /// The entry of the constant pool that it names.
    pub pool_index: Option<u16>,
    /// How it is longer than the usual form, if it is.
    pub widening: Option<Widening>,
}

/// The long forms of instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Widening {
    /// `goto_w` or `jsr_w`, which reach further than 32,767 bytes.
    Jump,
    /// A conditional jump over a `goto_w`, as conditional jumps have no far form.
    Conditional,
    /// `ldc_w`, which reaches past entry 255 of the pool.
    Constant,
    /// The prefix `wide`, for a slot past 255 or a step that one byte cannot hold.
    Operand,
}

/// A stack map frame as a file holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StoredFrame {
    /// The offset in the code at which it holds.
    pub offset: usize,
    /// Its form: `same`, `same locals, one value`, `chop`, `append` or `full`.
    pub kind: &'static str,
    /// Where it lies in the file.
    pub bytes: Range<usize>,
}
