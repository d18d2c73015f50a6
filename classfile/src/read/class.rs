//! Reads a class and its members (JVM specification 4.1, 4.5, 4.6).

use super::cursor::{Cursor, Read};
use super::map::PartKind;
use super::module;
use super::reader::Reader;
use crate::format::decode_units;
use crate::{
    Access, Class, Enclosing, Field, InnerClass, Method, Parameter, Place, RecordComponent,
    Version, name_from_units, tidy,
};

impl<'a> Reader<'a> {
    /// Everything after the pool.
    pub fn class(&self, input: &mut Cursor<'a>, version: Version) -> Read<Class> {
        let pool = &self.pool;
        self.starts(input.offset(), Place::Class, || PartKind::Declaration);
        let access = Access::from_bits(input.u16()?);
        let mut class = Class { version, access, ..Class::new(pool.class(input)?) };
        class.super_class = input.optional(|input| pool.class(input))?.unwrap_or_default();
        class.interfaces = pool.classes(input)?;
        let mut numbers = 0..;
        class.fields = input.list(|input| self.field(input, numbers.next().unwrap_or_default()))?;
        self.starts(input.offset(), Place::Class, || PartKind::Declaration);
        let (mut numbers, mut methods) = (0.., Vec::new());
        for _ in 0..input.u16()? {
            methods.push(self.method(input, &class, numbers.next().unwrap_or_default())?);
        }
        class.methods = methods;
        self.starts(input.offset(), Place::Class, || PartKind::Declaration);
        (class.attributes, class.signature) =
            self.attributes(input, Place::Class, |name, content, _| {
                self.class_attribute(name, content, &mut class)
            })?;
        input.finish()?;
        class.verbatim = self.is_untidy.get() || has_untidy_declarations(&class);
        if !class.verbatim {
            class.access = access.without(Access::SUPER);
        }
        Ok(class)
    }

    fn class_attribute(
        &self,
        name: &str,
        content: &mut Cursor<'a>,
        class: &mut Class,
    ) -> Read<bool> {
        let (pool, is_module) = (&self.pool, class.access.contains(Access::MODULE));
        match name {
            "SourceFile" => class.source_file = Some(pool.text(content)?),
            "InnerClasses" => class.inner_classes = content.list(|it| self.inner_class(it))?,
            "EnclosingMethod" => {
                let around = pool.class(content)?;
                let method = content.optional(|content| pool.name_and_type(content))?;
                class.enclosing = Some(Enclosing { class: around, method });
            }
            "NestHost" => class.nest_host = Some(pool.class(content)?),
            "NestMembers" => class.nest_members = pool.classes(content)?,
            "PermittedSubclasses" => {
                class.permitted_subclasses = pool.classes(&mut { *content })?;
                // An empty list seals the class against all, which the model cannot say.
                if class.permitted_subclasses.is_empty() {
                    return Ok(false);
                }
                content.take(2 + 2 * class.permitted_subclasses.len())?;
            }
            "Record" => class.record = Some(content.list(|it| self.component(it))?),
            "SourceDebugExtension" => {
                let Ok(units) = decode_units(content.rest()) else { return Ok(false) };
                class.debug_extension = Some(name_from_units(&units));
                content.take(content.rest().len())?;
            }
            // This was read before the members, which need it.
            "BootstrapMethods" => _ = content.take(content.rest().len())?,
            "Module" if is_module => {
                module::read(pool, content, class.module.get_or_insert_default())?
            }
            "ModulePackages" if is_module => {
                class.module.get_or_insert_default().packages =
                    content.list(|it| pool.package(it))?;
            }
            "ModuleMainClass" if is_module => {
                class.module.get_or_insert_default().main_class = Some(pool.class(content)?);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn inner_class(&self, input: &mut Cursor<'a>) -> Read<InnerClass> {
        Ok(InnerClass {
            class: self.pool.class(input)?,
            outer: input.optional(|input| self.pool.class(input))?,
            name: input.optional(|input| self.pool.text(input))?,
            access: Access::from_bits(input.u16()?),
        })
    }

    fn component(&self, input: &mut Cursor<'a>) -> Read<RecordComponent> {
        self.starts(input.offset(), Place::Class, || PartKind::Attribute("Record".into()));
        let (name, descriptor) = (self.pool.text(input)?, self.pool.text(input)?);
        let (attributes, signature) = self.attributes(input, Place::Class, |_, _, _| Ok(false))?;
        Ok(RecordComponent { name, descriptor, signature, attributes })
    }

    fn field(&self, input: &mut Cursor<'a>, number: usize) -> Read<Field> {
        let (pool, owner) = (&self.pool, Place::Field(number));
        self.starts(input.offset(), owner, || PartKind::Declaration);
        let access = Access::from_bits(input.u16()?);
        let mut field = Field::new(access, pool.text(input)?, pool.text(input)?);
        (field.attributes, field.signature) =
            self.attributes(input, owner, |name, content, _| {
                if name == "ConstantValue" {
                    field.value = Some(pool.constant(content)?);
                }
                Ok(name == "ConstantValue")
            })?;
        Ok(field)
    }

    fn method(&self, input: &mut Cursor<'a>, class: &Class, number: usize) -> Read<Method> {
        let (pool, owner) = (&self.pool, Place::Method(number));
        self.starts(input.offset(), owner, || PartKind::Declaration);
        let access = Access::from_bits(input.u16()?);
        let mut method = Method::new(access, pool.text(input)?, pool.text(input)?);
        (method.attributes, method.signature) =
            self.attributes(input, owner, |name, content, found| {
                match name {
                    "Code" => self.code(content, class, number, &mut method, found)?,
                    "Exceptions" => method.throws = pool.classes(content)?,
                    "AnnotationDefault" => method.default_value = Some(pool.element(content, 0)?),
                    "MethodParameters" => {
                        let count = content.u8()?;
                        method.parameters = content.items(count.into(), |content| {
                            let name = content.optional(|content| pool.text(content))?;
                            Ok(Parameter { name, access: Access::from_bits(content.u16()?) })
                        })?;
                    }
                    "RuntimeVisibleParameterAnnotations" => {
                        found.visible.parameters = pool.parameter_annotations(content)?;
                    }
                    "RuntimeInvisibleParameterAnnotations" => {
                        found.invisible.parameters = pool.parameter_annotations(content)?;
                    }
                    _ => return Ok(false),
                }
                Ok(true)
            })?;
        Ok(method)
    }
}

fn has_untidy_declarations(class: &Class) -> bool {
    tidy::class_flags(class.access) != class.access
        || class.methods.iter().any(|method| tidy::method_flags(method) != method.access)
        || class.inner_classes.iter().any(|inner| tidy::inner_class_flags(inner) != inner.access)
        || tidy::newest_attribute(class).is_some_and(|(feature, _)| feature.since > class.version)
}
