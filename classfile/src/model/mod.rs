//! A class as plain data: names are text, jumps go to labels, and nothing is numbered or checked.

mod access;
mod class;
mod constant;
mod instruction;
mod operand;

pub use access::Access;
pub use class::{Class, Field, Handler, LocalVariable, Method, Version};
pub use constant::Constant;
pub use instruction::Instruction;
pub use operand::{
    Comparison, Condition, FieldOp, InvokeKind, Kind, Label, LookupSwitch, MemberRef, Primitive,
    TableSwitch,
};

/// A name, descriptor or string, cheap to clone. Make one with `"text".into()`.
pub type Text = std::sync::Arc<str>;
