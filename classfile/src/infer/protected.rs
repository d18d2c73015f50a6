//! Protected access after a merge (JVM specification 4.10.1.8).
//!
//! A class may use a protected member that is declared in another package only on instances of
//! itself. If the object comes from a join, the frame must then name this class or a subclass,
//! although the instruction names a superclass.

use super::classes::ROOT;
use super::state::Inference;
use crate::MemberRef;
use crate::hierarchy::package_of;

/// How likely it is that a member which is not known is protected in that way.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    #[default]
    None,
    /// A stated frame is preferred, but without one the member is taken not to be protected.
    Slight,
    /// The join gets no type that would be wrong for a protected member.
    Real,
}

impl<'a> Inference<'a, '_> {
    /// Notes that a field or virtual method is used on the value of a join.
    pub(super) fn note_member_use(&mut self, join: u32, member: &'a MemberRef) {
        let own = self.classes.number(&*self.class.name);
        let (named, lineage) = (self.classes.number(&*member.class), self.classes.lineage(own));
        let names_superclass = named == ROOT || lineage.contains(&named);
        if !names_superclass && lineage.last() == Some(&ROOT) {
            return;
        }
        // The table of members is not used for a newer version, but `Object` stays as it is.
        let of_object = (named == ROOT).then(|| matches!(&*member.name, "clone" | "finalize"));
        let is_neighbour = package_of(&member.class) == package_of(&self.class.name);
        match self.classes.resolver.needs_own_instance(member).or(of_object) {
            Some(false) => {}
            Some(true) => _ = self.joins.fit(self.classes, join, 0, own),
            // A class in this package may have inherited the member from one in another. That is
            // rare, while a merge of a `Dog` and a `Cat` that is used as an `Animal` is common.
            None if is_neighbour => self.joins.doubt(join, Doubt::Slight),
            None => self.joins.doubt(join, Doubt::Real),
        }
    }
}
