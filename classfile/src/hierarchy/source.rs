//! The trait, and the sources that need no files.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Declaration;
use crate::{Access, Class, Text};

/// A source of facts about classes, for [`Class::assemble_with`] and [`verify`](crate::verify).
///
/// A pair of sources is one too, and asks the first before the second. `()` knows nothing.
pub trait Hierarchy {
    /// What the class with this internal name is, or `None` if it is not known.
    fn find(&self, name: &str) -> Option<Ancestry>;

    /// The flags and members of a class that [`Self::find`] knows. Without them, no use of the
    /// class's fields and methods is checked.
    fn declaration(&self, _name: &str) -> Option<Arc<Declaration>> {
        None
    }

    /// The classes that it knows without a search. A hint for a misspelt name comes from these.
    fn names(&self) -> Vec<Text> {
        Vec::new()
    }
}

/// All that a stack map frame depends on in a class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ancestry {
    /// It is an interface.
    Interface,
    /// It is a class, and extends the one with this internal name.
    Extends(Text),
}

impl Ancestry {
    pub(crate) fn new(access: Access, super_class: Text) -> Self {
        if access.contains(Access::INTERFACE) {
            Self::Interface
        } else {
            Self::Extends(super_class)
        }
    }
}

/// Classes that are assembled or verified together. It keeps their declarations, without code.
#[derive(Clone, Debug, Default)]
pub struct ClassSet(FxHashMap<Text, (Ancestry, Option<Arc<Declaration>>)>);

impl ClassSet {
    /// Adds a class, in place of any other of its name.
    pub fn add(&mut self, class: &Class) {
        self.declare(Declaration::of(class).into());
    }

    /// As [`Self::add`], for a class of which only the declaration is at hand.
    pub fn declare(&mut self, class: Arc<Declaration>) {
        self.0.insert(class.name.clone(), (class.ancestry(), Some(class)));
    }

    /// Adds a class that is not made yet.
    pub fn insert(&mut self, name: impl Into<Text>, ancestry: Ancestry) {
        self.0.insert(name.into(), (ancestry, None));
    }
}

impl<'a> FromIterator<&'a Class> for ClassSet {
    fn from_iter<I: IntoIterator<Item = &'a Class>>(classes: I) -> Self {
        let mut set = Self::default();
        classes.into_iter().for_each(|class| set.add(class));
        set
    }
}

impl Hierarchy for ClassSet {
    fn find(&self, name: &str) -> Option<Ancestry> {
        self.0.get(name).map(|(ancestry, _)| ancestry.clone())
    }

    fn declaration(&self, name: &str) -> Option<Arc<Declaration>> {
        self.0.get(name)?.1.clone()
    }

    fn names(&self) -> Vec<Text> {
        self.0.keys().cloned().collect()
    }
}

impl Hierarchy for () {
    fn find(&self, _: &str) -> Option<Ancestry> {
        None
    }
}

impl<H: Hierarchy + ?Sized> Hierarchy for &H {
    fn find(&self, name: &str) -> Option<Ancestry> {
        H::find(self, name)
    }

    fn declaration(&self, name: &str) -> Option<Arc<Declaration>> {
        H::declaration(self, name)
    }

    fn names(&self) -> Vec<Text> {
        H::names(self)
    }
}

impl<A: Hierarchy, B: Hierarchy> Hierarchy for (A, B) {
    fn find(&self, name: &str) -> Option<Ancestry> {
        self.0.find(name).or_else(|| self.1.find(name))
    }

    fn declaration(&self, name: &str) -> Option<Arc<Declaration>> {
        match self.0.find(name) {
            Some(_) => self.0.declaration(name),
            None => self.1.declaration(name),
        }
    }

    fn names(&self) -> Vec<Text> {
        [self.0.names(), self.1.names()].concat()
    }
}
