//! What the code builder emits, and what it says of mistakes. `random_builder` tests what it means.

use classfile::Comparison::{Eq, Lt};
use classfile::{
    Access, Class, CodeBuilder, Constant, ErrorKind, Handler, Instruction, Kind, Label, Op,
    Operator, Type,
};

use crate::support::run;

fn built(descriptor: &str, body: impl FnOnce(&mut CodeBuilder)) -> Class {
    let mut class = Class::new("A");
    class.build_method(Access::STATIC, "f", descriptor, body);
    class
}

/// The mnemonics of the code as it is written.
fn written(descriptor: &str, body: impl FnOnce(&mut CodeBuilder)) -> String {
    let class = Class::from_bytes(&built(descriptor, body).to_bytes_strict().unwrap()).unwrap();
    let code = class.methods[0].code.iter().filter(|it| !it.is_marker());
    let mnemonic = |it: &Instruction| it.to_string().split_whitespace().next().unwrap().to_owned();
    code.map(mnemonic).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_constant_takes_its_shortest_form() {
    let cases: [(Constant, &str); 12] = [
        (5.into(), "iconst_5"),
        (40_000.into(), "ldc"),
        (1_i64.into(), "lconst_1"),
        ((-1_i64).into(), "iconst_m1 i2l"),
        (127_i64.into(), "bipush i2l"),
        (128_i64.into(), "ldc2_w"),
        (2_f32.into(), "fconst_2"),
        (6_f32.into(), "ldc"),
        (0.0.into(), "dconst_0"),
        ((-0.0).into(), "ldc2_w"),
        (0.5.into(), "ldc2_w"),
        (f64::NAN.into(), "ldc2_w"),
    ];
    for (value, expected) in cases {
        assert_eq!(written("()V", |code| code.constant(value)), format!("{expected} return"));
    }
}

#[test]
fn a_condition_that_only_decides_a_jump_makes_no_boolean() {
    let code = written("(ILjava/lang/Object;)V", |code| {
        let (number, object) = (code.parameter(0, ""), code.parameter(1, ""));
        code.load(&number);
        code.constant(0);
        code.compare(Lt, &Type::Int);
        code.or(|code| {
            code.load(&object);
            code.null();
            code.compare(Eq, &Type::object());
            code.not();
        });
        code.and(|code| code.boolean(true));
        code.if_(|code| code.emit(Op::Nop));
    });
    assert_eq!(code, "iload_0 iflt aload_1 ifnull nop return");
}

#[test]
fn dense_keys_get_a_table() {
    let cases: [(&[i32], &str); 5] = [
        (&[3, 1, 2, 6], "tableswitch"),
        (&[i32::MAX - 1, i32::MAX], "tableswitch"),
        (&[1, 100], "lookupswitch"),
        (&[i32::MIN, i32::MAX], "lookupswitch"),
        (&[], "lookupswitch"),
    ];
    for (keys, expected) in cases {
        let code = written("(I)V", |code| {
            code.load_arguments();
            code.switch(&Type::Int, |code, _| code.case(keys.iter().copied()));
        });
        assert_eq!(code, format!("iload_0 {expected} return"));
    }
}

#[test]
fn slots_are_used_again_and_names_hold_in_their_scopes() {
    let class = built("(J)V", |code| {
        code.parameter(0, "p");
        for name in ["a", "b"] {
            code.block(|code, _| {
                code.constant(0.0);
                assert_eq!(code.variable(name, &Type::Double).slot(), 2);
                code.emit(Op::Nop);
            });
        }
        code.emit(Instruction::Int(0));
        code.emit(Instruction::Store(Kind::Int, 9));
        code.constant(0);
        assert_eq!(code.variable("", &Type::Int).slot(), 10);
    });
    let read = Class::from_bytes(&class.to_bytes_strict().unwrap()).unwrap();
    let variables = read.methods[0].variables.iter();
    let rows: Vec<_> =
        variables.map(|it| (&*it.name, it.range.map(|(a, b)| (a.0, b.0)).unwrap())).collect();
    assert_eq!(rows, [("a", (2, 3)), ("b", (5, 6)), ("p", (0, 13))]);
}

#[test]
fn a_declared_variable_never_inherits_a_value() {
    let class = built("()V", |code| {
        code.block(|code, _| {
            code.constant(1);
            code.variable("earlier", &Type::Int);
        });
        let unset = code.declare("unset", &Type::Int);
        code.load(&unset);
    });
    assert_eq!(class.to_bytes_strict().unwrap_err().variable(), Some("unset"));
}

fn print(code: &mut CodeBuilder, text: &str) {
    code.get_static("java/lang/System", "out", "Ljava/io/PrintStream;");
    code.constant(text);
    code.invoke_virtual("java/io/PrintStream", "println", "(Ljava/lang/String;)V");
}

#[test]
fn raw_jumps_returns_and_handlers_go_through_finally() {
    let mut class = Class::new("A");
    class.build_method(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V", |code| {
        let (outside, start, caught) = (Label(0), Label(1), Label(2));
        code.try_(|code| {
            code.constant(0);
            code.emit(classfile::TableSwitch { low: 0, targets: vec![outside], default: outside });
            code.finally();
            code.emit(start);
            code.null();
            code.throw();
            code.emit(caught);
            code.handler(Handler { start, end: caught, handler: caught, class: None });
            code.emit(Op::Pop);
            print(code, "first");
        });
        print(code, "skipped");
        code.emit(outside);
        code.try_(|code| {
            // What a return leaves on the stack differs from one to the next.
            code.boolean(false);
            code.if_(|code| code.return_());
            code.constant(1_i64);
            code.emit(Op::Return);
            code.finally();
            print(code, "second");
        });
    });
    assert_eq!(run(&class), ["first", "second"]);
}

#[test]
fn a_loop_may_be_entered_in_its_middle() {
    let code = written("(Z)V", |code| {
        let middle = code.label();
        code.jump(middle);
        code.loop_(|code, each| {
            code.load_arguments();
            code.jump_if(each.end);
            code.emit(middle);
        });
    });
    assert_eq!(code, "goto iload_0 ifne goto return");
}

#[test]
fn a_loop_that_is_entered_in_its_middle_may_leave_an_outer_block() {
    let code = written("(Z)V", |code| {
        code.block(|code, end| {
            let middle = code.label();
            code.jump(middle);
            code.loop_(|code, _| {
                code.load_arguments();
                code.jump_if(end);
                code.emit(middle);
            });
            code.return_();
        });
    });
    assert_eq!(code, "goto iload_0 ifne goto return");
}

#[test]
fn unused_and_unreachable_variables_may_have_names() {
    let mut class = Class::new("A");
    class.build_method(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V", |code| {
        code.block(|code, end| {
            code.declare("unused", &Type::Long);
            code.jump(end);
            code.constant(0.0);
            code.variable("unreachable", &Type::Double);
        });
        print(code, "loaded");
    });
    assert_eq!(run(&class), ["loaded"]);
}

#[test]
fn finally_inside_finally_cannot_grow_without_bound() {
    fn nest(code: &mut CodeBuilder, depth: usize) {
        code.try_(|code| {
            code.finally();
            (0..depth.min(1)).for_each(|_| nest(code, depth - 1));
        });
    }
    let error = built("()V", |code| nest(code, 30)).to_bytes().unwrap_err();
    assert_eq!(*error.kind(), ErrorKind::CodeTooLong);
}

/// Each case is the code with the mistake, and words of the error.
macro_rules! cases {
    ($($code:ident => $body:expr, $words:literal;)*) => {
        [$((stringify!($body), built("()V", |$code| _ = $body), $words)),*]
    };
}

#[test]
fn a_mistake_names_the_rust_that_made_it() {
    let mut foreign = None;
    built("(I)V", |code| foreign = Some(code.parameter(0, "other")));
    let (foreign, int, text) = (foreign.unwrap(), &Type::Int, &Type::string());
    let cases = cases! {
        code => code.load(&foreign), "`other` is used outside";
        code => code.load(&code.this()), "`this` is used outside";
        code => { let x = code.block(|code, _| code.declare("x", int)); code.store(&x) }, "`x` is used";
        code => code.parameter(0, ""), "no parameter";
        code => code.declare("x", &Type::Void), "cannot be `void`";
        code => code.declare("a.b", int), "not a valid name";
        code => (0..40_000).for_each(|_| _ = code.declare("", &Type::Long)), "local slots";
        code => { let x = code.declare("", text); code.increment(&x, 1) }, "`increment` needs a number";
        code => code.binary(Operator::Add, text), "finds java.lang.String";
        code => code.binary(Operator::Add, &Type::Boolean), "finds boolean";
        code => code.binary(Operator::Shl, &Type::Float), "an int or a long";
        code => code.binary(Operator::Add, int), "underflow";
        code => code.convert(int, text), "`convert` needs";
        code => code.compare(Lt, text), "`compare` needs";
        code => code.compare(Lt, int), "underflow";
        code => code.if_(|_| ()), "underflow";
        code => code.and(|_| ()), "underflow";
        code => code.new_array(int, 1), "an array";
        code => code.new_array(&Type::Int.array(), 2), "one for each dimension";
        code => code.unbox(int), "underflow";
        code => code.concat(|code| code.append(int)), "needs int";
        code => code.new_object("a.B", "()V", |_| ()), "class name";
        code => code.jump(Label(7)), "not defined";
        code => code.otherwise(), "`otherwise` stands";
        code => code.if_(|code| [code.otherwise(), code.otherwise()]), "`otherwise` stands";
        code => code.loop_(|code, _| code.block(|code, _| code.step())), "`step` stands";
        code => code.case([1]), "`case` stands";
        code => code.switch(&Type::Long, |_, _| ()), "an int or a string";
        code => code.switch(text, |code, _| code.case([1])), "type of its `switch`";
        code => code.switch(text, |code, _| code.case(["a", "a"])), "twice";
        code => code.switch(int, |code, _| [code.case([1]), code.case([1])]), "twice";
        code => code.switch(int, |code, _| code.null()), "comes after `case`";
        code => code.switch(text, |code, _| code.case(["a"])), "underflow";
        code => code.finally(), "`finally` stands";
        code => code.try_(|code| (code.finally(), code.catch(["A"], ""))), "before `finally`";
        code => code.try_(|code| code.catch(["a.B"], "")), "class name";
        code => code.try_(|code| (code.finally(), code.throw(), code.return_(), code.jump(Label(7)))), "not defined";
    };
    for (source, class, words) in cases {
        let error = class.to_bytes_strict().expect_err(source);
        assert!(error.to_string().contains(words), "{source}: {error}");
        assert_eq!(error.emitted_at().unwrap().file(), file!(), "{source}");
    }
}

#[test]
fn a_mistake_in_finally_is_at_its_own_line() {
    let class = built("()I", |code| {
        code.line(1);
        code.try_(|code| {
            code.line(2);
            code.finally();
            code.negate(&Type::Int);
            code.line(3);
        });
    });
    let (expected, error) = (line!() - 4, class.to_bytes_strict().unwrap_err());
    assert_eq!((error.emitted_at().unwrap().line(), error.line()), (expected, Some(2)));
    assert!(error.to_string().contains(&format!("emitted at {}:{expected}:", file!())));
}
