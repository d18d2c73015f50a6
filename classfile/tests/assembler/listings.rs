//! Classes to text and back. The files in `listings/` have every directive, as it is printed.

use classfile::jasmin::{self, Disassembly};
use classfile::{
    Access, Annotation, Class, Constant, Dynamic, Element, Enclosing, Field, FieldOp, Handler,
    InnerClass, Instruction, InvokeKind, Label, LocalVariable, MethodHandle, Op, Parameter,
    RecordComponent, Text, UnknownAttribute, Version,
};

use crate::support::{parse, static_method, texts_in};

pub fn listing(bytes: &[u8]) -> String {
    Disassembly::of(bytes).unwrap().to_string()
}

#[test]
fn each_listing_comes_back_from_its_class() {
    for text in texts_in("listings") {
        assert_eq!(listing(&parse(&text).to_bytes().unwrap()), text.replace("\r\n", "\n"));
    }
}

/// A class that has `name` wherever the format lets it stand.
fn named_throughout(name: &str) -> Class {
    let (name, ty) = (Text::from(name), Text::from(format!("L{name};")));
    let call = Text::from(format!("({ty})V"));
    let handle = MethodHandle::of_static(name.clone(), name.clone(), call.clone());
    let arguments = vec![Constant::Class(name.clone()), Constant::MethodType(call.clone())];
    let dynamic =
        Dynamic { name: name.clone(), descriptor: ty.clone(), bootstrap: handle, arguments };
    let mut method = static_method(&name, &call).with_code([
        Label(0).into(),
        Instruction::Ldc(Constant::Class(name.clone())),
        Instruction::ldc(dynamic.clone()),
        Dynamic { descriptor: call.clone(), ..dynamic }.into(),
        Instruction::field(FieldOp::GetStatic, name.clone(), name.clone(), ty.clone()),
        Instruction::CheckCast(name.clone()),
        Instruction::invoke(InvokeKind::Static, name.clone(), name.clone(), call.clone()),
        Label(1).into(),
        Op::Return.into(),
    ]);
    let (start, end, some) = (Label(0), Label(1), Some(name.clone()));
    method.handlers.push(Handler { start, end, handler: end, class: some.clone() });
    method.throws.push(name.clone());
    method.parameters.push(Parameter { access: Access::FINAL, name: some.clone() });
    method.variables.push(LocalVariable {
        slot: 0,
        name: name.clone(),
        descriptor: ty.clone(),
        signature: some.clone(),
        range: None,
    });
    let annotation = Annotation::new(name.clone())
        .with(name.clone(), Element::Enum(name.clone(), name.clone()))
        .with("class", Element::Class(name.clone()));
    let mut class = Class::new(name.clone())
        .with_field(Field::new(Access::STATIC, name.clone(), ty.clone()))
        .with_annotation(annotation)
        .with_method(method);
    (class.version, class.super_class) = (Version::java(17), "java/lang/Error".into());
    (class.source_file, class.signature, class.nest_host) =
        (some.clone(), some.clone(), some.clone());
    class.permitted_subclasses.push(name.clone());
    class.record = Some(vec![RecordComponent::new(name.clone(), ty)]);
    class.enclosing = Some(Enclosing { class: name.clone(), method: Some((name.clone(), call)) });
    let (access, outer) = (Access::NONE, Some("Outer".into()));
    class.inner_classes.push(InnerClass { access, class: name.clone(), outer, name: some });
    class.attributes.unknown.push(UnknownAttribute::new(name, []));
    class
}

#[test]
fn names_of_any_content_survive() {
    let words = "static inner outer signature all default interface class dynamic int nop from version \
        NaN FloatNaN(0x7fc00001) Infinity 1 -1 +x 0x1 $ $+1 $x a(b) ( ) ' '' \" \\ \\u0041 a:b = : é 😀";
    let others = ["a b", " ", "a\nb\r", "\0", "\u{1a}", "\u{feff}", "\u{2028}", "\u{fdd0}\u{e001}"];
    for name in words.split(' ').chain(others) {
        let class = named_throughout(name);
        let text = jasmin::print(&class).unwrap_or_else(|error| panic!("{name:?}: {error}"));
        assert_eq!(parse(&text), class, "{text}");
        let bytes = class.to_bytes().unwrap();
        assert_eq!(parse(&listing(&bytes)).to_bytes().unwrap(), bytes, "{text}");
    }
}

#[test]
fn a_name_that_the_jvm_refuses_is_printed_and_not_mended() {
    let text = ".class aXb\n.field cXd LaXb;\n.method fXg()V\ngetstatic aXb/cXd LaXb;\npop\n\
        invokestatic aXb/fXg()V\nldc aXb\nreturn\n.end method";
    let sound = parse(text).to_bytes().unwrap();
    for odd in *b"./;[" {
        let bytes: Vec<u8> = sound.iter().map(|it| if *it == b'X' { odd } else { *it }).collect();
        let (read, again) = (Class::from_bytes(&bytes).unwrap(), parse(&listing(&bytes)));
        assert_eq!((again.name, again.fields), (read.name, read.fields));
        assert_eq!(again.methods, read.methods);
    }
}

#[test]
fn an_attribute_that_may_hold_an_index_keeps_its_pool() {
    let text = ".class A\n.attribute Index\nbytes 0001\n.end attribute\n\
        .field x I\n.attribute Index\nbytes 0002\n.end attribute";
    let bytes = parse(text).to_bytes().unwrap();
    let text = listing(&bytes);
    assert_eq!(text.matches("pool same").count(), 1, "{text}");
    let (read, again) = (Class::from_bytes(&bytes).unwrap(), parse(&text));
    assert!(read.attributes.unknown[0].pool.is_some());
    assert_eq!((again.attributes, again.fields), (read.attributes, read.fields));
}
