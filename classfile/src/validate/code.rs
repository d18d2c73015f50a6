//! The rules for constants and for the operands of instructions (JVM specification 4.4, 4.9.1).

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::names::{Checked, Validator, is_surely_short, rule, units_fit};
use crate::descriptor::{self, MAX_DIMENSIONS};
use crate::error::Fault;
use crate::tidy::Feature;
use crate::{
    Constant, Dynamic, ErrorKind, HandleKind, Instruction, InvokeKind, MemberRef, MethodHandle,
    Place,
};

/// Code mostly repeats a few shared references, and each is checked once for each use.
pub type Seen = FxHashSet<(*const MemberRef, Option<InvokeKind>)>;

pub const INTERFACE_CALL: Feature = Feature::of_java(8, "a static or special call of an interface");

impl Validator<'_> {
    /// The code of the method with this number, its handlers and its variables.
    pub fn code(&self, number: usize, seen: &mut Seen) -> Result<(), Fault> {
        let method = &self.class.methods[number];
        for (position, instruction) in method.code.iter().enumerate() {
            self.instruction(instruction, seen)
                .map_err(|kind| (Place::Instruction(number, position), kind))?;
        }
        for (index, handler) in method.handlers.iter().enumerate() {
            let caught = handler.class.as_deref().map_or(Ok(()), |name| self.class_name(name));
            caught.map_err(|kind| (Place::Handler(number, index), kind))?;
        }
        for (index, variable) in method.variables.iter().enumerate() {
            self.field_parts(&variable.name, &variable.descriptor)
                .map_err(|kind| (Place::Variable(number, index), kind))?;
        }
        Ok(())
    }

    /// `depth` dynamic constants are around this one.
    pub fn constant(&self, constant: &Constant, depth: usize) -> Checked {
        match constant {
            Constant::String(text) if !is_surely_short(text) => units_fit(text.encode_utf16()),
            Constant::Utf16(units) => units_fit(units.iter().copied()),
            Constant::Class(name) => {
                self.uses(Feature::of_java(5, "a class constant"))?;
                self.class_or_array(name)
            }
            Constant::MethodType(ty) => {
                self.uses(Feature::of_java(7, "a method type"))?;
                self.method_type(ty, true)
            }
            Constant::MethodHandle(handle) => self.handle(handle),
            Constant::Dynamic(dynamic) => {
                self.uses(Feature::of_java(11, "a dynamic constant"))?;
                self.field_parts(&dynamic.name, &dynamic.descriptor)?;
                self.bootstrap(dynamic, depth)
            }
            _ => Ok(()),
        }
    }

    fn handle(&self, MethodHandle { kind, member }: &MethodHandle) -> Checked {
        self.uses(Feature::of_java(7, "a method handle"))?;
        let is_constructor = &*member.name == "<init>";
        match *kind {
            HandleKind::Field(_) => self.field_use(member),
            HandleKind::New => {
                rule(is_constructor, "a handle that makes an object names `<init>`")?;
                self.call(InvokeKind::Special, member)
            }
            HandleKind::Invoke(kind) => {
                rule(!is_constructor, "a handle for a constructor has the kind `New`")?;
                self.call(kind, member)
            }
        }
    }

    fn bootstrap(&self, dynamic: &Dynamic, depth: usize) -> Checked {
        if depth >= Dynamic::MAX_DEPTH {
            return Err(ErrorKind::TooMany {
                what: "nested dynamic constants",
                limit: Dynamic::MAX_DEPTH,
            });
        }
        self.handle(&dynamic.bootstrap)?;
        dynamic.arguments.iter().try_for_each(|argument| self.constant(argument, depth + 1))
    }

    fn field_use(&self, field: &MemberRef) -> Checked {
        self.class_name(&field.class)?;
        self.field_parts(&field.name, &field.descriptor)
    }

    fn call(&self, kind: InvokeKind, callee: &MemberRef) -> Checked {
        self.class_or_array(&callee.class)?;
        self.method_parts(&callee.name, &callee.descriptor, kind.plain() == InvokeKind::Static)?;
        if kind != kind.plain() {
            self.uses(INTERFACE_CALL)?;
        }
        rule(&*callee.name != "<clinit>", "`<clinit>` cannot be called")?;
        rule(
            &*callee.name != "<init>" || kind == InvokeKind::Special,
            "a constructor is called with `invokespecial`",
        )
    }

    fn instruction(&self, instruction: &Instruction, seen: &mut Seen) -> Checked {
        match instruction {
            Instruction::Ldc(constant) => self.constant(constant, 0),
            Instruction::Field(_, field) if seen.insert((Arc::as_ptr(field), None)) => {
                self.field_use(field)
            }
            Instruction::Invoke(kind, callee)
                if seen.insert((Arc::as_ptr(callee), Some(*kind))) =>
            {
                self.call(*kind, callee)
            }
            Instruction::InvokeDynamic(call_site) => {
                self.uses(Feature::of_java(7, "`invokedynamic`"))?;
                self.method_parts(&call_site.name, &call_site.descriptor, true)?;
                rule(
                    !call_site.name.starts_with('<'),
                    "a call site is not named `<init>` or `<clinit>`",
                )?;
                self.bootstrap(call_site, 0)
            }
            Instruction::New(name) => self.class_name(name),
            Instruction::CheckCast(name) | Instruction::InstanceOf(name) => {
                self.class_or_array(name)
            }
            Instruction::ANewArray(element)
                if descriptor::dimensions(element) >= MAX_DIMENSIONS =>
            {
                Err(ErrorKind::TooMany { what: "array dimensions", limit: MAX_DIMENSIONS })
            }
            Instruction::ANewArray(element) => self.class_or_array(element),
            Instruction::MultiANewArray(array, sizes) => {
                self.field_type(array, "array type")?;
                rule(
                    (1..=descriptor::dimensions(array)).contains(&usize::from(*sizes)),
                    "`multianewarray` takes from one size up to one for each dimension",
                )
            }
            Instruction::TableSwitch(switch) => {
                rule(!switch.targets.is_empty(), "a `tableswitch` needs a case")?;
                rule(
                    i64::from(switch.low) + switch.targets.len() as i64 - 1 <= i32::MAX.into(),
                    "the last case is past the largest int",
                )
            }
            Instruction::LookupSwitch(switch) => {
                let mut keys = FxHashSet::default();
                let repeated = switch.cases.iter().find(|(key, _)| !keys.insert(*key));
                repeated.map_or(Ok(()), |(key, _)| Err(ErrorKind::Duplicate(format!("case {key}"))))
            }
            _ => Ok(()),
        }
    }
}
