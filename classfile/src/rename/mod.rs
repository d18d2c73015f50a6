//! Gives classes and members new names, wherever a set of classes mentions them.

mod members;
mod names;
mod walk;

use rustc_hash::FxHashMap;

use crate::{Class, MemberRef, Text};
use members::Members;

/// New names for packages, classes, fields and methods. Each is given by its old names.
///
/// They change in declarations, code, descriptors, generic signatures, annotations, frames, lambdas
/// and modules. They cannot change inside an [`UnknownAttribute`](crate::UnknownAttribute).
///
/// ```
/// use classfile::{Access, Class, Field, MemberRef, Renames};
///
/// let next = Field::new(Access::PUBLIC, "next", "Lcom/old/Node;");
/// let mut classes = [Class::new("com/old/Node").with_field(next)];
/// Renames::default()
///     .package("com/old", "org/new")
///     .member(MemberRef::new("com/old/Node", "next", "Lcom/old/Node;"), "tail")
///     .apply(&mut classes);
/// assert_eq!(&*classes[0].name, "org/new/Node");
/// assert_eq!(classes[0].fields[0], Field::new(Access::PUBLIC, "tail", "Lorg/new/Node;"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Renames {
    packages: FxHashMap<Text, Text>,
    classes: FxHashMap<Text, Text>,
    members: Vec<(MemberRef, Text)>,
    in_strings: bool,
}

impl Renames {
    /// Moves a package, such as `com/example`, with those inside it. The longest match holds. The
    /// empty name is the unnamed package, which has no others inside it.
    #[must_use]
    pub fn package(mut self, old: impl Into<Text>, new: impl Into<Text>) -> Self {
        self.packages.insert(old.into(), new.into());
        self
    }

    /// Renames a class, and those whose names go on from its own with `$`. This holds over a rule
    /// for its package.
    #[must_use]
    pub fn class(mut self, old: impl Into<Text>, new: impl Into<Text>) -> Self {
        self.classes.insert(old.into(), new.into());
        self
    }

    /// Renames a field or method, also where it is reached through a subclass. Methods that
    /// override one another with one descriptor get the new name together, as far as
    /// [`apply`](Self::apply) is given their classes. So do a record's component, field and
    /// accessor. Constructors keep their name.
    #[must_use]
    pub fn member(mut self, old: MemberRef, new: impl Into<Text>) -> Self {
        self.members.push((old, new.into()));
        self
    }

    /// Also changes each string that is, as a whole, a descriptor or the name of a class,
    /// package or resource, as for `Class.forName`. That is a guess, and it breaks a `switch` on such a string.
    #[must_use]
    pub fn in_strings(mut self) -> Self {
        self.in_strings = true;
        self
    }

    /// Changes the classes. Give it all that extend one another at once.
    pub fn apply(&self, classes: &mut [Class]) {
        let members = Members::new(&self.members, classes);
        let walk = walk::Walk { renames: self, members: &members };
        classes.iter_mut().for_each(|class| walk.class(class));
    }
}
