//! Makes a class file of each class.

use classfile::{
    Access, Class, ErrorKind, Field, Instruction, InvokeKind, Kind, Method, Op, Place,
};

use crate::body::{Body, kind};
use crate::classes::{Classes, descriptor, method_descriptor, parameter_types, super_class};
use crate::tree::{self, Error, Outcome, Type, fail};

pub fn class(classes: &Classes<'_>, source: &tree::Class, file_name: &str) -> Outcome<Vec<u8>> {
    // A class is plain data. Nothing is checked or numbered until it is written.
    let mut class = Class::new(&*source.name);
    class.super_class = super_class(source).into();
    class.source_file = Some(file_name.into());
    for field in &source.fields {
        if class.fields.iter().any(|earlier| *earlier.name == field.name) {
            return fail(field.line, format!("field `{}` is declared twice", field.name));
        }
        class.fields.push(Field::new(Access::NONE, &*field.name, descriptor(&field.ty)));
    }
    for method in &source.methods {
        class.methods.push(Body::compile(classes, source, method)?);
    }
    for (number, method) in source.methods.iter().enumerate() {
        if source.methods[..number]
            .iter()
            .any(|it| it.name == method.name && has_same_parameters(it, method))
        {
            return fail(method.line, format!("method `{}` is declared twice", method.name));
        }
        class.methods.extend(bridges(classes, source, method)?);
    }
    class.methods.push(Method::default_constructor(super_class(source)));
    class.to_bytes_with(classes).map_err(|error| explain(&error, &class, source))
}

fn has_same_parameters(a: &tree::Method, b: &tree::Method) -> bool {
    parameter_types(a).eq(parameter_types(b))
}

/// To the JVM, a method overrides only one with the very same descriptor. So where an override
/// narrows the result's type, a bridge with each older descriptor passes the call on.
fn bridges(
    classes: &Classes<'_>,
    class: &tree::Class,
    method: &tree::Method,
) -> Outcome<Vec<Method>> {
    let clashes_with_object = match &*method.name {
        "hashCode" => method.result != Type::Int,
        "clone" => kind(&method.result) != Kind::Reference,
        name => ["toString", "getClass", "finalize", "wait", "notify", "notifyAll"].contains(&name),
    };
    if clashes_with_object && method.parameters.is_empty() {
        return fail(method.line, format!("this cannot override `{}` of `Object`", method.name));
    }
    let mut bridges: Vec<Method> = Vec::new();
    for older in classes
        .methods(super_class(class), &method.name)
        .filter(|it| has_same_parameters(it, method))
    {
        if !classes.is_assignable(&method.result, &older.result) {
            return fail(
                method.line,
                format!("this overrides a method that returns {}", older.result),
            );
        }
        let access = Access::PUBLIC | Access::BRIDGE | Access::SYNTHETIC;
        let loads =
            parameter_types(method).zip(1..).map(|(ty, slot)| Instruction::Load(kind(ty), slot));
        let call = Instruction::invoke(
            InvokeKind::Virtual,
            &*class.name,
            &*method.name,
            method_descriptor(method),
        );
        let bridge = Method::new(access, &*method.name, method_descriptor(older))
            .with_code([Instruction::Load(Kind::Reference, 0)])
            .with_code(loads)
            .with_code([call, Op::Areturn.into()]);
        if older.result != method.result && !bridges.contains(&bridge) {
            bridges.push(bridge);
        }
    }
    Ok(bridges)
}

/// The library's errors are typed and have a place, so they can be put in the source's terms. Besides
/// an unassigned variable, only a limit of the format can be the cause, such as a method's size.
fn explain(error: &classfile::Error, class: &Class, source: &tree::Class) -> Error {
    let line = match error.place() {
        Place::Method(number) => source.methods.get(number).map(|method| method.line),
        _ => error.line().map(usize::from),
    };
    let message = match (error.kind(), error.place()) {
        (ErrorKind::UnsetLocal(slot), Place::Instruction(number, _)) => {
            let variable = &class.methods[number].variables[usize::from(*slot)];
            format!("`{}` may not have been assigned", variable.name)
        }
        (kind, _) => kind.to_string(),
    };
    Error { line: line.unwrap_or(source.line), message }
}
