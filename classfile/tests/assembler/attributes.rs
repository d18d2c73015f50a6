//! Attributes survive reading and writing, whether they are known or not.

use std::fs;
use std::sync::LazyLock;

use classfile::inspect::ClassFile;
use classfile::{
    Access, Annotation, Class, Constant, ErrorKind, Field, Instruction, Label, Module, Op,
    PackageGrant, Provides, Requires, TypeAnnotation, TypeSite, TypeTarget, UnknownAttribute,
    Version,
};

use crate::support::{ClassPath, parse, run, with_main};
use crate::syntax::in_method;

/// What javac makes of `Sample.java`.
pub static SAMPLE: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let folder = ClassPath::new();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/assembler/Sample.java");
    let mut javac = crate::support::jdk_tool("javac");
    let done = javac
        .args(["--release", "17", "-g", "-parameters", source, "-d"])
        .arg(folder.path())
        .output();
    let done = done.expect("this test needs `javac`: install a JDK, version 17 or later");
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    let files =
        fs::read_dir(folder.path()).unwrap().map(|entry| fs::read(entry.unwrap().path()).unwrap());
    let mut files: Vec<_> = files.collect();
    files.sort();
    files
});

fn again(class: &Class) -> Class {
    Class::from_bytes(&class.to_bytes().unwrap()).unwrap()
}

#[test]
fn javacs_classes_mean_the_same_when_written_again() {
    let (theirs, ours, mut targets) = (ClassPath::new(), ClassPath::new(), Vec::new());
    for bytes in SAMPLE.iter() {
        let mut class = Class::from_bytes(bytes).unwrap();
        class.prune_frames();
        assert!(!class.verbatim && class.attributes.unknown.is_empty());
        let mut rewritten = again(&class);
        rewritten.prune_frames();
        assert_eq!(rewritten, class);
        targets.extend(
            class.methods.iter().flat_map(|it| &it.attributes.visible.types).map(|it| it.target),
        );
        theirs.add(&class.name, bytes);
        ours.add(&class.name, &class.to_bytes().unwrap());
    }
    for target in [TypeTarget::Resource, TypeTarget::Catch, TypeTarget::Cast, TypeTarget::Throws] {
        assert!(targets.contains(&target), "{target:?}");
    }
    assert_eq!(ours.run(&["Sample"]), theirs.run(&["Sample"]));
}

pub fn module() -> Class {
    let mut module = Module::new("a.b");
    module.version = Some("1.2".into());
    module.requires = vec![
        Requires { access: Access::MANDATED, module: "java.base".into(), version: None },
        Requires {
            access: Access::TRANSITIVE,
            module: "java.xml".into(),
            version: Some("9".into()),
        },
    ];
    let grant = |to: &[&str]| PackageGrant {
        access: Access::NONE,
        package: "p".into(),
        to: to.iter().map(|it| (*it).into()).collect(),
    };
    (module.exports, module.opens) = (vec![grant(&[])], vec![grant(&["c"])]);
    module.uses = vec!["p/S".into()];
    module.provides = vec![Provides { service: "p/S".into(), with: vec!["p/T".into()] }];
    (module.packages, module.main_class) = (vec!["p".into()], Some("p/T".into()));
    Class::of_module(module)
}

#[test]
fn the_jvm_describes_a_module() {
    let (class, folder) = (module(), ClassPath::new());
    assert_eq!(again(&class), class);
    folder.add("module-info", &class.to_bytes().unwrap());
    let mut lines =
        folder.run(&["-p", folder.path().to_str().unwrap(), "--describe-module", "a.b"]);
    assert!(lines.remove(0).starts_with("a.b@1.2 "));
    lines.sort();
    let expected = "exports p, provides p.S with p.T, qualified opens p to c, \
        requires java.base mandated, requires java.xml transitive, uses p.S";
    assert_eq!(lines.join(", "), expected);
}

#[test]
fn an_attribute_needs_its_version_unless_the_class_is_verbatim() {
    type Change = fn(&mut Class);
    let changes: [(Change, u8); 4] = [
        (|class| class.attributes.invisible.declared.push(Annotation::new("LA;")), 5),
        (|class| class.nest_members.push("B".into()), 11),
        (|class| class.record = Some(Vec::new()), 16),
        (|class| class.permitted_subclasses.push("B".into()), 17),
    ];
    for (change, release) in changes {
        let mut class = Class::new("A");
        change(&mut class);
        class.version = Version::java(release);
        assert_eq!(again(&class), class);
        class.version.major -= 1;
        assert!(matches!(class.to_bytes().unwrap_err().kind(), ErrorKind::NeedsVersion { .. }));
        class.verbatim = true;
        assert_eq!(again(&class), class);
    }
}

#[test]
fn old_versions_take_only_the_names_of_java() {
    for (name, is_java) in [("a-b", false), ("1a", false), ("p/1a", true), ("$_1", true)] {
        let (mut class, folder) = (Class::new(name), ClassPath::new());
        let mut bytes = class.to_bytes().unwrap();
        bytes[7] = 46;
        folder.add(name, &bytes);
        class.version = Version::java(2);
        assert_eq!(class.to_bytes().is_ok(), is_java, "{name}");
        assert_eq!(folder.verdicts(&[name.replace('/', ".")]) == ["ok"], is_java, "{name}");
    }
}

#[test]
fn an_annotation_goes_with_the_code_that_it_is_on() {
    let code = ".catch all from D to E using E | .catch all from A to D using E | A: return | D: nop | E: athrow";
    let mut class = parse(&in_method(code));
    let dead = class.methods[0].handlers[0].start;
    let on = |target, site| TypeAnnotation {
        target,
        site,
        path: Vec::new(),
        annotation: Annotation::new("LA;"),
    };
    let catch = |handler| on(TypeTarget::Catch, TypeSite::Index(handler));
    class.methods[0].attributes.visible.types =
        vec![catch(0), catch(1), on(TypeTarget::New, TypeSite::At(dead))];
    assert_eq!(again(&class).methods[0].attributes.visible.types, [catch(0)]);
    class.methods[0].attributes.visible.types =
        vec![on(TypeTarget::New, TypeSite::At(Label(u32::MAX)))];
    assert_eq!(class.to_bytes().unwrap_err().kind(), &ErrorKind::UndefinedLabel(Label(u32::MAX)));
    class.methods[0].attributes.visible.types = vec![on(TypeTarget::New, TypeSite::Only)];
    assert!(class.to_bytes().unwrap_err().to_string().contains("does not suit"));
}

/// A class as it is read, whose unknown attribute holds the index of the string `text`.
fn pointing_at(text: &str) -> Class {
    let mut class = with_main([Instruction::ldc(text)]);
    class.attributes.unknown.push(UnknownAttribute::new("Pointer", [0, 1]));
    again(&class)
}

#[test]
fn an_unknown_attribute_keeps_the_constants_that_it_may_point_at() {
    let mut class = pointing_at("target");
    class.methods[0].code[0] = Instruction::ldc("other");
    let file = ClassFile::read(&class.to_bytes().unwrap()).unwrap();
    let text = file.pool.iter().find(|entry| file.pool[0].refers_to == [entry.index]).unwrap();
    assert_eq!((&*file.class.attributes.unknown[0].bytes, &*text.value), (&[0, 1][..], "target"));
    assert_eq!(run(&class), [""; 0]);

    class.methods[0].attributes.unknown = pointing_at("elsewhere").attributes.unknown;
    assert_eq!(class.to_bytes().unwrap_err().kind(), &ErrorKind::StaleAttribute("Pointer".into()));
}

#[test]
fn an_unknown_attribute_of_code_is_an_error_once_the_code_changes() {
    let mut class = with_main([]);
    class.methods[0].code_attributes.push(UnknownAttribute::new("Offsets", [0, 0]));
    let mut read = again(&class);
    assert_eq!(again(&read), read);
    read.methods[0].code.insert(0, Op::Nop.into());
    assert_eq!(read.to_bytes().unwrap_err().kind(), &ErrorKind::StaleAttribute("Offsets".into()));
}

#[test]
fn unpaired_surrogates_survive_in_names_and_strings() {
    let value = Constant::Utf16([0xdc00, 0xfdd0, 0xe000].into());
    let field =
        Field::new(Access::STATIC, "<abcdefgh>", "Ljava/lang/String;").with_value(value.clone());
    let mut bytes = Class::new("A").with_field(field).to_bytes().unwrap();
    let at = bytes.windows(3).position(|it| it == b"<ab").unwrap();
    // U+D800 alone, and then the two characters that stand for it.
    bytes[at..at + 9].copy_from_slice(b"\xed\xa0\x80\xef\xb7\x90\xee\x80\x80");
    let read = Class::from_bytes(&bytes).unwrap();
    assert_eq!((read.to_bytes().unwrap(), &read.fields[0].value), (bytes, &Some(value)));
}

#[test]
fn unreachable_code_is_kept_only_while_its_stated_frame_suits_it() {
    let mut class =
        again(&parse(&in_method("iconst_0 | ifeq A | return | A: iconst_1 | pop | return")));
    let length =
        |class: &Class| again(class).methods[0].code.iter().filter(|it| !it.is_marker()).count();
    class.methods[0].code.drain(..2);
    assert_eq!(length(&class), 4);
    let folder = ClassPath::new();
    folder.add(&class.name, &class.to_bytes().unwrap());
    assert_eq!(folder.verdicts(&[class.name.to_string()]), ["ok"]);
    class.methods[0].code.retain(|it| *it != Instruction::Int(1));
    assert_eq!(length(&class), 1);
}
