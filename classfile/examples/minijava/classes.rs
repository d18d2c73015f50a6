//! The program's classes: who extends whom, and what a name means in each.

use std::collections::HashMap;

use classfile::{Ancestry, Hierarchy, MethodType, Text, Type};

use crate::tree::{Class, Method, Outcome, Variable, fail};

/// Java allows no class the first five names, and one named `String` would change what `main` takes.
const NOT_CLASS_NAMES: [&str; 6] = ["var", "yield", "record", "sealed", "permits", "String"];

pub struct Classes<'a>(HashMap<&'a str, &'a Class>);

/// When a variable holds a `Cat` on one path and a `Dog` on another, the frame where the paths meet
/// must say `Animal`. This is all that the library needs to work that out.
impl Hierarchy for Classes<'_> {
    fn find(&self, name: &str) -> Option<Ancestry> {
        self.0.get(name).map(|class| Ancestry::Extends(super_class(class).into()))
    }
}

pub fn super_class(class: &Class) -> &str {
    class.parent.as_deref().unwrap_or("java/lang/Object")
}

pub fn method_descriptor(method: &Method) -> Text {
    MethodType::new(parameter_types(method).cloned(), method.result.clone()).descriptor()
}

pub fn parameter_types(method: &Method) -> impl Iterator<Item = &Type> {
    method.parameters.iter().map(|parameter| &parameter.ty)
}

impl<'a> Classes<'a> {
    pub fn new(program: &'a [Class]) -> Outcome<Self> {
        let mut classes = Self(HashMap::new());
        for class in program {
            if NOT_CLASS_NAMES.contains(&&*class.name) {
                return fail(class.line, format!("a class cannot be named `{}`", class.name));
            }
            if classes.0.insert(&class.name, class).is_some() {
                return fail(class.line, format!("class `{}` is declared twice", class.name));
            }
        }
        for class in program {
            class
                .parent
                .iter()
                .try_for_each(|it| classes.check(class.line, &Type::class(&**it)))?;
            if classes.lineage(&class.name).nth(program.len()).is_some() {
                return fail(
                    class.line,
                    format!("the superclasses of `{}` form a circle", class.name),
                );
            }
            class.fields.iter().try_for_each(|it| classes.check(it.line, &it.ty))?;
            class.methods.iter().try_for_each(|it| classes.check(it.line, &it.result))?;
        }
        Ok(classes)
    }

    pub fn check(&self, line: usize, ty: &Type) -> Outcome<()> {
        match ty {
            Type::Class(name) if !self.0.contains_key(&**name) => {
                fail(line, format!("there is no class `{name}`"))
            }
            _ => Ok(()),
        }
    }

    /// The class with this name, and then its superclasses.
    pub fn lineage(&self, name: &str) -> impl Iterator<Item = &'a Class> {
        std::iter::successors(self.0.get(name), |class| self.0.get(class.parent.as_deref()?))
            .copied()
    }

    pub fn is_assignable(&self, found: &Type, needed: &Type) -> bool {
        found == needed
            || matches!((found, needed), (Type::Class(found), Type::Class(needed))
                if self.lineage(found).any(|class| *class.name == **needed))
    }

    pub fn field(&self, class: &str, name: &str) -> Option<&'a Variable> {
        self.lineage(class).flat_map(|class| &class.fields).find(|field| field.name == name)
    }

    /// The methods with this name that a class declares or inherits, its own first.
    pub fn methods(&self, class: &str, name: &str) -> impl Iterator<Item = &'a Method> {
        self.lineage(class)
            .flat_map(|class| &class.methods)
            .filter(move |it| it.name == name && !it.is_static)
    }

    /// Of the methods that take these arguments, the one whose parameters all the others take too.
    pub fn callee(
        &self,
        line: usize,
        class: &str,
        name: &str,
        arguments: &[Type],
    ) -> Outcome<&'a Method> {
        let takes = |method: &Method, types: Vec<&Type>| {
            types.len() == method.parameters.len()
                && types.iter().zip(parameter_types(method)).all(|(a, b)| self.is_assignable(a, b))
        };
        let fitting: Vec<_> =
            self.methods(class, name).filter(|it| takes(it, arguments.iter().collect())).collect();
        let best = fitting
            .iter()
            .find(|it| fitting.iter().all(|other| takes(other, parameter_types(it).collect())));
        best.copied().map(Ok).unwrap_or_else(|| {
            let how_many = if fitting.is_empty() { "no" } else { "more than one" };
            let types: Vec<_> = arguments.iter().map(Type::to_string).collect();
            fail(
                line,
                format!("`{class}` has {how_many} method for `{name}({})`", types.join(", ")),
            )
        })
    }
}
