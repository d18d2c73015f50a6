//! The trait, and the sources that need no files.

use rustc_hash::FxHashMap;

use crate::{Access, Class, Text};

/// A source of facts about classes, for [`Class::assemble_with`].
///
/// A pair of sources is one too, and asks the first before the second. `()` knows nothing.
pub trait Hierarchy {
    /// What the class with this internal name is, or `None` if it is not known.
    fn find(&self, name: &str) -> Option<Ancestry>;
}

/// All that the verifier asks about a class.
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

/// Classes that are assembled together. It keeps only their names and their superclasses'.
#[derive(Clone, Debug, Default)]
pub struct ClassSet(FxHashMap<Text, Ancestry>);

impl ClassSet {
    /// Adds a class, in place of any other of its name.
    pub fn add(&mut self, class: &Class) {
        self.insert(class.name.clone(), Ancestry::new(class.access, class.super_class.clone()));
    }

    /// Adds a class that is not made yet.
    pub fn insert(&mut self, name: impl Into<Text>, ancestry: Ancestry) {
        self.0.insert(name.into(), ancestry);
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
        self.0.get(name).cloned()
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
}

impl<A: Hierarchy, B: Hierarchy> Hierarchy for (A, B) {
    fn find(&self, name: &str) -> Option<Ancestry> {
        self.0.find(name).or_else(|| self.1.find(name))
    }
}
