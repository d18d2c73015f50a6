//! Code that the verifier rejects is reported where it stands, and still written.

use classfile::{Settings, Version, jasmin};

use crate::support::ClassPath;
use crate::syntax::in_method;

/// The code, the line that is wrong, words of the message, and the stack there.
const MISTAKES: [(&str, &str, &str, &str); 12] = [
    ("iconst_1 | iadd | return", "iadd", "underflow", "int"),
    ("iconst_1 | ifeq A | fconst_0 | A: nop | return", "nop", "on another it is []", "float"),
    ("A: aconst_null | goto A", "aconst_null", "differs", "null"),
    (
        "iconst_1 | iconst_0 | iaload | return",
        "iaload",
        "needs an array of ints, but finds int",
        "int, int",
    ),
    ("iconst_1 | newarray byte | iconst_0 | iaload | return", "iaload", "finds [B", "[B, int"),
    ("iconst_1 | ifeq A | iconst_1 | istore_0 | A: iload_0 | return", "iload_0", "local 0", ""),
    ("lconst_0 | lstore_0 | iconst_0 | istore_1 | lload_0 | return", "lload_0", "local 0", ""),
    ("lconst_0 | dup | return", "dup", "half", "long"),
    ("iconst_1", "iconst_1", "falls off the end", "int"),
    ("iconst_1 | ireturn", "ireturn", "`return`", "int"),
    ("new A | athrow", "athrow", "uninitialised", "uninitialised object"),
    (
        "ldc A | invokevirtual java/lang/String/length()I | return",
        "invokevirtual java/lang/String/length()I",
        "finds java/lang/Class",
        "java/lang/Class",
    ),
];

#[test]
fn each_is_reported_with_its_stack_and_rejected_by_the_jvm() {
    let (folder, mut names) = (ClassPath::new(), Vec::new());
    for (code, place, words, stack) in MISTAKES {
        let text = in_method(code);
        let mut parsed = jasmin::parse(&text).unwrap();
        parsed.class.name = format!("C{}", names.len()).into();
        let assembled = parsed.class.assemble(&Settings::default()).unwrap();
        let [mistake] = &assembled.mistakes[..] else { panic!("{code}: {:?}", assembled.mistakes) };
        assert_eq!(&text[parsed.span(mistake.place()).unwrap()], place);
        assert!(mistake.kind().to_string().contains(words), "{mistake}");
        assert_eq!(mistake.stack().unwrap().join(", "), stack);
        assert_eq!(assembled.version, Version::JAVA_5);
        assert_eq!(parsed.class.to_bytes().as_ref(), Err(mistake));
        folder.add(&parsed.class.name, &assembled.bytes);
        names.push(parsed.class.name.to_string());
    }
    let verdicts = folder.verdicts(&names);
    assert!(verdicts.iter().all(|verdict| verdict.contains("VerifyError")), "{verdicts:#?}");
}

#[test]
fn a_constructor_must_call_another() {
    let class = crate::support::parse(".class A\n.method <init>()V\nreturn\n.end method");
    assert_eq!(class.to_bytes().unwrap_err().kind(), &classfile::ErrorKind::UninitialisedThis);
}

#[test]
fn what_is_known_of_arrays_and_strings_is_checked() {
    let either = |a: &str, b: &str| format!("iconst_0 | ifeq A | {a} | goto B | A: {b} | B:");
    let (ints, floats) = ("iconst_1 | newarray int", "iconst_1 | newarray float");
    let (objects, string, own) = ("iconst_1 | anewarray A", "ldc \"s\"", "getstatic A/a LA;");
    let cases = [
        (format!("{} arraylength", either(ints, floats)), Some("an array")),
        (format!("{} arraylength", either(objects, own)), Some("an array")),
        (format!("{} putstatic A/s Ljava/lang/String;", either(string, own)), Some("String")),
        (format!("{} putstatic A/s Ljava/lang/Comparable;", either(string, own)), None),
        (format!("{} putstatic A/s Ljava/io/Serializable;", either(ints, objects)), None),
        (format!("{objects} | invokeinterface java/lang/Runnable/run()V 1"), Some("Runnable")),
        (format!("{string} | athrow"), Some("Throwable")),
    ];
    assert_jvm_agrees(cases.map(|(code, words)| (in_method(&format!("{code} | return")), words)));
}

#[test]
fn an_interface_may_name_its_own_methods_in_any_call() {
    let calling = |version: u16, call: &str| {
        let code = format!("aconst_null\ndup\nifnull B\n{call} A/g()V\nreturn\nB: return");
        format!(".bytecode {version}\n.interface A\n.method <clinit>()V\n{code}\n.end method")
    };
    let calls = [(50, "invokestatic"), (52, "invokestatic"), (52, "invokevirtual")];
    assert_jvm_agrees(calls.map(|(version, call)| (calling(version, call), None)));
}

/// Each text of a class `A` comes with words of its mistake, or `None` if the JVM accepts it.
pub fn assert_jvm_agrees(cases: impl IntoIterator<Item = (String, Option<&'static str>)>) {
    for (text, words) in cases {
        let assembled = crate::support::parse(&text).assemble(&Settings::default()).unwrap();
        match (&assembled.mistakes[..], words) {
            ([], None) => {}
            ([mistake], Some(words)) if mistake.to_string().contains(words) => {}
            (mistakes, _) => panic!("{mistakes:?} in {text}"),
        }
        let folder = ClassPath::new();
        folder.add("A", &assembled.bytes);
        let verdicts = folder.verdicts(&["A".into()]);
        assert_eq!(verdicts == ["ok"], words.is_none(), "{verdicts:?} for {text}");
    }
}
