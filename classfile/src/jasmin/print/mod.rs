//! Writes a class as Jasmin text, with its directives in the order that Jasmin insists on.

mod annotations;
mod code;
mod constants;
mod module;
mod unknown;
mod words;

use std::fmt::{self, Display, Formatter};

use super::keywords::{CLASS_FLAGS, METHOD_FLAGS};
use crate::descriptor::OBJECT;
use crate::{
    Access, Attributes, Class, Constant, Enclosing, Error, Field, InnerClass, MemberRef, Method,
    Settings, Text, Version,
};
use constants::{Literal, Tagged};
use unknown::Contexts;
use words::{Clause, Exact, Flags, Indent, MethodRef, Name, NameAndType, Type};

/// The class as text that [`parse`](super::parse) reads back. So does Jasmin, unless the class has
/// something that Jasmin has no words for.
///
/// It fails where [`Class::assemble`] does, which finds the values for `.limit`.
pub fn print(class: &Class) -> Result<String, Error> {
    let sizes = class.assemble(&Settings::default())?.methods;
    let limits = sizes.iter().map(|it| (it.code > 0).then_some((it.max_stack, it.max_locals)));
    Ok(Listing { class, limits: &limits.collect::<Vec<_>>(), states_defaults: false }.to_string())
}

pub struct Listing<'a> {
    pub class: &'a Class,
    /// For each method that has code, its `max_stack` and `max_locals`.
    pub limits: &'a [Option<(u16, u16)>],
    /// Whether to say that the version is 52, and that there is no source file.
    pub states_defaults: bool,
}

impl Display for Listing<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (class, contexts) = (self.class, &mut Contexts::default());
        if self.states_defaults || class.version != Version::JAVA_8 {
            writeln!(out, ".bytecode {}.{}", class.version.major, class.version.minor)?;
        }
        match &class.source_file {
            Some(file) if is_plain_file_name(file) => writeln!(out, ".source {file}")?,
            Some(file) => writeln!(out, ".source {}", Exact(file))?,
            None if self.states_defaults => writeln!(out, ".source")?,
            None => {}
        }
        header(out, class)?;
        relatives(out, class)?;
        class.module.iter().try_for_each(|it| module::module(out, it))?;
        // These are long, and so come last. But after a field they would be that field's.
        let unknown = &class.attributes.unknown;
        let (first, last) =
            unknown.split_at(if class.methods.is_empty() { unknown.len() } else { 0 });
        contexts.attributes(out, first, Indent(0))?;
        if class.record.is_some() {
            writeln!(out, ".record")?;
        }
        for it in class.record.iter().flatten() {
            write!(out, ".component {} {}", Name(&it.name), Type(&it.descriptor))?;
            writeln!(out, "{}", Clause("signature", it.signature.as_deref()))?;
            if it.attributes != Attributes::default() {
                member_attributes(out, &None, &it.attributes, contexts)?;
                writeln!(out, ".end component")?;
            }
        }
        if !class.fields.is_empty() {
            writeln!(out)?;
        }
        class.fields.iter().try_for_each(|it| field(out, it, contexts))?;
        for (it, limits) in class.methods.iter().zip(self.limits) {
            method(out, it, *limits, contexts)?;
        }
        if !last.is_empty() {
            writeln!(out)?;
        }
        contexts.attributes(out, last, Indent(0))
    }
}

fn is_plain_file_name(file: &str) -> bool {
    file.starts_with(char::is_alphabetic)
        && file.contains('.')
        && file.chars().all(|c| c.is_alphanumeric() || "._-/$".contains(c))
}

fn header(out: &mut Formatter<'_>, class: &Class) -> fmt::Result {
    let directive = if class.access.contains(Access::INTERFACE) { ".interface" } else { ".class" };
    let implied = if class.verbatim { Access::NONE } else { Access::SUPER };
    let flags = Flags(class.access.without(Access::INTERFACE | implied), CLASS_FLAGS);
    writeln!(out, "{directive}{flags} {}", Type(&class.name))?;
    let is_root = &*class.name == OBJECT || class.module.is_some();
    if !(is_root && class.super_class.is_empty()) {
        writeln!(out, ".super {}", Type(&class.super_class))?;
    }
    class.interfaces.iter().try_for_each(|name| writeln!(out, ".implements {}", Type(name)))?;
    if class.verbatim {
        writeln!(out, ".verbatim")?;
    }
    class.signature.iter().try_for_each(|text| writeln!(out, ".signature {}", Exact(text)))?;
    class.enclosing.iter().try_for_each(|it| enclosing(out, it))?;
    marks(out, &class.attributes, Indent(0))?;
    match class.debug_extension.as_deref() {
        Some("") => writeln!(out, ".debug \"\""),
        text => text
            .unwrap_or_default()
            .split_inclusive('\n')
            .try_for_each(|line| writeln!(out, ".debug {}", Exact(line))),
    }
}

fn enclosing(out: &mut Formatter<'_>, Enclosing { class, method }: &Enclosing) -> fmt::Result {
    out.write_str(".enclosing method ")?;
    match method.clone() {
        Some((name, ty)) => {
            writeln!(out, "{}", MethodRef(&MemberRef::new(class.clone(), name, ty)))
        }
        None if class.contains('(') => writeln!(out, "{}", Exact(class)),
        None => writeln!(out, "{}", Type(class)),
    }
}

/// What the class says of other classes.
fn relatives(out: &mut Formatter<'_>, class: &Class) -> fmt::Result {
    for InnerClass { access, class, outer, name } in &class.inner_classes {
        let kind = if access.contains(Access::INTERFACE) { "interface" } else { "class" };
        write!(out, ".inner {kind}{}", Flags(access.without(Access::INTERFACE), CLASS_FLAGS))?;
        name.iter().try_for_each(|name| write!(out, " {}", Name(name)))?;
        write!(out, " inner {}", Type(class))?;
        outer.iter().try_for_each(|outer| write!(out, " outer {}", Type(outer)))?;
        writeln!(out)?;
    }
    for (directive, names) in [
        (".nesthost", class.nest_host.as_slice()),
        (".nestmember", &class.nest_members),
        (".permits", &class.permitted_subclasses),
    ] {
        names.iter().try_for_each(|name| writeln!(out, "{directive} {}", Type(name)))?;
    }
    Ok(())
}

/// The attributes that the JVM specification defines for any declaration, but for its signature.
fn marks(out: &mut Formatter<'_>, attributes: &Attributes, indent: Indent) -> fmt::Result {
    if attributes.deprecated {
        writeln!(out, "{indent}.deprecated")?;
    }
    if attributes.synthetic {
        writeln!(out, "{indent}.synthetic")?;
    }
    annotations::all(out, attributes, indent)
}

fn member_attributes<'a>(
    out: &mut Formatter<'_>,
    signature: &Option<Text>,
    attributes: &'a Attributes,
    contexts: &mut Contexts<'a>,
) -> fmt::Result {
    signature.iter().try_for_each(|text| writeln!(out, "    .signature {}", Exact(text)))?;
    marks(out, attributes, Indent(1))?;
    contexts.attributes(out, &attributes.unknown, Indent(1))
}

fn field<'a>(out: &mut Formatter<'_>, it: &'a Field, contexts: &mut Contexts<'a>) -> fmt::Result {
    write!(out, ".field{} {} {}", Flags(it.access, &[]), Name(&it.name), Type(&it.descriptor))?;
    // Jasmin has a signature on the first line only if that is the only one.
    let is_one_line = it.attributes == Attributes::default();
    Clause("signature", it.signature.as_deref().filter(|_| is_one_line)).fmt(out)?;
    match (&it.value, &*it.descriptor) {
        (None, _) => Ok(()),
        (Some(value @ Constant::Int(_)), "I" | "S" | "C" | "B" | "Z")
        | (Some(value @ Constant::Long(_)), "J")
        | (Some(value @ Constant::Float(_)), "F")
        | (Some(value @ Constant::Double(_)), "D") => {
            write!(out, " = {}", Literal(value, Indent(0)))
        }
        (Some(value), _) => write!(out, " = {}", Tagged(value, Indent(0))),
    }?;
    writeln!(out)?;
    if is_one_line {
        return Ok(());
    }
    member_attributes(out, &it.signature, &it.attributes, contexts)?;
    writeln!(out, ".end field")
}

fn method<'a>(
    out: &mut Formatter<'_>,
    method: &'a Method,
    limits: Option<(u16, u16)>,
    contexts: &mut Contexts<'a>,
) -> fmt::Result {
    let flags = Flags(method.access, METHOD_FLAGS);
    writeln!(out, "\n.method{flags} {}", NameAndType(&method.name, &method.descriptor))?;
    // After `.limit`, an unknown attribute would be the code's.
    member_attributes(out, &method.signature, &method.attributes, contexts)?;
    method
        .default_value
        .iter()
        .try_for_each(|it| annotations::default_value(out, it, Indent(1)))?;
    for it in &method.parameters {
        write!(out, "    .parameter{}", Flags(it.access, &[]))?;
        it.name.iter().try_for_each(|name| write!(out, " {}", Name(name)))?;
        writeln!(out)?;
    }
    method.throws.iter().try_for_each(|name| writeln!(out, "    .throws {}", Type(name)))?;
    if let Some((stack, locals)) = limits {
        writeln!(out, "    .limit stack {stack}\n    .limit locals {locals}")?;
    }
    for it in &method.handlers {
        match it.class.as_deref() {
            Some("all") => write!(out, "    .catch \"all\""),
            class => write!(out, "    .catch {}", Type(class.unwrap_or("all"))),
        }?;
        writeln!(out, " from {} to {} using {}", it.start, it.end, it.handler)?;
    }
    for it in &method.variables {
        write!(out, "    .var {} is {} {}", it.slot, Name(&it.name), Type(&it.descriptor))?;
        Clause("signature", it.signature.as_deref()).fmt(out)?;
        it.range.iter().try_for_each(|(start, end)| write!(out, " from {start} to {end}"))?;
        writeln!(out)?;
    }
    code::code(out, method)?;
    contexts.attributes(out, &method.code_attributes, Indent(1))?;
    writeln!(out, ".end method")
}
