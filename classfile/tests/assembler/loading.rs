//! What is written without a complaint, the JVM loads and links.

use classfile::{
    Access, Annotation, Class, Constant, Enclosing, Field, HandleKind, InnerClass, Instruction,
    InvokeKind, Method, MethodHandle, Module, Op, Settings, UnknownAttribute, Version,
};

use crate::attributes::module;
use crate::support::{ClassPath, parse, print, run, with_main};

/// A class for each place where flags stand, with one more flag there.
fn with_flag(flag: Access) -> Vec<Class> {
    let interface = Access::INTERFACE | Access::ABSTRACT;
    let class = |access| {
        let mut class = Class::new("A");
        class.access = access;
        class
    };
    let inner = |access| {
        let mut outer = class(Access::NONE);
        outer.inner_classes.push(InnerClass { access, class: "B".into(), outer: None, name: None });
        outer
    };
    let mut classes =
        vec![class(flag), class(flag | interface), inner(flag), inner(flag | interface)];
    for owner in [Access::ABSTRACT, interface] {
        let bodiless = Method::new(flag | Access::PUBLIC | Access::ABSTRACT, "f", "()V");
        let field = Field::new(flag | Access::PUBLIC | Access::STATIC | Access::FINAL, "f", "I");
        classes.extend([class(owner).with_method(bodiless), class(owner).with_field(field)]);
    }
    let initialiser = Method::new(flag, "<clinit>", "()V").with_code([Op::Return.into()]);
    classes.push(class(Access::NONE).with_method(initialiser));
    classes
}

#[test]
fn flags_that_are_written_as_they_stand_suit_the_version() {
    let (folder, mut names) = (ClassPath::new(), Vec::new());
    for mut class in (0..16).flat_map(|bit| with_flag(Access::from_bits(1 << bit))) {
        for release in [4, 5, 6, 7, 17] {
            class.name = format!("C{}", names.len()).into();
            (class.version, class.verbatim) = (Version::java(release), true);
            if let Ok(bytes) = class.to_bytes() {
                folder.add(&class.name, &bytes);
                names.push(class.name.to_string());
            }
        }
    }
    let mut verdicts = folder.verdicts(&names);
    verdicts.retain(|verdict| verdict != "ok");
    assert!(names.len() > 400 && verdicts.is_empty(), "{}: {verdicts:#?}", names.len());
}

#[test]
fn a_special_call_needs_a_direct_interface() {
    let (folder, mut names, mut accepted) = (ClassPath::new(), Vec::new(), Vec::new());
    for owner in ["java/util/List", "java/util/Collection"] {
        let name = format!("C{}", names.len());
        let class = parse(&format!(
            ".bytecode 52\n.class abstract {name}\n.implements java/util/List\n.method f()V\n\
             aload_0\ninvokespecial {owner}/stream()Ljava/util/stream/Stream;\nreturn\n.end method"
        ));
        let assembled = class.assemble(&Settings::default()).unwrap();
        folder.add(&name, &assembled.bytes);
        names.push(name);
        accepted.push(assembled.mistakes.is_empty());
    }
    assert_eq!(accepted, [true, false]);
    assert_eq!(folder.verdicts(&names).iter().map(|it| it == "ok").collect::<Vec<_>>(), accepted);
}

#[test]
fn a_call_added_to_a_verbatim_class_finds_its_interface() {
    let of = Instruction::invoke(InvokeKind::Static, "java/util/List", "of", "()Ljava/util/List;");
    let mut class = with_main([of].into_iter().chain(print("Ljava/lang/Object;")));
    class.verbatim = true;
    assert_eq!(run(&class), ["[]"]);
}

#[test]
fn what_fails_only_when_it_is_used_is_a_warning() {
    let kind = HandleKind::Invoke(InvokeKind::Virtual);
    let handle = Constant::from(MethodHandle::new(kind, "java/util/List", "size", "()I"));
    let cases = [
        (with_main([Instruction::Ldc(handle)]), "is an interface"),
        (Class::new("A").with_annotation(Annotation::new("java/lang/Deprecated")), "annotation"),
    ];
    for (class, words) in cases {
        let warnings = class.assemble(&Settings::default()).unwrap().warnings;
        assert!(
            matches!(&warnings[..], [only] if only.to_string().contains(words)),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_declaration_that_the_jvm_would_refuse_is_an_error() {
    let mut twice = parse(".source A.j\n.class A");
    twice.attributes.unknown.push(UnknownAttribute::new("SourceFile", [0, 1]));
    let mut enclosed = Class::new("A");
    enclosed.enclosing =
        Some(Enclosing { class: "B".into(), method: Some(("<clinit>".into(), "()I".into())) });
    let cases = [
        (parse(".interface A\n.implements A"), "itself"),
        (parse(".class A\n.method native notify()V\n.end method"), "is final"),
        (twice, "twice"),
        (enclosed, "()V"),
    ];
    for (class, words) in cases {
        let error = class.to_bytes().unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_module_that_the_jvm_would_refuse_is_an_error() {
    let changes: [fn(&mut Module); 6] = [
        |it| _ = it.requires.remove(0),
        |it| it.requires[1].module = it.name.clone(),
        |it| it.access = Access::OPEN,
        |it| it.exports.extend_from_within(..),
        |it| it.uses.extend_from_within(..),
        |it| it.provides[0].with.clear(),
    ];
    for (number, change) in changes.into_iter().enumerate() {
        let mut class = module();
        change(class.module.as_mut().unwrap());
        assert!(class.to_bytes().is_err(), "{number}");
    }
}

#[test]
fn unchanged_code_keeps_an_attribute_that_holds_no_index() {
    let mut class = with_main([Instruction::ldc(1), Instruction::ldc(2)]);
    class.methods[0].code_attributes.push(UnknownAttribute::new("Mark", []));
    let mut read = Class::from_bytes(&class.to_bytes().unwrap()).unwrap();
    // Alone, this would give the first slot of the pool to the other constant.
    let more = [Instruction::ldc(2), Op::Return.into()];
    read.methods.push(Method::new(Access::STATIC, "f", "()V").with_code(more));
    let written = Class::from_bytes(&read.to_bytes().unwrap()).unwrap();
    assert_eq!(&*written.methods[0].code_attributes[0].name, "Mark");
}
