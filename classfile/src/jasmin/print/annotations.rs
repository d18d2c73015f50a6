//! Annotations and their values.

use std::fmt::{self, Display, Formatter};

use super::words::{self, Indent, Name, Type};
use crate::jasmin::keywords::{self, TYPE_STEPS, TYPE_TARGETS};
use crate::jasmin::numbers::{DoubleText, FloatText};
use crate::{Annotation, Annotations, Attributes, Element, TypeAnnotation, TypeSite, TypeStep};

pub fn all(out: &mut Formatter<'_>, attributes: &Attributes, indent: Indent) -> fmt::Result {
    group(out, "visible", &attributes.visible, indent)?;
    group(out, "invisible", &attributes.invisible, indent)
}

fn group(out: &mut Formatter<'_>, word: &str, group: &Annotations, indent: Indent) -> fmt::Result {
    for it in &group.declared {
        write!(out, "{indent}.annotation {word} {}", Type(&it.descriptor))?;
        elements(out, it, indent)?;
    }
    for (number, annotations) in (1..).zip(&group.parameters) {
        for it in annotations {
            write!(out, "{indent}.annotation {word}param {number} {}", Type(&it.descriptor))?;
            elements(out, it, indent)?;
        }
    }
    if group.parameters.last().is_some_and(Vec::is_empty) {
        writeln!(out, "{indent}.paramcount {word} {}", group.parameters.len())?;
    }
    for it in &group.types {
        write!(out, "{indent}.annotation {word}type {}", Type(&it.annotation.descriptor))?;
        position(out, it)?;
        elements(out, &it.annotation, indent)?;
    }
    Ok(())
}

fn position(out: &mut Formatter<'_>, annotation: &TypeAnnotation) -> fmt::Result {
    write!(out, " {}", keywords::word_for(TYPE_TARGETS, &annotation.target))?;
    match &annotation.site {
        TypeSite::Only => Ok(()),
        TypeSite::Index(index) => write!(out, " {index}"),
        TypeSite::Bound(parameter, bound) => write!(out, " {parameter} {bound}"),
        TypeSite::At(label) => write!(out, " {label}"),
        TypeSite::Argument(label, index) => write!(out, " {label} {index}"),
        TypeSite::Ranges(ranges) => ranges
            .iter()
            .try_for_each(|(start, end, slot)| write!(out, " {slot} from {start} to {end}")),
    }?;
    if !annotation.path.is_empty() {
        out.write_str(" path")?;
    }
    annotation.path.iter().try_for_each(|step| match step {
        TypeStep::Argument(index) => write!(out, " {index}"),
        _ => write!(out, " {}", keywords::word_for(TYPE_STEPS, step)),
    })
}

pub fn default_value(out: &mut Formatter<'_>, default: &Element, indent: Indent) -> fmt::Result {
    write!(out, "{indent}.annotation default\n{}", indent.deeper())?;
    value(out, default, indent.deeper())?;
    writeln!(out, "{indent}.end annotation")
}

/// Ends the line that opens an annotation, and writes the rest of it.
fn elements(out: &mut Formatter<'_>, annotation: &Annotation, indent: Indent) -> fmt::Result {
    writeln!(out)?;
    for (name, element) in &annotation.elements {
        write!(out, "{}{} ", indent.deeper(), Name(name))?;
        value(out, element, indent.deeper())?;
    }
    writeln!(out, "{indent}.end annotation")
}

/// What is written of a value's type: the class file's tag, and for some a class.
fn tag(element: &Element) -> (char, Option<&str>) {
    match element {
        Element::Boolean(_) => ('Z', None),
        Element::Byte(_) => ('B', None),
        Element::Char(_) => ('C', None),
        Element::Short(_) => ('S', None),
        Element::Int(_) => ('I', None),
        Element::Long(_) => ('J', None),
        Element::Float(_) => ('F', None),
        Element::Double(_) => ('D', None),
        Element::String(_) | Element::Utf16(_) => ('s', None),
        Element::Class(_) => ('c', None),
        Element::Enum(class, _) => ('e', Some(class)),
        Element::Annotation(annotation) => ('@', Some(&annotation.descriptor)),
        Element::Array(_) => ('[', None),
    }
}

/// Whether Jasmin's form for an array can hold these: it gives one type for all.
fn is_uniform(items: &[Element]) -> bool {
    let first = items.first().map(tag).filter(|(letter, _)| *letter != '[');
    first.is_some_and(|first| items.iter().all(|item| tag(item) == first))
}

/// From the tag to the end of the value's last line.
fn value(out: &mut Formatter<'_>, element: &Element, indent: Indent) -> fmt::Result {
    let items = match element {
        Element::Array(items) if is_uniform(items) => out.write_str("[").map(|()| &items[..])?,
        _ => std::slice::from_ref(element),
    };
    let (letter, class) = tag(&items[0]);
    write!(out, "{letter}")?;
    class.iter().try_for_each(|class| write!(out, " {}", Type(class)))?;
    out.write_str(" =")?;
    for (index, item) in items.iter().enumerate() {
        match item {
            Element::Annotation(_) if index > 0 => indent.fmt(out),
            Element::Array(items) if items.is_empty() => Ok(()),
            _ => out.write_str(" "),
        }?;
        single(out, item, indent)?;
    }
    // An annotation has ended its own line.
    if letter == '@' { Ok(()) } else { writeln!(out) }
}

fn single(out: &mut Formatter<'_>, element: &Element, indent: Indent) -> fmt::Result {
    match element {
        Element::Boolean(value) => write!(out, "{}", u8::from(*value)),
        Element::Byte(value) => write!(out, "{value}"),
        Element::Char(value) => write!(out, "{value}"),
        Element::Short(value) => write!(out, "{value}"),
        Element::Int(value) => write!(out, "{value}"),
        Element::Long(value) => write!(out, "{value}"),
        Element::Float(bits) => FloatText(f32::from_bits(*bits)).fmt(out),
        Element::Double(bits) => DoubleText(f64::from_bits(*bits)).fmt(out),
        Element::String(text) => words::string(out, text.encode_utf16()),
        Element::Utf16(units) => words::string(out, units.iter().copied()),
        Element::Class(descriptor) => Type(descriptor).fmt(out),
        Element::Enum(_, name) => Name(name).fmt(out),
        Element::Annotation(annotation) => {
            out.write_str(".annotation").and_then(|()| elements(out, annotation, indent))
        }
        Element::Array(items) if items.is_empty() => Ok(()),
        Element::Array(items) => {
            writeln!(out, ".array")?;
            for item in items {
                indent.deeper().fmt(out)?;
                value(out, item, indent.deeper())?;
            }
            write!(out, "{indent}.end array")
        }
    }
}
