//! Makes a class file of each class.

use classfile::{Access, Class, ErrorKind, Field, Method, Type};

use crate::classes::{Classes, method_descriptor, parameter_types, super_class};
use crate::statements::Body;
use crate::tree::{self, Error, Outcome, fail};

pub fn class(classes: &Classes<'_>, source: &tree::Class, file_name: &str) -> Outcome<Vec<u8>> {
    // A class is plain data. Nothing is checked or numbered until it is written.
    let mut class = Class::new(&*source.name);
    class.super_class = super_class(source).into();
    class.source_file = Some(file_name.into());
    for field in &source.fields {
        if class.fields.iter().any(|earlier| *earlier.name == field.name) {
            return fail(field.line, format!("field `{}` is declared twice", field.name));
        }
        class.fields.push(Field::new(Access::NONE, &*field.name, field.ty.descriptor()));
    }
    for (number, method) in source.methods.iter().enumerate() {
        if source.methods[..number].iter().any(|earlier| are_alike(earlier, method)) {
            return fail(method.line, format!("method `{}` is declared twice", method.name));
        }
        let access = Access::PUBLIC | if method.is_static { Access::STATIC } else { Access::NONE };
        class.build_method(access, &*method.name, method_descriptor(method), |code| {
            Body { classes, class: source, method }.compile(code)
        })?;
        add_bridges(classes, &mut class, method)?;
    }
    class.methods.push(Method::default_constructor(super_class(source)));
    // Besides an unassigned variable, only a limit of the format can be the cause of an error.
    class.to_bytes_strict_with(classes).map_err(|error| Error {
        line: error.line().map_or(source.line, usize::from),
        message: match (error.kind(), error.variable()) {
            (ErrorKind::UnsetLocal(_), Some(name)) => {
                format!("`{name}` may not have been assigned")
            }
            (kind, _) => kind.to_string(),
        },
    })
}

fn are_alike(a: &tree::Method, b: &tree::Method) -> bool {
    a.name == b.name && parameter_types(a).eq(parameter_types(b))
}

/// To the JVM, a method overrides only one with the very same descriptor. So where an override
/// narrows the result's type, a bridge with each older descriptor passes the call on.
fn add_bridges(classes: &Classes<'_>, class: &mut Class, method: &tree::Method) -> Outcome<()> {
    let tree::Method { line, ref name, ref result, .. } = *method;
    let clashes_with_object = match &**name {
        "hashCode" => *result != Type::Int,
        "clone" => !result.is_reference(),
        name => ["toString", "getClass", "finalize", "wait", "notify", "notifyAll"].contains(&name),
    };
    if clashes_with_object && method.parameters.is_empty() {
        return fail(line, format!("this cannot override `{name}` of `Object`"));
    }
    let (own, parent, mut results) = (class.name.clone(), class.super_class.clone(), vec![result]);
    for older in classes.methods(&parent, name).filter(|it| are_alike(it, method)) {
        if !classes.is_assignable(result, &older.result) {
            return fail(line, format!("this overrides a method that returns {}", older.result));
        } else if !results.contains(&&older.result) {
            results.push(&older.result);
            let access = Access::PUBLIC | Access::BRIDGE | Access::SYNTHETIC;
            class.build_method(access, &**name, method_descriptor(older), |code| {
                code.load_arguments();
                code.invoke_virtual(&*own, &**name, method_descriptor(method));
                code.return_();
            });
        }
    }
    Ok(())
}
