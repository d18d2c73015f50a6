//! The words of the language, in tables that the parser and the printer share.

use crate::opcode::{self, Form};
use crate::{Access, FieldOp, HandleKind, InvokeKind, TypeStep, TypeTarget, ValueType};

pub type Table<T> = &'static [(&'static str, T)];

pub fn meaning<T: Clone>(table: Table<T>, word: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == word).map(|(_, value)| value.clone())
}

/// The first word for `value`. It is empty, and so a syntax error, if the table has none.
pub fn word_for<T: PartialEq>(table: Table<T>, value: &T) -> &'static str {
    table.iter().find(|(_, known)| known == value).map_or("", |(word, _)| word)
}

/// As in Jasmin, any flag is read anywhere. The first word for each bit is the one to print, unless
/// the declaration has its own below.
pub const FLAGS: Table<Access> = &[
    ("public", Access::PUBLIC),
    ("private", Access::PRIVATE),
    ("protected", Access::PROTECTED),
    ("static", Access::STATIC),
    ("final", Access::FINAL),
    ("synchronized", Access::SYNCHRONIZED),
    ("volatile", Access::VOLATILE),
    ("transient", Access::TRANSIENT),
    ("native", Access::NATIVE),
    ("interface", Access::INTERFACE),
    ("abstract", Access::ABSTRACT),
    ("fpstrict", Access::STRICT),
    ("synthetic", Access::SYNTHETIC),
    ("annotation", Access::ANNOTATION),
    ("enum", Access::ENUM),
    ("mandated", Access::MANDATED),
    ("bridge", Access::BRIDGE),
    ("varargs", Access::VARARGS),
    ("strictfp", Access::STRICT),
    ("super", Access::SUPER),
    ("module", Access::MODULE),
    ("open", Access::OPEN),
    ("transitive", Access::TRANSITIVE),
];

pub const CLASS_FLAGS: &[&str] = &["super", "module"];
pub const METHOD_FLAGS: &[&str] = &["bridge", "varargs"];
pub const MODULE_FLAGS: &[&str] = &["open"];
pub const REQUIRES_FLAGS: &[&str] = &["transitive"];

/// After `requires`, the word `static` is another bit than elsewhere. Swapping the two turns the
/// flags of the words into those of the class file, and back.
pub fn swap_static(access: Access) -> Access {
    let both = Access::STATIC | Access::STATIC_PHASE;
    let differ = access.intersects(both) && !access.contains(both);
    if differ { Access::from_bits(access.bits() ^ both.bits()) } else { access }
}

/// The kinds that name an interface take the word `interface` after these, as instructions do.
pub const HANDLE_KINDS: Table<HandleKind> = &[
    ("getfield", HandleKind::Field(FieldOp::GetField)),
    ("getstatic", HandleKind::Field(FieldOp::GetStatic)),
    ("putfield", HandleKind::Field(FieldOp::PutField)),
    ("putstatic", HandleKind::Field(FieldOp::PutStatic)),
    ("invokevirtual", HandleKind::Invoke(InvokeKind::Virtual)),
    ("invokestatic", HandleKind::Invoke(InvokeKind::Static)),
    ("invokespecial", HandleKind::Invoke(InvokeKind::Special)),
    ("invokeinterface", HandleKind::Invoke(InvokeKind::Interface)),
    ("new", HandleKind::New),
];

/// The words that say what kind of constant follows.
pub const CONSTANT_TAGS: [&str; 8] =
    ["int", "long", "float", "double", "class", "methodtype", "methodhandle", "dynamic"];

/// The types in a `.stack` that take no operand.
pub const VALUE_TYPES: Table<ValueType> = &[
    ("Top", ValueType::Top),
    ("Integer", ValueType::Int),
    ("Float", ValueType::Float),
    ("Long", ValueType::Long),
    ("Double", ValueType::Double),
    ("Null", ValueType::Null),
    ("UninitializedThis", ValueType::UninitialisedThis),
];

pub const TYPE_TARGETS: Table<TypeTarget> = &[
    ("class_type_parameter", TypeTarget::ClassTypeParameter),
    ("method_type_parameter", TypeTarget::MethodTypeParameter),
    ("supertype", TypeTarget::Supertype),
    ("class_type_bound", TypeTarget::ClassTypeBound),
    ("method_type_bound", TypeTarget::MethodTypeBound),
    ("field", TypeTarget::Field),
    ("result", TypeTarget::Result),
    ("receiver", TypeTarget::Receiver),
    ("parameter", TypeTarget::Parameter),
    ("throws", TypeTarget::Throws),
    ("variable", TypeTarget::Variable),
    ("resource", TypeTarget::Resource),
    ("catch", TypeTarget::Catch),
    ("instanceof", TypeTarget::InstanceOf),
    ("new", TypeTarget::New),
    ("constructor_reference", TypeTarget::ConstructorReference),
    ("method_reference", TypeTarget::MethodReference),
    ("cast", TypeTarget::Cast),
    ("constructor_argument", TypeTarget::ConstructorArgument),
    ("method_argument", TypeTarget::MethodArgument),
    ("constructor_reference_argument", TypeTarget::ConstructorReferenceArgument),
    ("method_reference_argument", TypeTarget::MethodReferenceArgument),
];

/// A step to a type argument is its number.
pub const TYPE_STEPS: Table<TypeStep> =
    &[("element", TypeStep::Element), ("nested", TypeStep::Nested), ("bound", TypeStep::Bound)];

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

/// Besides flags and instructions, the words that Jasmin never takes for a name.
const RESERVED: [&str; 20] = [
    "breakpoint",
    "class",
    "default",
    "field",
    "from",
    "inner",
    "invisible",
    "invisibleparam",
    "is",
    "locals",
    "method",
    "offset",
    "outer",
    "signature",
    "stack",
    "to",
    "use",
    "using",
    "visible",
    "visibleparam",
];

/// Whether a name that is spelt so has to be quoted.
pub fn is_reserved(word: &str) -> bool {
    RESERVED.contains(&word) || meaning(FLAGS, word).is_some() || instruction(word).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_flag_handle_and_target_has_a_word() {
        assert!((0..16).all(|bit| !word_for(FLAGS, &Access::from_bits(1 << bit)).is_empty()));
        assert!(HandleKind::ALL.iter().all(|it| !word_for(HANDLE_KINDS, it).is_empty()));
        assert!(TypeTarget::ALL.iter().all(|it| !word_for(TYPE_TARGETS, it).is_empty()));
    }
}
