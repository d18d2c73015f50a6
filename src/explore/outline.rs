//! What a class declares besides its code: its version, flags, relatives, fields and attributes.

use classfile::inspect::{ClassFile, PartKind};
use classfile::{Access, Class, Constant, HandleKind, MemberRef, Place, Text, Version};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::java;

#[derive(Default, Serialize)]
pub struct Outline {
    /// Such as its version and its interfaces, each under a title.
    pub facts: Vec<(&'static str, Vec<String>)>,
    pub fields: Vec<Field>,
    pub bootstraps: Vec<Bootstrap>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Field {
    pub name: String,
    pub descriptor: String,
    pub java_type: String,
    pub flags: String,
    pub value: Option<String>,
    pub attributes: Vec<String>,
}

/// A bootstrap method. All the numbers are entries of the pool.
#[derive(Serialize)]
pub struct Bootstrap {
    pub handle: u16,
    pub arguments: Vec<u16>,
    /// The call sites and constants that it makes.
    pub sites: Vec<u16>,
}

/// The name of each flag by its bit, from the lowest on (JVM specification 4.1, 4.5 and 4.6).
const CLASS_FLAGS: &str =
    "public - - - final super - - - interface abstract - synthetic annotation enum module";
const FIELD_FLAGS: &str =
    "public private protected static final - volatile transient - - - - synthetic - enum -";
const METHOD_FLAGS: &str = "public private protected static final synchronized bridge varargs \
                            native - abstract strict synthetic - - -";

/// The names of the attributes of the class and of each member.
pub struct AttributeNames<'a>(FxHashMap<Place, IndexSet<&'a str>>);

impl<'a> AttributeNames<'a> {
    pub fn new(file: &'a ClassFile) -> Self {
        let mut names = FxHashMap::<_, IndexSet<_>>::default();
        for part in &file.parts {
            if let PartKind::Attribute(name) = &part.kind {
                names.entry(part.owner).or_default().insert(&**name);
            }
        }
        Self(names)
    }

    pub fn of(&self, owner: Place) -> Vec<String> {
        self.0.get(&owner).into_iter().flatten().map(|name| java::shown(name)).collect()
    }
}

pub fn outline(file: &ClassFile, bytes: &[u8], attributes: &AttributeNames) -> Outline {
    let class = &file.class;
    // The model leaves `super` out where the assembler would add it, so the file is asked.
    let pool = file.parts.iter().rfind(|part| part.kind == PartKind::Pool);
    let stored = pool.and_then(|pool| bytes[pool.bytes.end..].first_chunk().copied());
    let access = stored.map_or(class.access, |bits| Access::from_bits(u16::from_be_bytes(bits)));

    let classes = |names: &[Text]| names.iter().map(|name| java::class_name(name)).collect();
    let texts = |text: &Option<Text>| text.iter().map(|text| java::shown(text)).collect();
    let super_class = Some(class.super_class.clone()).filter(|name| !name.is_empty());
    let inner: Vec<Text> = class.inner_classes.iter().map(|it| it.class.clone()).collect();
    let enclosing = class.enclosing.as_ref().map(|it| it.class.clone());
    let components = class.record.iter().flatten().map(|it| java::shown(&it.name));
    let mut facts: Vec<(_, Vec<String>)> = vec![
        ("Version", vec![version(class.version)]),
        ("Flags", vec![format!("{} ({:#06x})", flags(access, CLASS_FLAGS), access.bits())]),
        ("Superclass", classes(super_class.as_slice())),
        ("Interfaces", classes(&class.interfaces)),
        ("Signature", texts(&class.signature)),
        ("Source file", texts(&class.source_file)),
        ("Enclosing class", classes(enclosing.as_slice())),
        ("Inner classes", classes(&inner)),
        ("Nest host", classes(class.nest_host.as_slice())),
        ("Nest members", classes(&class.nest_members)),
        ("Permitted subclasses", classes(&class.permitted_subclasses)),
        ("Record components", components.collect()),
        ("Attributes", attributes.of(Place::Class)),
    ];
    facts.retain(|(_, values)| !values.is_empty());

    let field = |(number, field): (usize, &classfile::Field)| Field {
        name: java::shown(&field.name),
        descriptor: java::shown(&field.descriptor),
        java_type: java::type_name(&field.descriptor),
        flags: flags(field.access, FIELD_FLAGS),
        value: field.value.as_ref().and_then(java::literal),
        attributes: attributes.of(Place::Field(number)),
    };
    let fields = class.fields.iter().enumerate().map(field).collect();
    Outline { facts, fields, bootstraps: bootstraps(file, bytes).unwrap_or_default() }
}

fn version(Version { major, minor }: Version) -> String {
    let release = if major > 48 { format!(" (Java {})", major - 44) } else { String::new() };
    format!("{major}.{minor}{release}")
}

pub fn method_flags(access: Access) -> String {
    flags(access, METHOD_FLAGS)
}

fn flags(access: Access, names: &str) -> String {
    let is_set = |(name, bit): &(&str, u16)| access.bits() & 1 << bit != 0 && *name != "-";
    let set = names.split_whitespace().zip(0..).filter(is_set);
    set.map(|(name, _)| name).collect::<Vec<_>>().join(" ")
}

/// The model gives each call site its own bootstrap method, so the table is read from the file.
fn bootstraps(file: &ClassFile, bytes: &[u8]) -> Option<Vec<Bootstrap>> {
    let kind = PartKind::Attribute("BootstrapMethods".into());
    let part = file.parts.iter().find(|part| part.owner == Place::Class && part.kind == kind)?;
    // The attribute's name and length take three words.
    let words = bytes[part.bytes.clone()].as_chunks().0.iter().skip(3);
    let mut words = words.copied().map(u16::from_be_bytes);
    let mut table = Vec::new();
    for _ in 0..words.next()? {
        let (handle, count) = (words.next()?, words.next()?);
        let arguments = words.by_ref().take(count.into()).collect();
        table.push(Bootstrap { handle, arguments, sites: Vec::new() });
    }
    for entry in file.pool.iter().filter(|entry| entry.kind.ends_with("Dynamic")) {
        let index = u16::from_be_bytes(*bytes[entry.bytes.start + 1..].first_chunk()?);
        table.get_mut(usize::from(index))?.sites.push(entry.index);
    }
    Some(table)
}

/// The method of `class` that a call site is given a handle for, which for a lambda is its body.
pub fn lambda_body<'a>(class: &Class, arguments: &'a [Constant]) -> Option<&'a MemberRef> {
    arguments.iter().find_map(|argument| match argument {
        Constant::MethodHandle(handle) if !matches!(handle.kind, HandleKind::Field(_)) => {
            Some(&*handle.member).filter(|member| member.class == class.name)
        }
        _ => None,
    })
}
