//! Which of the valid frames a method is written with.

use classfile::{Class, ClassSet, Instruction, InvokeKind, Op, ValueType, Version};

use crate::attributes::SAMPLE;
use crate::support::{ClassPath, parse};

fn class(name: &str, superclass: &str, rest: &str) -> Class {
    parse(&format!(".class public {name}\n.super {superclass}\n{}", rest.replace(" | ", "\n")))
}

/// A method that gets an instance of one of two classes into local 0, and then has this code.
fn either(first: &str, second: &str, code: &str) -> String {
    format!(
        ".method static f()V | iconst_0 | ifeq L | getstatic X/x L{first}; | astore_0 | goto M | \
         L: getstatic X/x L{second}; | astore_0 | M: {code} | return | .end method"
    )
}

/// The class in local 0 of the last frame.
fn merged(bytes: &[u8]) -> ValueType {
    Class::from_bytes(bytes).unwrap().methods[0].frames.last().unwrap().locals[0].clone()
}

fn object(class: &str) -> ValueType {
    ValueType::Object(class.into())
}

#[test]
fn a_merge_names_only_what_its_uses_need() {
    let family = [("Base", "Absent"), ("Mid", "Base"), ("A", "Mid"), ("B", "Mid")];
    let family = family.map(|(name, superclass)| class(name, superclass, ""));
    let (known, folder) = (ClassSet::from_iter(&family), ClassPath::new());
    family.iter().for_each(|it| folder.add(&it.name, &it.to_bytes().unwrap()));
    let mut names = Vec::new();
    for (code, named) in [
        ("nop", "java/lang/Object"),
        ("aload_0 | putstatic X/x Ljava/lang/Runnable;", "java/lang/Object"),
        ("aload_0 | putstatic X/x LBase;", "Base"),
    ] {
        let user = class(&format!("T{}", names.len()), "java/lang/Object", &either("A", "B", code));
        let bytes = user.to_bytes_with(&known).unwrap();
        assert_eq!(merged(&bytes), object(named));
        folder.add(&user.name, &bytes);
        names.push(user.name.to_string());
    }
    // Only the last has to load a class that extends the absent one.
    assert_eq!(folder.verdicts(&names), ["ok", "ok", "java.lang.NoClassDefFoundError: Absent"]);
}

#[test]
fn the_frames_that_were_read_are_kept() {
    let classes: Vec<Class> = SAMPLE.iter().map(|it| Class::from_bytes(it).unwrap()).collect();
    let types = |class: &Class| -> Vec<_> {
        let frames = class.methods.iter().flat_map(|it| &it.frames);
        frames.map(|it| (it.locals.clone(), it.stack.clone())).collect()
    };
    for class in &classes {
        let written = class.to_bytes_with(&ClassSet::from_iter(&classes)).unwrap();
        assert_eq!(types(&Class::from_bytes(&written).unwrap()), types(class));
    }
    assert!(classes.iter().any(|class| types(class).len() > 5));
}

#[test]
fn a_frame_is_given_up_when_changed_code_may_not_fit_it() {
    let stated = |named: &str, first: &str, second: &str, code: &str| {
        let frames = format!(
            ".stack | offset L | .end stack | .stack | offset M | locals Object {named} | .end stack"
        );
        class("T", "java/lang/Object", &either(first, second, &format!("{code} | {frames}")))
    };
    let [number, int, long] = ["Number", "Integer", "Long"].map(|it| format!("java/lang/{it}"));
    for (user, expected) in [
        (stated(&number, &int, &long, "nop"), &*number),
        (stated(&number, &int, "java/lang/Thread", "nop"), "java/lang/Object"),
        (stated(&number, &int, "Unknown", "nop"), "java/lang/Object"),
        (stated(&number, &int, &int, "aload_0 | putstatic X/x LUnknown;"), &int),
    ] {
        assert_eq!(merged(&user.to_bytes().unwrap()), object(expected));
    }
}

#[test]
fn a_protected_member_counts_as_of_the_package_that_declares_it() {
    let family = [
        class("q/Top", "java/lang/Object", ".field protected count I"),
        class("p/Mid", "q/Top", ""),
        class("p/S1", "p/Own", ""),
        class("p/S2", "p/Own", ""),
    ];
    let own =
        class("p/Own", "p/Mid", &either("p/S1", "p/S2", "aload_0 | getfield p/Mid/count I | pop"));
    let with_hierarchy = own.to_bytes_with(&ClassSet::from_iter(&family)).unwrap();
    assert_eq!(merged(&with_hierarchy), object("p/Own"));

    let mut read = Class::from_bytes(&with_hierarchy).unwrap();
    read.prune_frames();
    read.methods[0].code.insert(0, Instruction::Op(Op::Nop));
    for bytes in [with_hierarchy, read.to_bytes().unwrap()] {
        let folder = ClassPath::new();
        family.iter().for_each(|it| folder.add(&it.name, &it.to_bytes().unwrap()));
        folder.add("p/Own", &bytes);
        assert_eq!(folder.verdicts(&["p.Own".into()]), ["ok"]);
        assert_eq!(merged(&bytes), object("p/Own"));
    }
}

#[test]
fn a_member_of_an_unknown_superclass_in_the_same_package_needs_no_hierarchy() {
    for package in ["", "zoo/"] {
        let [animal, dog, cat] = ["Animal", "Dog", "Cat"].map(|name| format!("{package}{name}"));
        let using = |code: &str| class(&dog, &animal, &either(&dog, &cat, code));
        let speaking = using(&format!("aload_0 | invokevirtual {animal}/speak()V"));
        assert_eq!(merged(&speaking.to_bytes_strict().unwrap()), object(&animal));
        let reading = using(&format!("aload_0 | getfield {animal}/legs I | pop"));
        assert_eq!(merged(&reading.to_bytes_strict().unwrap()), object(&animal));

        // The frame that this is read with names `Object`, which the added call cannot use.
        let mut edited = Class::from_bytes(&using("aload_0 | pop").to_bytes().unwrap()).unwrap();
        let pop = edited.methods[0].code.iter_mut().find(|it| **it == Op::Pop.into()).unwrap();
        *pop = Instruction::invoke(InvokeKind::Virtual, &*animal, "speak", "()V");
        assert_eq!(merged(&edited.to_bytes_strict().unwrap()), object(&animal));
    }
}

#[test]
fn a_guess_about_one_merge_does_not_widen_another() {
    let known = [class("p/S1", "p/Own", ""), class("p/S2", "p/Own", "")];
    let code = "aload_0 | getfield p/Mid/count I | ifeq A | getstatic X/x Lp/X; | goto B | \
                A: getstatic X/x Lp/Y; | B: invokevirtual p/Mid/run()V | \
                aload_0 | getfield p/Mid/count I | pop";
    let own = class("p/Own", "p/Mid", &either("p/S1", "p/S2", code));
    let bytes = own.to_bytes_strict_with(&ClassSet::from_iter(&known)).unwrap();
    assert_eq!(merged(&bytes), object("p/Own"));
}

#[test]
fn the_methods_of_object_need_no_hierarchy_in_a_version_to_come() {
    let call = "aload_0 | invokevirtual java/lang/Object/notify()V";
    let mut user = class("User", "java/lang/Object", &either("A", "B", call));
    user.version = Version::java(26);
    assert_eq!(merged(&user.to_bytes_strict().unwrap()), object("java/lang/Object"));
}
