//! Advice for the usual mistakes in names, descriptors and code.

use crate::validate::ODD_NAME;
use crate::{ErrorKind, Instruction, Method, Op, Primitive, descriptor};

const DESCRIPTORS: &str = "a type is one of `I J F D Z B C S`, `Lpackage/Name;` for a class, or `[` \
                           before a type for an array; `V` is only for a result";

pub fn for_format(kind: &ErrorKind) -> Option<String> {
    if matches!(kind, ErrorKind::NeedsVersion { feature, .. } if *feature == ODD_NAME.name) {
        return Some("in older versions a name has only letters, digits, `_` and `$`".into());
    }
    let ErrorKind::Malformed { what, text } = kind else { return None };
    if what.starts_with("class name") {
        let class = descriptor::class_of(text).filter(|it| descriptor::is_class_name(it))?;
        return Some(format!("write `{class}`; the `L` and the `;` belong only in descriptors"));
    }
    let is_valid =
        |it: &str| descriptor::is_field_type(it) || descriptor::split_method(it).is_some();
    let primitive = Primitive::ALL.iter().find(|(_, keyword, _)| keyword == text);
    let repairs = [
        primitive.map_or(String::new(), |(.., array)| array[1..].into()),
        text.replace("(V)", "()"),
        text.replace(')', ";)"),
        format!("{text};"),
        text.replace(',', ""),
        format!("L{text};"),
    ];
    let repair = repairs.into_iter().find(|it| is_valid(it) && it.len() < 200);
    what.contains("descriptor")
        .then(|| repair.map_or(DESCRIPTORS.into(), |it| format!("did you mean `{it}`?")))
}

/// For a mistake in the types at this position of a method.
pub fn for_code(kind: &ErrorKind, method: &Method, position: usize) -> Option<String> {
    let hint = match kind {
        ErrorKind::StackUnderflow(_) if lacks_dup(method, position) => {
            "a constructor's call takes the new object off the stack, so `dup` it after `new`"
        }
        ErrorKind::StackUnderflow(_) => "something before it pushes too little, or pops too much",
        ErrorKind::StacksDiffer(_) => "every path must bring as many values, of the same types",
        ErrorKind::UnsetLocal(_) => "store a value in it before the paths part",
        ErrorKind::UninitialisedThis => {
            "start with `aload_0`, and an `invokespecial` of the superclass's `<init>`"
        }
        ErrorKind::WrongType { found, .. } if found.starts_with("uninitialised") => {
            "an object can be used only after an `invokespecial` of its own class's `<init>`"
        }
        ErrorKind::WrongType { needed, found, .. } => return conversion(found, needed),
        ErrorKind::MissingFrame | ErrorKind::WrongFrame { .. } => {
            "have the tool that wrote the class compute its frames, or write version 49"
        }
        _ => return None,
    };
    Some(hint.into())
}

/// How to get one type of number where there is another.
fn conversion(found: &str, needed: &str) -> Option<String> {
    let [from, to] = [found, needed].map(|ty| {
        let is_number = matches!(ty, "int" | "long" | "float" | "double");
        ty.chars().next().filter(|_| is_number)
    });
    let constant =
        if matches!(to?, 'l' | 'd') { ", and such a constant needs `ldc2_w`" } else { "" };
    Some(format!("no number is converted by itself; `{}2{}` does that{constant}", from?, to?))
}

/// Whether the last `new` before this position has no `dup` after it.
fn lacks_dup(method: &Method, position: usize) -> bool {
    let before = &method.code[..position];
    before.iter().rposition(|it| matches!(it, Instruction::New(_))).is_some_and(|new| {
        let keeps = |it: &Instruction| {
            matches!(it, Instruction::Op(Op::Dup | Op::DupX1 | Op::DupX2))
                || matches!(it, Instruction::Store(..) | Instruction::StoreIndexed(..))
        };
        !before[new..].iter().any(keeps)
    })
}
