//! Symbolic instructions.

use std::sync::Arc;

use super::{
    Condition, Constant, Dynamic, FieldOp, InvokeKind, Kind, Label, LookupSwitch, MemberRef,
    Primitive, TableSwitch, Text,
};
use crate::Op;

/// One entry in a method's code: a JVM instruction, or a marker that takes no bytes.
///
/// An instruction says what is to happen; the assembler picks the encoding (`ldc_w`, `wide`,
/// `goto_w` and so on). Cloning one never allocates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Instruction {
    /// Marker: names the next instruction.
    Label(Label),
    /// Marker: the code that follows comes from this source line.
    Line(u16),
    /// Marker: a comment on a line of its own in a listing.
    Comment(Text),
    /// Marker: a comment beside the previous instruction in a listing.
    TrailingComment(Text),

    /// An instruction without operands.
    Op(Op),
    /// Pushes an int with the shortest of `iconst_<n>`, `bipush`, `sipush` and `ldc`.
    Int(i32),
    /// `bipush`, even where a shorter form exists.
    Bipush(i8),
    /// `sipush`, even where a shorter form exists.
    Sipush(i16),
    /// `ldc`, `ldc_w` or `ldc2_w`.
    Ldc(Constant),
    /// Pushes a local variable, in the shortest form.
    Load(Kind, u16),
    /// Pops into a local variable, in the shortest form.
    Store(Kind, u16),
    /// Like [`Load`](Self::Load), but `iload 0` rather than `iload_0`.
    LoadIndexed(Kind, u16),
    /// Like [`Store`](Self::Store), but `istore 0` rather than `istore_0`.
    StoreIndexed(Kind, u16),
    /// Adds a constant to an int variable.
    Iinc(u16, i16),
    /// A conditional jump, over any distance.
    If(Condition, Label),
    /// `goto` or `goto_w`.
    Goto(Label),
    /// `jsr` or `jsr_w`. A class that uses it is written as version 49.
    Jsr(Label),
    /// `ret`, to the address in this local variable.
    Ret(u16),
    /// `tableswitch`
    TableSwitch(Arc<TableSwitch>),
    /// `lookupswitch`
    LookupSwitch(Arc<LookupSwitch>),
    /// Reads or writes a field.
    Field(FieldOp, Arc<MemberRef>),
    /// Calls a method.
    Invoke(InvokeKind, Arc<MemberRef>),
    /// `new`, with the class's internal name.
    New(Text),
    /// `newarray`
    NewArray(Primitive),
    /// `anewarray`, with the element's internal name or array descriptor.
    ANewArray(Text),
    /// `multianewarray`, with the array's descriptor and the number of sizes on the stack.
    MultiANewArray(Text, u8),
    /// `checkcast`, with an internal name or array descriptor.
    CheckCast(Text),
    /// `instanceof`, with an internal name or array descriptor.
    InstanceOf(Text),
    /// `invokedynamic`. From version 51.
    InvokeDynamic(Arc<Dynamic>),
}

impl Instruction {
    /// Pushes a number or string from the constant pool.
    pub fn ldc(value: impl Into<Constant>) -> Self {
        Self::Ldc(value.into())
    }

    /// Reads or writes the field of `class` with this name and descriptor.
    pub fn field(
        op: FieldOp,
        class: impl Into<Text>,
        name: impl Into<Text>,
        descriptor: impl Into<Text>,
    ) -> Self {
        Self::Field(op, Arc::new(MemberRef::new(class, name, descriptor)))
    }

    /// Calls the method of `class` with this name and descriptor.
    pub fn invoke(
        kind: InvokeKind,
        class: impl Into<Text>,
        name: impl Into<Text>,
        descriptor: impl Into<Text>,
    ) -> Self {
        Self::Invoke(kind, Arc::new(MemberRef::new(class, name, descriptor)))
    }

    /// Whether this is a label, line number or comment, which take no bytes.
    pub fn is_marker(&self) -> bool {
        matches!(self, Self::Label(_) | Self::Line(_) | Self::Comment(_) | Self::TrailingComment(_))
    }

    /// Whether the next instruction can run after this one.
    pub fn falls_through(&self) -> bool {
        use Op::{Areturn, Athrow, Dreturn, Freturn, Ireturn, Lreturn, Return};
        !matches!(
            self,
            Self::Goto(_)
                | Self::Ret(_)
                | Self::TableSwitch(_)
                | Self::LookupSwitch(_)
                | Self::Op(Ireturn | Lreturn | Freturn | Dreturn | Areturn | Return | Athrow)
        )
    }

    /// Every label this instruction can jump to; for a switch, the default comes last.
    pub fn targets(&self) -> impl Iterator<Item = Label> + '_ {
        let count = match self {
            Self::If(..) | Self::Goto(_) | Self::Jsr(_) => 1,
            Self::TableSwitch(switch) => switch.targets.len() + 1,
            Self::LookupSwitch(switch) => switch.cases.len() + 1,
            _ => 0,
        };
        (0..count).filter_map(move |at| match self {
            Self::If(_, label) | Self::Goto(label) | Self::Jsr(label) => Some(*label),
            Self::TableSwitch(switch) => Some(*switch.targets.get(at).unwrap_or(&switch.default)),
            Self::LookupSwitch(switch) => {
                Some(switch.cases.get(at).map_or(switch.default, |case| case.1))
            }
            _ => None,
        })
    }

    /// Replaces every label this instruction can jump to.
    pub fn retarget(&mut self, mut replace: impl FnMut(Label) -> Label) {
        let mut update = |label: &mut Label| *label = replace(*label);
        match self {
            Self::If(_, label) | Self::Goto(label) | Self::Jsr(label) => update(label),
            Self::TableSwitch(switch) => {
                let switch = Arc::make_mut(switch);
                switch.targets.iter_mut().chain([&mut switch.default]).for_each(update);
            }
            Self::LookupSwitch(switch) => {
                let switch = Arc::make_mut(switch);
                let cases = switch.cases.iter_mut().map(|case| &mut case.1);
                cases.chain([&mut switch.default]).for_each(update);
            }
            _ => {}
        }
    }
}

impl From<Op> for Instruction {
    fn from(op: Op) -> Self {
        Self::Op(op)
    }
}

impl From<Label> for Instruction {
    fn from(label: Label) -> Self {
        Self::Label(label)
    }
}

impl From<Dynamic> for Instruction {
    fn from(call_site: Dynamic) -> Self {
        Self::InvokeDynamic(Arc::new(call_site))
    }
}

impl From<TableSwitch> for Instruction {
    fn from(switch: TableSwitch) -> Self {
        Self::TableSwitch(Arc::new(switch))
    }
}

impl From<LookupSwitch> for Instruction {
    fn from(switch: LookupSwitch) -> Self {
        Self::LookupSwitch(Arc::new(switch))
    }
}
