//! Reads annotations (JVM specification 4.7.16 to 4.7.22).

use super::cursor::{Cursor, Read, ReadErrorKind};
use super::pool::Pool;
use crate::format::tag;
use crate::{Annotation, Element, Label, SiteForm, TypeAnnotation, TypeSite, TypeStep, TypeTarget};

/// Gives the label for an offset in the code.
pub type LabelAt<'a> = &'a mut dyn FnMut(usize) -> Label;

impl Pool<'_> {
    pub fn annotations(&self, input: &mut Cursor<'_>) -> Read<Vec<Annotation>> {
        input.list(|input| self.annotation(input, 0))
    }

    pub fn parameter_annotations(&self, input: &mut Cursor<'_>) -> Read<Vec<Vec<Annotation>>> {
        let count = input.u8()?;
        input.items(count.into(), |input| self.annotations(input))
    }

    fn annotation(&self, input: &mut Cursor<'_>, depth: usize) -> Read<Annotation> {
        let descriptor = self.text(input)?;
        let elements = input.list(|input| Ok((self.text(input)?, self.element(input, depth)?)))?;
        Ok(Annotation { descriptor, elements })
    }

    /// `depth` arrays and annotations are around this element.
    pub fn element(&self, input: &mut Cursor<'_>, depth: usize) -> Read<Element> {
        if depth >= Element::MAX_DEPTH {
            return Err(ReadErrorKind::TooComplex("values of an annotation").at(input.offset()));
        }
        let int = |input: &mut Cursor<'_>| self.number(input, tag::INTEGER)?.i32();
        Ok(match input.u8()? {
            b'Z' => Element::Boolean(int(input)? != 0),
            b'B' => Element::Byte(int(input)? as i8),
            b'C' => Element::Char(int(input)? as u16),
            b'S' => Element::Short(int(input)? as i16),
            b'I' => Element::Int(int(input)?),
            b'J' => Element::Long(self.number(input, tag::LONG)?.i64()?),
            b'F' => Element::Float(self.number(input, tag::FLOAT)?.u32()?),
            b'D' => Element::Double(self.number(input, tag::DOUBLE)?.i64()? as u64),
            b's' => self.string(input, Element::String, Element::Utf16)?,
            b'e' => Element::Enum(self.text(input)?, self.text(input)?),
            b'c' => Element::Class(self.text(input)?),
            b'@' => Element::Annotation(self.annotation(input, depth + 1)?),
            b'[' => Element::Array(input.list(|input| self.element(input, depth + 1))?),
            other => return Err(input.unknown("kind of annotation value", other)),
        })
    }

    /// `label_at` is there for the annotations of code.
    pub fn type_annotations(
        &self,
        input: &mut Cursor<'_>,
        mut label_at: Option<LabelAt<'_>>,
    ) -> Read<Vec<TypeAnnotation>> {
        input.list(|input| {
            let code = input.u8()?;
            let suits =
                |it: &&TypeTarget| **it as u8 == code && it.is_in_code() == label_at.is_some();
            let Some(&target) = TypeTarget::ALL.iter().find(suits) else {
                return Err(input.unknown("target for a type annotation here", code));
            };
            let mut label =
                |offset| label_at.as_mut().map_or(Label(0), |label_at| label_at(offset));
            let site = site(input, target.form(), &mut label)?;
            let steps = input.u8()?;
            let path = input.items(steps.into(), step)?;
            Ok(TypeAnnotation { target, site, path, annotation: self.annotation(input, 0)? })
        })
    }
}

fn site(input: &mut Cursor<'_>, form: SiteForm, label_at: LabelAt<'_>) -> Read<TypeSite> {
    Ok(match form {
        SiteForm::Only => TypeSite::Only,
        SiteForm::ByteIndex => TypeSite::Index(input.u8()?.into()),
        SiteForm::Index => TypeSite::Index(input.u16()?),
        SiteForm::Bound => TypeSite::Bound(input.u8()?, input.u8()?),
        SiteForm::Ranges => TypeSite::Ranges(input.list(|input| {
            let (start, length) = (usize::from(input.u16()?), usize::from(input.u16()?));
            Ok((label_at(start), label_at(start + length), input.u16()?))
        })?),
        SiteForm::At => TypeSite::At(label_at(input.u16()?.into())),
        SiteForm::Argument => TypeSite::Argument(label_at(input.u16()?.into()), input.u8()?),
    })
}

fn step(input: &mut Cursor<'_>) -> Read<TypeStep> {
    let kind = input.u8()?;
    let unknown = input.unknown("step into a type", kind);
    let steps =
        [TypeStep::Element, TypeStep::Nested, TypeStep::Bound, TypeStep::Argument(input.u8()?)];
    steps.get(usize::from(kind)).copied().ok_or(unknown)
}
