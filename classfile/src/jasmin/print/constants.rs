//! Constants. A dynamic one goes on over more lines, and its last has no line end.

use std::fmt::{self, Display, Formatter};

use super::words::{self, Exact, FieldRef, Indent, MethodRef, Name, Type};
use crate::jasmin::keywords::{self, HANDLE_KINDS};
use crate::jasmin::numbers::{DoubleText, FloatText};
use crate::{Constant, Dynamic, HandleKind, InvokeKind, MethodHandle};

/// A constant in a place that tells which type of number it is, on a line with this indentation.
pub struct Literal<'a>(pub &'a Constant, pub Indent);

impl Display for Literal<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Constant::Int(value) => write!(out, "{value}"),
            Constant::Long(value) => write!(out, "{value}"),
            Constant::Float(value) => FloatText(*value).fmt(out),
            Constant::Double(value) => DoubleText(*value).fmt(out),
            Constant::String(text) => words::string(out, text.encode_utf16()),
            Constant::Utf16(units) => words::string(out, units.iter().copied()),
            Constant::Class(name) if name.is_empty() || name.contains('.') => {
                write!(out, "class {}", Exact(name))
            }
            Constant::Class(name) => Name(name).fmt(out),
            Constant::MethodType(descriptor) => write!(out, "methodtype {}", Type(descriptor)),
            Constant::MethodHandle(handle) => write!(out, "methodhandle {}", Handle(handle)),
            Constant::Dynamic(it) => {
                write!(out, "dynamic {} {}", Name(&it.name), Type(&it.descriptor))?;
                bootstrap(out, it, self.1.deeper())
            }
        }
    }
}

/// A constant that tells its own type.
pub struct Tagged<'a>(pub &'a Constant, pub Indent);

impl Display for Tagged<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let tag = match self.0 {
            Constant::Int(_) => "int ",
            Constant::Long(_) => "long ",
            Constant::Float(_) => "float ",
            Constant::Double(_) => "double ",
            Constant::Class(name) => return write!(out, "class {}", Type(name)),
            _ => "",
        };
        write!(out, "{tag}{}", Literal(self.0, self.1))
    }
}

/// What follows the mnemonic of a call, before its method.
pub fn interface_word(kind: InvokeKind) -> &'static str {
    if kind.plain() == kind { "" } else { " interface" }
}

struct Handle<'a>(&'a MethodHandle);

impl Display for Handle<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let MethodHandle { kind, member } = self.0;
        let word = |kind| keywords::word_for(HANDLE_KINDS, &kind);
        match *kind {
            HandleKind::Field(_) => write!(out, "{} {}", word(*kind), FieldRef(member)),
            HandleKind::New => write!(out, "{} {}", word(*kind), MethodRef(member)),
            HandleKind::Invoke(kind) => {
                let mnemonic = word(HandleKind::Invoke(kind.plain()));
                write!(out, "{mnemonic}{} {}", interface_word(kind), MethodRef(member))
            }
        }
    }
}

pub fn bootstrap(out: &mut Formatter<'_>, dynamic: &Dynamic, indent: Indent) -> fmt::Result {
    write!(out, "\n{indent}.bootstrap {}", Handle(&dynamic.bootstrap))?;
    let inner = indent.deeper();
    dynamic.arguments.iter().try_for_each(|it| write!(out, "\n{inner}{}", Tagged(it, inner)))?;
    write!(out, "\n{indent}.end bootstrap")
}
