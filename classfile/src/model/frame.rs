//! The verifier's view of the stack and the locals (JVM specification 4.10.1.2).

use std::sync::Arc;

use super::{Label, Text};

/// The types at a label, as a class file stated them.
///
/// A method is written with its stated frames as long as they are known to fit its code. Otherwise
/// its frames are computed afresh, and a stated one is consulted only for what the code does not
/// show: the common superclass of classes that are not known, and the types in unreachable code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Frame {
    /// Where it holds.
    pub label: Label,
    /// The local variables from slot 0 on. A long or double is listed once, and takes two slots.
    pub locals: Arc<[ValueType]>,
    /// The values on the stack, deepest first.
    pub stack: Vec<ValueType>,
}

/// The type of a value, as the verifier sees it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueType {
    /// Nothing usable: a slot that is not set, or not with one type on every path.
    Top,
    /// An `int`, `short`, `char`, `byte` or `boolean`.
    Int,
    /// A `float`.
    Float,
    /// A `long`.
    Long,
    /// A `double`.
    Double,
    /// `null`.
    Null,
    /// `this`, before the constructor has called another.
    UninitialisedThis,
    /// An object whose constructor has not run, made by the `new` at this label.
    Uninitialised(Label),
    /// An instance of this class, or an array of this type.
    Object(Text),
}
