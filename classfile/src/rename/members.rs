//! Finds the new name of a field or method from a reference to it.
//!
//! A reference may name a subclass of the class that declares the member, so it is resolved first
//! (JVM specification 5.4.3). Two methods must keep one name if some class has both, as its own or
//! inherited, even where neither overrides the other: a class can implement an interface's method
//! with one that it inherits. A record's field and accessor keep one name too, since reflection and
//! serialisation find both by the name of the component.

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
    is_interface: bool,
    super_class: Text,
    interfaces: Vec<Text>,
    /// By name and descriptor.
    members: FxHashMap<(Text, Text), Access>,
    /// The names and descriptors of a record's components.
    components: FxHashSet<(Text, Text)>,
}

impl Members {
    pub fn new(rules: &[(MemberRef, Text)], classes: &[Class]) -> Self {
        let mut all = Self::default();
        if !rules.is_empty() {
            classes.iter().for_each(|class| all.add(class));
        }
        for (old, new) in rules.iter().filter(|(old, _)| !old.name.starts_with('<')) {
            all.rename(old, new);
        }
        all
    }

    /// Notes the new name of a member, and of all that must have the same one.
    fn rename(&mut self, old: &MemberRef, new: &Text) {
        self.old_names.insert(old.name.clone());
        let (mut waiting, mut seen) = (vec![old.clone()], FxHashSet::default());
        while let Some(old) = waiting.pop() {
            let declared = self.resolve(&old).unwrap_or(old);
            if seen.contains(&declared) {
                continue;
            }
            for class in self.family(&declared) {
                if declared.descriptor.starts_with("()") {
                    self.elements.insert((class.clone(), declared.name.clone()), new.clone());
                }
                let member = MemberRef { class, ..declared.clone() };
                waiting.extend(self.partner_in_record(&member));
                self.new_names.insert(member.clone(), new.clone());
                seen.insert(member);
            }
        }
    }

    /// For a record's field its accessor, and for an accessor its field.
    fn partner_in_record(&self, member: &MemberRef) -> Option<MemberRef> {
        let ty = member.descriptor.trim_start_matches("()");
        self.classes.get(&member.class)?.components.get(&(member.name.clone(), ty.into()))?;
        let descriptor = if is_method(member) { ty.into() } else { format!("(){ty}").into() };
        Some(MemberRef { descriptor, ..member.clone() })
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
            is_interface: class.access.contains(Access::INTERFACE),
            super_class: class.super_class.clone(),
            interfaces: class.interfaces.clone(),
            members: FxHashMap::default(),
            components: FxHashSet::default(),
        });
        let components = class.record.iter().flatten();
        declared.components.extend(components.map(|it| (it.name.clone(), it.descriptor.clone())));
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
        let class = owners.find(|class| {
            // The static and private methods of an interface are not inherited.
            let is_superinterface =
                *class != member.class && self.classes.get(class).is_some_and(|it| it.is_interface);
            self.declaration(class, member).is_some_and(|access| {
                !is_superinterface || !is_method(member) || is_virtual(access)
            })
        })?;
        Some(MemberRef { class, ..member.clone() })
    }

    /// The classes whose declarations of this member must have one name.
    fn family(&self, member: &MemberRef) -> FxHashSet<Text> {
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

fn is_virtual(access: Access) -> bool {
    !access.intersects(Access::PRIVATE | Access::STATIC)
}
