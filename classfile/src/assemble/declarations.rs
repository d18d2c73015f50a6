//! Writes a class and its members, but for their code (JVM specification 4.1, 4.5 to 4.7).

use super::output::{Output, Written, filled};
use super::{annotations, module, unknown};
use crate::format::encode_units;
use crate::ignored::Holder;
use crate::{Attributes, Class, ErrorKind, Field, Method, Text, name_units, tidy};

/// Everything between the pool and the fields.
pub fn header(out: &mut Output<'_>, class: &Class) -> Written {
    out.u16(if class.verbatim { class.access } else { tidy::class_flags(class.access) }.bits());
    out.class(&class.name)?;
    out.optional(Some(&*class.super_class).filter(|name| !name.is_empty()), Output::class)?;
    out.class_list("interfaces", &class.interfaces)
}

pub fn field(out: &mut Output<'_>, field: &Field) -> Written {
    out.u16(field.access.bits());
    out.text(&field.name)?;
    out.text(&field.descriptor)?;
    out.attributes(|out| {
        out.attribute_of("ConstantValue", field.value.as_ref(), Output::constant)?;
        of_other_than_method(out, Holder::of_field(field), &field.signature, &field.attributes)
    })
}

/// `code` writes the `Code` attribute, if there is one.
pub fn method<'a>(
    out: &mut Output<'a>,
    class: &Class,
    method: &Method,
    code: impl FnOnce(&mut Output<'a>) -> Written,
) -> Written {
    out.u16(if class.verbatim { method.access } else { tidy::method_flags(method) }.bits());
    out.text(&method.name)?;
    out.text(&method.descriptor)?;
    out.attributes(|out| {
        code(out)?;
        out.list_attribute("Exceptions", "declared exceptions", &method.throws, |out, name| {
            out.class(name)
        })?;
        out.attribute_of("MethodParameters", filled(&method.parameters), |out, parameters| {
            out.short_list("parameters", parameters, |out, it| {
                out.optional(it.name.as_deref(), Output::text)?;
                out.u16(it.access.bits());
                Ok(())
            })
        })?;
        out.attribute_of("AnnotationDefault", method.default_value.as_ref(), |out, value| {
            annotations::element(out, value, 0)
        })?;
        of_any(out, Holder::Method, &method.signature, &method.attributes)
    })
}

/// Everything after the methods.
pub fn class_attributes(out: &mut Output<'_>, class: &Class) -> Written {
    out.attributes(|out| {
        out.attribute_of("SourceFile", class.source_file.as_deref(), Output::text)?;
        out.attribute_of("SourceDebugExtension", class.debug_extension.as_deref(), |out, text| {
            encode_units(name_units(text), &mut out.bytes);
            Ok(())
        })?;
        nesting(out, class)?;
        out.attribute_of("Record", class.record.as_deref(), |out, components| {
            out.list("components", components, |out, it| {
                out.text(&it.name)?;
                out.text(&it.descriptor)?;
                out.attributes(|out| {
                    of_other_than_method(out, Holder::Component, &it.signature, &it.attributes)
                })
            })
        })?;
        class.module.iter().try_for_each(|it| module::write(out, it))?;
        let count = Some(out.pool.bootstrap_count).filter(|count| *count > 0);
        out.attribute_of("BootstrapMethods", count, |out, count| {
            out.u16(count);
            out.bytes.append(&mut out.pool.bootstraps);
            Ok(())
        })?;
        of_other_than_method(out, Holder::Class, &class.signature, &class.attributes)
    })
}

fn nesting(out: &mut Output<'_>, class: &Class) -> Written {
    out.list_attribute("InnerClasses", "inner classes", &class.inner_classes, |out, inner| {
        out.class(&inner.class)?;
        out.optional(inner.outer.as_deref(), Output::class)?;
        out.optional(inner.name.as_deref(), Output::text)?;
        out.u16(if class.verbatim { inner.access } else { tidy::inner_class_flags(inner) }.bits());
        Ok(())
    })?;
    out.attribute_of("EnclosingMethod", class.enclosing.as_ref(), |out, enclosing| {
        out.class(&enclosing.class)?;
        out.optional(enclosing.method.as_ref(), |out, (name, ty)| {
            out.index(|out| out.name_and_type(name, ty))
        })
    })?;
    out.attribute_of("NestHost", class.nest_host.as_deref(), Output::class)?;
    out.list_attribute("NestMembers", "members of a nest", &class.nest_members, |out, name| {
        out.class(name)
    })?;
    out.list_attribute(
        "PermittedSubclasses",
        "permitted subclasses",
        &class.permitted_subclasses,
        |out, name| out.class(name),
    )
}

fn of_other_than_method(
    out: &mut Output<'_>,
    holder: Holder,
    signature: &Option<Text>,
    attributes: &Attributes,
) -> Written {
    let misplaced = [&attributes.visible, &attributes.invisible]
        .iter()
        .any(|it| !it.parameters.is_empty() || it.types.iter().any(|it| it.target.is_in_code()));
    if misplaced {
        return Err(ErrorKind::Illegal("only a method has annotations on parameters or in code"));
    }
    of_any(out, holder, signature, attributes)
}

fn of_any(
    out: &mut Output<'_>,
    holder: Holder,
    signature: &Option<Text>,
    attributes: &Attributes,
) -> Written {
    out.attribute_of("Signature", signature.as_deref(), Output::text)?;
    out.attribute_of("Deprecated", attributes.deprecated.then_some(()), |_, ()| Ok(()))?;
    out.attribute_of("Synthetic", attributes.synthetic.then_some(()), |_, ()| Ok(()))?;
    annotations::of_declaration(out, attributes)?;
    unknown::write(out, &attributes.unknown, holder, 0..0)
}
