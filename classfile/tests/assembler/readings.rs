//! How numbers, escapes, labels and names are read. Where Jasmin 2.4 takes the text, the expected
//! value is the one that it gives.

use classfile::{Access, Class, Constant, Element, Instruction, Label, Method, jasmin};

use crate::support::parse;
use crate::syntax::in_method;

fn method(code: &str) -> Method {
    parse(&in_method(code)).methods.remove(0)
}

fn warnings(code: &str) -> Vec<String> {
    jasmin::parse(&in_method(code)).unwrap().warnings.iter().map(ToString::to_string).collect()
}

/// How many instructions come before the label.
fn index(method: &Method, label: Label) -> usize {
    let before = method.code.iter().take_while(|it| **it != Instruction::Label(label));
    before.filter(|it| !it.is_marker()).count()
}

#[test]
fn constants() {
    let class = |name: &str| Constant::Class(name.into());
    for (code, expected) in [
        ("ldc +5", 5.into()),
        ("ldc 010", 10.into()),
        ("ldc 0x-10", (-16).into()),
        ("ldc $+3", 3.into()),
        ("ldc 1.5d", 1.5f32.into()),
        ("ldc -.5", (-0.5f32).into()),
        ("ldc 1.0e50", f32::INFINITY.into()),
        ("ldc 1.00000017881393432617187499", 1.0000002f32.into()),
        ("ldc -0x1.8p1", (-3f32).into()),
        ("ldc2_w 5", 5i64.into()),
        ("ldc2_w 0.1f", f64::from(0.1f32).into()),
        ("ldc2_w 0.1d", 0.1.into()),
        ("ldc2_w -0x1.00000000000008p0", (-1.0).into()),
        ("ldc2_w -0x1.00000000000008000000001p0", (-1.0 - f64::EPSILON).into()),
        ("ldc2_w -0x1.fffffffffffff8p0", (-2.0).into()),
        ("ldc2_w -0x1.8p-1074", (-1e-323).into()),
        ("ldc2_w -0x1.0p-9999", (-0.0).into()),
        ("ldc2_w -0x1.0p9999", f64::NEG_INFINITY.into()),
        (r#"ldc "\400\377\08\1234""#, " 0ÿ\08S4".into()),
        ("ldc '5'", class("5")),
        (r"ldc \u0035", class("5")),
        ("ldc 'NaN'", class("NaN")),
        ("ldc methodtype", class("methodtype")),
        ("ldc it's", class("it's")),
        (".set x 5 | ldc $x", 5.into()),
        (".set x 5 | ldc '$x'", class("$x")),
        (".set x 5 | ldc $y", class("$y")),
    ] {
        assert_eq!(method(code).code, [Instruction::Ldc(expected)], "{code}");
    }
}

#[test]
fn any_real_number_reads_back_as_the_same_bits() {
    // The shortest digits of the first give its neighbour when rounded through a double.
    let mut all: Vec<Constant> = vec![7.038531e-26f32.into(), (-0f32).into(), f32::NAN.into()];
    fastrand::seed(1);
    for special in [0, 0x7ff0 << 48, 0x7f80 << 48] {
        for bits in (0..500).map(|_| fastrand::u64(..) >> fastrand::u8(..64) | special) {
            all.extend([f64::from_bits(bits).into(), f32::from_bits((bits >> 32) as u32).into()]);
        }
    }
    let code: Vec<_> = all.into_iter().map(Instruction::Ldc).collect();
    let lines: Vec<_> = code.iter().map(ToString::to_string).collect();
    assert_eq!(method(&lines.join("\n")).code, code);
}

#[test]
fn targets_of_jumps_and_switches() {
    for (code, expected) in [
        // In a jump, a number is a label, by its value.
        ("goto 03 | nop | 3: nop", 2),
        ("goto 3 | nop | 0x3: nop", 2),
        ("goto +3 | nop | 3: nop", 2),
        ("goto -3 | nop | -3: nop", 2),
        ("goto '$+3' | nop | '$+3': | nop", 2),
        ("goto $+0x3 | nop | 3: nop", 1),
        // Jasmin refuses these, which have no such label.
        ("nop | goto 4 | nop | nop", 2),
        ("nop | goto +4 | nop | nop", 3),
        // In a switch, it is a distance.
        ("nop | tableswitch 0 | 20 | default : 20 | nop | nop | 20: nop", 3),
        ("nop | tableswitch 0 -1 | '20' | default : '20' | nop | nop | 20: nop", 4),
        ("nop | nop | lookupswitch | 1 : -1 | default : -1", 1),
        ("A: | goto A | A: | nop", 1),
    ] {
        let method = method(code);
        let targets = method.code.iter().flat_map(Instruction::targets);
        let mut found: Vec<_> = targets.map(|label| index(&method, label)).collect();
        found.dedup();
        assert_eq!(found, [expected], "{code}");
    }
}

#[test]
fn a_number_in_a_directive_is_an_offset() {
    let method = method(
        ".catch all from 0 to 2 using '2' | .var 0 is x I from 1 to 3 | 1: nop | 2: nop | 3: nop",
    );
    let (handler, (from, to)) = (&method.handlers[0], method.variables[0].range.unwrap());
    let labels = [handler.start, handler.end, handler.handler, from, to];
    assert_eq!(labels.map(|label| index(&method, label)), [0, 2, 1, 1, 3]);
}

#[test]
fn doubtful_labels_are_warnings() {
    assert_eq!(warnings("A: | A: | return"), ["label `A` is defined twice; jumps go to the last"]);
    assert_eq!(
        warnings("lookupswitch | default : 7 | 7: return"),
        ["no instruction starts at offset 7, so this is taken for the label; write `'7'`"]
    );
}

#[test]
fn a_frame_at_no_instruction_is_ignored() {
    for code in [".stack | offset 7 | .end stack", ".stack | stack Uninitialized 7 | .end stack"] {
        assert_eq!(warnings(code), ["no instruction starts at offset 7, so the frame is ignored"]);
        assert_eq!(method(code).frames, []);
    }
}

#[test]
fn an_annotation_in_too_old_a_version_is_written_with_a_warning() {
    let text = ".bytecode 46.0\n.class A\n.annotation visible LB;\n.end annotation";
    let parsed = jasmin::parse(text).unwrap();
    assert!(parsed.warnings[0].message.contains("the JVM will ignore it"));
    let class = Class::from_bytes(&parsed.class.to_bytes().unwrap()).unwrap();
    assert_eq!((class.version.major, class.attributes), (46, parsed.class.attributes));
}

#[test]
fn labels_keep_their_names() {
    let parsed = jasmin::parse(&in_method("Again: | goto $+3 | goto Again")).unwrap();
    let targets = parsed.class.methods[0].code.iter().flat_map(Instruction::targets);
    let names: Vec<_> = targets.map(|label| parsed.label_name(0, label)).collect();
    assert_eq!(names, [None, Some("Again")]);
}

#[test]
fn any_flag_stands_anywhere_and_a_quoted_one_is_a_name() {
    let class = parse(".class volatile A\n.field native 'static' I\n.field static \\u0066inal I");
    assert_eq!(class.access, Access::VOLATILE);
    let fields: Vec<_> = class.fields.iter().map(|it| (it.access, &*it.name)).collect();
    assert_eq!(fields, [(Access::NATIVE, "static"), (Access::STATIC, "final")]);
}

#[test]
fn static_after_requires_is_javas() {
    let class = parse(".class module module-info\n.module m\nrequires static n\n.end module");
    assert_eq!(class.module.unwrap().requires[0].access, Access::STATIC_PHASE);
}

#[test]
fn only_the_initialiser_of_an_interface_is_not_made_public() {
    let class = parse(".interface A\n.method f()V\n.end method\n.method <clinit>()V\n.end method");
    assert_eq!([class.methods[0].access, class.methods[1].access], [Access::PUBLIC, Access::NONE]);
}

#[test]
fn parameters_count_from_one() {
    let method = method(".annotation visibleparam 2 La.b; | x [I = 1 2 | .end annotation");
    let [first, second] = &method.attributes.visible.parameters[..] else { panic!() };
    assert_eq!((first.len(), &*second[0].descriptor), (0, "La/b;"));
    let numbers = Element::Array(vec![Element::Int(1), Element::Int(2)]);
    assert_eq!(second[0].elements, [("x".into(), numbers)]);
}

#[test]
fn an_attribute_after_the_first_limit_is_the_codes() {
    let text = in_method(".attribute A \"a\" | .limit stack 1 | .attribute B \"bb\" | return");
    let mut options = jasmin::Options::default();
    options.read_file = Some(&|name| Ok(name.into()));
    let method = &jasmin::parse_with(&text, &options).unwrap().class.methods[0];
    assert_eq!(*method.attributes.unknown[0].bytes, *b"a");
    assert_eq!(*method.code_attributes[0].bytes, *b"bb");
}

#[test]
fn a_short_text_cannot_stand_for_a_huge_one() {
    let values = format!(".set x {}", "x".repeat(1 << 20));
    let frames = format!(".stack{} | .end stack", " | locals Top".repeat(5_000));
    for (code, words) in [
        (values + &" | .set y $x".repeat(100), "too long"),
        (frames + &" | .stack use locals | .end stack".repeat(5_000), "too large"),
    ] {
        assert!(jasmin::parse(&in_method(&code)).unwrap_err()[0].message.contains(words));
    }
}

#[test]
fn nesting_has_a_limit() {
    let deep = "x @ LA; = .annotation\n".repeat(100_000) + &".end annotation\n".repeat(100_001);
    let errors = jasmin::parse(&format!(".class A\n.annotation visible LA;\n{deep}")).unwrap_err();
    assert_eq!(errors[0].message, "this is nested too deeply");
}
