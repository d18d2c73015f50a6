//! What a class expects of others (JVM specification 5.3.5, 5.4). The JVM finds most of these
//! faults only when it comes to the instruction, so code that cannot be reached is left alone.

mod inheritance;
mod launch;
mod members;
mod objects;
mod suggest;

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::finding::{ILLEGAL_ACCESS, named};
use crate::error::clip;
use crate::hierarchy::package_of;
use crate::infer::Role;
use crate::{
    Access, Constant, Declaration, Dynamic, ErrorKind, HandleKind, Instruction, MemberRef, Place,
    Text, descriptor,
};

/// The JDK has classes in these packages that no table lists.
const INTERNAL_PACKAGES: [&str; 3] = ["sun/", "com/sun/", "jdk/"];

/// What has been checked already. Code repeats its references, and each is reported once.
#[derive(Default)]
pub struct Linked<'a> {
    classes: FxHashSet<&'a str>,
    unknown: FxHashSet<Text>,
    members: FxHashSet<(HandleKind, &'a MemberRef)>,
    uses: FxHashSet<(u32, Role, Option<&'a Instruction>)>,
    /// The classes being checked that none of them extends.
    leaves: OnceCell<FxHashSet<Text>>,
}

impl<'a> Checker<'a> {
    /// `reached` tells, by position, whether an instruction can run.
    pub(super) fn link_code(&mut self, number: usize, reached: &[bool]) {
        let method = &self.class.methods[number];
        for (index, handler) in method.handlers.iter().enumerate() {
            if let Some(caught) = &handler.class {
                self.link_class(Place::Handler(number, index), caught);
            }
        }
        for (position, instruction) in method.code.iter().enumerate() {
            if reached[position] && !self.has_enough() {
                self.link_instruction(Place::Instruction(number, position), instruction);
            }
        }
    }

    fn link_instruction(&mut self, place: Place, instruction: &'a Instruction) {
        match instruction {
            Instruction::Field(op, field) => self.link_member(place, HandleKind::Field(*op), field),
            Instruction::Invoke(kind, callee) => {
                self.link_member(place, HandleKind::Invoke(*kind), callee);
            }
            Instruction::InvokeDynamic(call_site) => self.link_dynamic(place, call_site),
            Instruction::Ldc(constant) => self.link_constant(place, constant),
            Instruction::New(name) => self.link_new(place, name),
            Instruction::ANewArray(name)
            | Instruction::MultiANewArray(name, _)
            | Instruction::CheckCast(name)
            | Instruction::InstanceOf(name) => self.link_class(place, name),
            _ => {}
        }
    }

    fn link_constant(&mut self, place: Place, constant: &'a Constant) {
        match constant {
            Constant::Class(name) => self.link_class(place, name),
            Constant::MethodHandle(handle) => self.link_member(place, handle.kind, &handle.member),
            Constant::Dynamic(dynamic) => self.link_dynamic(place, dynamic),
            _ => {}
        }
    }

    fn link_dynamic(&mut self, place: Place, dynamic: &'a Dynamic) {
        self.link_member(place, dynamic.bootstrap.kind, &dynamic.bootstrap.member);
        dynamic.arguments.iter().for_each(|argument| self.link_constant(place, argument));
    }

    fn link_new(&mut self, place: Place, name: &'a str) {
        self.link_class(place, name);
        let what = match self.declaration(name) {
            Some(class) if class.is_interface() => "an interface",
            Some(class) if class.access.contains(Access::ABSTRACT) => "abstract",
            _ => return,
        };
        let message = format!("{} is {what}, so `new` cannot make one", named(name));
        self.object(place, "InstantiationError", message);
    }

    /// Checks that a class, or that of an array's elements, exists and may be used from this one.
    fn link_class(&mut self, place: Place, class_or_array: &'a str) {
        let name = innermost(class_or_array).filter(|name| self.linked.classes.insert(name));
        let Some(name) = name else { return };
        match self.declaration(name) {
            Some(class) if class.access.contains(Access::PUBLIC) || self.is_neighbour(name) => {}
            Some(_) => {
                let message = format!("{} is not public, and is in another package", named(name));
                self.object(place, ILLEGAL_ACCESS, message);
            }
            None => self.expect_class(place, name),
        }
    }

    /// Warns if a class, or that of an array's elements, is not known to exist.
    fn expect_class(&mut self, place: Place, class_or_array: &str) {
        if let Some(name) = innermost(class_or_array)
            && !self.has_enough()
            && !self.classes.resolver.exists(name)
            && !INTERNAL_PACKAGES.iter().any(|package| name.starts_with(package))
            && self.linked.unknown.insert(name.into())
        {
            let hint = suggest::class(name, self.class, self.hierarchy);
            let kind = ErrorKind::UnknownClass(clip(name));
            self.report(place, "NoClassDefFoundError", kind).soften().hint(hint);
        }
    }

    fn declaration(&self, name: &str) -> Option<Arc<Declaration>> {
        self.classes.resolver.declaration(name)
    }

    /// Whether that class is in the same package as this one.
    fn is_neighbour(&self, class: &str) -> bool {
        package_of(class) == package_of(&self.class.name)
    }
}

/// The class itself, or that of an array's elements, unless those are primitive.
fn innermost(class_or_array: &str) -> Option<&str> {
    match class_or_array.trim_start_matches('[') {
        class if class.len() == class_or_array.len() => Some(class),
        element => descriptor::class_of(element),
    }
}
