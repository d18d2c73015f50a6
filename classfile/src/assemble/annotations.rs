//! Writes annotations (JVM specification 4.7.16 to 4.7.22).

use super::layout::Layout;
use super::output::{Output, Written, filled};
use crate::{
    Annotation, Attributes, Constant, Element, ErrorKind, SiteForm, TypeAnnotation, TypeSite,
    TypeStep, TypeTarget,
};

/// What the type annotations inside a method's code refer to.
pub struct InCode<'a> {
    pub layout: &'a Layout<'a>,
    /// The indices of the handlers that are written, in order.
    pub handlers: &'a [usize],
}

/// The attributes for the annotations of a declaration.
pub fn of_declaration(out: &mut Output<'_>, attributes: &Attributes) -> Written {
    let list = |out: &mut Output<'_>, list: &[Annotation]| {
        out.list("annotations", list, |out, it| annotation(out, it, 0))
    };
    let kinds = [
        (&attributes.visible, "RuntimeVisibleAnnotations", "RuntimeVisibleParameterAnnotations"),
        (
            &attributes.invisible,
            "RuntimeInvisibleAnnotations",
            "RuntimeInvisibleParameterAnnotations",
        ),
    ];
    for (annotations, declared, parameters) in kinds {
        out.attribute_of(declared, filled(&annotations.declared), list)?;
        out.attribute_of(parameters, filled(&annotations.parameters), |out, lists| {
            out.short_list("annotated parameters", lists, |out, it| list(out, it))
        })?;
    }
    of_types(out, attributes, None)
}

/// The attributes for the type annotations in the code, or for the others.
pub fn of_types(
    out: &mut Output<'_>,
    attributes: &Attributes,
    code: Option<&InCode<'_>>,
) -> Written {
    let kinds = [
        (&attributes.visible.types, "RuntimeVisibleTypeAnnotations"),
        (&attributes.invisible.types, "RuntimeInvisibleTypeAnnotations"),
    ];
    for (all, name) in kinds.into_iter().filter(|(all, _)| !all.is_empty()) {
        let belongs = |it: &&TypeAnnotation| match code {
            None => !it.target.is_in_code(),
            Some(code) => it.target.is_in_code() && code.has_site_of(it),
        };
        let chosen: Vec<_> = all.iter().filter(belongs).collect();
        out.list_attribute(name, "type annotations", &chosen, |out, it| {
            out.u8(it.target as u8);
            site(out, it, code)?;
            out.short_list("steps into a type", &it.path, |out, step| {
                out.bytes.extend(match *step {
                    TypeStep::Element => [0, 0],
                    TypeStep::Nested => [1, 0],
                    TypeStep::Bound => [2, 0],
                    TypeStep::Argument(index) => [3, index],
                });
                Ok(())
            })?;
            annotation(out, &it.annotation, 0)
        })?;
    }
    Ok(())
}

impl InCode<'_> {
    /// An annotation goes with the unreachable code that it is on.
    fn has_site_of(&self, annotation: &TypeAnnotation) -> bool {
        match annotation.site {
            TypeSite::At(label) | TypeSite::Argument(label, _) => self.layout.is_written(label),
            TypeSite::Index(handler) => self.handlers.binary_search(&handler.into()).is_ok(),
            _ => true,
        }
    }
}

fn site(out: &mut Output<'_>, annotation: &TypeAnnotation, code: Option<&InCode<'_>>) -> Written {
    match (annotation.target.form(), &annotation.site, code) {
        (SiteForm::Only, TypeSite::Only, _) => {}
        (SiteForm::ByteIndex, TypeSite::Index(index @ ..=255), _) => out.u8(*index as u8),
        (SiteForm::Index, TypeSite::Index(index), Some(code))
            if annotation.target == TypeTarget::Catch =>
        {
            out.u16(code.handlers.partition_point(|handler| *handler < usize::from(*index)) as u16);
        }
        (SiteForm::Index, TypeSite::Index(index), _) => out.u16(*index),
        (SiteForm::Bound, TypeSite::Bound(parameter, bound), _) => {
            out.bytes.extend([parameter, bound])
        }
        (SiteForm::Ranges, TypeSite::Ranges(ranges), Some(InCode { layout, .. })) => {
            out.list("ranges of a variable", ranges, |out, &(start, end, slot)| {
                let (start, end) = (layout.offset_of(start), layout.offset_of(end));
                [start, end - start, slot].into_iter().for_each(|number| out.u16(number));
                Ok(())
            })?;
        }
        (SiteForm::At, TypeSite::At(label), Some(code)) => out.u16(code.layout.offset_of(*label)),
        (SiteForm::Argument, TypeSite::Argument(label, index), Some(code)) => {
            out.u16(code.layout.offset_of(*label));
            out.u8(*index);
        }
        _ => {
            return Err(ErrorKind::Illegal(
                "the site of a type annotation does not suit its target",
            ));
        }
    }
    Ok(())
}

fn annotation(out: &mut Output<'_>, annotation: &Annotation, depth: usize) -> Written {
    out.text(&annotation.descriptor)?;
    out.list("elements of an annotation", &annotation.elements, |out, (name, value)| {
        out.text(name)?;
        element(out, value, depth)
    })
}

/// `depth` arrays and annotations are around this element.
pub fn element(out: &mut Output<'_>, value: &Element, depth: usize) -> Written {
    if depth >= Element::MAX_DEPTH {
        return Err(ErrorKind::TooMany {
            what: "nested values in an annotation",
            limit: Element::MAX_DEPTH,
        });
    }
    out.u8(match value {
        Element::Boolean(_) => b'Z',
        Element::Byte(_) => b'B',
        Element::Char(_) => b'C',
        Element::Short(_) => b'S',
        Element::Int(_) => b'I',
        Element::Long(_) => b'J',
        Element::Float(_) => b'F',
        Element::Double(_) => b'D',
        Element::String(_) | Element::Utf16(_) => b's',
        Element::Enum(..) => b'e',
        Element::Class(_) => b'c',
        Element::Annotation(_) => b'@',
        Element::Array(_) => b'[',
    });
    match value {
        Element::Boolean(value) => out.constant(&Constant::Int((*value).into())),
        Element::Byte(value) => out.constant(&Constant::Int((*value).into())),
        Element::Char(value) => out.constant(&Constant::Int((*value).into())),
        Element::Short(value) => out.constant(&Constant::Int((*value).into())),
        Element::Int(value) => out.constant(&Constant::Int(*value)),
        Element::Long(value) => out.constant(&Constant::Long(*value)),
        Element::Float(bits) => out.constant(&Constant::Float(f32::from_bits(*bits))),
        Element::Double(bits) => out.constant(&Constant::Double(f64::from_bits(*bits))),
        Element::String(text) => out.index(|out| out.pool.utf8(text, str::encode_utf16)),
        Element::Utf16(units) => out.index(|out| out.pool.units(units.iter().copied())),
        Element::Enum(class, name) => out.text(class).and_then(|()| out.text(name)),
        Element::Class(descriptor) => out.text(descriptor),
        Element::Annotation(inner) => annotation(out, inner, depth + 1),
        Element::Array(values) => {
            out.list("values in an array", values, |out, it| element(out, it, depth + 1))
        }
    }
}
