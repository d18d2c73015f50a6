//! What depends on the class of the object that an instruction takes: protected access (JVM
//! specification 4.10.1.8), and whether the object has the interface or the method (6.5).
//!
//! The verifier knows only a superclass of each object. So a missing interface or method is reported
//! only for a class that has no subclass among those being checked. There may be one elsewhere, so it
//! is an error only if the class is final or the method itself makes such an object.

use rustc_hash::FxHashSet;

use super::inheritance::Unusable;
use crate::hierarchy::{Lookup, Supertypes};
use crate::infer::{Fit, Role, Use};
use crate::verify::checker::Checker;
use crate::verify::finding::{INCOMPATIBLE, VERIFY, member, named};
use crate::{Access, Instruction, InvokeKind, MemberRef, Place, Text};

impl Checker<'_> {
    pub(in crate::verify) fn check_use(
        &mut self,
        method: usize,
        &Use { position, found, role }: &Use,
    ) {
        let place = Place::Instruction(method, position);
        let instruction = &self.class.methods[method].code[position];
        let is_receiver = role == Role::Receiver;
        if self.has_enough()
            || !self.linked.uses.insert((found, role, is_receiver.then_some(instruction)))
        {
            return;
        }
        match (role, instruction) {
            (Role::Instance(needed), _) => self.check_instance(place, found, needed),
            (_, Instruction::Field(_, field)) => self.check_protected(place, field, found),
            (_, Instruction::Invoke(kind, callee)) => {
                if *kind != InvokeKind::Interface {
                    self.check_protected(place, callee, found);
                }
                if *kind != InvokeKind::Special {
                    self.check_dispatch(place, *kind, callee, found);
                }
            }
            _ => {}
        }
    }

    fn check_instance(&mut self, place: Place, found: u32, needed: u32) {
        let [found_name, needed_name] = [found, needed].map(|it| Text::from(self.classes.name(it)));
        if self.classes.fit(found, needed) == Fit::NotKnown {
            // The verifier loads both classes to compare them.
            for name in [&needed_name, &found_name] {
                self.expect_class(place, name);
            }
        } else if self.classes.is_interface(needed) == Some(true) {
            let supertypes = self.classes.resolver.supertypes(&found_name);
            if self.lacks_interface(&supertypes, &needed_name) {
                let (found, needed) = (named(&found_name), named(&needed_name));
                let message =
                    format!("{found} is used here as {needed}, which it does not implement");
                self.object(place, INCOMPATIBLE, message).soften();
            }
        }
    }

    fn check_protected(&mut self, place: Place, used: &MemberRef, found: u32) {
        let own = self.classes.number(&*self.class.name);
        let is_array_clone = self.classes.name(found).starts_with('[') && &*used.name == "clone";
        if found != own
            && !is_array_clone
            && self.classes.resolver.needs_own_instance(used) == Some(true)
            && self.classes.fit(found, own) == Fit::No
        {
            let (name, owner) = (member(&used.name, &used.descriptor), named(&used.class));
            let (own, found) = (named(&self.class.name), named(self.classes.name(found)));
            let message = format!(
                "{name} of {owner} is protected, so this class can use it only on a {own}, and \
                 not on a {found}"
            );
            self.object(place, VERIFY, message);
        }
    }

    fn check_dispatch(&mut self, place: Place, kind: InvokeKind, callee: &MemberRef, found: u32) {
        let class = Text::from(self.classes.name(found));
        let supertypes = self.classes.resolver.supertypes(&class);
        let through_interface = kind == InvokeKind::Interface;
        if through_interface && self.lacks_interface(&supertypes, &callee.class) {
            let (class, interface) = (named(&class), named(&callee.class));
            let message =
                format!("the object here is a {class}, which does not implement {interface}");
            self.report_call(place, &supertypes, INCOMPATIBLE, message);
            return;
        }
        let Some(fault) = Unusable::of(&supertypes, &callee.name, &callee.descriptor) else {
            return;
        };
        let what = match fault {
            Unusable::Abstract => "has no code for",
            Unusable::NotPublic if through_interface => "has no public",
            Unusable::NotPublic => return,
        };
        // A call of a private method selects no other.
        if matches!(self.classes.resolver.resolve(callee), Lookup::Found(_, access) if !access.contains(Access::PRIVATE))
            && self.is_exact(&supertypes)
        {
            let (class, method) = (named(&class), member(&callee.name, &callee.descriptor));
            let message = format!("the object here is a {class}, which {what} {method}");
            self.report_call(place, &supertypes, fault.jvm_name(), message);
        }
    }

    /// Reports a call that fails unless its object is of a subclass of `class`.
    fn report_call(
        &mut self,
        place: Place,
        class: &Supertypes,
        jvm_name: &'static str,
        message: String,
    ) {
        let code = place.method().map_or(&[][..], |number| &self.class.methods[number].code);
        let is_sure = class.all.first().is_some_and(|class| {
            class.access.contains(Access::FINAL)
                || code.iter().any(|it| matches!(it, Instruction::New(made) if *made == class.name))
        });
        let finding = self.object(place, jvm_name, message);
        if !is_sure {
            let hint =
                "the call works only on a subclass, and none is among the files being checked";
            finding.soften().hint(hint.to_owned());
        }
    }

    fn lacks_interface(&mut self, class: &Supertypes, interface: &str) -> bool {
        class.are_all_known()
            && !class.contains(interface)
            && self.classes.names_interface(interface) == Some(true)
            && self.is_exact(class)
    }

    /// Whether an object of this class can be of no subclass.
    fn is_exact(&self, supertypes: &Supertypes) -> bool {
        let Some(class) = supertypes.all.first() else { return false };
        if class.access.intersects(Access::FINAL | Access::ABSTRACT | Access::INTERFACE) {
            return class.access.contains(Access::FINAL);
        }
        let leaves = self.linked.leaves.get_or_init(|| {
            let names = self.hierarchy.names().into_iter().chain([self.class.name.clone()]);
            let classes: Vec<_> = names.filter_map(|name| self.declaration(&name)).collect();
            let extended: FxHashSet<&Text> = classes.iter().map(|it| &it.super_class).collect();
            classes.iter().map(|it| &it.name).filter(|it| !extended.contains(it)).cloned().collect()
        });
        leaves.contains(&class.name)
    }
}
