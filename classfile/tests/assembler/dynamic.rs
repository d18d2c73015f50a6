//! `invokedynamic`, the constants that go with it, and calls of interfaces.

use classfile::Instruction::{self, Int, Load};
use classfile::{
    Class, Constant, Dynamic, ErrorKind, FieldOp, HandleKind, InvokeKind, Kind, MemberRef,
    MethodHandle, Op, Settings, Version,
};

use crate::support::{print, run, static_method, with_main};

const OBJECT: &str = "Ljava/lang/Object;";

fn shown(value: Instruction) -> impl Iterator<Item = Instruction> {
    [value].into_iter().chain(print(OBJECT))
}

/// A constant that is the result of a static method.
fn computed(class: &str, name: &str, descriptor: &str, arguments: &[Constant]) -> Constant {
    let bootstrap = MethodHandle::of_static(
        "java/lang/invoke/ConstantBootstraps",
        "invoke",
        "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/Class;\
         Ljava/lang/invoke/MethodHandle;[Ljava/lang/Object;)Ljava/lang/Object;",
    );
    let arguments =
        [&[MethodHandle::of_static(class, name, descriptor).into()], arguments].concat();
    let descriptor = descriptor.split_once(')').unwrap().1.into();
    Dynamic { name: "_".into(), descriptor, bootstrap, arguments }.into()
}

fn list_of_nothing(kind: InvokeKind) -> Instruction {
    Instruction::invoke(kind, "java/util/List", "of", "()Ljava/util/List;")
}

fn adder() -> Instruction {
    let implements = MemberRef::new("java/util/function/IntUnaryOperator", "applyAsInt", "(I)I");
    Dynamic::lambda(implements, "(I)I", "I", MethodHandle::of_static("Test", "add", "(II)I")).into()
}

/// A class that uses every kind of constant and call.
pub fn sample() -> Class {
    let apply = Instruction::invoke(
        InvokeKind::Interface,
        "java/util/function/IntUnaryOperator",
        "applyAsInt",
        "(I)I",
    );
    let larger = computed("java/lang/Math", "max", "(JJ)J", &[7i64.into(), 9i64.into()]);
    let text = computed(
        "java/lang/Long",
        "toBinaryString",
        "(J)Ljava/lang/String;",
        std::slice::from_ref(&larger),
    );
    let handles = [
        MethodHandle::new(HandleKind::Field(FieldOp::GetStatic), "java/lang/Long", "SIZE", "I"),
        MethodHandle::new(HandleKind::New, "java/lang/String", "<init>", "()V"),
        MethodHandle::new(
            HandleKind::Invoke(InvokeKind::Interface),
            "java/util/List",
            "size",
            "()I",
        ),
        MethodHandle::of_static("java/util/Set", "of", "()Ljava/util/Set;"),
    ];
    let code = [Int(40), adder(), Int(2), apply].into_iter().chain(print("I"));
    let code = code.chain([Instruction::Ldc(larger), Op::L2i.into()]).chain(print("I"));
    let constants =
        [text, Constant::MethodType("(J)V".into())].into_iter().chain(handles.map(Constant::from));
    let lists = [InvokeKind::Static, InvokeKind::InterfaceStatic].map(list_of_nothing);
    let code = code.chain(constants.map(Instruction::Ldc).chain(lists).flat_map(shown));
    let add = [Load(Kind::Int, 0), Load(Kind::Int, 1), Op::Iadd.into(), Op::Ireturn.into()];
    let mut class = with_main(code).with_method(static_method("add", "(II)I").with_code(add));
    class.version = Version::java(11);
    class
}

#[test]
fn each_kind_links_and_runs() {
    let handles = ["()int", "()String", "(List)int", "()Set"].map(|ty| format!("MethodHandle{ty}"));
    let expected = format!("42 9 1001 (long)void {} [] []", handles.join(" "));
    assert_eq!(run(&sample()).join(" "), expected);
}

#[test]
fn each_kind_reads_back() {
    let bytes = sample().to_bytes().unwrap();
    let read = Class::from_bytes(&bytes).unwrap();
    assert_eq!(read.methods[0].code[1], adder());
    assert!(!read.methods[0].code.contains(&list_of_nothing(InvokeKind::Static)));
    assert_eq!(Class::from_bytes(&read.to_bytes().unwrap()).unwrap(), read);
}

#[test]
fn each_needs_its_version() {
    let cases = [
        (adder(), 7),
        (Instruction::Ldc(Constant::MethodType("()V".into())), 7),
        (Instruction::ldc(MethodHandle::of_static("A", "f", "()V")), 7),
        (list_of_nothing(InvokeKind::InterfaceStatic), 8),
        (Instruction::Ldc(computed("A", "f", "()I", &[])), 11),
    ];
    for (instruction, release) in cases {
        let mut class = with_main([Int(0), instruction]);
        class.version = Version::java(release);
        class.to_bytes().unwrap();
        class.version.major -= 1;
        let error = class.to_bytes().unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::NeedsVersion { version, .. } if *version == Version::java(release))
        );
    }
}

#[test]
fn the_wrong_kind_of_call_is_a_warning() {
    let call =
        |kind, class| [Op::AconstNull.into(), Instruction::invoke(kind, class, "size", "()I")];
    let mut old = with_main([list_of_nothing(InvokeKind::Static)]);
    old.version = Version::java(7);
    let mut implementer = Class::new("A");
    implementer.interfaces.push("java/lang/Thread".into());
    for (class, words) in [
        (
            with_main(call(InvokeKind::Virtual, "java/util/List")),
            "an interface, so its methods are called with `invokeinterface`",
        ),
        (with_main(call(InvokeKind::Interface, "java/util/Stack")), "not an interface"),
        (old, "needs version 52"),
        (implementer, "cannot be implemented"),
    ] {
        let warnings = class.assemble(&Settings::default()).unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].to_string().contains(words), "{warnings:?}");
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = (0..100).fold(Constant::Int(0), |inner, _| computed("A", "f", "(I)I", &[inner]));
    let mut class = with_main([Instruction::Ldc(nested)]);
    class.version = Version::java(11);
    assert!(matches!(class.to_bytes().unwrap_err().kind(), ErrorKind::TooMany { limit: 64, .. }));
}
