//! Names, strings, flags and members as tokens. Whatever they hold, each reads back as it was.

use std::fmt::{self, Display, Formatter, Write};

use crate::jasmin::keywords::{self, FLAGS};
use crate::jasmin::numbers::{self, Real};
use crate::{Access, Label, MemberRef, name_units};

/// A name, in single quotes if it would be taken for a keyword or a number.
pub struct Name<'a>(pub &'a str);

impl Display for Name<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return out.write_str("\"\"");
        }
        let is_keyword = !self.0.contains('/') && keywords::is_reserved(self.0);
        word(out, &[self.0], is_keyword || Real::read(self.0).is_some())
    }
}

/// A class name or descriptor. Only a string keeps a dot in one from being read as a slash.
pub struct Type<'a>(pub &'a str);

impl Display for Type<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.0.contains('.') { Exact(self.0).fmt(out) } else { Name(self.0).fmt(out) }
    }
}

/// A name as a string.
pub struct Exact<'a>(pub &'a str);

impl Display for Exact<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        string(out, name_units(self.0))
    }
}

/// A string, in ASCII so that the file's encoding does not matter.
pub fn string(out: &mut Formatter<'_>, mut units: impl Iterator<Item = u16>) -> fmt::Result {
    out.write_char('"')?;
    units.try_for_each(|unit| match u8::try_from(unit) {
        Ok(b'\n') => out.write_str("\\n"),
        Ok(b'\t') => out.write_str("\\t"),
        Ok(byte @ (b'"' | b'\\')) => write!(out, "\\{}", char::from(byte)),
        Ok(byte @ b' '..=b'~') => out.write_char(byte.into()),
        _ => write!(out, "\\u{unit:04x}"),
    })?;
    out.write_char('"')
}

fn is_plain(c: char) -> bool {
    c.is_ascii_graphic() && !matches!(c, ':' | '=' | '"' | '\'' | '\\') || c.is_alphanumeric()
}

/// One token made of these parts.
fn word(out: &mut Formatter<'_>, parts: &[&str], is_keyword: bool) -> fmt::Result {
    let first = parts.iter().find(|part| !part.is_empty()).unwrap_or(&"");
    let needs_quotes =
        is_keyword || numbers::looks_numeric(first) || first.starts_with(';') || *first == "$";
    let quote = if needs_quotes { "'" } else { "" };
    out.write_str(quote)?;
    for part in parts {
        if part.chars().all(is_plain) {
            out.write_str(part)?;
            continue;
        }
        for unit in name_units(part) {
            match char::from_u32(unit.into()).filter(|c| is_plain(*c)) {
                Some(plain) => out.write_char(plain),
                None => write!(out, "\\u{unit:04x}"),
            }?;
        }
    }
    out.write_str(quote)
}

/// Whether `NAME(PARAMETERS)RESULT` would be split in the right place, and keep its dots.
fn joins(name: &str, descriptor: &str) -> bool {
    !name.contains('(') && descriptor.starts_with('(') && !descriptor.contains('.')
}

/// Likewise for `CLASS/NAME`.
fn path_joins(member: &MemberRef) -> bool {
    !member.class.contains('.') && !member.name.contains(['.', '/'])
}

fn in_parts(out: &mut Formatter<'_>, member: &MemberRef) -> fmt::Result {
    write!(out, "{} {} {}", Exact(&member.class), Exact(&member.name), Exact(&member.descriptor))
}

/// A method's name and descriptor.
pub struct NameAndType<'a>(pub &'a str, pub &'a str);

impl Display for NameAndType<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self(name, descriptor) if joins(name, descriptor) => {
                word(out, &[name, descriptor], false)
            }
            Self(name, descriptor) => write!(out, "{} {}", Exact(name), Exact(descriptor)),
        }
    }
}

pub struct FieldRef<'a>(pub &'a MemberRef);

impl Display for FieldRef<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if !path_joins(self.0) {
            return in_parts(out, self.0);
        }
        word(out, &[&self.0.class, "/", &self.0.name], false)?;
        write!(out, " {}", Type(&self.0.descriptor))
    }
}

pub struct MethodRef<'a>(pub &'a MemberRef);

impl Display for MethodRef<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let MemberRef { class, name, descriptor } = self.0;
        if path_joins(self.0) && !class.contains('(') && joins(name, descriptor) {
            word(out, &[class, "/", name, descriptor], false)
        } else {
            in_parts(out, self.0)
        }
    }
}

/// Flags, each after a space, and the words that this kind of declaration prefers for some bits.
pub struct Flags(pub Access, pub &'static [&'static str]);

impl Display for Flags {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let flags = (0..u16::BITS).map(|bit| Access::from_bits(1 << bit));
        flags.filter(|flag| self.0.contains(*flag)).try_for_each(|flag| {
            let own = self.1.iter().find(|word| keywords::meaning(FLAGS, word) == Some(flag));
            write!(out, " {}", own.copied().unwrap_or_else(|| keywords::word_for(FLAGS, &flag)))
        })
    }
}

/// A word and a string, each after a space, or nothing.
pub struct Clause<'a>(pub &'a str, pub Option<&'a str>);

impl Display for Clause<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.1.map_or(Ok(()), |text| write!(out, " {} {}", self.0, Exact(text)))
    }
}

/// The white space before a line that is this many levels deep.
#[derive(Clone, Copy)]
pub struct Indent(pub usize);

impl Indent {
    pub fn deeper(self) -> Self {
        Self(self.0 + 1)
    }
}

impl Display for Indent {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        (0..self.0).try_for_each(|_| out.write_str("    "))
    }
}

/// As a listing names it: `L` and the number.
impl Display for Label {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "L{}", self.0)
    }
}
