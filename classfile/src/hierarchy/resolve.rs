//! Finds the field or method that a reference means, as the JVM does (JVM specification 5.4.3).
//!
//! Any class on the way may be unknown. The answer is then that the member is not known, and never
//! that it is missing.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Declaration, Hierarchy, jdk, jdk_members};
use crate::descriptor::{self, OBJECT};
use crate::{Access, Class, MemberRef, Text};

/// The supertypes of a class beyond this many count as unknown.
const MAX_SUPERTYPES: usize = 1024;

pub struct Resolver<'a> {
    own: &'a Class,
    own_declaration: OnceCell<Arc<Declaration>>,
    hierarchy: &'a dyn Hierarchy,
    supertypes: FxHashMap<Text, Rc<Supertypes>>,
}

/// A class or interface, and all that it inherits from.
#[derive(Default)]
pub struct Supertypes {
    /// In the order in which a field is looked for: a class, its interfaces, then its superclass.
    pub all: Vec<Arc<Declaration>>,
    /// How many of them come before the first that is not known; `None` if all are known.
    first_gap: Option<usize>,
}

pub enum Lookup {
    /// The class that declares the member, and the member's flags.
    Found(Arc<Declaration>, Access),
    Missing,
    NotKnown,
}

pub fn package_of(class: &str) -> &str {
    class.rsplit_once('/').map_or("", |(package, _)| package)
}

impl<'a> Resolver<'a> {
    pub fn new(own: &'a Class, hierarchy: &'a dyn Hierarchy) -> Self {
        let (own_declaration, supertypes) = Default::default();
        Self { own, own_declaration, hierarchy, supertypes }
    }

    /// Whether there is such a class, even if nothing else is known of it.
    pub fn exists(&self, name: &str) -> bool {
        name == &*self.own.name
            || self.hierarchy.find(name).is_some()
            || jdk::find(name).is_some()
            || jdk_members::has(name)
    }

    pub fn declaration(&self, name: &str) -> Option<Arc<Declaration>> {
        if name == &*self.own.name {
            Some(self.own_declaration.get_or_init(|| Declaration::of(self.own).into()).clone())
        } else if !descriptor::is_class_name(name) {
            None
        } else if self.hierarchy.find(name).is_some() {
            self.hierarchy.declaration(name)
        } else {
            jdk_members::find(name).filter(|_| self.own.version <= jdk_members::NEWEST_VERSION)
        }
    }

    pub fn supertypes(&mut self, class: &str) -> Rc<Supertypes> {
        if let Some(known) = self.supertypes.get(class) {
            return known.clone();
        }
        let (mut found, mut seen) = (Supertypes::default(), FxHashSet::default());
        let mut waiting = vec![Text::from(class)];
        while let Some(name) = waiting.pop() {
            if name.is_empty() || !seen.insert(name.clone()) {
                continue;
            }
            match self.declaration(&name).filter(|_| seen.len() <= MAX_SUPERTYPES) {
                Some(known) => {
                    // Each interface names `Object`, which must come after all other classes.
                    if !known.is_interface() || &*name == class {
                        waiting.push(known.super_class.clone());
                    }
                    waiting.extend(known.interfaces.iter().rev().cloned());
                    found.all.push(known);
                }
                None => _ = found.first_gap.get_or_insert(found.all.len()),
            }
        }
        self.supertypes.entry(class.into()).or_insert(found.into()).clone()
    }

    pub fn resolve(&mut self, member: &MemberRef) -> Lookup {
        let class = if member.class.starts_with('[') { OBJECT } else { &member.class };
        let supertypes = self.supertypes(class);
        let lookup = match member.descriptor.starts_with('(') {
            true => supertypes.method(&member.name, &member.descriptor),
            false => supertypes.field(&member.name, &member.descriptor),
        };
        // A class in one of the JDK's own packages may use what the table leaves out.
        let is_neighbour = |it: &Arc<Declaration>| {
            it.is_from_table && package_of(&it.name) == package_of(&self.own.name)
        };
        match lookup {
            Lookup::Missing if supertypes.all.iter().any(is_neighbour) => Lookup::NotKnown,
            _ => lookup,
        }
    }

    /// Whether the verifier lets this class use a member only on instances of itself. That is so if
    /// the reference names a superclass, and the member is protected and declared in another
    /// package (JVM specification 4.10.1.8). `None` if that is not known.
    pub fn needs_own_instance(&mut self, member: &MemberRef) -> Option<bool> {
        let own = self.own;
        if member.class == own.name {
            return Some(false);
        }
        let above = self.supertypes(&own.name);
        let names_superclass = above.classes().any(|it| it.super_class == member.class);
        if !names_superclass && above.reach_object() {
            return Some(false);
        }
        match self.resolve(member) {
            Lookup::Found(owner, access)
                if access.contains(Access::PROTECTED)
                    && package_of(&owner.name) != package_of(&own.name) =>
            {
                (names_superclass || &*member.class == OBJECT).then_some(true)
            }
            Lookup::Found(..) | Lookup::Missing => Some(false),
            Lookup::NotKnown => None,
        }
    }
}

impl Supertypes {
    pub fn are_all_known(&self) -> bool {
        self.first_gap.is_none()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.all.iter().any(|it| &*it.name == name)
    }

    /// The class itself, even if it is an interface, and its known superclasses, nearest first.
    pub fn classes(&self) -> impl Iterator<Item = &Arc<Declaration>> {
        let all = self.all.iter().enumerate();
        all.filter(|(index, it)| *index == 0 || !it.is_interface()).map(|(_, it)| it)
    }

    /// Whether the known superclasses go on up to `Object`.
    pub fn reach_object(&self) -> bool {
        self.classes().last().is_some_and(|it| &*it.name == OBJECT)
    }

    fn not_found(&self) -> Lookup {
        if self.are_all_known() && self.reach_object() { Lookup::Missing } else { Lookup::NotKnown }
    }

    fn field(&self, name: &str, descriptor: &str) -> Lookup {
        let known = &self.all[..self.first_gap.unwrap_or(self.all.len())];
        let found = known.iter().find_map(|it| Some((it, it.member(name, descriptor)?.access)));
        found.map_or_else(|| self.not_found(), |(it, access)| Lookup::Found(it.clone(), access))
    }

    fn method(&self, name: &str, descriptor: &str) -> Lookup {
        let Some(named) = self.all.first() else { return Lookup::NotKnown };
        for (depth, class) in self.classes().enumerate() {
            let found = class.member(name, descriptor).map(|it| it.access);
            match found.or_else(|| signature_polymorphic(class, name)) {
                // An interface has only the public methods of `Object`.
                Some(access)
                    if depth == 0 || !named.is_interface() || access.contains(Access::PUBLIC) =>
                {
                    return Lookup::Found(class.clone(), access);
                }
                // Constructors are not inherited.
                _ if name == "<init>" => return Lookup::Missing,
                _ => {}
            }
        }
        match self.reach_object() {
            true => self.method_of_interface(name, descriptor),
            false => Lookup::NotKnown,
        }
    }

    /// The method that is inherited from an interface; one with code, if there is any.
    pub fn method_of_interface(&self, name: &str, descriptor: &str) -> Lookup {
        let interfaces = self.all.iter().filter(|it| it.is_interface());
        let found = interfaces
            .filter_map(|it| Some((it, it.member(name, descriptor)?.access)))
            .filter(|(_, access)| !access.intersects(Access::PRIVATE | Access::STATIC))
            .min_by_key(|(_, access)| access.contains(Access::ABSTRACT));
        found.map_or_else(|| self.not_found(), |(it, access)| Lookup::Found(it.clone(), access))
    }
}

/// The flags of a method such as `MethodHandle.invoke`, which is called with any descriptor.
fn signature_polymorphic(class: &Declaration, name: &str) -> Option<Access> {
    let is_handle =
        matches!(&*class.name, "java/lang/invoke/MethodHandle" | "java/lang/invoke/VarHandle");
    let mut overloads = if is_handle { class.named(name) } else { &[] }.iter();
    overloads.find(|it| it.descriptor.starts_with("([Ljava/lang/Object;)")).map(|it| it.access)
}
