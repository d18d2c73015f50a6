//! Takes checked values from the stack and the locals, and puts values there.

use std::rc::Rc;

use super::types::may_be_assignable;
use super::{Inference, Type};
use crate::descriptor::{self, OBJECT};
use crate::{ErrorKind, Kind, opcode};

impl<'a> Inference<'a, '_> {
    fn mnemonic(&self) -> &'static str {
        self.method.code[self.position].opcode().map_or("", |code| opcode::row(code).mnemonic)
    }

    pub(super) fn wrong_type(&mut self, needed: impl Into<String>, found: impl Into<String>) {
        let kind = ErrorKind::WrongType {
            mnemonic: self.mnemonic(),
            needed: needed.into(),
            found: found.into(),
        };
        self.fault.get_or_insert(kind);
    }

    pub(super) fn require(&mut self, holds: bool, needed: &str, found: Type) {
        if !holds && found != Type::Unknown {
            self.wrong_type(needed, self.found.names.describe(found));
        }
    }

    pub(super) fn push(&mut self, ty: Type) {
        self.state.stack.push(ty);
        self.state.stack.extend(ty.is_wide().then_some(Type::UpperHalf));
    }

    pub(super) fn push_object(&mut self, class: impl Into<std::borrow::Cow<'a, str>>) {
        let ty = self.found.names.object(class);
        self.push(ty);
    }

    pub(super) fn push_descriptor(&mut self, field_type: &'a str) {
        if field_type != "V" {
            let ty = self.found.names.of_descriptor(field_type);
            self.push(ty);
        }
    }

    pub(super) fn pop_slot(&mut self) -> Type {
        self.state.stack.pop().unwrap_or_else(|| {
            self.fault.get_or_insert(ErrorKind::StackUnderflow(self.mnemonic()));
            Type::Unknown
        })
    }

    /// Pops one slot, and names a long or double by its type rather than by its half.
    pub(super) fn pop_value(&mut self) -> Type {
        match (self.pop_slot(), self.state.stack.last()) {
            (Type::UpperHalf, Some(&whole)) => whole,
            (ty, _) => ty,
        }
    }

    pub(super) fn pop_primitive(&mut self, needed: Type) {
        let found = self.pop_value();
        if found != needed {
            self.require(false, &self.found.names.describe(needed), found);
        }
        if needed.is_wide() {
            self.pop_slot();
        }
    }

    /// Pops an instance of this class, or an array of this type.
    pub(super) fn pop_instance(&mut self, class: &str) -> Type {
        let found = self.pop_value();
        let fits = match found {
            Type::Object(number) => may_be_assignable(self.found.names.name(number), class),
            _ => found.is_object(),
        };
        self.found.has_frames &= found != Type::SomeObject || class == OBJECT;
        self.require(fits, class, found);
        found
    }

    pub(super) fn pop_descriptor(&mut self, field_type: &'a str) {
        if let Some(class) = descriptor::class_of(field_type) {
            self.pop_instance(class);
        } else {
            let ty = self.found.names.of_descriptor(field_type);
            self.pop_primitive(ty);
        }
    }

    /// Pops an array whose element descriptor starts with one of `elements`.
    pub(super) fn pop_array(&mut self, elements: &str, needed: &str) -> Type {
        let found = self.pop_value();
        let fits = match found {
            Type::Object(number) => {
                let element = self.found.names.name(number).strip_prefix('[');
                element.is_some_and(|element| element.starts_with(|first| elements.contains(first)))
            }
            _ => found.is_object(),
        };
        self.found.has_frames &= found != Type::SomeObject;
        self.require(fits, needed, found);
        found
    }

    pub(super) fn local(&mut self, slot: u16) -> Type {
        match self.state.locals.get(usize::from(slot)) {
            _ if !self.tracks_locals => Type::Unknown,
            None | Some(Type::Top) => {
                self.fault.get_or_insert(ErrorKind::UnsetLocal(slot));
                Type::Unknown
            }
            Some(ty) => *ty,
        }
    }

    pub(super) fn checked_local(&mut self, kind: Kind, slot: u16) -> Type {
        let found = self.local(slot);
        let needed = primitive(kind);
        if needed.map_or(!found.is_reference(), |needed| needed != found) {
            let name = needed.map_or("a reference".into(), |ty| self.found.names.describe(ty));
            self.require(false, &format!("{name} in local {slot}"), found);
            return needed.unwrap_or(Type::Unknown);
        }
        found
    }

    pub(super) fn set_local(&mut self, slot: u16, ty: Type) {
        let slot = usize::from(slot);
        for call in &mut self.state.calls {
            call.written[slot..=slot + usize::from(ty.is_wide())].fill(true);
        }
        if !self.tracks_locals || self.state.locals.get(slot) == Some(&ty) {
            return;
        }
        let locals = Rc::make_mut(&mut self.state.locals);
        locals.resize(locals.len().max(slot + 1 + usize::from(ty.is_wide())), Type::Top);
        if slot > 0 && locals[slot - 1].is_wide() {
            locals[slot - 1] = Type::Top;
        }
        locals[slot] = ty;
        if ty.is_wide() {
            locals[slot + 1] = Type::UpperHalf;
        }
    }
}

pub fn primitive(kind: Kind) -> Option<Type> {
    match kind {
        Kind::Int => Some(Type::Int),
        Kind::Long => Some(Type::Long),
        Kind::Float => Some(Type::Float),
        Kind::Double => Some(Type::Double),
        Kind::Reference => None,
    }
}
