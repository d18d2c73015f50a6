//! A reference to a field or method: that it resolves (JVM specification 5.4.3), that this class
//! may use the member (5.4.4), and that the instruction suits it (6.5).

use super::suggest;
use crate::hierarchy::Lookup;
use crate::verify::checker::Checker;
use crate::verify::finding::{ABSTRACT_METHOD, ILLEGAL_ACCESS, INCOMPATIBLE, member, named};
use crate::{
    Access, Declaration, ErrorKind, FieldOp, HandleKind, InvokeKind, MemberRef, Place, Version,
};

impl<'a> Checker<'a> {
    /// `kind` is what an instruction or a method handle does with the member.
    pub(super) fn link_member(&mut self, place: Place, kind: HandleKind, used: &'a MemberRef) {
        let is_store = matches!(kind, HandleKind::Field(FieldOp::PutField | FieldOp::PutStatic));
        let is_new = self.linked.members.insert((kind, used));
        // Whether a final field may be set depends on the method too.
        if !is_new && !is_store {
            return;
        }
        self.link_class(place, &used.class);
        if self.names_wrong_kind(place, kind, used) {
            return;
        }
        match self.classes.resolver.resolve(used) {
            Lookup::Found(owner, access) => {
                if is_new {
                    self.check_access(place, used, &owner, access);
                    self.check_instruction(place, kind, used, access);
                }
                if is_store && access.contains(Access::FINAL) {
                    self.check_final_store(place, used, &owner, access);
                }
            }
            Lookup::Missing if is_new => self.report_missing(place, used),
            Lookup::Missing | Lookup::NotKnown => {}
        }
    }

    /// Whether a call names an interface as a class, or a class as an interface.
    fn names_wrong_kind(&mut self, place: Place, kind: HandleKind, used: &MemberRef) -> bool {
        let HandleKind::Invoke(kind) = kind else { return false };
        if self.classes.names_interface(&used.class) != Some(!kind.names_interface()) {
            return false;
        }
        self.report(place, INCOMPATIBLE, ErrorKind::wrong_call(kind, used, self.class.version));
        true
    }

    fn report_missing(&mut self, place: Place, used: &MemberRef) {
        let (what, jvm_name) = match &*used.name {
            "<init>" => ("constructor", "NoSuchMethodError"),
            _ if used.descriptor.starts_with('(') => ("method", "NoSuchMethodError"),
            _ => ("field", "NoSuchFieldError"),
        };
        let (class, missing) = (named(&used.class), member(&used.name, &used.descriptor));
        let hint = suggest::member(used, &self.classes.resolver.supertypes(&used.class));
        self.object(place, jvm_name, format!("{class} has no {what} {missing}")).hint(hint);
    }

    fn check_access(
        &mut self,
        place: Place,
        used: &MemberRef,
        owner: &Declaration,
        access: Access,
    ) {
        let own = self.class;
        let is_array_clone = used.class.starts_with('[') && &*used.name == "clone";
        let rule = if access.contains(Access::PUBLIC) || is_array_clone {
            return;
        } else if access.contains(Access::PRIVATE) {
            let nest = owner.nest_host.as_ref().unwrap_or(&owner.name);
            if owner.name == own.name || nest == own.nest_host.as_ref().unwrap_or(&own.name) {
                return;
            }
            "is private"
        } else if self.is_neighbour(&owner.name) {
            return;
        } else if !access.contains(Access::PROTECTED) {
            "is not public, and is in another package"
        } else {
            let ours = self.classes.resolver.supertypes(&own.name);
            let theirs = self.classes.resolver.supertypes(&used.class);
            let is_related = access.contains(Access::STATIC)
                || ours.contains(&used.class)
                || theirs.contains(&own.name)
                || !theirs.reach_object();
            if !ours.reach_object() || ours.contains(&owner.name) && is_related {
                return;
            }
            "is protected, so only a subclass can use it, and only on objects of its own kind"
        };
        let (name, owner) = (member(&used.name, &used.descriptor), named(&owner.name));
        self.object(place, ILLEGAL_ACCESS, format!("{name} of {owner} {rule}"));
    }

    fn check_instruction(
        &mut self,
        place: Place,
        kind: HandleKind,
        used: &MemberRef,
        access: Access,
    ) {
        let is_static = access.contains(Access::STATIC);
        let name = || format!("{} of {}", member(&used.name, &used.descriptor), named(&used.class));
        let needed = match (kind, is_static) {
            (HandleKind::Field(FieldOp::GetField), true) => "getstatic",
            (HandleKind::Field(FieldOp::PutField), true) => "putstatic",
            (HandleKind::Field(FieldOp::GetStatic), false) => "getfield",
            (HandleKind::Field(FieldOp::PutStatic), false) => "putfield",
            (HandleKind::Invoke(InvokeKind::Static), false) => "invokevirtual",
            (HandleKind::Invoke(InvokeKind::InterfaceStatic), false) => "invokeinterface",
            (HandleKind::Invoke(kind), true) if kind.plain() != InvokeKind::Static => {
                "invokestatic"
            }
            (HandleKind::Invoke(InvokeKind::Special), _)
                if access.contains(Access::ABSTRACT) && self.selects_as_named(place, used) =>
            {
                let message = format!("{} is abstract, so `invokespecial` finds no code", name());
                self.object(place, ABSTRACT_METHOD, message);
                return;
            }
            _ => return,
        };
        let (what, hint) = match is_static {
            true => ("static", format!("use `{needed}`, with no object on the stack")),
            false => ("not static", format!("declare it `static`, or use `{needed}` on an object")),
        };
        self.object(place, INCOMPATIBLE, format!("{} is {what}", name())).hint(hint);
    }

    /// Whether an `invokespecial` can run, and then takes the method that it names.
    fn selects_as_named(&mut self, place: Place, callee: &MemberRef) -> bool {
        let class = self.class;
        // In an abstract class, javac writes bridges that call an abstract method. Every subclass
        // overrides them.
        let is_bridge = |number: usize| class.methods[number].access.contains(Access::BRIDGE);
        // For a class further up, the JVM starts again from the direct superclass.
        !place.method().is_some_and(is_bridge)
            && [&class.name, &class.super_class].contains(&&callee.class)
            && self.classes.resolver.supertypes(&callee.class).are_all_known()
    }

    fn check_final_store(
        &mut self,
        place: Place,
        field: &MemberRef,
        owner: &Declaration,
        access: Access,
    ) {
        let (initialiser, words) = match access.contains(Access::STATIC) {
            true => ("<clinit>", "`<clinit>` of its class"),
            false => ("<init>", "a constructor of its class"),
        };
        let method = place.method().map(|number| &*self.class.methods[number].name);
        let setter = if owner.name != self.class.name {
            "its own class"
        } else if self.class.version >= Version::java(9) && method != Some(initialiser) {
            words
        } else {
            return;
        };
        let (name, owner) = (member(&field.name, &field.descriptor), named(&owner.name));
        let message = format!("{name} of {owner} is final, so only {setter} can set it");
        self.object(place, ILLEGAL_ACCESS, message);
    }
}
