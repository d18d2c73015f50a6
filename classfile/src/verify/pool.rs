//! The entries of the constant pool (JVM specification 4.4). The JVM checks them all, but the model
//! of a class holds only those that something uses.

use super::checker::Checker;
use super::finding::{CLASS_FORMAT, named};
use crate::format::{decode_units, is_plain};
use crate::inspect::PoolEntry;
use crate::{Place, descriptor};

pub fn entry(pool: &[PoolEntry], index: u16) -> Option<&PoolEntry> {
    pool.binary_search_by_key(&index, |it| it.index).ok().map(|at| &pool[at])
}

impl Checker<'_> {
    pub fn check_pool(&mut self, pool: &[PoolEntry], bytes: &[u8]) {
        // An entry that is used has been reported at its use, which tells more.
        if self.findings.iter().any(|it| it.jvm_name == Some(CLASS_FORMAT)) {
            return;
        }
        let version = self.class.version.major;
        let fault = pool.iter().find_map(|it| Some((it, fault(pool, it, bytes, version)?)));
        if let Some((PoolEntry { index, kind, .. }, fault)) = fault {
            let message = format!("entry {index} of the constant pool, a `{kind}`, {fault}");
            self.object(Place::Class, CLASS_FORMAT, message);
        }
    }
}

fn fault(pool: &[PoolEntry], own: &PoolEntry, bytes: &[u8], version: u16) -> Option<String> {
    let (since, parts): (u16, &[&str]) = match own.kind {
        "Utf8" => {
            let text = &bytes[own.bytes.start + 3..own.bytes.end];
            let is_valid = is_plain(text) || decode_units(text).is_ok();
            return (!is_valid).then(|| "is not in modified UTF-8".into());
        }
        "Class" | "String" => (0, &["Utf8"]),
        "NameAndType" => (0, &["Utf8", "Utf8"]),
        "Fieldref" | "Methodref" | "InterfaceMethodref" => (0, &["Class", "NameAndType"]),
        "MethodHandle" => (51, &[]),
        "MethodType" => (51, &["Utf8"]),
        "InvokeDynamic" => (51, &["NameAndType"]),
        "Dynamic" => (55, &["NameAndType"]),
        _ => return None,
    };
    if version < since {
        return Some(format!("needs version {since}"));
    }
    for (&index, &kind) in own.refers_to.iter().zip(parts) {
        if entry(pool, index).is_none_or(|it| it.kind != kind) {
            return Some(format!("refers to entry {index}, which is not a `{kind}`"));
        }
    }
    let part = |of: &PoolEntry, which: usize| entry(pool, *of.refers_to.get(which)?);
    let (text, is_valid): (_, fn(&str) -> bool) = match own.kind {
        "Class" => (part(own, 0)?, descriptor::is_class_or_array),
        "MethodType" => (part(own, 0)?, |it| descriptor::split_method(it).is_some()),
        "NameAndType" if part(own, 1)?.value.starts_with('(') => {
            match descriptor::is_method_name(&part(own, 0)?.value) {
                true => (part(own, 1)?, |it| descriptor::split_method(it).is_some()),
                false => (part(own, 0)?, descriptor::is_method_name),
            }
        }
        "NameAndType" => (part(own, 1)?, descriptor::is_field_type),
        "Fieldref" => (part(part(own, 1)?, 1)?, descriptor::is_field_type),
        "Methodref" | "InterfaceMethodref" => (part(part(own, 1)?, 1)?, |it| it.starts_with('(')),
        _ => return None,
    };
    (!is_valid(&text.value)).then(|| format!("has the malformed text {}", named(&text.value)))
}
