//! Every way to use members with every kind of flag, from classes in every relation to theirs.

use classfile::{Class, ClassSet, ErrorKind, Version, verify};

use crate::hotspot::verdicts;
use crate::support::{ClassPath, parse};

const VISIBILITIES: [&str; 4] = ["public", "protected", "", "private"];

fn constructor(flags: &str, parameters: &str, superclass: &str) -> String {
    format!(
        ".method {flags} <init>({parameters})V\naload_0\ninvokespecial {superclass}/<init>()V\n\
         return\n.end method\n"
    )
}

fn method(head: &str) -> String {
    let code = if head.contains("abstract") { "" } else { "return\n" };
    format!(".method {head}()V\n{code}.end method\n")
}

/// `p/Base` has the members `m0` to `m3` and so on, one of each visibility.
fn family() -> Vec<Class> {
    let mut base = String::from(".class public p/Base\n.field public final k I\n");
    base += ".field public static final c I\n";
    for ((number, flag), parameters) in VISIBILITIES.iter().enumerate().zip(["", "I", "S", "B"]) {
        base += &format!(".field {flag} f{number} I\n.field {flag} static g{number} I\n");
        base += &method(&format!("{flag} m{number}"));
        base += &method(&format!("{flag} static s{number}"));
        base += &method(&format!("{flag} final x{number}"));
        base += &constructor(flag, parameters, "java/lang/Object");
    }
    let class = |head: &str, superclass: &str, rest: &str| {
        format!(
            ".class {head}\n.super {superclass}\n{rest}{}",
            constructor("public", "", superclass)
        )
    };
    let face = ["public abstract a", "public d", "public static t"].map(method).concat();
    [
        base,
        format!(".interface public p/Face\n.field public static final n I\n{face}"),
        class("public p/Full", "p/Base", &format!(".implements p/Face\n{}", method("public a"))),
        class("public p/Lazy", "p/Base", ".implements p/Face\n"),
        class("public p/Shy", "p/Base", &format!(".implements p/Face\n{}", method("a"))),
        class("public abstract p/Half", "p/Base", &method("public abstract a")),
        class("public final p/Last", "p/Base", ""),
        class("p/Hidden", "p/Base", ""),
        class("public p/Sealed", "p/Base", ".bytecode 61.0\n.permits p/Full\n"),
    ]
    .map(|text| parse(&text))
    .into()
}

/// Code that uses a member of `owner`, on an object that `object` pushes.
fn uses(owner: &str, object: &str) -> Vec<String> {
    let mut uses = Vec::new();
    for field in "f0 f1 f2 f3 g0 g1 g2 g3 k c n absent".split(' ') {
        let field = format!("{owner}/{field} I");
        uses.extend([format!("{object}getfield {field}"), format!("getstatic {field}")]);
        uses.extend([
            format!("{object}iconst_0\nputfield {field}"),
            format!("iconst_0\nputstatic {field}"),
        ]);
    }
    for method in "m0 m1 m2 m3 s0 s1 s2 s3 a d t finalize notify absent".split(' ') {
        let method = format!("{owner}/{method}()V");
        let calls = ["invokevirtual", "invokeinterface", "invokespecial"];
        uses.extend(calls.map(|call| format!("{object}{call} {method}")));
        uses.push(format!("invokestatic {method}"));
    }
    for (parameters, arguments) in
        [("", ""), ("I", "iconst_0\n"), ("S", "iconst_0\n"), ("B", "iconst_0\n")]
    {
        uses.push(format!("new {owner}\n{arguments}invokespecial {owner}/<init>({parameters})V"));
    }
    uses
}

fn user(name: &str, superclass: &str, rest: &str, code: &str) -> String {
    let head = format!(".class public {name}\n.super {superclass}\n{rest}");
    let constructor = constructor("public", "", superclass);
    format!("{head}{constructor}.method static test()V\n{code}\nreturn\n.end method")
}

/// Each text with whether it is to be written in the last version of the older verifier.
fn assert_jvm_agrees(texts: Vec<(String, bool)>) {
    let (family, folder) = (family(), ClassPath::new());
    family.iter().for_each(|class| folder.add(&class.name, &class.to_bytes().unwrap()));
    let known: ClassSet = family.iter().collect();
    let assemble = |(text, is_old): (String, bool)| {
        let mut class = parse(&text);
        class.version = if is_old { Version::JAVA_5 } else { Version::java(17) };
        Some((class.assemble_with(&Default::default(), &known).ok()?.bytes, text))
    };
    let cases: Vec<(Vec<u8>, String)> = texts.into_iter().filter_map(assemble).collect();
    let classes: Vec<&[u8]> = cases.iter().map(|(bytes, _)| &bytes[..]).collect();
    let verdicts = verdicts("run", &classes, folder.path());
    let mut wrong = Vec::new();
    for ((bytes, text), verdict) in cases.iter().zip(&verdicts) {
        let mut findings = verify::class_file(bytes, &known);
        findings
            .retain(|it| !it.is_warning || matches!(it.error.kind(), ErrorKind::UnknownClass(_)));
        // Of two faults the JVM names the one that it meets first, and the older verifier has other
        // names for some.
        let has_two = verdict.contains("<init>") || verdict.contains("invokeinterface Reason");
        let names_it =
            has_two || findings.iter().any(|it| verdict.starts_with(it.jvm_name.unwrap()));
        if (verdict == "ok") != findings.is_empty() || verdict != "ok" && bytes[7] > 49 && !names_it
        {
            let ours: Vec<String> = findings.iter().map(ToString::to_string).collect();
            wrong.push(format!(
                "{}: {verdict:.120} {ours:?}\n{}",
                bytes[7],
                text.replace('\n', " | ")
            ));
        }
    }
    assert!(wrong.is_empty(), "{} of {}:\n{}", wrong.len(), cases.len(), wrong.join("\n"));
    assert!(verdicts.iter().filter(|it| *it == "ok").count() > cases.len() / 20);
}

#[test]
fn each_use_of_a_member_fails_as_on_the_jvm() {
    let mut texts = Vec::new();
    for (name, superclass) in
        [("p/Near", "java/lang/Object"), ("q/Far", "java/lang/Object"), ("q/Heir", "p/Base")]
    {
        let owners = ["p/Base", "p/Full", "p/Face", "p/Hidden", name].map(|it| (it, "p/Full"));
        let objects = ["p/Lazy", "p/Shy", "p/Last"].map(|it| ("p/Face", it));
        let own = [(name, name), ("p/Base", name), ("p/Lazy", "p/Lazy"), ("p/Half", name)];
        for (owner, class) in owners.into_iter().chain(objects).chain(own) {
            let object = format!("new {class}\ndup\ninvokespecial {class}/<init>()V\n");
            let classes =
                uses(owner, &object).into_iter().map(|code| user(name, superclass, "", &code));
            texts.extend(classes.flat_map(|text| [(text.clone(), false), (text, true)]));
        }
    }
    assert_jvm_agrees(texts);
}

#[test]
fn each_way_to_inherit_fails_as_on_the_jvm() {
    let mut texts = Vec::new();
    for name in ["p/Near", "q/Far"] {
        for other in
            "p/Base p/Face p/Half p/Last p/Hidden p/Sealed p/Absent java/lang/Integer".split(' ')
        {
            texts.push(user(name, other, "", ""));
            texts.push(user(name, "p/Base", &format!(".implements {other}\n"), ""));
            texts.push(user(name, "p/Base", "", &format!("new {other}")));
            texts.push(user(name, "p/Base", "", &format!("iconst_1\nanewarray [L{other};")));
        }
        for flags in ["public", "", "private", "static"] {
            let overriding = |number| method(&format!("{flags} x{number}"));
            texts.extend((0..4).map(|number| user(name, "p/Full", &overriding(number), "")));
        }
        let call = "aconst_null\ninvokespecial p/Half/a()V";
        texts.push(user(name, "p/Half", "", call));
        for target in ["static test()V", "static <clinit>()V"] {
            let store = format!("iconst_1\nputstatic {name}/own I\nreturn\n.end method\n");
            let rest = format!(".field static final own I\n.method {target}\n{store}");
            let text = user(name, "p/Base", &rest, "");
            texts.push(if target.contains("test") {
                text[..text.rfind(".method").unwrap()].into()
            } else {
                text
            });
        }
    }
    assert_jvm_agrees(
        texts.into_iter().flat_map(|text| [(text.clone(), false), (text, true)]).collect(),
    );
}

#[test]
fn nothing_is_said_of_a_member_that_an_unknown_class_may_have() {
    let code = "aconst_null\ninvokevirtual A/inherited()V\ngetstatic A/constant I\n\
                aconst_null\ninvokevirtual javax/swing/JFrame/anything()V\n\
                invokestatic sun/misc/Unsafe/anything()V";
    let text = user("A", "Unknown", ".implements java/lang/Runnable\n", code);
    let findings = verify::class_file(&parse(&text).to_bytes().unwrap(), &());
    let [finding] = &findings[..] else { panic!("{findings:#?}") };
    assert_eq!(finding.error.kind(), &ErrorKind::UnknownClass("Unknown".into()));
    assert!(finding.is_warning);
}

#[test]
fn classes_that_extend_each_other_are_found() {
    let [a, b] = [("A", "B"), ("B", "A")].map(|(name, parent)| parse(&user(name, parent, "", "")));
    let findings = verify::class_file(&a.to_bytes().unwrap(), &ClassSet::from_iter([&b]));
    let names: Vec<_> = findings.iter().map(|it| it.jvm_name).collect();
    assert_eq!(names, [Some("ClassCircularityError")]);
}

#[test]
fn a_call_that_an_unseen_subclass_could_serve_is_only_a_warning() {
    let made = "new A\ndup\ninvokespecial A/<init>()V";
    let given = "aconst_null\ncheckcast A";
    for call in ["invokevirtual A/area()V", "invokeinterface java/lang/Runnable/run()V"] {
        for (object, is_warning) in [(made, false), (given, true)] {
            let code = format!("{object}\n{call}");
            let text = user("A", "java/lang/Object", &method("public abstract area"), &code);
            let mut findings = verify::class_file(&parse(&text).to_bytes().unwrap(), &());
            findings.retain(|it| it.offset.is_some());
            let warns: Vec<bool> = findings.iter().map(|it| it.is_warning).collect();
            assert_eq!(warns, [is_warning], "{code}");
        }
    }
}
