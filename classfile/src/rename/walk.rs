//! Visits every name in a class. A member is looked up by its old names, so it is renamed before
//! its class and its descriptor are.

use std::sync::Arc;

use super::Renames;
use super::members::Members;
use super::names::simple_name;
use crate::{
    Annotation, Attributes, Class, Constant, Dynamic, Element, InnerClass, Instruction, MemberRef,
    Method, Module, Text, ValueType, descriptor,
};

pub struct Walk<'a> {
    pub renames: &'a Renames,
    pub members: &'a Members,
}

impl Walk<'_> {
    pub fn class(&self, class: &mut Class) {
        let own = class.name.clone();
        for field in &mut class.fields {
            self.member(&own, &mut field.name, &mut field.descriptor);
            field.value.iter_mut().for_each(|value| self.constant(value));
            self.declaration(&mut field.signature, &mut field.attributes);
        }
        class.methods.iter_mut().for_each(|method| self.method(&own, method));
        for component in class.record.iter_mut().flatten() {
            // Reflection finds a component's accessor by the component's name.
            self.member(
                &own,
                &mut component.name,
                &mut format!("(){}", component.descriptor).into(),
            );
            self.renames.rename_types(&mut component.descriptor);
            self.declaration(&mut component.signature, &mut component.attributes);
        }
        class.inner_classes.iter_mut().for_each(|inner| self.inner_class(inner));
        if let Some(enclosing) = &mut class.enclosing {
            if let Some((name, descriptor)) = &mut enclosing.method {
                self.member(&enclosing.class, name, descriptor);
            }
            self.renames.rename_class(&mut enclosing.class);
        }
        self.declaration(&mut class.signature, &mut class.attributes);
        match &mut class.module {
            Some(module) => self.module(module),
            None => self.classes([&mut class.name, &mut class.super_class]),
        }
        self.classes(class.interfaces.iter_mut().chain(&mut class.permitted_subclasses));
        self.classes(class.nest_members.iter_mut().chain(&mut class.nest_host));
    }

    fn classes<'n>(&self, names: impl IntoIterator<Item = &'n mut Text>) {
        names.into_iter().for_each(|name| self.renames.rename_class(name));
    }

    fn member(&self, class: &Text, name: &mut Text, descriptor: &mut Text) {
        let old = MemberRef::new(class.clone(), name.clone(), descriptor.clone());
        *name = self.members.new_name(&old).unwrap_or(&old.name).clone();
        self.renames.rename_types(descriptor);
    }

    fn reference(&self, member: &mut Arc<MemberRef>) {
        let mut new = MemberRef::clone(member);
        self.member(&new.class, &mut new.name, &mut new.descriptor);
        self.renames.rename_class(&mut new.class);
        if new != **member {
            *member = Arc::new(new);
        }
    }

    fn inner_class(&self, inner: &mut InnerClass) {
        let old = simple_name(&inner.class, inner.outer.as_deref()).to_owned();
        self.classes(inner.outer.iter_mut().chain([&mut inner.class]));
        let new = simple_name(&inner.class, inner.outer.as_deref());
        if inner.name.is_some() && new != old {
            inner.name = Some(new.into());
        }
    }

    fn module(&self, module: &mut Module) {
        let granted = module.exports.iter_mut().chain(&mut module.opens).map(|it| &mut it.package);
        for package in granted.chain(&mut module.packages) {
            if let Some(new) = self.renames.new_package(package) {
                *package = new.into();
            }
        }
        self.classes(module.uses.iter_mut().chain(&mut module.main_class));
        for provides in &mut module.provides {
            self.classes(provides.with.iter_mut().chain([&mut provides.service]));
        }
    }

    fn method(&self, class: &Text, method: &mut Method) {
        self.member(class, &mut method.name, &mut method.descriptor);
        self.declaration(&mut method.signature, &mut method.attributes);
        method.default_value.iter_mut().for_each(|value| self.element(value));
        method.code.iter_mut().for_each(|instruction| self.instruction(instruction));
        let caught = method.handlers.iter_mut().filter_map(|handler| handler.class.as_mut());
        self.classes(caught.chain(&mut method.throws));
        for variable in &mut method.variables {
            self.renames.rename_types(&mut variable.descriptor);
            self.renames.rename_signature(&mut variable.signature);
        }
        for frame in &mut method.frames {
            for ty in Arc::make_mut(&mut frame.locals).iter_mut().chain(&mut frame.stack) {
                if let ValueType::Object(class) = ty {
                    self.renames.rename_class(class);
                }
            }
        }
    }

    fn instruction(&self, instruction: &mut Instruction) {
        match instruction {
            Instruction::Ldc(constant) => self.constant(constant),
            Instruction::Field(_, member) | Instruction::Invoke(_, member) => {
                self.reference(member)
            }
            Instruction::InvokeDynamic(call_site) => self.dynamic(Arc::make_mut(call_site)),
            Instruction::New(class)
            | Instruction::ANewArray(class)
            | Instruction::MultiANewArray(class, _)
            | Instruction::CheckCast(class)
            | Instruction::InstanceOf(class) => self.renames.rename_class(class),
            _ => {}
        }
    }

    fn constant(&self, constant: &mut Constant) {
        match constant {
            Constant::String(text) => self.renames.rename_string(text),
            Constant::Class(class) => self.renames.rename_class(class),
            Constant::MethodType(descriptor) => self.renames.rename_types(descriptor),
            Constant::MethodHandle(handle) => self.reference(&mut handle.member),
            Constant::Dynamic(dynamic) => self.dynamic(Arc::make_mut(dynamic)),
            _ => {}
        }
    }

    fn dynamic(&self, dynamic: &mut Dynamic) {
        // A lambda's call site has the name of the method that it implements.
        if *dynamic.bootstrap.member.class == *"java/lang/invoke/LambdaMetafactory"
            && let Some(Constant::MethodType(implemented)) = dynamic.arguments.first()
            && let Some(interface) = descriptor::class_of(descriptor::parts(&dynamic.descriptor).1)
        {
            self.member(&interface.into(), &mut dynamic.name, &mut implemented.clone());
        }
        let component_names = self.component_names(dynamic);
        self.renames.rename_types(&mut dynamic.descriptor);
        self.reference(&mut dynamic.bootstrap.member);
        dynamic.arguments.iter_mut().for_each(|argument| self.constant(argument));
        if let Some(names) = component_names {
            dynamic.arguments[1] = names.into();
        }
    }

    /// The call site of a record's `toString` gets the class, the components' names joined with
    /// `;`, and a handle for each. If this is such a one, gives the new names.
    fn component_names(&self, dynamic: &Dynamic) -> Option<String> {
        let [_, Constant::String(names), getters @ ..] = &dynamic.arguments[..] else {
            return None;
        };
        if *dynamic.bootstrap.member.class != *"java/lang/runtime/ObjectMethods" {
            return None;
        }
        let new = names.split(';').enumerate().map(|(index, name)| match getters.get(index) {
            Some(Constant::MethodHandle(getter)) if *getter.member.name == *name => {
                self.members.new_name(&getter.member).map_or(name, |new| &**new)
            }
            _ => name,
        });
        Some(new.collect::<Vec<_>>().join(";"))
    }

    fn declaration(&self, signature: &mut Option<Text>, attributes: &mut Attributes) {
        self.renames.rename_signature(signature);
        for all in [&mut attributes.visible, &mut attributes.invisible] {
            let on_types = all.types.iter_mut().map(|it| &mut it.annotation);
            let on_parameters = all.parameters.iter_mut().flatten();
            on_types
                .chain(on_parameters)
                .chain(&mut all.declared)
                .for_each(|it| self.annotation(it));
        }
    }

    fn annotation(&self, annotation: &mut Annotation) {
        let class = descriptor::class_of(&annotation.descriptor).unwrap_or_default();
        for (name, value) in &mut annotation.elements {
            *name = self.members.new_element_name(class, name).unwrap_or(name).clone();
            self.element(value);
        }
        self.renames.rename_types(&mut annotation.descriptor);
    }

    fn element(&self, element: &mut Element) {
        match element {
            Element::String(text) => self.renames.rename_string(text),
            // An enum's constant is found by the string that it was made with, not by its field.
            Element::Enum(ty, _) | Element::Class(ty) => self.renames.rename_types(ty),
            Element::Annotation(annotation) => self.annotation(annotation),
            Element::Array(elements) => elements.iter_mut().for_each(|it| self.element(it)),
            _ => {}
        }
    }
}
