//! The constant pool, and each limit of the format from both sides.

use std::iter::repeat_n;

use classfile::Instruction::{Int, Store};
use classfile::{
    Access, Class, Constant, ErrorKind, Field, Instruction, InvokeKind, Kind, Op, Place, Settings,
};

use crate::support::{print, run, static_method, with_main};

fn refusal(class: &Class) -> ErrorKind {
    class.to_bytes().unwrap_err().kind().clone()
}

fn code_length(class: &Class) -> usize {
    class.assemble(&Settings::default()).unwrap().methods[0].code.into()
}

fn sum_of(constants: impl Iterator<Item = i32>) -> Class {
    with_main(
        [Int(0)]
            .into_iter()
            .chain(constants.flat_map(|n| [Instruction::ldc(n), Op::Iadd.into()]))
            .chain(print("I")),
    )
}

#[test]
fn ldc_reaches_slot_255_and_ldc_w_takes_over_at_256() {
    let lengths = [254, 255, 256].map(|count| code_length(&sum_of(0..count)));
    assert_eq!([lengths[1] - lengths[0], lengths[2] - lengths[1]], [3, 4]);
    assert_eq!(run(&sum_of(0..256)), ["32640"]);
}

#[test]
fn the_most_used_constants_get_the_short_form() {
    let repeated = sum_of((0..300).chain([299; 10]));
    assert_eq!(code_length(&repeated) - code_length(&sum_of(0..300)), 10 * 3);
}

#[test]
fn equal_constants_share_a_slot_but_signed_zeros_do_not() {
    let size = |constants: [Constant; 2]| {
        let code = constants.into_iter().flat_map(|it| [Instruction::Ldc(it), Op::Pop2.into()]);
        with_main(code).to_bytes().unwrap().len()
    };
    assert_eq!(size([0.0.into(), (-0.0).into()]) - size([0.0.into(), 0.0.into()]), 9);
}

#[test]
fn strings_are_modified_utf8() {
    let text = "\0é€😀";
    let hash = Instruction::invoke(InvokeKind::Virtual, "java/lang/String", "hashCode", "()I");
    let class = with_main([Instruction::ldc(text), hash].into_iter().chain(print("I")));
    let expected = text.encode_utf16().fold(0i32, |hash, unit| hash * 31 + i32::from(unit));
    assert_eq!(run(&class), [expected.to_string()]);
}

#[test]
fn a_string_has_at_most_65535_bytes() {
    let class = |text: String| with_main([Instruction::ldc(text), Op::Pop.into()]);
    assert_eq!(run(&class("€".repeat(21_845))), [""; 0]);
    assert_eq!(refusal(&class("\0".repeat(32_768))), ErrorKind::TextTooLong(65_536));
}

#[test]
fn the_pool_fills_to_its_last_slot() {
    let class = |longs: i64, ints: i32| {
        let mut class = sum_of(0..ints);
        for (n, values) in (0..longs).collect::<Vec<_>>().chunks(10_000).enumerate() {
            let code = values.iter().flat_map(|value| [Instruction::ldc(*value), Op::Pop2.into()]);
            class.methods.push(
                static_method(&format!("f{n}"), "()V")
                    .with_code(code)
                    .with_code([Op::Return.into()]),
            );
        }
        class
    };
    let bytes = class(32_700, 0).to_bytes().unwrap();
    let room = i32::from(u16::MAX - u16::from_be_bytes([bytes[8], bytes[9]]));
    assert_eq!(run(&class(32_700, room)), [(0..room).sum::<i32>().to_string()]);
    assert_eq!(refusal(&class(32_700, room + 1)), ErrorKind::PoolFull);
    assert_eq!(refusal(&class(32_701, room - 1)), ErrorKind::PoolFull);
}

#[test]
fn a_method_has_at_most_65535_bytes() {
    let class = |bytes: usize| {
        with_main([Int(100), Op::Pop.into()].into_iter().chain(repeat_n(Op::Nop.into(), bytes - 4)))
    };
    assert_eq!(run(&class(65_535)), [""; 0]);
    let error = class(65_536).to_bytes().unwrap_err();
    assert_eq!((error.kind(), error.place()), (&ErrorKind::CodeTooLong, Place::Method(0)));
    assert!(error.to_string().starts_with("method main([Ljava/lang/String;)V: "));
}

#[test]
fn counts_past_their_fields_are_refused() {
    let too_many = |class: &Class| match refusal(class) {
        ErrorKind::TooMany { what, limit } => (what, limit),
        other => panic!("{other}"),
    };
    assert_eq!(run(&with_main([Op::Lconst0.into(), Store(Kind::Long, 65_533)])), [""; 0]);
    assert_eq!(
        too_many(&with_main([Op::Lconst0.into(), Store(Kind::Long, 65_534)])),
        ("local slots", 65_535)
    );
    assert_eq!(too_many(&with_main(repeat_n(Op::Lconst0.into(), 32_768))), ("stack slots", 65_535));

    let taking = |parameters: String| {
        with_main([]).with_method(
            static_method("f", &format!("({parameters})V")).with_code([Op::Return.into()]),
        )
    };
    assert_eq!(run(&taking("J".repeat(127) + "I")), [""; 0]);
    assert_eq!(too_many(&taking("J".repeat(128))), ("parameter slots", 255));

    let deepest = "[".repeat(255) + "I";
    assert_eq!(
        too_many(&with_main([Int(0), Instruction::ANewArray(deepest.into())])),
        ("array dimensions", 255)
    );

    let mut class = Class::new("Test");
    let field =
        |n: i32| Field::new(Access::NONE, format!("f{}", n / 256), format!("LC{};", n % 256));
    class.fields.extend((0..65_536).map(field));
    assert_eq!(too_many(&class), ("fields", 65_535));
}

#[test]
fn stack_and_locals_are_exact() {
    let class = with_main([
        Op::Dconst1.into(),
        Op::Dup2.into(),
        Int(1),
        Store(Kind::Int, 1),
        Store(Kind::Double, 7),
    ]);
    let sizes = class.assemble(&Settings::default()).unwrap().methods[0];
    assert_eq!((sizes.max_stack, sizes.max_locals), (5, 9));
}
