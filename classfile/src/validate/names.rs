//! The rules for names and descriptors, and for what each version of the format has.

use std::cell::Cell;

use crate::descriptor;
use crate::format::encode_units;
use crate::tidy::Feature;
use crate::{Class, ErrorKind, Version, name_units};

const MAX_PARAMETER_SLOTS: usize = 255;

pub const ODD_NAME: Feature = Feature::of_java(5, "a name that is not an identifier of Java");

pub type Checked = Result<(), ErrorKind>;

pub struct Validator<'a> {
    pub class: &'a Class,
    pub version: Version,
    /// The latest feature that the class has been seen to use.
    pub newest: Cell<Option<Feature>>,
}

pub fn rule(holds: bool, rule: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(ErrorKind::Illegal(rule)) }
}

pub fn units_fit(units: impl Iterator<Item = u16>) -> Checked {
    let mut bytes = Vec::new();
    encode_units(units, &mut bytes);
    u16::try_from(bytes.len()).map(drop).map_err(|_| ErrorKind::TextTooLong(bytes.len()))
}

/// No byte of UTF-8 becomes more than two.
pub fn is_surely_short(text: &str) -> bool {
    text.len() <= usize::from(u16::MAX) / 2
}

fn well_formed(text: &str, what: &'static str, is_valid: bool) -> Checked {
    if !is_surely_short(text) {
        units_fit(name_units(text))?;
    }
    if is_valid { Ok(()) } else { Err(ErrorKind::Malformed { what, text: text.into() }) }
}

impl Validator<'_> {
    pub fn uses(&self, feature: Feature) -> Checked {
        self.newest.set(self.newest.get().max(Some(feature)));
        match self.version.major >= feature.since.major {
            true => Ok(()),
            false => Err(ErrorKind::NeedsVersion { feature: feature.name, version: feature.since }),
        }
    }

    /// Before version 49, HotSpot wants the names of Java. Those beyond ASCII are left to it.
    fn identifier(&self, name: &str) -> Checked {
        let is_java =
            |byte: u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_$/".contains(&byte);
        if self.version >= Version::JAVA_5
            || name.bytes().all(is_java) && !name.starts_with(|first: char| first.is_ascii_digit())
        {
            return Ok(());
        }
        self.uses(ODD_NAME)
    }

    fn identifier_in(&self, field_type: &str) -> Checked {
        let class = field_type.trim_start_matches('[').strip_prefix('L');
        class.map_or(Ok(()), |class| self.identifier(class.trim_end_matches(';')))
    }

    pub fn class_name(&self, name: &str) -> Checked {
        well_formed(name, "class name", descriptor::is_class_name(name))?;
        self.identifier(name)
    }

    pub fn class_or_array(&self, name: &str) -> Checked {
        well_formed(name, "class name or array type", descriptor::is_class_or_array(name))?;
        if name.starts_with('[') { self.identifier_in(name) } else { self.identifier(name) }
    }

    /// `what` it is called if it is malformed.
    pub fn field_type(&self, ty: &str, what: &'static str) -> Checked {
        well_formed(ty, what, descriptor::is_field_type(ty))?;
        self.identifier_in(ty)
    }

    pub fn field_parts(&self, name: &str, ty: &str) -> Checked {
        well_formed(name, "name", descriptor::is_field_name(name))?;
        self.identifier(name)?;
        self.field_type(ty, "type descriptor")
    }

    pub fn method_type(&self, ty: &str, is_static: bool) -> Checked {
        let parts = descriptor::split_method(ty);
        well_formed(ty, "method descriptor", parts.is_some())?;
        let (parameters, result) = parts.unwrap_or_default();
        let slots: usize = parameters.iter().copied().map(descriptor::slots).sum();
        if slots + usize::from(!is_static) > MAX_PARAMETER_SLOTS {
            return Err(ErrorKind::TooMany { what: "parameter slots", limit: MAX_PARAMETER_SLOTS });
        }
        let is_old = self.version < Version::JAVA_5;
        parameters
            .into_iter()
            .chain([result])
            .take_while(|_| is_old)
            .try_for_each(|ty| self.identifier_in(ty))
    }

    pub fn method_parts(&self, name: &str, ty: &str, is_static: bool) -> Checked {
        well_formed(name, "method name", descriptor::is_method_name(name))?;
        self.identifier(name.trim_matches(['<', '>']))?;
        self.method_type(ty, is_static)?;
        rule(name != "<init>" || ty.ends_with(")V"), "a constructor's result type is V")?;
        rule(
            name != "<clinit>" || ty == "()V" || self.version.major < 51 && ty.ends_with(")V"),
            "`<clinit>` has the descriptor ()V",
        )
    }
}
