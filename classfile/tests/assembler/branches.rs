//! Jumps at the edge of their reach.

use std::iter::repeat_n;

use classfile::Instruction::{Goto, If, Int, Jsr, Load, Store};
use classfile::{
    Class, Comparison, Condition, Instruction, InvokeKind, Kind, Label, LookupSwitch, Op, Settings,
    TableSwitch, Version,
};

use crate::support::{print, run, static_method, with_main};

const TARGET: Label = Label(0);
const START: Label = Label(1);

fn nops(count: usize) -> impl Iterator<Item = Instruction> {
    repeat_n(Op::Nop.into(), count)
}

fn place(label: Label) -> Instruction {
    Instruction::Label(label)
}

fn code_length(code: &[Instruction]) -> usize {
    let class = Class::new("Test").with_method(static_method("f", "()I").with_code(code.to_vec()));
    class.assemble(&Settings::default()).unwrap().methods[0].code.into()
}

/// Runs each body as a method, in one class of this version, and gives what they return.
fn results(bodies: Vec<Vec<Instruction>>, version: Version) -> Vec<i32> {
    let call = |n| Instruction::invoke(InvokeKind::Static, "Test", format!("f{n}"), "()I");
    let mut class =
        with_main((0..bodies.len()).flat_map(|n| [call(n)].into_iter().chain(print("I"))));
    for (n, body) in bodies.into_iter().enumerate() {
        class.methods.push(static_method(&format!("f{n}"), "()I").with_code(body));
    }
    assert_eq!(class.assemble(&Settings::default()).unwrap().version, version);
    run(&class).iter().map(|line| line.parse().unwrap()).collect()
}

/// Each condition, with one-byte operands for which it holds and others for which it does not.
fn conditions() -> Vec<(Condition, [Vec<Instruction>; 2])> {
    use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
    let (null, array) = (Instruction::from(Op::AconstNull), Load(Kind::Reference, 0));
    let mut all = vec![
        (Condition::Null, [vec![null.clone()], vec![array.clone()]]),
        (Condition::NonNull, [vec![array.clone()], vec![null.clone()]]),
        (Condition::Same, [vec![null.clone(), null.clone()], vec![null.clone(), array.clone()]]),
        (Condition::NotSame, [vec![null.clone(), array], vec![null.clone(), null]]),
    ];
    for (comparison, values) in
        [(Eq, [0, 1]), (Ne, [1, 0]), (Lt, [-1, 0]), (Ge, [0, -1]), (Gt, [1, 0]), (Le, [0, 1])]
    {
        all.push((Condition::Zero(comparison), values.map(|value| vec![Int(value)])));
        all.push((Condition::Ints(comparison), values.map(|value| vec![Int(value), Int(0)])));
    }
    all
}

/// A body that returns 1 if `jump` is taken and 0 if not, where the near form would have to span
/// `distance`. Also the length of the body with that near form.
fn spanning(
    operands: &[Instruction],
    jump: Instruction,
    distance: i32,
) -> (Vec<Instruction>, usize) {
    let mut code = vec![Instruction::ldc("object"), Store(Kind::Reference, 0)];
    let give = |value| [Int(value), Op::Ireturn.into()];
    // The padding must be reachable, or it would be dropped.
    let never_to = |label| [Int(0), If(Condition::Zero(Comparison::Ne), label)];
    let span = distance.unsigned_abs() as usize;
    if distance > 0 {
        code.extend(never_to(START));
        code.extend(operands.iter().cloned().chain([jump, place(START)]));
        code.extend(nops(span - 5).chain(give(0)).chain([place(TARGET)]).chain(give(1)));
        return (code, 3 + 4 + operands.len() + span + 2);
    }
    let not_taken = Label(2);
    code.extend([Goto(START), place(TARGET)].into_iter().chain(give(1)).chain([place(START)]));
    code.extend(nops(span - 2 - 4 - operands.len()).chain(never_to(not_taken)));
    code.extend(operands.iter().cloned().chain([jump, place(not_taken)]).chain(give(0)));
    (code, 3 + 3 + span + 3 + 2)
}

const EDGES: [(i32, bool); 4] =
    [(32_767, false), (32_768, true), (-32_768, false), (-32_769, true)];

#[test]
fn each_conditional_widens_exactly_when_it_must() {
    let (mut bodies, mut expected) = (Vec::new(), Vec::new());
    for (condition, cases) in conditions() {
        for (distance, is_far) in EDGES {
            for (operands, taken) in cases.iter().zip([1, 0]) {
                let (code, near) = spanning(operands, If(condition, TARGET), distance);
                assert_eq!(
                    code_length(&code),
                    near + if is_far { 5 } else { 0 },
                    "{condition:?} {distance}"
                );
                bodies.push(code);
                expected.push(taken);
            }
        }
    }
    assert_eq!(results(bodies, Version::JAVA_8), expected);
}

#[test]
fn goto_and_jsr_widen_exactly_when_they_must() {
    for (jump, version) in [(Goto(TARGET), Version::JAVA_8), (Jsr(TARGET), Version::JAVA_5)] {
        let bodies = EDGES.map(|(distance, is_far)| {
            let (code, near) = spanning(&[], jump.clone(), distance);
            assert_eq!(
                code_length(&code),
                near + if is_far { 2 } else { 0 },
                "{jump:?} {distance}"
            );
            code
        });
        assert_eq!(results(bodies.into(), version), [1; 4]);
    }
}

#[test]
fn one_widening_forces_another() {
    let jump = |label| [Int(0), If(Condition::Zero(Comparison::Eq), label)];
    // The first jump spans 32,767 bytes while the second, which lies within it, is near.
    let body = |beyond| -> Vec<Instruction> {
        let jumps = jump(TARGET).into_iter().chain(jump(START));
        let rest = [place(TARGET)].into_iter().chain(nops(beyond)).chain([
            place(START),
            Int(4),
            Op::Ireturn.into(),
        ]);
        jumps.chain(nops(32_760)).chain(rest).collect()
    };
    assert_eq!(code_length(&body(4)), 8 + 32_760 + 4 + 2);
    assert_eq!(code_length(&body(5)), 8 + 32_760 + 5 + 2 + 2 * 5);
    assert_eq!(results(vec![body(4), body(5)], Version::JAVA_8), [4, 4]);
}

#[test]
fn a_switch_after_a_widened_jump_at_each_alignment() {
    let (one, other) = (Label(2), Label(3));
    let table = TableSwitch { low: 4, targets: vec![other, one], default: TARGET };
    let lookup = LookupSwitch { cases: vec![(5, one), (-9, other)], default: TARGET };
    let mut bodies = Vec::new();
    for switch in [Instruction::from(table), lookup.into()] {
        for alignment in 0..4 {
            let mut code: Vec<_> = nops(alignment).collect();
            code.extend([
                Int(0),
                If(Condition::Zero(Comparison::Ne), TARGET),
                Int(5),
                switch.clone(),
            ]);
            code.extend([place(one), Int(1), Op::Ireturn.into(), place(other)]);
            code.extend(nops(40_000).chain([place(TARGET), Int(0), Op::Ireturn.into()]));
            bodies.push(code);
        }
    }
    assert_eq!(results(bodies, Version::JAVA_8), [1; 8]);
}

#[test]
fn unreachable_code_is_dropped() {
    let code: Vec<_> =
        [Int(1), Op::Ireturn.into(), Op::Pop.into(), place(START), Goto(START)].into();
    assert_eq!(code_length(&code), 2);
}
