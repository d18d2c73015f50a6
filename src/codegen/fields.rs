//! The program's static fields, and the fixed arrays in them.
//!
//! A fixed array is `final`, so that HotSpot knows its address and length. A later call of `main`
//! therefore cannot replace it, and copies a fresh one over it instead.

use classfile::{
    Access, Class, Comparison, Condition, FieldOp, Instruction, InvokeKind, Label, Method, Op,
};

use super::fragments::fragment;
use super::link::OWN_CLASS;
use super::symbols::{self, Symbols};
use crate::ir::Field;
use crate::options::Level;

/// Declares the fields that the code uses.
pub fn add(class: &mut Class, symbols: Symbols, level: Level) {
    let (mut create, mut clear) = (Vec::new(), Vec::new());
    for ((field, ty), member) in symbols.fields {
        let mut access = Access::PRIVATE | Access::STATIC;
        if let Field::Fixed { sizes, .. } = field {
            access |= Access::FINAL;
            let fresh = sizes
                .iter()
                .copied()
                .map(Instruction::Int)
                .chain([symbols::allocate(ty, sizes.len())]);
            create.extend(fresh.clone());
            create.push(Instruction::Field(FieldOp::PutStatic, member.clone()));
            clear.extend(fresh);
            clear.extend([
                Instruction::Int(0),
                Instruction::Field(FieldOp::GetStatic, member.clone()),
                Instruction::Int(0),
                Instruction::Int(sizes[0]),
                Instruction::invoke(
                    InvokeKind::Static,
                    "java/lang/System",
                    "arraycopy",
                    "(Ljava/lang/Object;ILjava/lang/Object;II)V",
                ),
            ]);
        }
        let (name, descriptor) = (member.name.clone(), member.descriptor.clone());
        class.fields.push(classfile::Field::new(access, name, descriptor));
    }
    for (ty, member) in symbols.empty_arrays {
        let access = Access::PRIVATE | Access::STATIC | Access::FINAL;
        class.fields.push(classfile::Field::new(
            access,
            member.name.clone(),
            member.descriptor.clone(),
        ));
        create.extend([
            Instruction::Int(0),
            symbols::allocate(ty, 1),
            Instruction::Field(FieldOp::PutStatic, member),
        ]);
    }
    if create.is_empty() {
        return;
    }
    create.push(Op::Return.into());
    class.methods.push(Method::new(Access::STATIC, "<clinit>", "()V").with_code(create));
    if level != Level::Size && !clear.is_empty() {
        clear = unless_first_call(class, clear);
    }
    class.methods.push(fragment("$$reset", clear));
}

fn unless_first_call(class: &mut Class, code: Vec<Instruction>) -> Vec<Instruction> {
    class.fields.push(classfile::Field::new(Access::PRIVATE | Access::STATIC, "$hasRun", "I"));
    let has_run = |op| Instruction::field(op, OWN_CLASS, "$hasRun", "I");
    let done = Label(0);
    let mut guarded =
        vec![has_run(FieldOp::GetStatic), Instruction::If(Condition::Zero(Comparison::Eq), done)];
    guarded.extend(code);
    guarded.extend([Instruction::Label(done), Instruction::Int(1), has_run(FieldOp::PutStatic)]);
    guarded
}
