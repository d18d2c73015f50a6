//! What the Jasmin reader refuses, and what the printer escapes.

use classfile::{Access, Class, Constant, Field, Instruction, Op, Settings, jasmin};

use crate::support::{parse, with_main};

pub fn in_method(code: &str) -> String {
    format!(".class A\n.method static f()V\n{}\n.end method\n", code.replace(" | ", "\n"))
}

/// The one error in the text, whether reading or assembling finds it: its place and its message.
#[track_caller]
fn assert_refused(text: &str, place: &str, words: &str) {
    let (span, message) = match jasmin::parse(text) {
        Err(errors) => {
            assert_eq!(errors.len(), 1, "{errors:?}");
            (errors[0].span.clone(), errors[0].message.clone())
        }
        Ok(parsed) => {
            let error = parsed.class.assemble(&Settings::default()).unwrap_err();
            (parsed.span(error.place()).unwrap(), error.kind().to_string())
        }
    };
    assert_eq!(&text[span], place);
    assert!(message.contains(words), "{message}");
}

#[test]
fn errors_in_code_name_their_place() {
    for (code, place, words) in [
        ("goto Nowhere", "Nowhere", "label `Nowhere` is not defined"),
        ("goto '3' | return", "'3'", "label `3` is not defined"),
        ("iload_7 | return", "iload_7", "write `iload 7`"),
        ("iload_-1 | return", "iload_-1", "needs a local's number, from 0"),
        ("iconst_-1 | return", "iconst_-1", "write `iconst_m1`"),
        ("'nop'", "'nop'", "expected a directive"),
        ("bipush '5'", "'5'", "expected an integer"),
        ("IADD", "IADD", "write `iadd`"),
        ("bipush 300", "300", "from -128 to 127"),
        ("iinc 0 40000", "40000", "from -32768 to 32767"),
        ("iload 65536", "65536", "from 0 to 65535"),
        ("ldc 4294967296", "4294967296", "to 2147483647"),
        ("iadd 1", "1", "the end of the line"),
        ("ldc \"open", "\"", "never closed"),
        ("ldc \"\\q\"", "\\q", "bad escape"),
        ("sipush 1 | goto $-2", "$-2", "no instruction starts at offset 1"),
        ("tableswitch 0 5 | A | default : A | A: return", "tableswitch 0 5", "a label each"),
        ("tableswitch 0 | A | A: | return", "tableswitch 0", "default"),
        ("ldc 1.2.3", "1.2.3", "expected a number"),
        ("lookupswitch | return", "lookupswitch", "default"),
        (
            "lookupswitch | 1 : A | 1 : A | default : A | A: return",
            "lookupswitch",
            "`case 1` is declared twice",
        ),
        ("invokestatic A/g(Q)V", "invokestatic A/g(Q)V", "not a valid method descriptor"),
        ("invokevirtual A/<init>()V", "invokevirtual A/<init>()V", "invokespecial"),
        ("getstatic out I", "out", "CLASS/NAME"),
        ("multianewarray [I 2", "multianewarray [I 2", "one for each dimension"),
        (
            ".catch all from B to A using A | A: nop | B: return",
            ".catch all from B to A using A",
            "ends before",
        ),
        (".stack | return", ".stack", "no `.end stack`"),
        (".stack use 1 locals | .end stack", "1", "has only 0 locals"),
        (".stack | locals Int | .end stack", "Int", "such as `Integer`"),
        ("invokedynamic f()V | return", "f()V", "with `.bootstrap`"),
        ("ldc dynamic x I | .bootstrap call A/f()I | 1 | .end bootstrap", "call", "handle does"),
        ("ldc +FloatNaN(0x1)", "+FloatNaN(0x1)", "expected an integer"),
        (".annotation visibleparam 0 LA; | .end annotation", "0", "from 1 to 255"),
        (".annotation default | .end annotation", "annotation", "needs its value"),
        (".annotation visible LA; | x B = 128 | .end annotation", "128", "-128 to 127"),
        (".annotation visible LA; | x I = 1 2 | .end annotation", "2", "the end of the line"),
        (".attribute A \"file\"", "\"file\"", "no file can be read"),
        (".attribute A | bytes 123 | .end attribute", "123", "pairs of hexadecimal digits"),
        (".attribute A | pool same | .end attribute", "same", "no earlier attribute"),
        ("", ".method static f()V", "needs code"),
    ] {
        assert_refused(&in_method(code), place, words);
    }
}

#[test]
fn errors_in_declarations_name_their_place() {
    for (text, place, words) in [
        ("; nothing", "", "no `.class`"),
        (".class A\n.class B", ".class B", "one class"),
        (".class ../A", ".class ../A", "not a valid class name"),
        (".class /tmp/A", ".class /tmp/A", "not a valid class name"),
        (".class A\niadd", "iadd", "outside any method"),
        (".class A\n.method f()V\nreturn", ".method f()V", "no `.end method`"),
        (".class A\n.end method", ".end method", "no method"),
        (".class A\n.field a I\n.field static a I", ".field static a I", "declared twice"),
        (".class A\n.field static a I = \"s\"", ".field static a I = \"s\"", "the field's type"),
        (".class A\n.field public private a I", ".field public private a I", "only one of"),
        (".bytecode 61.3\n.class A", ".class A", "minor version"),
        (
            ".interface A\n.method static f()V\njsr B\nB: return\n.end method",
            "jsr B",
            "needs a version with frames",
        ),
        (".class A\n.annotation visible B", ".annotation visible B", "no `.end annotation`"),
        (".class A\n.end annotation", ".end annotation", "no annotation to end"),
        (".class A\n.inner class B", "", "expected `inner`"),
        (".class A\n.klass B", ".klass", "unknown directive"),
    ] {
        assert_refused(text, place, words);
    }
}

#[test]
fn independent_errors_are_all_reported_up_to_a_limit() {
    let count = |lines| jasmin::parse(&in_method(&"bogus\n".repeat(lines))).unwrap_err().len();
    assert_eq!([count(3), count(500)], [3, 20]);
}

#[test]
fn a_number_that_wraps_is_a_warning() {
    let parsed = jasmin::parse(&in_method("bipush 200 | ldc 0xffffffff")).unwrap();
    assert_eq!(parsed.class.methods[0].code, [Instruction::Bipush(-56), Instruction::ldc(-1)]);
    let warnings: Vec<_> = parsed.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(warnings, ["200 does not fit in 8 bits, and becomes -56"]);
}

#[test]
fn a_line_number_wraps_too() {
    let parsed = jasmin::parse(&in_method(".line 70000")).unwrap();
    assert_eq!(parsed.class.methods[0].code, [Instruction::Line(4464)]);
    assert_eq!(parsed.warnings.len(), 1);
}

#[test]
fn a_method_takes_the_names_that_its_flags_have_on_a_field() {
    let class = parse(".class A\n.method volatile transient f([I)V\n.end method");
    assert_eq!(class.methods[0].access, Access::BRIDGE | Access::VARARGS);
}

#[test]
fn own_lines_replace_those_of_line_directives() {
    let parsed =
        jasmin::parse_with_own_lines(&in_method(".line 90 | \r\n; note | return")).unwrap();
    assert_eq!(parsed.class.methods[0].code, [Instruction::Line(6), Op::Return.into()]);
}

#[test]
fn printed_text_stays_text() {
    let nasty = "a\n.end method\r; \"b\" \\u000a 'c': = \u{2028}é";
    let constants = [
        nasty.into(),
        Constant::Utf16([0xd800, 0].into()),
        1e30f32.into(),
        1e-300.into(),
        f64::NEG_INFINITY.into(),
    ];
    let mut class = with_main(constants.map(Instruction::Ldc));
    class.name = "a b:\"c\"=\\".into();
    class.source_file = Some(nasty.into());
    class.fields.push(Field::new(Access::STATIC, "static", "I").with_value(-1));
    let mut commented: Class = class.clone();
    commented.methods[0].code.splice(
        1..1,
        [Instruction::TrailingComment(nasty.into()), Instruction::Comment(nasty.into())],
    );
    assert_eq!(parse(&jasmin::print(&commented).unwrap()), class);
}

#[test]
fn the_syntax_of_krakatau_gets_one_error_that_names_it() {
    let body = ".class public super A\n.method static f : ()V\n  .code stack 0 locals 0\nL0: return\n\
                .end code\n.end method\n.end class\n";
    for (text, word) in
        [(format!("; A\r\n.version 52 0\r\n{body}"), ".version"), (body.into(), ".code")]
    {
        let errors = classfile::jasmin::parse(&text).unwrap_err();
        assert!(errors.len() == 1 && errors[0].message.contains("Krakatau"), "{errors:?}");
        assert_eq!(&text[errors[0].span.clone()], word);
    }
}
