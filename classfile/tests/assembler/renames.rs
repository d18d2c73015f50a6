//! A program that is renamed does what it did, and reflection sees only the new names.

use std::fs;

use classfile::{Class, Constant, Field, Instruction, MemberRef, Renames};

use crate::attributes::module;
use crate::support::{ClassPath, jdk_tool, with_main};

#[test]
fn every_mention_of_a_name_changes() {
    let (before, after) = (ClassPath::new(), ClassPath::new());
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/assembler/Renamed.java");
    assert!(jdk_tool("javac").args([source, "-g", "-d"]).arg(before.path()).ok().is_ok());
    let files = fs::read_dir(before.path().join("oldPackage")).unwrap();
    let read = |file: fs::DirEntry| Class::from_bytes(&fs::read(file.path()).unwrap()).unwrap();
    let mut classes: Vec<Class> = files.map(Result::unwrap).map(read).collect();

    let mut renames = Renames::default().package("oldPackage", "newPackage");
    for class in &classes {
        renames = renames.class(class.name.clone(), class.name.replace("old", "new"));
    }
    for (class, name, descriptor) in [
        ("Renamed$oldShape", "oldArea", "()I"),
        ("Renamed$oldSquare", "oldCount", "I"),
        ("Renamed$oldBase", "oldHelper", "()I"),
        ("Renamed$oldBase", "secret", "()I"),
        ("Renamed$oldSided", "oldSides", "()I"),
        ("Renamed$oldPair", "oldLeft", "LoldPackage/Renamed$oldColour;"),
        ("Renamed$oldNamed", "oldRight", "()I"),
        ("Renamed", "oldMake", "()Ljava/lang/Object;"),
        ("oldMark", "oldElement", "()Ljava/lang/Class;"),
    ] {
        let old = MemberRef::new(format!("oldPackage/{class}"), name, descriptor);
        renames = renames.member(old, name.replace("old", "new").replace("secret", "hidden"));
    }
    let of_interface = MemberRef::new("oldPackage/Renamed$oldCounter", "oldSides", "()I");
    renames.member(of_interface, "count").apply(&mut classes);

    for class in &classes {
        // These are a type variable, and the parameters of a record's constructor.
        let others = [
            "Lold:",
            "TLold;",
            "Some(\"oldLeft",
            "Some(\"oldRight",
            "1, name: \"oldLeft",
            "2, name: \"oldRight",
        ];
        let text = others.iter().fold(format!("{class:?}"), |text, it| text.replace(it, ""));
        assert!(!text.contains("old"), "{text}");
        let has_secret = class.methods.iter().any(|method| &*method.name == "secret");
        assert_eq!(has_secret, class.name.ends_with("Square"));
        after.add(&class.name, &class.to_bytes_strict().unwrap());
    }
    let expected = before.run(&["oldPackage.Renamed"]).join("\n").replace("old", "new");
    assert_eq!(after.run(&["newPackage.Renamed"]).join("\n"), expected.replace("Lnew", "Lold"));
}

#[test]
fn the_most_specific_rule_holds() {
    let renames = Renames::default().package("a", "x").package("a/b", "").package("", "top");
    let renames = renames.class("a/C", "D").class("a/C$E", "F");
    for (old, new) in [
        ("a/B", "x/B"),
        ("ab/B", "ab/B"),
        ("a/b/B", "B"),
        ("a/b/c/B", "c/B"),
        ("B", "top/B"),
        ("a/C$1", "D$1"),
        ("a/C$E$G", "F$G"),
        ("a/Cs", "x/Cs"),
    ] {
        assert_eq!(renames.new_name(old), new);
    }
}

#[test]
fn a_signature_follows_a_class_out_of_its_outer_class() {
    let mut field = Field::new(Default::default(), "f", "La/Outer$Inner$Last;");
    field.signature = Some("La/Outer<TT;>.Inner<TU;>.Last;".into());
    let mut classes = [Class::new("A").with_field(field)];
    Renames::default().class("a/Outer$Inner", "b/Top").apply(&mut classes);
    assert_eq!(classes[0].fields[0].signature.as_deref(), Some("Lb/Top<TU;>.Last;"));
}

#[test]
fn strings_change_only_on_request() {
    let old = [
        "a.b.C",
        "a/b/C",
        "/a/b/c.txt",
        "(La/b/C;)V",
        "[La.b.C;",
        "a.b.C is missing",
        "a.b.",
        "a.b",
        "a",
    ];
    let new = ["x.C", "x/C", "/x/c.txt", "(Lx/C;)V", "[Lx.C;", "a.b.C is missing", "x.", "x", "a"];
    let (class, renames) =
        (|texts: [&str; 9]| with_main(texts.map(Instruction::ldc)), Renames::default());
    let (mut classes, renames) = ([class(old)], renames.package("a/b", "x"));
    renames.apply(&mut classes);
    assert_eq!(classes, [class(old)]);
    renames.in_strings().apply(&mut classes);
    assert_eq!(classes, [class(new)]);
}

#[test]
fn a_module_keeps_its_name_and_follows_its_packages() {
    let mut classes = [module()];
    let old = classes[0].module.clone().unwrap();
    Renames::default()
        .package("", "top")
        .package(old.exports[0].package.clone(), "x")
        .apply(&mut classes);
    assert_eq!(&*classes[0].name, "module-info");
    assert_eq!(&*classes[0].module.as_ref().unwrap().exports[0].package, "x");
}

#[test]
fn what_is_malformed_is_left_alone() {
    let deep = "La/B<".repeat(50_000);
    for text in ["", "L", "La/B", "<", "<T", "<T:", "La/B<", "La/B.", "é", "La/B;?", &deep] {
        let mut field =
            Field::new(Default::default(), "f", "La/B").with_value(Constant::Class("[".into()));
        field.signature = Some(text.into());
        let mut class = Class::new("A").with_field(field);
        class.super_class = "A".into();
        let mut classes = [class.clone()];
        Renames::default()
            .package("a", "x")
            .member(MemberRef::new("A", "f", "()V"), "g")
            .apply(&mut classes);
        assert_eq!(classes, [class]);
    }
}
