//! The words for access flags, and the other names that Jasmin has for instructions.

use crate::Access;
use crate::opcode::{self, Form};

pub type Flags = &'static [(&'static str, Access)];

pub const CLASS_FLAGS: Flags = &[
    ("public", Access::PUBLIC),
    ("private", Access::PRIVATE),
    ("protected", Access::PROTECTED),
    ("static", Access::STATIC),
    ("final", Access::FINAL),
    ("interface", Access::INTERFACE),
    ("abstract", Access::ABSTRACT),
    ("synthetic", Access::SYNTHETIC),
    ("annotation", Access::ANNOTATION),
    ("enum", Access::ENUM),
    // Both are `ACC_SUPER`, which every class gets.
    ("super", Access::SYNCHRONIZED),
    ("synchronized", Access::SYNCHRONIZED),
];

pub const FIELD_FLAGS: Flags = &[
    ("public", Access::PUBLIC),
    ("private", Access::PRIVATE),
    ("protected", Access::PROTECTED),
    ("static", Access::STATIC),
    ("final", Access::FINAL),
    ("volatile", Access::VOLATILE),
    ("transient", Access::TRANSIENT),
    ("synthetic", Access::SYNTHETIC),
    ("enum", Access::ENUM),
];

pub const METHOD_FLAGS: Flags = &[
    ("public", Access::PUBLIC),
    ("private", Access::PRIVATE),
    ("protected", Access::PROTECTED),
    ("static", Access::STATIC),
    ("final", Access::FINAL),
    ("synchronized", Access::SYNCHRONIZED),
    ("bridge", Access::BRIDGE),
    ("varargs", Access::VARARGS),
    // Disassemblers give these two bits the names that they have on a field.
    ("volatile", Access::BRIDGE),
    ("transient", Access::VARARGS),
    ("native", Access::NATIVE),
    ("abstract", Access::ABSTRACT),
    ("fpstrict", Access::STRICT),
    ("strictfp", Access::STRICT),
    ("synthetic", Access::SYNTHETIC),
];

/// The opcode, and whether the name asks for the `wide` prefix, as `iload_w` does.
pub fn instruction(name: &str) -> Option<(u8, bool)> {
    let name = match name {
        "invokenonvirtual" => "invokespecial",
        "int2byte" => "i2b",
        "int2char" => "i2c",
        "int2short" => "i2s",
        _ => name,
    };
    opcode::by_mnemonic(name).map(|code| (code, false)).or_else(|| {
        let code = opcode::by_mnemonic(name.strip_suffix("_w")?)?;
        matches!(opcode::row(code).form, Form::Load(_) | Form::Store(_) | Form::Iinc | Form::Ret)
            .then_some((code, true))
    })
}
