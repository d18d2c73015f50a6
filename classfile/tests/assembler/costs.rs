//! A small class cannot make the assembler take much memory.

use classfile::Instruction::{self, Goto, Int, Store};
use classfile::{Class, ErrorKind, FieldOp, Kind, Label, Obstacle, Op, Settings};

use crate::support::{static_method, with_main};

fn blocks(count: u32) -> impl Iterator<Item = Instruction> {
    (0..count).flat_map(|number| [Goto(Label(number)), Label(number).into()])
}

#[test]
fn the_methods_of_a_class_share_the_room_for_locals() {
    let warnings = |methods: usize| {
        let mut class = Class::new("A");
        class.methods.extend((0..methods).map(|number| {
            static_method(&format!("f{number}"), "()V")
                .with_code([Int(0), Store(Kind::Int, 60_000)])
                .with_code(blocks(40))
                .with_code([Op::Return.into()])
        }));
        let warnings = class.assemble(&Settings::default()).unwrap().warnings;
        warnings.iter().map(|warning| warning.kind().clone()).collect::<Vec<_>>()
    };
    assert_eq!(warnings(1), []);
    assert_eq!(warnings(2), [ErrorKind::VersionLowered(Obstacle::TooLarge)]);
}

#[test]
fn a_deep_stack_is_not_copied_to_every_block() {
    let class = with_main(vec![Op::Lconst0.into(); 2_000].into_iter().chain(blocks(2_000)));
    let error = class.to_bytes().unwrap_err();
    assert!(error.to_string().contains("too many values in the frames"), "{error}");
}

#[test]
fn errors_do_not_repeat_a_long_name() {
    let get = Instruction::field(FieldOp::GetStatic, "A", "a", format!("L{};", "x".repeat(60_000)));
    let error = with_main([get, Op::Dup.into(), Op::Iadd.into()]).to_bytes().unwrap_err();
    assert!(error.to_string().len() < 2_000);
}
