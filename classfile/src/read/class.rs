//! Reads a class and its members (JVM specification 4.1, 4.5, 4.6).

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::cursor::{Cursor, Read};
use super::map::PartKind;
use super::module;
use super::reader::Reader;
use crate::format::decode_units;
use crate::ignored::{Holder, is_ignored};
use crate::{
    Access, Class, Constant, Enclosing, Field, InnerClass, Method, Parameter, Place,
    RecordComponent, Version, name_from_units, tidy,
};

impl<'a> Reader<'a> {
    /// Everything after the pool.
    pub fn class(&self, input: &mut Cursor<'a>) -> Read<Class> {
        let (pool, version) = (&self.pool, self.version);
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
            self.attributes(input, (Place::Class, Holder::Class), |name, content, _| {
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
        let (pool, is_module) = (&self.pool, class.is_module());
        match name {
            "SourceFile" => class.source_file = Some(pool.text(content)?),
            "InnerClasses" => {
                let Some(inner_classes) = self.inner_classes(content)? else { return Ok(false) };
                class.inner_classes = inner_classes;
            }
            "EnclosingMethod" => {
                let around = pool.class(content)?;
                let method = content.whole(|it| it.optional(|it| pool.name_and_type(it)))?;
                if method.as_ref().is_some_and(|(_, descriptor)| !descriptor.starts_with('(')) {
                    return Ok(false);
                }
                class.enclosing = Some(Enclosing { class: around, method });
            }
            "NestHost" => class.nest_host = Some(content.whole(|it| pool.class(it))?),
            "NestMembers" => class.nest_members = content.whole(|it| pool.classes(it))?,
            "PermittedSubclasses" => {
                class.permitted_subclasses = content.whole(|it| pool.classes(it))?;
                // An empty list seals the class against all, which the model cannot say.
                return Ok(!class.permitted_subclasses.is_empty());
            }
            "Record" => class.record = Some(content.whole(|it| it.list(|it| self.component(it)))?),
            "SourceDebugExtension" => {
                let Ok(units) = decode_units(content.rest()) else { return Ok(false) };
                class.debug_extension = Some(name_from_units(&units));
                content.take(content.rest().len())?;
            }
            // This was read before the members, which need it.
            "BootstrapMethods" if !is_ignored(name, Holder::Class, self.version) => {
                content.take(content.rest().len())?;
            }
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

    /// The JVM compares entries by their indices, so it takes two for one class if the pool has its
    /// name twice. Our pool does not, so only one is kept. `None` if that cannot mend the list.
    fn inner_classes(&self, input: &mut Cursor<'a>) -> Read<Option<Vec<InnerClass>>> {
        let rows = input.rest().get(2..).unwrap_or_default().chunks_exact(8);
        let mut list = input.list(|input| self.inner_class(input))?;
        if self.version < Version::JAVA_5 {
            input.take(input.rest().len())?;
        }
        let is_own_member = |it: &InnerClass| it.outer.as_ref() == Some(&it.class);
        if list.iter().zip(rows.clone()).any(|(it, row)| is_own_member(it) && row[..2] != row[2..4])
        {
            return Ok(None);
        }
        if list.len() > 1 && !are_distinct(list.iter().map(|it| &it.class)) && are_distinct(rows) {
            let mut seen = FxHashSet::default();
            list.retain(|inner| seen.insert(inner.clone()));
        }
        Ok(Some(list))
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
        let (attributes, signature) =
            self.attributes(input, (Place::Class, Holder::Component), |_, _, _| Ok(false))?;
        Ok(RecordComponent { name, descriptor, signature, attributes })
    }

    fn field(&self, input: &mut Cursor<'a>, number: usize) -> Read<Field> {
        let (pool, owner) = (&self.pool, Place::Field(number));
        self.starts(input.offset(), owner, || PartKind::Declaration);
        let access = Access::from_bits(input.u16()?);
        let mut field = Field::new(access, pool.text(input)?, pool.text(input)?);
        let holder = Holder::of_field(&field);
        (field.attributes, field.signature) =
            self.attributes(input, (owner, holder), |name, content, _| {
                if name != "ConstantValue" {
                    return Ok(false);
                }
                let value = content.whole(|it| pool.constant(it))?;
                // An instance's field may have a value of a kind that this version cannot load.
                field.value =
                    Some(value).filter(|it| holder == Holder::StaticField || is_literal(it));
                Ok(field.value.is_some())
            })?;
        Ok(field)
    }

    fn method(&self, input: &mut Cursor<'a>, class: &Class, number: usize) -> Read<Method> {
        let (pool, owner) = (&self.pool, Place::Method(number));
        self.starts(input.offset(), owner, || PartKind::Declaration);
        let access = Access::from_bits(input.u16()?);
        let mut method = Method::new(access, pool.text(input)?, pool.text(input)?);
        (method.attributes, method.signature) =
            self.attributes(input, (owner, Holder::Method), |name, content, found| {
                match name {
                    "Code" => self.code(content, class, number, &mut method, found)?,
                    "Exceptions" => method.throws = pool.classes(content)?,
                    "AnnotationDefault" => {
                        method.default_value = Some(content.whole(|it| pool.element(it, 0))?)
                    }
                    "MethodParameters" => {
                        let count = content.u8()?;
                        method.parameters = content.items(count.into(), |content| {
                            let name = content.optional(|content| pool.text(content))?;
                            Ok(Parameter { name, access: Access::from_bits(content.u16()?) })
                        })?;
                    }
                    "RuntimeVisibleParameterAnnotations" => {
                        found.visible.parameters =
                            content.whole(|it| pool.parameter_annotations(it))?;
                    }
                    "RuntimeInvisibleParameterAnnotations" => {
                        found.invisible.parameters =
                            content.whole(|it| pool.parameter_annotations(it))?;
                    }
                    _ => return Ok(false),
                }
                Ok(true)
            })?;
        Ok(method)
    }
}

fn is_literal(value: &Constant) -> bool {
    use Constant::{Double, Float, Int, Long, String, Utf16};
    matches!(value, Int(_) | Long(_) | Float(_) | Double(_) | String(_) | Utf16(_))
}

fn are_distinct<T: Eq + Hash>(mut items: impl ExactSizeIterator<Item = T>) -> bool {
    let count = items.len();
    let mut seen = FxHashSet::with_capacity_and_hasher(count, Default::default());
    items.all(|item| seen.insert(item))
}

fn has_untidy_declarations(class: &Class) -> bool {
    tidy::class_flags(class.access) != class.access
        || class.methods.iter().any(|method| tidy::method_flags(method) != method.access)
        || class.inner_classes.iter().any(|inner| tidy::inner_class_flags(inner) != inner.access)
        || tidy::newest_attribute(class).is_some_and(|(feature, _)| feature.since > class.version)
}
