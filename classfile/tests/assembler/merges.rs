//! Frames where classes meet, with the hierarchy known, partly known and not known.

use classfile::{
    Access, Ancestry, Assembled, Class, ClassSet, ErrorKind, Field, Hierarchy, Method, Obstacle,
    Settings, Version,
};

use crate::fuzz::{pick, seeds};
use crate::mistakes::assert_jvm_agrees;
use crate::support::{ClassPath, parse};
use crate::syntax::in_method;

/// Each class with its superclass. `I` is an interface, and `p/A` has the protected field `x`.
const FAMILY: [(&str, &str); 7] = [
    ("p/A", "java/lang/Object"),
    ("B", "p/A"),
    ("C", "p/A"),
    ("D", "B"),
    ("E", "B"),
    ("F", "java/lang/Number"),
    ("I", "java/lang/Object"),
];

fn family() -> Vec<Class> {
    let class = |(name, parent): (&str, &str)| {
        let mut class = Class::new(name).with_field(Field::new(Access::PROTECTED, "x", "I"));
        class.super_class = parent.into();
        if name != "p/A" {
            class.fields.clear();
        }
        if name == "I" {
            class.access |= Access::INTERFACE;
        }
        class
    };
    FAMILY.map(class).into()
}

fn folder_with(classes: &[Class]) -> ClassPath {
    let folder = ClassPath::new();
    classes.iter().for_each(|class| folder.add(&class.name, &class.to_bytes().unwrap()));
    folder
}

/// A class in which one of two values goes to local 0, and is then used as each of `uses`.
fn meeting(first: &str, second: &str, uses: &[&str]) -> Class {
    let uses: String = uses.iter().map(|ty| format!("aload_0 | putstatic X/x {ty} | ")).collect();
    let either =
        format!("iconst_0 | ifeq L | getstatic X/x {first} | goto M | L: getstatic X/x {second}");
    parse(&in_method(&format!("{either} | M: astore_0 | {uses} return")))
}

fn assemble(class: &Class, hierarchy: &dyn Hierarchy) -> Assembled {
    class.assemble_with(&Settings::default(), hierarchy).unwrap()
}

#[test]
fn most_merges_need_no_hierarchy() {
    let cases: [(&str, &str, &[&str]); 7] = [
        ("LB;", "LC;", &[]),
        ("LB;", "LC;", &["Lp/A;", "Ljava/lang/Runnable;"]),
        ("LB;", "LD;", &["Lp/A;", "LB;"]),
        ("[[LD;", "[[LE;", &["[[LB;", "[Ljava/io/Serializable;"]),
        ("LF;", "Ljava/lang/Long;", &["Ljava/lang/Number;", "Ljava/lang/Comparable;"]),
        ("Ljava/util/Stack;", "Ljava/util/TreeSet;", &["Ljava/util/AbstractCollection;"]),
        ("[[I", "[Ljava/lang/String;", &["[Ljava/lang/Object;"]),
    ];
    let (folder, mut names) = (folder_with(&family()), Vec::new());
    for (first, second, uses) in cases {
        let mut class = meeting(first, second, uses);
        class.name = format!("T{}", names.len()).into();
        let assembled = assemble(&class, &());
        assert_eq!((assembled.version, assembled.mistakes), (Version::JAVA_8, vec![]), "{uses:?}");
        folder.add(&class.name, &assembled.bytes);
        names.push(class.name.to_string());
    }
    assert_eq!(folder.verdicts(&names), ["ok"; 7]);
}

#[test]
fn an_open_choice_is_named_and_any_source_settles_it() {
    let mut class = meeting("LD;", "LE;", &["Lp/A;", "LB;"]);
    let obstacle = Obstacle::UnknownClasses(["E", "D", "p/A", "B"].map(String::from).into());
    let sorted = |obstacle: &Obstacle| match obstacle {
        Obstacle::UnknownClasses(names) => {
            names.iter().cloned().collect::<std::collections::BTreeSet<_>>()
        }
        other => panic!("{other}"),
    };
    let lowered = assemble(&class, &());
    let ErrorKind::VersionLowered(found) = lowered.warnings[0].kind() else { panic!() };
    assert_eq!((lowered.version, sorted(found)), (Version::JAVA_5, sorted(&obstacle)));

    class.version = Version::java(11);
    class.nest_host = Some("Host".into());
    let refused = class.to_bytes().unwrap_err();
    assert!(matches!(refused.kind(), ErrorKind::NoFrames { feature: "a nest", .. }), "{refused}");

    let (classes, mut one_fact) = (family(), ClassSet::default());
    one_fact.insert("B", Ancestry::Extends("p/A".into()));
    let folder = folder_with(&classes);
    let path = classfile::ClassPath::open([folder.path()]).unwrap();
    let bytes = class.to_bytes_with(&classes.iter().collect::<ClassSet>()).unwrap();
    assert_eq!(class.to_bytes_with(&one_fact).unwrap(), bytes);
    assert_eq!(class.to_bytes_with(&((), path)).unwrap(), bytes);

    // A class that was read brings the answer with it.
    let mut read = Class::from_bytes(&bytes).unwrap();
    read.prune_frames();
    assert_eq!((read.methods[0].frames.len(), read.to_bytes().unwrap()), (1, bytes));
}

#[test]
fn a_class_path_stays_in_its_folders_and_survives_damage() {
    let folder = folder_with(&family());
    folder.add("p/Damaged", b"\xca\xfe\xba\xbe\0");
    folder.add("p/Misplaced", &Class::new("Other").to_bytes().unwrap());
    let (outer, inner) = (folder.path(), folder.path().join("p"));
    let [outer, inner] = [outer, &inner].map(|path| classfile::ClassPath::open([path]).unwrap());
    assert_eq!(outer.find("I"), Some(Ancestry::Interface));
    assert_eq!(
        [outer.find("p/Damaged"), outer.find("p/Misplaced"), inner.find("../B")],
        [None, None, None]
    );
    let missing = classfile::ClassPath::open([folder.path().join("none.jar")]).unwrap_err();
    assert!(missing.to_string().contains("none.jar"));
}

#[cfg(feature = "jar")]
#[test]
fn a_class_path_takes_the_first_of_its_jars_and_folders_that_has_a_class() {
    use std::io::Write;
    let folder = folder_with(&family());
    let path = folder.path().join("b.jar");
    let mut jar = zip::ZipWriter::new(std::fs::File::create(&path).unwrap());
    jar.start_file("B.class", zip::write::SimpleFileOptions::default()).unwrap();
    jar.write_all(&Class::new("B").to_bytes().unwrap()).unwrap();
    jar.finish().unwrap();
    let both = classfile::ClassPath::open([&path, folder.path()]).unwrap();
    let expected = ["java/lang/Object", "p/A"].map(|it| Some(Ancestry::Extends(it.into())));
    assert_eq!([both.find("B"), both.find("C")], expected);
    assert!(classfile::ClassPath::open([folder.path().join("B.class")]).is_err());
}

#[test]
fn a_wrong_class_is_found_where_it_meets_an_unknown_one() {
    let error =
        meeting("LF;", "Ljava/lang/Thread;", &["Ljava/lang/Number;"]).to_bytes().unwrap_err();
    assert!(
        error.to_string().contains("java/lang/Thread, but it is later used as java/lang/Number")
    );
}

#[test]
fn a_circular_hierarchy_is_not_followed_for_ever() {
    let mut circle = ClassSet::default();
    circle.insert("B", Ancestry::Extends("C".into()));
    circle.insert("C", Ancestry::Extends("B".into()));
    assert_eq!(assemble(&meeting("LB;", "LD;", &["LE;"]), &circle).version, Version::JAVA_8);
}

#[test]
fn the_jdks_types_show_a_wrong_class() {
    let cases = [
        (
            "getstatic A/x Ljava/lang/Long; | putstatic A/x Ljava/lang/Integer;",
            Some("finds java/lang/Long"),
        ),
        ("getstatic A/x LA; | invokespecial java/lang/Long/intValue()I", Some("or a superclass")),
        ("getstatic A/x LA; | athrow", Some("Throwable")),
        ("getstatic A/x Ljava/util/List; | putstatic A/x Ljava/util/Vector;", Some("Vector")),
        ("getstatic A/x [Ljava/lang/Long; | putstatic A/x [Ljava/lang/Number;", None),
        ("getstatic A/x [[I | putstatic A/x [Ljava/lang/Runnable;", None),
        (".catch java/lang/Long from B to C using C | B: return | C: pop", Some("`catch` needs")),
    ];
    assert_jvm_agrees(cases.map(|(code, words)| (in_method(&format!("{code} | return")), words)));
}

#[test]
fn a_handler_before_the_super_call_has_frames_and_one_around_it_has_none() {
    let constructor = |end: &str| {
        let call = "aload_0\ninvokespecial java/lang/Object/<init>()V";
        let code =
            format!(".catch all from A to {end} using H\nA: nop\nB: {call}\nC: return\nH: athrow");
        assemble(&parse(&format!(".class T{end}\n.method <init>()V\n{code}\n.end method")), &())
    };
    let (before, around, folder) = (constructor("B"), constructor("C"), ClassPath::new());
    assert_eq!((before.version, before.warnings), (Version::JAVA_8, vec![]));
    assert_eq!(
        around.warnings[0].kind(),
        &ErrorKind::VersionLowered(Obstacle::UnfinishedConstructor)
    );
    folder.add("TB", &before.bytes);
    folder.add("TC", &around.bytes);
    assert_eq!(folder.verdicts(&["TB".into(), "TC".into()]), ["ok", "ok"]);
}

#[test]
fn a_join_that_may_use_a_protected_member_keeps_the_current_class() {
    let either = "aload_0\nifnull L\naload_0\ngoto M\nL: getstatic X/x LSub;\nM:";
    let classes = family();
    for (used, version) in [
        ("invokevirtual java/lang/Object/clone()Ljava/lang/Object;", Version::JAVA_8),
        ("getfield p/A/x I", Version::JAVA_5),
    ] {
        let text = format!(
            ".class public Own\n.super p/A\n.method f()V\n{either} {used}\nreturn\n.end method"
        );
        let (assembled, folder) = (assemble(&parse(&text), &()), folder_with(&classes));
        let mut sub = Class::new("Sub").with_method(Method::default_constructor("Own"));
        sub.super_class = "Own".into();
        folder.add("Sub", &sub.to_bytes().unwrap());
        folder.add("Own", &assembled.bytes);
        assert_eq!((assembled.version, &*folder.verdicts(&["Own".into()])[0]), (version, "ok"));
    }
}

fn random_statement() -> String {
    let class = pick(&[
        "p/A",
        "B",
        "B",
        "C",
        "D",
        "D",
        "E",
        "E",
        "F",
        "I",
        "java/lang/Number",
        "java/lang/Long",
    ]);
    let ty = format!("{}L{class};", pick(&["", "", "", "", "["]));
    let ([a, b], label) = ([(); 2].map(|()| fastrand::u8(..3)), fastrand::char('P'..='S'));
    match fastrand::u8(..12) {
        0..3 => format!("getstatic X/x {ty}\nastore {a}"),
        3..7 => format!("aload {a}\nputstatic X/x {ty}"),
        7 => format!("aload {a}\nastore {b}"),
        8 => format!("aload {a}\niconst_0\naaload\nastore {b}"),
        9 => format!(
            "aload {a}\naload {b}\niconst_0\nifeq {label}{a}{b}\nswap\n{label}{a}{b}: astore {a}\npop"
        ),
        _ => format!("iconst_0\nifeq {label}"),
    }
}

/// A random walk over methods that the whole hierarchy accepts. Whatever part of it is known, the
/// JVM must accept them too; and it must reject each step that the whole hierarchy refuses.
#[test]
fn the_jvm_accepts_frames_made_with_any_part_of_the_hierarchy() {
    let classes = family();
    let whole: ClassSet = classes.iter().collect();
    for seed in seeds() {
        fastrand::seed(seed);
        let (folder, mut names, mut judged, mut framed) =
            (folder_with(&classes), Vec::new(), Vec::new(), 0);
        for _ in 0..40 {
            let mut lines: Vec<String> = ["P:", "Q:", "R:", "S:"].map(String::from).into();
            for step in 0..60 {
                let mut next = lines.clone();
                next.insert(fastrand::usize(..=next.len()), random_statement());
                let name = format!("T{}", names.len());
                let text = format!(
                    ".class {name}\n.method static f(LD;LE;[LD;)V\n{}\nreturn\n.end method",
                    next.join("\n")
                );
                let Ok(parsed) = classfile::jasmin::parse(&text) else { continue };
                let mut assembled = assemble(&parsed.class, &whole);
                let is_sound = assembled.mistakes.is_empty();
                if is_sound {
                    assert_eq!(assembled.version, Version::JAVA_8, "{text}");
                    let share = fastrand::u8(..4);
                    let part: ClassSet =
                        classes.iter().filter(|_| fastrand::u8(..4) < share).collect();
                    assembled = assemble(&parsed.class, &part);
                    assert_eq!(assembled.mistakes, [], "{text}");
                    lines = next;
                }
                if step > 20 && (is_sound || step % 8 == 0) {
                    framed += usize::from(assembled.version == Version::JAVA_8);
                    folder.add(&name, &assembled.bytes);
                    names.push(name);
                    judged.push((text, is_sound));
                }
            }
        }
        assert!(framed > 500, "{framed}");
        for (verdict, (text, is_sound)) in folder.verdicts(&names).iter().zip(judged) {
            assert_eq!(verdict == "ok", is_sound, "{verdict}\n{text}");
        }
    }
}
