//! What `java` needs of the class with which it starts a program.

use crate::messages::closest;
use crate::verify::checker::Checker;
use crate::{Access, Declaration, Method, Place, Version, descriptor};

const MAIN: &str = "([Ljava/lang/String;)V";

impl Checker<'_> {
    pub(in crate::verify) fn check_main(&mut self) {
        let class = self.class;
        let Some(number) = class.methods.iter().position(looks_like_main) else { return };
        let supertypes = self.classes.resolver.supertypes(&class.name);
        if supertypes.classes().any(|it| self.can_start(it)) {
            return self.expect_reflected_classes();
        }
        // A compiler may name any function `main`, and start the program in another class.
        let is_started_elsewhere = || {
            let names = self.hierarchy.names();
            names.iter().filter_map(|name| self.declaration(name)).any(|it| self.can_start(&it))
        };
        if supertypes.reach_object()
            && (takes_strings(&class.methods[number]) || !is_started_elsewhere())
        {
            let message = "`java` cannot start a program with this method";
            let hint = format!(
                "write `public static main{MAIN}`; Java 25 allows some other flags, and no parameters"
            );
            self.object(Place::Method(number), "Main method not found", message)
                .soften()
                .hint(hint);
        }
    }

    fn can_start(&self, class: &Declaration) -> bool {
        let flags = |descriptor| class.member("main", descriptor).map(|it| it.access);
        // Only a class of such a version is likely to be meant for the newer rules.
        let suits_java_25 = |descriptor| {
            self.class.version >= Version::java(21)
                && flags(descriptor).is_some_and(|it| !it.contains(Access::PRIVATE))
        };
        flags(MAIN).is_some_and(|it| it.contains(Access::PUBLIC | Access::STATIC))
            || suits_java_25(MAIN)
            || suits_java_25("()V")
    }

    /// `java` finds `main` by reflection, which loads every class that a public method declares.
    fn expect_reflected_classes(&mut self) {
        for (number, method) in self.class.methods.iter().enumerate() {
            if method.access.contains(Access::PUBLIC) && !method.name.starts_with('<') {
                let (parameters, result) =
                    descriptor::split_method(&method.descriptor).unwrap_or_default();
                let types = parameters.into_iter().chain([result]).filter_map(descriptor::class_of);
                for class in types.chain(method.throws.iter().map(|it| &**it)) {
                    self.expect_class(Place::Method(number), class);
                }
            }
        }
    }
}

fn takes_strings(method: &Method) -> bool {
    method.descriptor.starts_with("([Ljava/lang/String;)")
}

fn looks_like_main(method: &Method) -> bool {
    let is_static = method.access.contains(Access::STATIC);
    match &*method.name {
        "main" => is_static || takes_strings(method),
        name => {
            method.access.contains(Access::PUBLIC | Access::STATIC)
                && &*method.descriptor == MAIN
                && closest("main", [name].into_iter()).is_some()
        }
    }
}
