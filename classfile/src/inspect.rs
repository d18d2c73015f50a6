//! A look inside: where things lie in a class file, and the types at each instruction.
//!
//! ```
//! use classfile::inspect::ClassFile;
//! use classfile::{Access, Class, Instruction, Method, Op};
//!
//! let code = [Instruction::Int(100), Op::I2l.into(), Op::Lreturn.into()];
//! let class = Class::new("A").with_method(Method::new(Access::STATIC, "f", "()J").with_code(code));
//! let file = ClassFile::read(&class.to_bytes()?)?;
//! assert_eq!(file.code[0].as_ref().unwrap().instructions[1].bytes, 2..3);
//!
//! let mut stacks = Vec::new();
//! class.infer(0, &(), |_, types| stacks.extend(types.stack().map(|it| it.name.to_owned())))?;
//! assert_eq!(stacks, ["int", "long"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::infer::{Budget, Classes, Side, State, Type, infer};
use crate::positions::Positions;
pub use crate::read::{
    ClassFile, CodeMap, Encoded, Part, PartKind, PoolEntry, StoredFrame, Widening,
};
use crate::{Class, Error, Hierarchy, Place, validate};

/// The types before or after one instruction.
#[derive(Clone, Copy)]
pub struct Types<'a> {
    state: &'a State,
    classes: &'a Classes<'a>,
}

/// A value on the stack or in a local variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Value<'a> {
    /// Its first slot.
    pub slot: usize,
    /// How many slots it takes: 2 for a long or double, and otherwise 1.
    pub width: usize,
    /// Its type: `int`, `null`, `java/lang/String`, `[I`, `uninitialised object` and so on.
    pub name: &'a str,
}

/// What [`Class::infer`] finds about a method as a whole.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Inference {
    /// The slots of stack that it needs.
    pub max_stack: u16,
    /// The slots of locals that it needs.
    pub max_locals: u16,
    /// The first mistake that the JVM's verifier will reject.
    pub mistake: Option<Error>,
}

impl<'a> Types<'a> {
    /// The values on the stack, deepest first.
    pub fn stack(self) -> impl DoubleEndedIterator<Item = Value<'a>> {
        self.values(&self.state.stack).map(|(_, value)| value)
    }

    /// The local variables that can be read.
    pub fn locals(self) -> impl Iterator<Item = Value<'a>> {
        self.values(&self.state.locals).filter(|(ty, _)| *ty != Type::Top).map(|(_, value)| value)
    }

    /// The slots that the stack takes.
    pub fn depth(self) -> usize {
        self.state.stack.len()
    }

    /// The position of the subroutine whose return address this local holds.
    pub(crate) fn subroutine(self, slot: u16) -> Option<usize> {
        let Type::ReturnAddress(entry) = self.state.locals.get(usize::from(slot))? else {
            return None;
        };
        Some(*entry as usize)
    }

    fn values(self, slots: &'a [Type]) -> impl DoubleEndedIterator<Item = (Type, Value<'a>)> {
        slots.iter().enumerate().filter(|(_, ty)| **ty != Type::UpperHalf).map(
            move |(slot, &ty)| {
                (
                    ty,
                    Value {
                        slot,
                        width: 1 + usize::from(ty.is_wide()),
                        name: self.classes.describe(ty),
                    },
                )
            },
        )
    }
}

impl Class {
    /// Infers the types in the method with this number, as the assembler does, and calls `visit`
    /// with the position of each reachable instruction, in order, and the types before it.
    ///
    /// A mistake in the code does not stop it. An error is something that leaves no types to find,
    /// such as a malformed descriptor or a missing label. A method without code, or a number past
    /// the last, has nothing to visit.
    pub fn infer(
        &self,
        method: usize,
        hierarchy: &dyn Hierarchy,
        visit: impl FnMut(usize, Types<'_>),
    ) -> Result<Inference, Error> {
        self.infer_on(Side::Before, method, hierarchy, visit)
    }

    /// As [`Self::infer`], but with the types that each instruction leaves, before they merge with
    /// those of other paths. `jsr` and `ret` are not visited.
    pub fn infer_after(
        &self,
        method: usize,
        hierarchy: &dyn Hierarchy,
        visit: impl FnMut(usize, Types<'_>),
    ) -> Result<Inference, Error> {
        self.infer_on(Side::After, method, hierarchy, visit)
    }

    fn infer_on(
        &self,
        wanted: Side,
        method: usize,
        hierarchy: &dyn Hierarchy,
        mut visit: impl FnMut(usize, Types<'_>),
    ) -> Result<Inference, Error> {
        let has_code = |it: &&crate::Method| it.code.iter().any(|it| !it.is_marker());
        let Some(body) = self.methods.get(method).filter(has_code) else {
            return Ok(Inference::default());
        };
        let error = |(place, kind)| Error::new(self, place, kind);
        validate::code_of(self, method).map_err(error)?;
        let labels = Positions::resolve(body, method).map_err(error)?;
        let visit = &mut |position, side, state: &State, classes: &Classes<'_>| {
            if side == wanted {
                visit(position, Types { state, classes });
            }
        };
        let found = infer(
            self,
            body,
            &labels,
            &mut Classes::new(self, hierarchy),
            &mut Budget::new(std::slice::from_ref(body)),
            Some(visit),
        )
        .map_err(|kind| error((Place::Method(method), kind)))?;
        let mistake = found.mistake.map(|mistake| mistake.into_error(self, method));
        Ok(Inference { max_stack: found.max_stack, max_locals: found.max_locals, mistake })
    }
}
