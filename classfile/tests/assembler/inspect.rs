//! What `inspect` tells of a file and of a method's types.

use classfile::inspect::{ClassFile, PartKind, Value, Widening};
use classfile::{Instruction, Label, Labels, Place, Settings};

use crate::support::parse;
use crate::syntax::in_method;

#[test]
fn the_file_and_the_assembler_agree_on_where_things_are() {
    let class =
        parse(&in_method("ldc \"s\" | astore 300 | iconst_0 | ifeq A | return | nop | A: return"));
    let mut settings = Settings::default();
    settings.wide_jumps = true;
    let assembled = class.assemble(&settings).unwrap();
    let offsets: Vec<_> = (0..).map_while(|position| assembled.offsets(0, position)).collect();
    assert_eq!(offsets, [0..2, 2..6, 6..7, 7..15, 15..16, 16..16, 16..16, 16..17]);

    let file = ClassFile::read(&assembled.bytes).unwrap();
    let code = file.code[0].as_ref().unwrap();
    let long =
        code.instructions.iter().filter_map(|it| Some((it.mnemonic, it.bytes.start, it.widening?)));
    let expected = [
        ("astore", 2, Widening::Operand),
        ("ifne", 7, Widening::Conditional),
        ("goto_w", 10, Widening::Jump),
    ];
    assert_eq!(long.collect::<Vec<_>>(), expected);
    assert_eq!(
        code.frames.iter().map(|it| (it.offset, it.kind)).collect::<Vec<_>>(),
        [(15, "full"), (16, "same")]
    );
    let entry = |index| file.pool.iter().find(|entry| entry.index == index).unwrap();
    let string = entry(code.instructions[0].pool_index.unwrap());
    assert_eq!((string.kind, &*entry(string.refers_to[0]).value), ("String", "s"));
    let part = file.parts.iter().find(|part| part.kind == PartKind::Instructions).unwrap();
    assert_eq!((part.owner, part.bytes.clone()), (Place::Method(0), code.start..code.start + 17));
}

#[test]
fn types_are_shown_up_to_a_bad_merge_with_both_its_paths() {
    let class = parse(&in_method(
        "lconst_0 | lstore_1 | iconst_0 | ifeq A | fconst_0 | .line 7 | A: return",
    ));
    let mut seen = Vec::new();
    let show = |value: Value<'_>| format!("{}:{}*{}", value.slot, value.name, value.width);
    let found = class.infer(0, &(), |position, types| {
        let (stack, locals): (String, String) =
            (types.stack().map(show).collect(), types.locals().map(show).collect());
        seen.push(format!("{position} [{stack}] {locals}"));
    });
    assert_eq!(
        seen,
        [
            "0 [] ",
            "1 [0:long*2] ",
            "2 [] 1:long*2",
            "3 [0:int*1] 1:long*2",
            "4 [] 1:long*2",
            "7 [] 1:long*2"
        ]
    );
    let mistake = found.unwrap().mistake.unwrap();
    assert_eq!((mistake.paths(), mistake.line()), (Some([Some(4), Some(3)]), Some(7)));
    assert_eq!(mistake.stack().unwrap(), ["float"]);
}

#[test]
fn fresh_labels_avoid_those_of_a_method() {
    let class =
        crate::support::with_main([0, 2, 3, u32::MAX].map(|it| Instruction::Label(Label(it))));
    assert_eq!(Labels::avoiding(&class.methods[0]).several(), [Label(1), Label(4), Label(5)]);
}
