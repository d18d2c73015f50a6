//! What may have been meant by a class or member that does not exist.

use crate::descriptor::OBJECT;
use crate::hierarchy::{Member, Supertypes, jdk, package_of};
use crate::messages::closest;
use crate::verify::finding::{self, named};
use crate::{Class, Hierarchy, MemberRef, Primitive};

const MAX_OVERLOADS: usize = 12;

pub fn class(name: &str, own: &Class, hierarchy: &dyn Hierarchy) -> Option<String> {
    let mut primitives = Primitive::ALL.iter();
    if let Some((_, keyword, _)) = primitives.find(|it| it.1 == name || it.2[1..] == *name) {
        return Some(format!(
            "`{keyword}` is not a class; an array of them is `newarray {keyword}`"
        ));
    }
    let (package, simple) = (package_of(name), simple_name(name));
    let mut known = hierarchy.names();
    known.extend([own.name.clone(), OBJECT.into()]);
    known.sort_unstable();
    let known = || known.iter().map(|it| (package_of(it), simple_name(it)));
    let neighbours = known().chain(jdk::names()).filter(|it| it.0 == package).map(|it| it.1);
    // The everyday packages are the ones whose names get left out or mixed up.
    let everyday = ["java/lang", "java/util", "java/io"];
    let of_jdk = jdk::names().filter(|it| {
        everyday.contains(&it.0)
            && (package.is_empty() || package.to_lowercase().starts_with("java"))
    });
    let (package, simple) = (known().chain(of_jdk).find(|it| it.1 == simple))
        .or_else(|| Some((package, closest(simple, neighbours)?)))?;
    let slash = if package.is_empty() { "" } else { "/" };
    Some(format!("did you mean {}?", named(&format!("{package}{slash}{simple}"))))
}

fn simple_name(class: &str) -> &str {
    class.rsplit('/').next().unwrap_or(class)
}

/// `supertypes` are those of the class that the member was looked for in.
pub fn member(used: &MemberRef, supertypes: &Supertypes) -> Option<String> {
    let is_constructor = &*used.name == "<init>";
    let owners = supertypes.all.iter().take(if is_constructor { 1 } else { usize::MAX });
    let is_alike = |it: &&Member| {
        it.is_method() == used.descriptor.starts_with('(')
            && it.name.starts_with('<') == is_constructor
    };
    let members: Vec<&Member> = owners.flat_map(|it| it.members()).filter(is_alike).collect();
    let has_name = members.iter().any(|it| it.name == used.name);
    let name = match has_name {
        true => &used.name,
        false if is_constructor => {
            return Some("the class has none; only `javac` adds a default constructor".into());
        }
        false => closest(&used.name, members.iter().map(|it| &*it.name))?,
    };
    let mut overloads: Vec<&str> =
        members.iter().filter(|it| &*it.name == name).map(|it| &*it.descriptor).collect();
    overloads.sort_unstable();
    overloads.dedup();
    if overloads.contains(&&*used.descriptor) {
        overloads = vec![&used.descriptor];
    }
    // The overloads that start most like the one that was written come first.
    let shared =
        |it: &str| it.bytes().zip(used.descriptor.bytes()).take_while(|(a, b)| a == b).count();
    overloads.sort_by_key(|it| std::cmp::Reverse(shared(it)));
    let shown = overloads.iter().take(MAX_OVERLOADS).map(|it| finding::member(name, it));
    let shown = shown.collect::<Vec<_>>().join(", ");
    Some(match overloads.len() {
        1 => format!("did you mean {shown}?"),
        ..=MAX_OVERLOADS => format!("there are {shown}"),
        count => format!("there are {shown} and {} more", count - MAX_OVERLOADS),
    })
}
