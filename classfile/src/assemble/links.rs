//! Checks that classes are used as classes, and interfaces as interfaces (JVM specification 5.3.5,
//! 5.4.3.3, 5.4.3.4). The verifier does not; the JVM throws when it comes to the use.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::body::Body;
use crate::error::Fault;
use crate::infer::Classes;
use crate::{Class, ErrorKind, Instruction, InvokeKind, Place, Version};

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
    let warning = |name: &str, as_interface: bool, rule| ErrorKind::WrongKindOfClass {
        class: name.into(),
        is_interface: !as_interface,
        rule,
    };
    let interfaces = class.interfaces.iter().map(|name| (name, true, "it cannot be implemented"));
    for (name, as_interface, rule) in
        interfaces.chain([(&class.super_class, false, "it cannot be a superclass")])
    {
        if is_wrong(name, as_interface) {
            links.warnings.push((Place::Class, warning(name, as_interface, rule)));
        }
    }
    let mut seen = FxHashSet::default();
    for (number, body) in bodies.iter().enumerate() {
        let Some(body) = body else { continue };
        for (position, instruction) in body.method.code.iter().enumerate() {
            let Instruction::Invoke(kind, callee) = instruction else { continue };
            if !body.inferred.kept[position]
                || !seen.insert((Arc::as_ptr(callee), *kind))
                || !is_wrong(&callee.class, kind.names_interface())
            {
                continue;
            }
            let rule = match kind {
                InvokeKind::Virtual => "its methods are called with `invokeinterface`",
                InvokeKind::Interface => "its methods are called with `invokevirtual`",
                _ if kind.names_interface() => "this call must not say that it is",
                _ if &*callee.name == "<init>" => "it has no constructor",
                _ if class.version < Version::JAVA_8 => "this call needs version 52",
                _ if class.verbatim => "this call must say that it is",
                _ => {
                    links.calls_interface = true;
                    continue;
                }
            };
            let kind = warning(&callee.class, kind.names_interface(), rule);
            links.warnings.push((Place::Instruction(number, position), kind));
        }
    }
    links
}
