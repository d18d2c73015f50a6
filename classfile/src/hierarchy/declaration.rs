//! What other classes can see of a class.

use super::Ancestry;
use crate::descriptor::OBJECT;
use crate::{Access, Class, Text, Version};

/// A class without its code: all that linking another class to it depends on.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub(crate) name: Text,
    pub(crate) access: Access,
    /// Empty for `java/lang/Object`.
    pub(crate) super_class: Text,
    pub(crate) interfaces: Vec<Text>,
    pub(crate) nest_host: Option<Text>,
    pub(crate) permitted_subclasses: Vec<Text>,
    /// Whether it is from the table of the JDK, which has only public and protected members.
    pub(crate) is_from_table: bool,
    /// The fields and the methods, sorted by name and descriptor.
    members: Vec<Member>,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub access: Access,
    pub name: Text,
    pub descriptor: Text,
}

impl Member {
    pub fn is_method(&self) -> bool {
        self.descriptor.starts_with('(')
    }
}

impl Declaration {
    /// In older versions the JVM ignores the list of permitted subclasses.
    pub(crate) const FIRST_TO_SEAL: Version = Version::java(17);

    /// The declaration of a class.
    pub fn of(class: &Class) -> Self {
        let member = |access, name: &Text, descriptor: &Text| Member {
            access,
            name: name.clone(),
            descriptor: descriptor.clone(),
        };
        let fields = class.fields.iter().map(|it| member(it.access, &it.name, &it.descriptor));
        let methods = class.methods.iter().map(|it| member(it.access, &it.name, &it.descriptor));
        let (name, super_class) = (class.name.clone(), class.super_class.clone());
        let members = fields.chain(methods).collect();
        Self {
            nest_host: class.nest_host.clone(),
            permitted_subclasses: match class.version >= Self::FIRST_TO_SEAL {
                true => class.permitted_subclasses.clone(),
                false => Vec::new(),
            },
            ..Self::new(name, class.access, super_class, class.interfaces.clone(), members)
        }
    }

    pub(crate) fn new(
        name: Text,
        access: Access,
        super_class: Text,
        interfaces: Vec<Text>,
        mut members: Vec<Member>,
    ) -> Self {
        members.sort_by(|a, b| (&a.name, &a.descriptor).cmp(&(&b.name, &b.descriptor)));
        let (nest_host, permitted_subclasses, is_from_table) = Default::default();
        Self {
            name,
            access,
            super_class,
            interfaces,
            nest_host,
            permitted_subclasses,
            is_from_table,
            members,
        }
    }

    /// The class's internal name.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn ancestry(&self) -> Ancestry {
        let super_class = Some(self.super_class.clone()).filter(|name| !name.is_empty());
        Ancestry::new(self.access, super_class.unwrap_or_else(|| OBJECT.into()))
    }

    pub(crate) fn is_interface(&self) -> bool {
        self.access.contains(Access::INTERFACE)
    }

    pub(crate) fn members(&self) -> &[Member] {
        &self.members
    }

    /// The members with this name.
    pub(crate) fn named(&self, name: &str) -> &[Member] {
        let from_first = &self.members[self.members.partition_point(|it| &*it.name < name)..];
        &from_first[..from_first.partition_point(|it| &*it.name == name)]
    }

    pub(crate) fn member(&self, name: &str, descriptor: &str) -> Option<&Member> {
        let key = (name, descriptor);
        let found = self.members.binary_search_by(|it| (&*it.name, &*it.descriptor).cmp(&key));
        found.ok().map(|index| &self.members[index])
    }
}
