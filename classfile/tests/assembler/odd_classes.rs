//! Whatever the JVM loads can be printed, assembled and loaded again, however odd it is.

use classfile::inspect::{ClassFile, PartKind};
use classfile::jasmin::Disassembly;
use classfile::{
    Access, Class, ErrorKind, Field, Instruction, Kind, Method, Op, Place, RecordComponent,
    Settings, UnknownAttribute, Version,
};

use crate::support::{ClassPath, parse, static_method};

const ATTRIBUTES: &str = "ConstantValue Code StackMapTable StackMap Exceptions InnerClasses \
    EnclosingMethod Synthetic Signature SourceFile SourceDebugExtension LineNumberTable \
    LocalVariableTable LocalVariableTypeTable Deprecated RuntimeVisibleAnnotations \
    RuntimeInvisibleParameterAnnotations RuntimeVisibleTypeAnnotations AnnotationDefault \
    BootstrapMethods MethodParameters Module NestHost NestMembers Record PermittedSubclasses";

fn through_text(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let text = Disassembly::of(bytes).map_err(|error| error.to_string())?.to_string();
    parse(&text).to_bytes().map_err(|error| format!("{error} in\n{text}"))
}

/// Checks the classes `C0`, `C1` and so on, each with its description. Gives, for each, what became
/// of it if the JVM loads it.
fn round_trip(classes: &[(String, Vec<u8>)]) -> Vec<Option<Vec<u8>>> {
    let (before, after) = (ClassPath::new(), ClassPath::new());
    let names: Vec<String> = (0..classes.len()).map(|number| format!("C{number}")).collect();
    names.iter().zip(classes).for_each(|(name, (_, bytes))| before.add(name, bytes));
    let (mut loaded, mut results, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    for ((name, (what, bytes)), verdict) in names.iter().zip(classes).zip(before.verdicts(&names)) {
        results.push(match (verdict == "ok").then(|| through_text(bytes)) {
            Some(Ok(bytes)) => {
                after.add(name, &bytes);
                loaded.push(name.clone());
                Some(bytes)
            }
            refused => {
                faults.extend(refused.map(|error| format!("{what}: {error:?}")));
                None
            }
        });
    }
    faults.extend(after.verdicts(&loaded).into_iter().filter(|verdict| verdict != "ok"));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    results
}

fn contains(bytes: &[u8], text: &str) -> bool {
    bytes.windows(text.len()).any(|window| window == text.as_bytes())
}

type Holder = fn(&mut Class) -> &mut Vec<UnknownAttribute>;

#[test]
fn an_attribute_that_the_jvm_ignores_is_kept() {
    let holders: [Holder; 6] = [
        |class| &mut class.attributes.unknown,
        |class| &mut class.fields[0].attributes.unknown,
        |class| &mut class.fields[1].attributes.unknown,
        |class| &mut class.methods[0].attributes.unknown,
        |class| &mut class.methods[0].code_attributes,
        |class| {
            class.record = Some(vec![RecordComponent::new("a", "I")]);
            &mut class.record.as_mut().unwrap()[0].attributes.unknown
        },
    ];
    let contents: [&[&[u8]]; 4] =
        [&[b"xy"], &[&[1, 9, 9, 0, 0]], &[&[0, 0, 7]], &[&[0, 0], &[0, 0]]];
    let (mut classes, mut damaged) = (Vec::new(), Vec::new());
    for (name, release) in
        ATTRIBUTES.split(' ').flat_map(|name| [4, 5, 6, 8, 17].map(|it| (name, it)))
    {
        for ((number, holder), content) in
            holders.iter().enumerate().flat_map(|it| contents.map(|c| (it, c)))
        {
            // Java 25 overlooks a byte after an empty table. Java 17 refuses it, and so do we.
            if name == "StackMapTable" && release > 6 && content == [[0, 0, 7]] {
                continue;
            }
            let mut class = Class::new(format!("C{}", classes.len()))
                .with_field(Field::new(Access::NONE, "a", "I"))
                .with_field(Field::new(Access::STATIC, "b", "I"))
                .with_method(static_method("f", "()V").with_code([Op::Return.into()]));
            (class.version, class.verbatim) = (Version::java(release), true);
            holder(&mut class)
                .extend(content.iter().map(|bytes| UnknownAttribute::new(name, *bytes)));
            if let Ok(bytes) = class.to_bytes() {
                classes.push((format!("{name} {content:?} on {number} in Java {release}"), bytes));
                // These two are mended, not kept.
                let is_mended = name == "InnerClasses" || name == "StackMapTable" && release == 6;
                damaged.push(Some(name).filter(|_| content.len() == 1 && !is_mended));
            }
        }
    }
    let results = round_trip(&classes);
    assert!(results.iter().flatten().count() > 2_000);
    for ((result, name), (what, _)) in results.iter().zip(damaged).zip(&classes) {
        assert!(
            result.as_ref().zip(name).is_none_or(|(bytes, name)| contains(bytes, name)),
            "{what}"
        );
    }
}

#[test]
fn flags_are_refused_exactly_where_the_jvm_refuses_them() {
    let interface = Access::INTERFACE | Access::ABSTRACT;
    // This leaves room for `this`, should the method stop being static.
    let code = || [Instruction::Int(0), Instruction::Store(Kind::Int, 0), Op::Return.into()];
    let constant = Field::new(Access::PUBLIC | Access::STATIC | Access::FINAL, "f", "I");
    let bodiless = Method::new(Access::PUBLIC | Access::ABSTRACT, "f", "()V");
    let class = || Class::new("");
    let shapes = [
        (Access::SUPER, class(), Place::Class),
        (interface, class(), Place::Class),
        (Access::ABSTRACT, class().with_field(constant.clone()), Place::Field(0)),
        (interface, class().with_field(constant), Place::Field(0)),
        (Access::ABSTRACT, class().with_method(bodiless.clone()), Place::Method(0)),
        (interface, class().with_method(bodiless), Place::Method(0)),
        (
            interface,
            class().with_method(static_method("f", "()V").with_code(code())),
            Place::Method(0),
        ),
        (
            interface,
            class().with_method(static_method("<clinit>", "()V").with_code(code())),
            Place::Method(0),
        ),
        (
            Access::SUPER,
            class().with_method(Method::default_constructor("java/lang/Object")),
            Place::Method(0),
        ),
    ];
    // Each flag alone, and with a change of visibility.
    let changes = (0..16).flat_map(|bit| [1_u16 << bit, 1 << bit | 1, 1 << bit | 3]);
    let mut classes = Vec::new();
    for (change, release) in changes.flat_map(|change| [4, 5, 8, 17].map(|it| (change, it))) {
        for (number, (access, shape, place)) in shapes.iter().enumerate() {
            let mut class = shape.clone();
            (class.name, class.access) = (format!("C{}", classes.len()).into(), *access);
            let mut bytes = class.to_bytes().unwrap();
            let mut parts = ClassFile::read(&bytes).unwrap().parts.into_iter().skip(1);
            let flags = parts.find(|it| it.owner == *place && it.kind == PartKind::Declaration);
            let start = flags.unwrap().bytes.start;
            bytes[7] = 44 + release;
            bytes[start..]
                .iter_mut()
                .zip(change.to_be_bytes())
                .for_each(|(byte, bits)| *byte ^= bits);
            classes.push((format!("shape {number} ^ {change:#x} in Java {release}"), bytes));
        }
    }
    for (result, (what, bytes)) in round_trip(&classes).iter().zip(&classes) {
        let written = Class::from_bytes(bytes).unwrap().to_bytes();
        assert_eq!(written.is_ok(), result.is_some(), "{what}");
    }
}

/// The class of this text, with each `from` in its bytes replaced.
fn patched(text: &str, from: &str, to: &str) -> Vec<u8> {
    let mut bytes = parse(&text.replace(" | ", "\n")).to_bytes().unwrap();
    while let Some(at) = bytes.windows(from.len()).position(|window| window == from.as_bytes()) {
        bytes[at..at + from.len()].copy_from_slice(to.as_bytes());
    }
    bytes
}

const VARIABLES: &str = ".method static f(Ljava/lang/Object;)V | \
    .var 0 is x Ljava/lang/Object; signature \"TX;\" | .var 0 is y Ljava/lang/Object; signature \"TY;\" | \
    return | .end method";

#[test]
fn odd_declarations_come_back() {
    let texts = [
        ".bytecode 50 | .class C0 | .method static <clinit>(I)V | return | .end method",
        ".class C1 | .method native f()V | .throws [I | .end method",
        ".class C2 | .inner class B inner A$B outer A | .inner class B inner Same outer A",
        ".class C3 | .inner class B inner A$B1 outer Same",
        ".bytecode 52 | .class final C4 | .verbatim | .nesthost A | .nestmember [I | .permits A",
        ".bytecode 55 | .class C5 | .nesthost [I | .inner class inner [I | .enclosing method [I",
    ];
    let twice = |text: &str| (text.into(), patched(&text.replace("A$B ", "A$B1 "), "Same", "A$B1"));
    let mut classes: Vec<_> = texts.map(twice).into();
    let variables = |number: usize| format!(".class C{number} | {VARIABLES}");
    classes.push(("one slot".into(), patched(&variables(6), "absent", "")));
    classes
        .push(("lone".into(), patched(&variables(7), "LocalVariableTable", "LocalVariableOther")));
    let results: Vec<_> = round_trip(&classes).into_iter().map(Option::unwrap).collect();
    let variables = &Class::from_bytes(&results[6]).unwrap().methods[0].variables;
    let signatures: Vec<_> = variables.iter().map(|it| it.signature.as_deref().unwrap()).collect();
    assert_eq!(signatures, ["TX;", "TY;"]);
    assert!(contains(&results[7], "LocalVariableTypeTable") && contains(&results[7], "TY;"));
}

#[test]
fn frames_that_are_only_kept_give_way_with_a_warning() {
    type Change = fn(&mut Class);
    let changes: [(&str, Change); 2] = [
        ("StackMap", |class| class.methods[0].code.insert(0, Op::Nop.into())),
        ("StackMapTable", |class| class.version = Version::JAVA_8),
    ];
    for (name, change) in changes {
        let mut class = parse(".bytecode 49\n.class A\n.method static f()V\nreturn\n.end method");
        class.methods[0].code_attributes.push(UnknownAttribute::new(name, [0, 0]));
        let mut class = Class::from_bytes(&class.to_bytes().unwrap()).unwrap();
        assert_eq!(class.methods[0].code_attributes.len(), 1);
        change(&mut class);
        let assembled = class.assemble(&Settings::default()).unwrap();
        assert_eq!(*assembled.warnings[0].kind(), ErrorKind::DroppedAttribute(name.into()));
        assert!(Class::from_bytes(&assembled.bytes).unwrap().methods[0].code_attributes.is_empty());
    }
}

#[test]
fn code_with_an_unknown_attribute_keeps_its_needless_long_forms() {
    let nops = "nop | ".repeat(24);
    let text = format!(
        ".bytecode 49 | .class C0 | .method static f()V | .limit locals 1 | ldc \"one\" | pop | \
         ldc \"two\" | pop | iconst_0 | istore_0 | {nops} return | .end method"
    );
    let mut class = parse(&text.replace(" | ", "\n"));
    class.methods[0].code_attributes.push(UnknownAttribute::new("Offsets", [0, 0]));
    let mut bytes = class.to_bytes().unwrap();
    // Now the pool has one string twice, and the code uses both entries.
    let two = bytes.windows(3).position(|window| window == b"two").unwrap();
    bytes[two..two + 3].copy_from_slice(b"one");
    // These are `ldc_w #1`, `pop`, `wide iinc 0 1` and a `goto_w` to the next instruction.
    let long_forms = [0x13, 0, 1, 0x57, 0xc4, 0x84, 0, 0, 0, 1, 0xc8, 0, 0, 0, 5];
    let start = bytes.windows(24).position(|window| window == [0; 24]).unwrap();
    bytes[start..start + long_forms.len()].copy_from_slice(&long_forms);
    let old_code = |bytes: &[u8]| {
        Class::from_bytes(bytes).unwrap().methods[0].code_attributes[0].code.clone().unwrap()
    };
    let results = round_trip(&[("long forms".into(), bytes.clone())]);
    assert_eq!(old_code(results[0].as_ref().unwrap()), old_code(&bytes));

    // An instruction of the same length is a change too.
    let mut class = Class::from_bytes(&bytes).unwrap();
    class.methods[0].code[0] = Instruction::ldc("other");
    assert_eq!(*class.to_bytes().unwrap_err().kind(), ErrorKind::StaleAttribute("Offsets".into()));
}
