//! The members of the JDK's everyday classes, from a table that `scripts/jdk_types.py` makes.
//!
//! A class starts with `#` and its name, which its flags, its superclass and its interfaces follow.
//! Each line after that has a member's flags, name and descriptor. Flags are hexadecimal. A name
//! alone says only that some release has such a class.

use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::{Declaration, Member};
use crate::{Access, Version};

/// The table knows nothing of what later releases add.
pub const NEWEST_VERSION: Version = Version::java(25);

/// Every lookup ends at `Object`, so that is there without the feature too.
const TABLES: &[&str] = &[
    include_str!("jdk_object.txt"),
    #[cfg(feature = "jdk-members")]
    include_str!("jdk_members.txt"),
];

/// The rows of a class, and what has been made of them.
type Entry = (&'static str, OnceLock<Option<Arc<Declaration>>>);

static CLASSES: LazyLock<FxHashMap<&str, Entry>> = LazyLock::new(|| {
    let classes = TABLES.iter().flat_map(|table| table.split('#').skip(1));
    let entry =
        |rows: &'static str| Some((rows.split_whitespace().next()?, (rows, OnceLock::new())));
    classes.filter_map(entry).collect()
});

pub fn has(name: &str) -> bool {
    CLASSES.contains_key(name)
}

pub fn find(name: &str) -> Option<Arc<Declaration>> {
    let (rows, parsed) = CLASSES.get(name)?;
    parsed.get_or_init(|| parse(rows).map(Arc::new)).clone()
}

fn parse(rows: &str) -> Option<Declaration> {
    let flags = |word| u16::from_str_radix(word, 16).ok().map(Access::from_bits);
    let mut rows = rows.lines().map(|row| row.split(' '));
    let mut head = rows.next()?;
    let (name, access, super_class) = (head.next()?, flags(head.next()?)?, head.next());
    let members = rows.map(|mut words| {
        let access = flags(words.next()?)?;
        Some(Member { access, name: words.next()?.into(), descriptor: words.next()?.into() })
    });
    let (interfaces, members) = (head.map(Into::into).collect(), members.collect::<Option<_>>()?);
    let super_class = super_class.unwrap_or_default().into();
    let mut class = Declaration::new(name.into(), access, super_class, interfaces, members);
    class.is_from_table = true;
    Some(class)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_class_with_flags_is_read_whole_and_its_supertypes_are_listed() {
        for (name, (rows, _)) in CLASSES.iter() {
            let expected = rows.contains(' ').then(|| rows.lines().count() - 1);
            assert_eq!(find(name).map(|class| class.members().len()), expected, "{name}");
        }
        for class in CLASSES.keys().filter_map(|name| find(name)) {
            let mut supertypes = class.interfaces.iter().chain([&class.super_class]);
            assert!(supertypes.all(|it| it.is_empty() || has(it)), "{}", class.name);
        }
        let object = find("java/lang/Object").unwrap();
        assert_eq!(object.member("finalize", "()V").unwrap().access, Access::PROTECTED);
    }
}
