//! The program's static fields.

use classfile::{Access, Class, Field, FieldOp, Instruction, MemberRef, Method, Op};

use super::symbols::{self, Symbols};

/// Declares the fields that the code uses, and makes the empty arrays that it shares.
pub fn add(class: &mut Class, symbols: Symbols) {
    let declared = |member: &MemberRef, access: Access| {
        Field::new(Access::PRIVATE | access, member.name.clone(), member.descriptor.clone())
    };
    class.fields.extend(symbols.fields.values().map(|member| declared(member, Access::STATIC)));
    let mut create = Vec::new();
    for (ty, member) in symbols.empty_arrays {
        class.fields.push(declared(&member, Access::STATIC | Access::FINAL));
        let store = Instruction::Field(FieldOp::PutStatic, member);
        create.extend([Instruction::Int(0), symbols::allocate(ty, 1), store]);
    }
    if !create.is_empty() {
        create.push(Op::Return.into());
        class.methods.push(Method::new(Access::STATIC, "<clinit>", "()V").with_code(create));
    }
}
