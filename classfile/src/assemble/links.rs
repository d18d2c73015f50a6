//! Checks that classes are used as classes, and interfaces as interfaces (JVM specification 5.3.5,
//! 5.4.3.3, 5.4.3.4). The verifier does not; the JVM throws when it comes to the use. The same holds
//! for the type of an annotation.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::body::Body;
use crate::error::Fault;
use crate::infer::Classes;
use crate::{
    Class, Constant, Dynamic, ErrorKind, HandleKind, Instruction, InvokeKind, MemberRef,
    MethodHandle, Place, Version, descriptor,
};

#[derive(Default)]
pub struct Links {
    pub warnings: Vec<Fault>,
    /// Whether a static or special call turns out to be of an interface.
    pub calls_interface: bool,
}

pub fn check(class: &Class, bodies: &[Option<Body<'_>>], classes: &mut Classes<'_>) -> Links {
    let mut links = Links::default();
    let mut is_wrong =
        |name: &str, as_interface: bool| classes.names_interface(name) == Some(!as_interface);
    let interfaces = class.interfaces.iter().map(|name| (name, true));
    for (name, as_interface) in interfaces.chain([(&class.super_class, false)]) {
        if is_wrong(name, as_interface) {
            links.warnings.push((Place::Class, ErrorKind::wrong_supertype(name, as_interface)));
        }
    }
    let mut seen = FxHashSet::default();
    for (number, body) in bodies.iter().enumerate() {
        let Some(body) = body else { continue };
        for (position, instruction) in body.method.code.iter().enumerate() {
            each_call(instruction, &mut |kind, callee| {
                if !body.inferred.kept[position]
                    || !seen.insert((Arc::as_ptr(callee), kind))
                    || !is_wrong(&callee.class, kind.names_interface())
                {
                    return;
                }
                // The writer itself gives such a call the constant of an interface's method.
                if matches!(kind, InvokeKind::Static | InvokeKind::Special)
                    && &*callee.name != "<init>"
                    && class.version >= Version::JAVA_8
                {
                    links.calls_interface = true;
                    return;
                }
                let kind = ErrorKind::wrong_call(kind, callee, class.version);
                links.warnings.push((Place::Instruction(number, position), kind));
            });
        }
    }
    links.warnings.extend(malformed_annotations(class));
    links
}

type CallVisitor<'v> = &'v mut dyn FnMut(InvokeKind, &Arc<MemberRef>);

/// Visits the method that an instruction calls, or those that its method handles do.
fn each_call(instruction: &Instruction, visit: CallVisitor<'_>) {
    match instruction {
        Instruction::Invoke(kind, callee) => visit(*kind, callee),
        Instruction::InvokeDynamic(call_site) => in_dynamic(call_site, visit),
        Instruction::Ldc(constant) => in_constant(constant, visit),
        _ => {}
    }
}

fn in_constant(constant: &Constant, visit: CallVisitor<'_>) {
    match constant {
        Constant::MethodHandle(handle) => in_handle(handle, visit),
        Constant::Dynamic(dynamic) => in_dynamic(dynamic, visit),
        _ => {}
    }
}

fn in_dynamic(dynamic: &Dynamic, visit: CallVisitor<'_>) {
    in_handle(&dynamic.bootstrap, visit);
    dynamic.arguments.iter().for_each(|argument| in_constant(argument, visit));
}

fn in_handle(handle: &MethodHandle, visit: CallVisitor<'_>) {
    match handle.kind {
        HandleKind::Invoke(kind) => visit(kind, &handle.member),
        HandleKind::New => visit(InvokeKind::Special, &handle.member),
        HandleKind::Field(_) => {}
    }
}

/// A class's name in place of its descriptor loads, but makes reflection throw.
fn malformed_annotations(class: &Class) -> impl Iterator<Item = Fault> {
    let components = class.record.iter().flatten().map(|it| &it.attributes);
    let of_class = components.chain([&class.attributes]).map(|it| (Place::Class, it));
    let fields = class.fields.iter().zip(0..).map(|(it, at)| (Place::Field(at), &it.attributes));
    let methods = class.methods.iter().zip(0..).map(|(it, at)| (Place::Method(at), &it.attributes));
    of_class.chain(fields).chain(methods).filter_map(|(place, attributes)| {
        let mut all = [&attributes.visible, &attributes.invisible].into_iter().flat_map(|it| {
            let on_types = it.types.iter().map(|it| &it.annotation);
            it.declared.iter().chain(it.parameters.iter().flatten()).chain(on_types)
        });
        let is_class = |ty: &str| ty.starts_with('L') && descriptor::is_field_type(ty);
        let text = all.find(|it| !is_class(&it.descriptor))?.descriptor.to_string();
        Some((place, ErrorKind::Malformed { what: "descriptor of an annotation", text }))
    })
}
