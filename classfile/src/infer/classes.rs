//! The classes that one class's code mentions, and what is known of how they are related.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::budget::BYTES_PER_STEP;
use super::types::{Name, Type};
use crate::descriptor::{self, OBJECT, STRING};
use crate::error::clip;
use crate::hierarchy::{Resolver, jdk};
use crate::{Ancestry, Class, Hierarchy};

/// A longer chain of superclasses is taken for a circle.
const MAX_DEPTH: usize = 256;

pub const ROOT: Name = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Parent {
    NotAsked,
    NotKnown,
    /// The type is an interface.
    None,
    Class(Name),
}

/// Whether a value of one type may stand for another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Yes,
    No,
    NotKnown,
    /// The verifier without frames takes an array of primitives for any interface.
    WithoutFrames,
}

pub struct Classes<'a> {
    own: &'a Class,
    hierarchy: &'a dyn Hierarchy,
    pub resolver: Resolver<'a>,
    names: IndexMap<Cow<'a, str>, Parent, FxBuildHasher>,
    /// For a class, those that the code has used it as, where that could not be checked. If the
    /// code is right, each is a superclass or an interface.
    pub used_as: FxHashMap<Name, SmallVec<[Name; 4]>>,
    /// What looking up names has cost since [`Self::take_steps`].
    steps: usize,
}

impl<'a> Classes<'a> {
    pub fn new(own: &'a Class, hierarchy: &'a dyn Hierarchy) -> Self {
        let mut names = IndexMap::with_capacity_and_hasher(32, FxBuildHasher);
        names.insert(OBJECT.into(), Parent::Class(ROOT));
        let resolver = Resolver::new(own, hierarchy);
        Self { own, hierarchy, resolver, names, used_as: FxHashMap::default(), steps: 0 }
    }

    pub fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    pub fn number(&mut self, class: impl Into<Cow<'a, str>>) -> Name {
        let entry = self.names.entry(class.into());
        self.steps += entry.key().len() / BYTES_PER_STEP;
        let number = entry.index() as Name;
        entry.or_insert(Parent::NotAsked);
        number
    }

    /// As [`Self::number`], for a name that does not last.
    fn number_of_copy(&mut self, class: &str) -> Name {
        self.names
            .get_index_of(class)
            .map_or_else(|| self.number(class.to_owned()), |at| at as Name)
    }

    pub fn object(&mut self, class: impl Into<Cow<'a, str>>) -> Type {
        Type::Object(self.number(class))
    }

    pub fn of_descriptor(&mut self, field_type: &'a str) -> Type {
        Type::primitive(field_type)
            .unwrap_or_else(|| self.object(descriptor::class_of(field_type).unwrap_or(OBJECT)))
    }

    fn key(&self, number: Name) -> &Cow<'a, str> {
        self.names.get_index(number as usize).expect("only `number` makes numbers").0
    }

    pub fn name(&self, number: Name) -> &str {
        self.key(number)
    }

    /// The type of an array's elements, if they are references.
    pub fn element(&mut self, array: Name) -> Option<Name> {
        let element: Cow<'a, str> = match self.key(array) {
            Cow::Borrowed(array) => descriptor::class_of(array.strip_prefix('[')?)?.into(),
            Cow::Owned(array) => descriptor::class_of(array.strip_prefix('[')?)?.to_owned().into(),
        };
        Some(self.number(element))
    }

    pub fn array_of(&mut self, class: Name, dimensions: u8) -> Name {
        match dimensions {
            0 => class,
            _ => self.number(format!("{}L{};", "[".repeat(dimensions.into()), self.name(class))),
        }
    }

    /// The class in an array type, and the dimensions around it. An array of primitives counts as
    /// an `Object`, as it has no other superclass.
    pub fn innermost(&mut self, mut ty: Name) -> (Name, u8) {
        let mut dimensions = 0u8;
        while let Some(element) = self.element(ty) {
            (ty, dimensions) = (element, dimensions.saturating_add(1));
        }
        (if self.name(ty).starts_with('[') { ROOT } else { ty }, dimensions)
    }

    pub fn is_array(&self, ty: Type) -> bool {
        match ty {
            Type::Object(number) => self.name(number).starts_with('['),
            _ => matches!(ty, Type::Joined(_, 1..)),
        }
    }

    fn parent(&mut self, class: Name) -> Parent {
        if self.names[class as usize] == Parent::NotAsked {
            let (name, own) = (self.name(class), self.own);
            let ancestry = match name == &*own.name {
                true => Some(Ancestry::new(own.access, own.super_class.clone())),
                false if !descriptor::is_class_name(name) => None,
                false => self.hierarchy.find(name).or_else(|| jdk::find(name)),
            };
            self.names[class as usize] = match ancestry {
                None => Parent::NotKnown,
                Some(Ancestry::Interface) => Parent::None,
                Some(Ancestry::Extends(parent)) => Parent::Class(self.number_of_copy(&parent)),
            };
        }
        self.names[class as usize]
    }

    /// `None` if the class is not known.
    pub fn is_interface(&mut self, class: Name) -> Option<bool> {
        let parent = self.parent(class);
        (parent != Parent::NotKnown).then_some(parent == Parent::None)
    }

    /// As [`Self::is_interface`], by name.
    pub fn names_interface(&mut self, class: &str) -> Option<bool> {
        let number = self.number_of_copy(class);
        self.is_interface(number)
    }

    /// The class and its superclasses, as far as they are known; if all are, `Object` is last.
    pub fn lineage(&mut self, mut class: Name) -> SmallVec<[Name; 8]> {
        let mut lineage = SmallVec::new();
        loop {
            lineage.push(class);
            class = match self.parent(class) {
                _ if class == ROOT || lineage.len() == MAX_DEPTH => return lineage,
                Parent::Class(parent) => parent,
                Parent::None => ROOT,
                Parent::NotAsked | Parent::NotKnown => return lineage,
            };
        }
    }

    /// The nearest superclass of two classes, if it is known.
    pub fn common_superclass(&mut self, a: Name, b: Name) -> Option<Name> {
        if self.stands_alone(a) || self.stands_alone(b) {
            return Some(if a == b { a } else { ROOT });
        }
        let of_a = self.lineage(a);
        self.lineage(b).into_iter().find(|class| of_a.contains(class))
    }

    /// Whether the only superclass that a class shares with any other is `Object`.
    pub fn stands_alone(&mut self, class: Name) -> bool {
        class == ROOT || self.name(class) == STRING || self.is_interface(class) == Some(true)
    }

    /// The rules of the JVM specification, 4.10.1.2: any object may stand for an interface.
    pub fn fit(&mut self, found: Name, needed: Name) -> Fit {
        if found == needed || needed == ROOT {
            return Fit::Yes;
        }
        let [found_array, needs_array] = [found, needed].map(|it| self.name(it).starts_with('['));
        match (self.element(found), self.element(needed)) {
            (Some(found), Some(needed)) => self.fit(found, needed),
            _ if needs_array => Fit::No,
            _ if found_array && descriptor::is_array_interface(self.name(needed)) => Fit::Yes,
            (None, _) if found_array && self.is_interface(needed) == Some(true) => {
                Fit::WithoutFrames
            }
            // `String` is final.
            _ if found_array || self.name(needed) == STRING => Fit::No,
            _ => self.class_fit(found, needed),
        }
    }

    fn class_fit(&mut self, found: Name, needed: Name) -> Fit {
        let needs_interface = self.is_interface(needed);
        if needs_interface == Some(true) {
            return Fit::Yes;
        }
        let lineage = self.lineage(found);
        match lineage.last() {
            _ if lineage.contains(&needed) => Fit::Yes,
            Some(&ROOT) if needs_interface.is_some() => Fit::No,
            _ => Fit::NotKnown,
        }
    }

    pub fn note_use(&mut self, found: Name, needed: Name) {
        const MAX_NOTED: usize = 32;
        let uses = self.used_as.entry(found).or_default();
        if uses.len() < MAX_NOTED && !uses.contains(&needed) {
            uses.push(needed);
        }
    }

    pub fn describe(&self, ty: Type) -> &str {
        match ty {
            Type::Top => "nothing usable",
            Type::Int => "int",
            Type::Float => "float",
            Type::Long => "long",
            Type::Double => "double",
            Type::UpperHalf => "half of a long or double",
            Type::Null => "null",
            Type::UninitialisedThis => "uninitialised this",
            Type::Uninitialised(_) => "uninitialised object",
            Type::Object(number) => self.name(number),
            Type::Joined(_, 0) => "object",
            Type::Joined(..) => "array of objects",
            Type::ReturnAddress(_) => "return address",
            Type::Unknown => "unknown",
        }
    }

    /// The values on a stack, deepest first; only the top of a deep one.
    pub fn describe_stack(&self, stack: &[Type]) -> Vec<String> {
        const MAX_SHOWN: usize = 16;
        let hidden = stack.len().saturating_sub(MAX_SHOWN);
        let values = stack[hidden..].iter().filter(|ty| **ty != Type::UpperHalf);
        let more = (hidden > 0).then(|| format!("{hidden} more slots"));
        more.into_iter().chain(values.map(|ty| clip(self.describe(*ty)))).collect()
    }
}
