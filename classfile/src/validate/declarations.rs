//! The rules for a class, its fields and its methods (JVM specification 4.1, 4.5, 4.6).

use rustc_hash::FxHashSet;

use super::names::{Checked, Validator, rule};
use crate::ignored::{Holder, is_ignored};
use crate::tidy::{self, Feature};
use crate::{Access, Constant, ErrorKind, Field, Method, Version, descriptor};

fn one_visibility(access: Access) -> Checked {
    let visibilities = (Access::PUBLIC | Access::PRIVATE | Access::PROTECTED).bits();
    rule(
        (access.bits() & visibilities).count_ones() <= 1,
        "only one of public, private and protected may be set",
    )
}

impl Validator<'_> {
    /// The flags of the class, or of an inner class. Old versions allow more.
    fn class_flags(&self, access: Access) -> Checked {
        let (is_interface, is_old) =
            (access.contains(Access::INTERFACE), self.version < Version::JAVA_5);
        rule(
            !access.contains(Access::FINAL)
                || !access.intersects(Access::ABSTRACT | Access::INTERFACE),
            "an abstract class or an interface cannot be final",
        )?;
        rule(
            is_old || is_interface || !access.contains(Access::ANNOTATION),
            "only an interface can be an annotation",
        )?;
        rule(
            is_old || !is_interface || !access.intersects(Access::ENUM | Access::SUPER),
            "an interface cannot be an enum, or have the flag `super`",
        )?;
        rule(
            self.version.major < 50 || !is_interface || access.contains(Access::ABSTRACT),
            "from version 50 on, a verbatim interface needs the flag `abstract`",
        )
    }

    /// What ties the class to others, or to its source.
    pub fn relations(&self) -> Checked {
        let class = self.class;
        let mut seen = FxHashSet::default();
        for inner in &class.inner_classes {
            self.class_or_array(&inner.class)?;
            inner.outer.iter().try_for_each(|name| self.class_name(name))?;
            rule(
                Some(&inner.class) != inner.outer.as_ref(),
                "a class cannot be a member of itself",
            )?;
            let access = if class.verbatim { inner.access } else { tidy::inner_class_flags(inner) };
            self.class_flags(access)?;
            rule(
                self.version < Version::java(9) || !access.contains(Access::MODULE),
                "an inner class cannot be a module",
            )?;
            if !seen.insert((&inner.class, &inner.outer, &inner.name, access))
                && self.version >= Version::JAVA_5
            {
                return Err(ErrorKind::Duplicate(inner.class.to_string()));
            }
        }
        let is_read = |attribute| !is_ignored(attribute, Holder::Class, self.version);
        if let Some(enclosing) = &class.enclosing {
            self.class_or_array(&enclosing.class)?;
            enclosing.method.iter().try_for_each(|(name, ty)| self.method_parts(name, ty, true))?;
        }
        let mut named =
            class.nest_host.iter().chain(&class.nest_members).chain(&class.permitted_subclasses);
        named.try_for_each(|name| self.class_or_array(name))?;
        rule(
            class.nest_host.is_none() || class.nest_members.is_empty() || !is_read("NestHost"),
            "a class is a nest's host or its member, not both",
        )?;
        rule(
            class.permitted_subclasses.is_empty()
                || !class.access.contains(Access::FINAL)
                || !is_read("PermittedSubclasses"),
            "a final class cannot permit subclasses",
        )?;
        if let Some(module) = &class.module {
            let provided =
                module.provides.iter().flat_map(|it| it.with.iter().chain([&it.service]));
            let mut named = module.uses.iter().chain(provided).chain(&module.main_class);
            named.try_for_each(|name| self.class_name(name))?;
            super::module::check(module)?;
        }
        let mut components = class.record.iter().flatten().filter(|_| is_read("Record"));
        components.try_for_each(|it| self.field_parts(&it.name, &it.descriptor))
    }

    pub fn header(&self) -> Checked {
        let class = self.class;
        self.class_name(&class.name)?;
        let is_module = class.is_module();
        rule(
            is_module == class.module.is_some(),
            "a class declares a module exactly if it has the flag `module`",
        )?;
        if is_module {
            let is_bare = class.super_class.is_empty()
                && class.interfaces.is_empty()
                && class.fields.is_empty()
                && class.methods.is_empty();
            rule(
                is_bare && &*class.name == "module-info",
                "a module's class is `module-info`, with no supertypes or members",
            )?;
        } else if &*class.name != descriptor::OBJECT || !class.super_class.is_empty() {
            self.class_name(&class.super_class)?;
        }
        let mut seen = FxHashSet::default();
        for interface in &class.interfaces {
            self.class_name(interface)?;
            if !seen.insert(interface) {
                return Err(ErrorKind::Duplicate(interface.to_string()));
            }
        }
        let access = class.access;
        let is_interface = access.contains(Access::INTERFACE);
        rule(class.version.major >= 45, "the first version of the format is 45")?;
        rule(
            class.version.major < 56 || matches!(class.version.minor, 0 | u16::MAX),
            "from version 56 on, the minor version is 0 or 65535",
        )?;
        rule(
            class.name != class.super_class && !seen.contains(&class.name),
            "a class cannot extend itself",
        )?;
        self.class_flags(if class.verbatim { access } else { tidy::class_flags(access) })?;
        rule(
            !is_interface || &*class.super_class == descriptor::OBJECT,
            "an interface's superclass is java/lang/Object",
        )
    }

    pub fn field(&self, field: &Field) -> Checked {
        let class = self.class;
        self.field_parts(&field.name, &field.descriptor)?;
        one_visibility(field.access)?;
        rule(
            !field.access.contains(Access::FINAL | Access::VOLATILE),
            "a field cannot be both final and volatile",
        )?;
        let constant = Access::PUBLIC | Access::STATIC | Access::FINAL;
        let of_enum = if self.version < Version::JAVA_5 { Access::NONE } else { Access::ENUM };
        rule(
            !class.access.contains(Access::INTERFACE)
                || field.access.contains(constant)
                    && !field.access.intersects(Access::TRANSIENT | of_enum),
            "an interface's fields are public static final",
        )?;
        let Some(value) = &field.value else { return Ok(()) };
        let suits = matches!(
            (value, &*field.descriptor),
            (Constant::Int(_), "I" | "S" | "C" | "B" | "Z")
                | (Constant::Long(_), "J")
                | (Constant::Float(_), "F")
                | (Constant::Double(_), "D")
                | (Constant::String(_) | Constant::Utf16(_), "Ljava/lang/String;")
        );
        // The JVM ignores the value of an instance's field.
        rule(
            suits || !field.access.contains(Access::STATIC),
            "the value does not have the field's type",
        )?;
        self.constant(value, 0)
    }

    pub fn method(&self, method: &Method) -> Checked {
        let class = self.class;
        let access = method.access;
        method.origins.misuse().map_or(Ok(()), |misuse| Err(misuse.kind.clone()))?;
        self.method_parts(&method.name, &method.descriptor, access.contains(Access::STATIC))?;
        method.throws.iter().try_for_each(|name| self.class_or_array(name))?;
        let instructions =
            method.code.iter().filter(|instruction| !instruction.is_marker()).count();
        if instructions > u16::MAX.into() {
            return Err(ErrorKind::CodeTooLong);
        }
        let is_bodiless = method.is_bodiless();
        rule(instructions > 0 || &*method.name != "<clinit>", "`<clinit>` needs code")?;
        rule(
            is_bodiless || instructions > 0,
            "a method needs code, unless it is abstract or native",
        )?;
        rule(!is_bodiless || instructions == 0, "an abstract or native method has no code")?;
        let annotations = [&method.attributes.visible, &method.attributes.invisible];
        rule(
            !is_bodiless
                || method.code_attributes.is_empty()
                    && !annotations
                        .iter()
                        .flat_map(|it| &it.types)
                        .any(|it| it.target.is_in_code()),
            "a method without code has no attributes or annotations of code",
        )?;
        if &*method.name == "<clinit>" {
            return rule(
                !class.verbatim || self.version.major < 51 || access.contains(Access::STATIC),
                "from version 51 on, a verbatim `<clinit>` needs the flag `static`",
            );
        }
        let is_final_in_object = matches!(
            (&*method.name, &*method.descriptor),
            ("getClass", "()Ljava/lang/Class;")
                | ("notify" | "notifyAll" | "wait", "()V")
                | ("wait", "(J)V" | "(JI)V")
        );
        rule(
            !is_final_in_object
                || access.intersects(Access::PRIVATE | Access::STATIC)
                || &*class.name == descriptor::OBJECT,
            "this method of java/lang/Object is final, and cannot be overridden",
        )?;
        self.method_flags(method)
    }

    /// Before version 49 the JVM checks fewer of them.
    fn method_flags(&self, method: &Method) -> Checked {
        let (class, access, is_old) = (self.class, method.access, self.version < Version::JAVA_5);
        let concrete = Access::STATIC | Access::FINAL | Access::NATIVE;
        let is_in_interface = class.access.contains(Access::INTERFACE);
        let is_plain_abstract =
            access.contains(Access::PUBLIC | Access::ABSTRACT) && !access.intersects(concrete);
        if is_old && is_in_interface && is_plain_abstract && &*method.name != "<init>" {
            return Ok(());
        }
        one_visibility(access)?;
        rule(
            !access.contains(Access::ABSTRACT) || !access.intersects(concrete | Access::PRIVATE),
            "an abstract method cannot be private, static, final or native",
        )?;
        let not_abstract = match self.version.major {
            ..49 => Access::NONE,
            49..61 => Access::SYNCHRONIZED | Access::STRICT,
            61.. => Access::SYNCHRONIZED,
        };
        rule(
            !class.verbatim
                || !access.contains(Access::ABSTRACT)
                || !access.intersects(not_abstract),
            "in this version, a verbatim abstract method cannot be synchronized or strict",
        )?;
        let is_constructor = &*method.name == "<init>";
        rule(
            !is_constructor
                || !access.intersects(concrete | Access::ABSTRACT | Access::SYNCHRONIZED),
            "a constructor cannot be static, final, native, abstract or synchronized",
        )?;
        rule(
            !is_constructor || is_old || !access.contains(Access::BRIDGE),
            "from version 49 on, a constructor cannot be a bridge",
        )?;
        if is_in_interface {
            rule(!is_constructor, "an interface has no constructor")?;
            rule(
                access.intersects(Access::PUBLIC | Access::PRIVATE)
                    && !access.intersects(Access::FINAL | Access::NATIVE | Access::SYNCHRONIZED),
                "an interface's methods are public or private, and not final, native or synchronized",
            )?;
            if !method.is_bodiless() {
                self.uses(Feature::of_java(8, "an interface with code"))?;
            }
        }
        Ok(())
    }
}
