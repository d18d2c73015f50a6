//! The constant pool, with each entry's value spelt out and its uses outside the code.

use classfile::ValueType;
use classfile::inspect::{ClassFile, PartKind, PoolEntry};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::java;
use super::page::Entry;

/// A method handle refers to a method, that to a class, and that to its name.
const MAX_DEPTH: usize = 4;
const MAX_ROLES: usize = 20;

pub fn entries(file: &ClassFile) -> Vec<Entry> {
    let roles = roles(file);
    let in_code = file.code.iter().flatten().flat_map(|code| &code.instructions);
    let in_pool = file.pool.iter().flat_map(|entry| entry.refers_to.iter().copied());
    let used: FxHashSet<u16> = in_code.filter_map(|it| it.pool_index).chain(in_pool).collect();
    let shown = |entry: &PoolEntry| {
        let value = value(file, entry, 0);
        let kind = if matches!(entry.kind, "Utf8" | "Class") { entry.kind } else { "" };
        let roles = roles.get(&(kind, value.clone())).into_iter().flatten();
        let mut roles: Vec<String> = roles.cloned().collect();
        if roles.is_empty() && !used.contains(&entry.index) {
            roles.push("an attribute, if anything".into());
        }
        Entry {
            index: entry.index,
            kind: entry.kind,
            value,
            refers: entry.refers_to.clone(),
            roles,
        }
    };
    file.pool.iter().map(shown).collect()
}

fn value(file: &ClassFile, entry: &PoolEntry, depth: usize) -> String {
    let referred = |number: usize| {
        let index = entry.refers_to.get(number).filter(|_| depth < MAX_DEPTH)?;
        file.pool.get(file.pool.binary_search_by_key(index, |entry| entry.index).ok()?)
    };
    let part = |number| referred(number).map_or("?".into(), |it| value(file, it, depth + 1));
    java::shown(&match entry.kind {
        _ if entry.refers_to.is_empty() => return java::shown(&entry.value),
        "String" => java::quoted(referred(0).map_or("", |text| &text.value)),
        "NameAndType" if part(1).starts_with('(') => part(0) + &part(1),
        "NameAndType" => format!("{} {}", part(0), part(1)),
        "Fieldref" | "Methodref" | "InterfaceMethodref" => format!("{}.{}", part(0), part(1)),
        "MethodHandle" => format!("{} {}", entry.value, part(0)),
        _ => part(0),
    })
}

/// By an entry's value, and by its kind if that is `Utf8` or `Class`.
fn roles(file: &ClassFile) -> FxHashMap<(&'static str, String), IndexSet<String>> {
    let mut roles = FxHashMap::<_, IndexSet<String>>::default();
    let mut add = |kind, value: &str, role: &str| {
        let known = roles.entry((kind, java::shown(value))).or_default();
        if known.len() < MAX_ROLES {
            known.insert(java::shown(role));
        }
    };
    let class = &file.class;
    add("Class", &class.name, "this class");
    add("Class", &class.super_class, "the superclass");
    class.interfaces.iter().for_each(|name| add("Class", name, "an interface of the class"));
    class.source_file.iter().for_each(|name| add("Utf8", name, "the source file's name"));
    for field in &class.fields {
        add("Utf8", &field.name, "a field's name");
        add("Utf8", &field.descriptor, &format!("the type of {}", field.name));
        if let Some(value) = field.value.as_ref().and_then(java::literal) {
            add("", &value, &format!("the value of {}", field.name));
        }
    }
    for method in &class.methods {
        add("Utf8", &method.name, "a method's name");
        add("Utf8", &method.descriptor, &format!("the type of {}", method.name));
        method.throws.iter().for_each(|name| add("Class", name, "a throws clause"));
        let caught = method.handlers.iter().filter_map(|handler| handler.class.as_ref());
        caught.for_each(|name| add("Class", name, "a handler"));
        for variable in &method.variables {
            add("Utf8", &variable.name, "a variable's name");
            add("Utf8", &variable.descriptor, "a variable's type");
        }
        let framed = method.frames.iter().flat_map(|it| it.locals.iter().chain(&it.stack));
        let classes =
            framed.filter_map(|ty| if let ValueType::Object(it) = ty { Some(it) } else { None });
        classes
            .collect::<FxHashSet<_>>()
            .into_iter()
            .for_each(|name| add("Class", name, "a frame"));
    }
    for part in &file.parts {
        if let PartKind::Attribute(name) = &part.kind {
            add("Utf8", name, "an attribute's name");
        }
    }
    roles
}
