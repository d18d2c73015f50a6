//! The method with which `java` starts a program.

use crate::verify::checker::Checker;
use crate::{Access, Declaration, Method, Place, Version};

const MAIN: &str = "([Ljava/lang/String;)V";

impl Checker<'_> {
    /// Warns of a method that looks meant to start the program, and cannot.
    pub(in crate::verify) fn check_main(&mut self) {
        let class = self.class;
        let takes_strings = |it: &Method| it.descriptor.starts_with("([Ljava/lang/String;)");
        let is_attempt = |it: &Method| match (&*it.name, it.access.contains(Access::STATIC)) {
            ("main", is_static) => is_static || takes_strings(it),
            (name, is_static) => {
                name.eq_ignore_ascii_case("main") && is_static && takes_strings(it)
            }
        };
        let Some(number) = class.methods.iter().position(is_attempt) else { return };
        let can_start = |it: &Declaration| {
            let is_proper = |access: Access| access.contains(Access::PUBLIC | Access::STATIC);
            // Java 25 also starts a `main` that is not public, not static or without parameters.
            let is_modern = |descriptor| {
                class.version >= Version::java(21)
                    && it
                        .member("main", descriptor)
                        .is_some_and(|it| !it.access.contains(Access::PRIVATE))
            };
            it.member("main", MAIN).is_some_and(|it| is_proper(it.access))
                || is_modern(MAIN)
                || is_modern("()V")
        };
        let supertypes = self.classes.resolver.supertypes(&class.name);
        if !supertypes.reach_object() || supertypes.classes().any(|it| can_start(it)) {
            return;
        }
        // A compiler may name any function `main`, and start the program in another class.
        let is_started_elsewhere = || {
            let names = self.hierarchy.names();
            names.iter().filter_map(|name| self.declaration(name)).any(|it| can_start(&it))
        };
        if takes_strings(&class.methods[number]) || !is_started_elsewhere() {
            let message = "`java` cannot start a program with this method";
            self.object(Place::Method(number), "Main method not found", message)
                .soften()
                .hint(format!("before Java 25, it must be `public static main{MAIN}`"));
        }
    }
}
