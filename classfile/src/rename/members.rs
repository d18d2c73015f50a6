//! Finds the new name of a field or method from a reference to it.
//!
//! A reference may name a subclass of the class that declares the member, so it is resolved first
//! (JVM specification 5.4.3). Two methods must keep one name if some class has both, as its own or
//! inherited, even where neither overrides the other: a class can implement an interface's method
//! with one that it inherits.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Access, Class, MemberRef, Text};

#[derive(Default)]
pub struct Members {
    classes: FxHashMap<Text, Declared>,
    subtypes: FxHashMap<Text, Vec<Text>>,
    /// By the member's declaration.
    new_names: FxHashMap<MemberRef, Text>,
    /// Most references are not to any of these, and need not be resolved.
    old_names: FxHashSet<Text>,
    /// By class and name, for the methods without parameters: an annotation gives no descriptor.
    elements: FxHashMap<(Text, Text), Text>,
}

struct Declared {
    super_class: Text,
    interfaces: Vec<Text>,
    /// By name and descriptor.
    members: FxHashMap<(Text, Text), Access>,
}

impl Members {
    pub fn new(rules: &[(MemberRef, Text)], classes: &[Class]) -> Self {
        let mut all = Self::default();
        if !rules.is_empty() {
            classes.iter().for_each(|class| all.add(class));
        }
        for (old, new) in rules.iter().filter(|(old, _)| !old.name.starts_with('<')) {
            all.old_names.insert(old.name.clone());
            let declared = all.resolve(old).unwrap_or_else(|| old.clone());
            for class in all.family(&declared) {
                if old.descriptor.starts_with("()") {
                    all.elements.insert((class.clone(), old.name.clone()), new.clone());
                }
                all.new_names.insert(MemberRef { class, ..old.clone() }, new.clone());
            }
        }
        all
    }

    pub fn new_name(&self, member: &MemberRef) -> Option<&Text> {
        self.old_names.get(&member.name)?;
        self.new_names.get(&self.resolve(member)?)
    }

    pub fn new_element_name(&self, annotation: &str, name: &Text) -> Option<&Text> {
        self.old_names.get(name)?;
        self.elements.get(&(annotation.into(), name.clone()))
    }

    fn add(&mut self, class: &Class) {
        for parent in class.interfaces.iter().chain([&class.super_class]) {
            self.subtypes.entry(parent.clone()).or_default().push(class.name.clone());
        }
        let fields = class.fields.iter().map(|it| (&it.name, &it.descriptor, it.access));
        let methods = class.methods.iter().map(|it| (&it.name, &it.descriptor, it.access));
        // A jar may hold a class several times, for several releases of Java.
        let declared = self.classes.entry(class.name.clone()).or_insert_with(|| Declared {
            super_class: class.super_class.clone(),
            interfaces: class.interfaces.clone(),
            members: FxHashMap::default(),
        });
        let members = fields.chain(methods);
        declared
            .members
            .extend(members.map(|(name, ty, access)| ((name.clone(), ty.clone()), access)));
    }

    /// The flags with which `class` declares this member. A rule vouches for a class that is not known.
    fn declaration(&self, class: &Text, member: &MemberRef) -> Option<Access> {
        let MemberRef { name, descriptor, .. } = member.clone();
        match self.classes.get(class) {
            Some(declared) => declared.members.get(&(name, descriptor)).copied(),
            None => {
                let member = MemberRef { class: class.clone(), name, descriptor };
                self.new_names.contains_key(&member).then_some(Access::PUBLIC)
            }
        }
    }

    fn resolve(&self, member: &MemberRef) -> Option<MemberRef> {
        let mut owners = self.supertypes(&member.class, is_method(member)).into_iter();
        let class = owners.find(|class| self.declaration(class, member).is_some())?;
        Some(MemberRef { class, ..member.clone() })
    }

    /// The classes whose declarations of this member must have one name.
    fn family(&self, member: &MemberRef) -> FxHashSet<Text> {
        let is_virtual = |access: Access| !access.intersects(Access::PRIVATE | Access::STATIC);
        let mut family = FxHashSet::from_iter([member.class.clone()]);
        if !is_method(member) || !self.declaration(&member.class, member).is_none_or(is_virtual) {
            return family;
        }
        let (mut waiting, mut seen) = (vec![member.class.clone()], FxHashSet::default());
        while let Some(class) = waiting.pop() {
            if !seen.insert(class.clone()) {
                continue;
            }
            waiting.extend(self.subtypes.get(&class).into_iter().flatten().cloned());
            for owner in self.supertypes(&class, true) {
                if self.declaration(&owner, member).is_some_and(is_virtual) {
                    family.insert(owner.clone());
                    waiting.push(owner);
                }
            }
        }
        family
    }

    /// The class and all above it, in the order in which the JVM looks for a method or a field.
    fn supertypes(&self, class: &Text, for_method: bool) -> Vec<Text> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut waiting = vec![class];
        while let Some(class) = waiting.pop() {
            if !seen.insert(class) {
                continue;
            }
            order.push(class.clone());
            let Some(Declared { super_class, interfaces, .. }) = self.classes.get(class) else {
                continue;
            };
            // What is pushed last is searched first.
            waiting.extend((!for_method).then_some(super_class));
            waiting.extend(interfaces.iter().rev());
            waiting.extend(for_method.then_some(super_class));
        }
        order
    }
}

fn is_method(member: &MemberRef) -> bool {
    member.descriptor.starts_with('(')
}
