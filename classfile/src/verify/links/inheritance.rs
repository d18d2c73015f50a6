//! A class and its supertypes: that they can be inherited from (JVM specification 5.3.5), and what
//! the class overrides or leaves without code (5.4.5, 5.4.6).

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::hierarchy::{Lookup, Supertypes};
use crate::verify::checker::Checker;
use crate::verify::finding::{ABSTRACT_METHOD, ILLEGAL_ACCESS, INCOMPATIBLE, member, named};
use crate::{Access, Declaration, ErrorKind, Method, Place, messages};

/// Why a call of a method fails on the instances of some class.
#[derive(PartialEq)]
pub enum Unusable {
    Abstract,
    /// That matters only if it is called through an interface.
    NotPublic,
}

impl Unusable {
    /// `None` if the class has code for the method, or may have.
    pub fn of(class: &Supertypes, name: &str, descriptor: &str) -> Option<Self> {
        let overrides = |access: &Access| !access.intersects(Access::PRIVATE | Access::STATIC);
        let flags = |it: &Arc<Declaration>| Some(it.member(name, descriptor)?.access);
        match class.classes().filter_map(flags).find(overrides) {
            Some(access) if access.contains(Access::ABSTRACT) => Some(Self::Abstract),
            Some(access) => (!access.contains(Access::PUBLIC)).then_some(Self::NotPublic),
            None => match class.method_of_interface(name, descriptor) {
                Lookup::Found(_, access) if access.contains(Access::ABSTRACT) => {
                    class.are_all_known().then_some(Self::Abstract)
                }
                _ => None,
            },
        }
    }

    pub fn jvm_name(&self) -> &'static str {
        if *self == Self::Abstract { ABSTRACT_METHOD } else { ILLEGAL_ACCESS }
    }
}

impl Checker<'_> {
    pub(in crate::verify) fn check_supertypes(&mut self) {
        let class = self.class;
        let superclass = Some((&class.super_class, false)).filter(|(name, _)| !name.is_empty());
        for (name, as_interface) in
            superclass.into_iter().chain(class.interfaces.iter().map(|it| (it, true)))
        {
            self.link_class(Place::Class, name);
            self.check_supertype(name, as_interface);
        }
        let supertypes = self.classes.resolver.supertypes(&class.name);
        let leads_back = |it: &&Arc<Declaration>| {
            it.super_class == class.name || it.interfaces.contains(&class.name)
        };
        if let Some(other) = supertypes.all.iter().find(leads_back) {
            let message = format!("the class inherits from itself, through {}", named(&other.name));
            self.object(Place::Class, "ClassCircularityError", message);
        } else if !class.access.intersects(Access::ABSTRACT | Access::INTERFACE) {
            self.check_implementations(&supertypes);
        }
    }

    fn check_supertype(&mut self, name: &str, as_interface: bool) {
        if self.classes.names_interface(name) == Some(!as_interface) {
            let hint = if as_interface { "extend it instead" } else { "implement it instead" };
            let kind = ErrorKind::wrong_supertype(name, as_interface);
            self.report(Place::Class, INCOMPATIBLE, kind).hint(hint.to_owned());
        } else if let Some(parent) = self.declaration(name) {
            let permitted = &parent.permitted_subclasses;
            let rule = if parent.access.contains(Access::FINAL) {
                "is final, so it cannot be extended"
            } else if !permitted.is_empty() && !permitted.contains(&self.class.name) {
                "is sealed, and does not permit this class"
            } else {
                return;
            };
            self.object(Place::Class, INCOMPATIBLE, format!("{} {rule}", named(name)));
        }
    }

    /// These are warnings, as the class loads: it is a call of the method that fails.
    fn check_implementations(&mut self, supertypes: &Supertypes) {
        let (class, mut seen) = (self.class, FxHashSet::default());
        for owner in &supertypes.all {
            for needed in owner.members().iter().filter(|it| it.is_method()) {
                let (name, descriptor) = (&needed.name, &needed.descriptor);
                if !needed.access.contains(Access::ABSTRACT) || self.has_enough() {
                    continue;
                }
                let Some(fault) = Unusable::of(supertypes, name, descriptor) else { continue };
                if fault == Unusable::NotPublic && !owner.is_interface()
                    || !seen.insert((name, descriptor))
                {
                    continue;
                }
                let (method, owner) = (member(name, descriptor), named(&owner.name));
                let is_it = |it: &Method| it.name == *name && it.descriptor == *descriptor;
                let own = class.methods.iter().position(is_it);
                let (message, hint) = match fault {
                    Unusable::NotPublic => (
                        format!("{method} implements a method of {owner}, so it must be public"),
                        None,
                    ),
                    Unusable::Abstract => (
                        format!(
                            "the class is not abstract, but has no code for {method} of {owner}"
                        ),
                        self.near_implementation(name, own),
                    ),
                };
                let place = own.map_or(Place::Class, Place::Method);
                self.object(place, fault.jvm_name(), message).soften().hint(hint);
            }
        }
    }

    /// `own` is the class's method with the right name and descriptor, if it has one.
    fn near_implementation(&self, name: &str, own: Option<usize>) -> Option<String> {
        let methods = &self.class.methods;
        if let Some(own) = own {
            let is_hidden = methods[own].access.intersects(Access::PRIVATE | Access::STATIC);
            return is_hidden.then(|| "a private or static method implements nothing".into());
        }
        let meant = messages::closest(name, methods.iter().map(|it| &*it.name))?;
        let near = methods.iter().find(|it| &*it.name == meant)?;
        Some(format!("is {} meant to be that method?", member(&near.name, &near.descriptor)))
    }

    pub(in crate::verify) fn check_final_methods(&mut self) {
        let class = self.class;
        let above = self.classes.resolver.supertypes(&class.super_class);
        let takes_part = |access: Access| !access.intersects(Access::PRIVATE | Access::STATIC);
        for (number, method) in class.methods.iter().enumerate() {
            let forbids = |owner: &&Arc<Declaration>| {
                owner.member(&method.name, &method.descriptor).is_some_and(|it| {
                    let is_visible = it.access.intersects(Access::PUBLIC | Access::PROTECTED)
                        || self.is_neighbour(&owner.name);
                    it.access.contains(Access::FINAL) && takes_part(it.access) && is_visible
                }) && owner.name != class.name
            };
            if takes_part(method.access)
                && !method.name.starts_with('<')
                && let Some(owner) = above.classes().find(forbids)
            {
                let owner = named(&owner.name);
                let message =
                    format!("this method is final in {owner}, so it cannot be overridden");
                self.object(Place::Method(number), INCOMPATIBLE, message);
            }
        }
    }
}
