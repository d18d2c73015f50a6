//! Takes checked values from the stack and the locals, and puts values there.

use std::rc::Rc;

use super::budget::BYTES_PER_STEP;
use super::classes::Fit;
use super::state::Inference;
use super::types::Type;
use crate::descriptor::{self, OBJECT, THROWABLE};
use crate::error::clip;
use crate::{ErrorKind, InvokeKind, Kind, MemberRef, Obstacle, Version, opcode};

impl<'a> Inference<'a, '_> {
    fn mnemonic(&self) -> &'static str {
        self.method.code[self.position].opcode().map_or("", |code| opcode::row(code).mnemonic)
    }

    pub(super) fn wrong_type(&mut self, needed: &str, found: &str) {
        let kind = ErrorKind::WrongType {
            mnemonic: self.mnemonic(),
            needed: clip(needed),
            found: clip(found),
        };
        self.fault.get_or_insert(kind);
    }

    pub(super) fn require(&mut self, holds: bool, needed: &str, found: Type) {
        if !holds && found != Type::Unknown {
            let found = clip(self.classes.describe(found));
            self.wrong_type(needed, &found);
        }
    }

    pub(super) fn push(&mut self, ty: Type) {
        self.state.stack.push(ty);
        self.state.stack.extend(ty.is_wide().then_some(Type::UpperHalf));
    }

    pub(super) fn push_object(&mut self, class: impl Into<std::borrow::Cow<'a, str>>) {
        let ty = self.classes.object(class);
        self.push(ty);
    }

    pub(super) fn push_descriptor(&mut self, field_type: &'a str) {
        if field_type != "V" {
            let ty = self.classes.of_descriptor(field_type);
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
            let needed = self.classes.describe(needed).to_owned();
            self.require(false, &needed, found);
        }
        if needed.is_wide() {
            self.pop_slot();
        }
    }

    /// Pops an instance of this class, or an array of this type.
    pub(super) fn pop_instance(&mut self, class: &'a str) -> Type {
        let found = self.pop_value();
        self.record_use(found, class);
        match self.fit(found, class) {
            Fit::No => self.require(false, class, found),
            Fit::WithoutFrames if self.checks_frames => self.require(false, class, found),
            Fit::WithoutFrames => {
                self.obstruct(self.position, Obstacle::ArrayAsInterface(class.into()))
            }
            Fit::Yes | Fit::NotKnown => {}
        }
        found
    }

    fn fit(&mut self, found: Type, class: &'a str) -> Fit {
        self.budget.spend(class.len() / BYTES_PER_STEP);
        match found {
            _ if !found.is_object() => Fit::No,
            _ if class == OBJECT => Fit::Yes,
            Type::Object(found) if self.classes.name(found) != class => {
                let needed = self.classes.number(class);
                let fit = self.classes.fit(found, needed);
                if fit == Fit::NotKnown {
                    self.classes.note_use(found, needed);
                }
                fit
            }
            Type::Joined(join, dimensions) => {
                let needed = self.classes.number(class);
                self.joins.fit(self.classes, join, dimensions, needed)
            }
            _ => Fit::Yes,
        }
    }

    /// Pops the object whose field or virtual method is used.
    pub(super) fn pop_receiver(&mut self, member: &'a MemberRef) {
        let found = self.pop_instance(&member.class);
        self.record_receiver(found);
        if let Type::Joined(join, 0) = found {
            self.note_member_use(join, member);
        }
    }

    /// Only a method of the class itself, a superclass or a direct interface can be called so.
    pub(super) fn check_special_call(&mut self, kind: InvokeKind, owner: &'a str) {
        let class = self.class;
        let own = self.classes.object(&*class.name);
        let is_of_interface = kind.names_interface()
            || class.version >= Version::JAVA_8
                && self.classes.names_interface(owner) == Some(true);
        let (is_allowed, needed) = if is_of_interface {
            self.budget.spend(class.interfaces.len() / 8);
            let is_direct = class.interfaces.iter().chain([&class.name]).any(|it| &**it == owner);
            (is_direct, "a method of an interface that this class itself lists")
        } else {
            (self.fit(own, owner) != Fit::No, "a method of this class or a superclass")
        };
        if !is_allowed {
            self.wrong_type(needed, &format!("one of {owner}"));
        }
    }

    pub(super) fn check_catches(&mut self) {
        for index in 0..self.catches.len() {
            let (target, thrown) = (self.catches[index].target, self.catches[index].thrown);
            if self.found.kept.get(target) == Some(&true) && self.fit(thrown, THROWABLE) == Fit::No
            {
                let (needed, found) = (THROWABLE.into(), clip(self.classes.describe(thrown)));
                self.report(
                    target,
                    ErrorKind::WrongType { mnemonic: "catch", needed, found },
                    &[thrown],
                );
            }
        }
    }

    pub(super) fn pop_descriptor(&mut self, field_type: &'a str) {
        if let Some(class) = descriptor::class_of(field_type) {
            self.pop_instance(class);
        } else {
            let ty = self.classes.of_descriptor(field_type);
            self.pop_primitive(ty);
        }
    }

    /// Pops an array whose element descriptor starts with one of `elements`.
    pub(super) fn pop_array(&mut self, elements: &str, needed: &str) -> Type {
        let found = self.pop_value();
        let fits = match found {
            Type::Object(number) => {
                let element = self.classes.name(number).strip_prefix('[');
                element.is_some_and(|element| element.starts_with(|first| elements.contains(first)))
            }
            Type::Joined(_, dimensions) => dimensions > 0 && elements.contains('L'),
            _ => found == Type::Null,
        };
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
            let name = needed.map_or("a reference", |ty| self.classes.describe(ty));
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
        if Rc::strong_count(&self.state.locals) > 1 || slot >= self.state.locals.len() + 2 {
            self.budget.spend(self.state.locals.len().max(slot) / 8);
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
