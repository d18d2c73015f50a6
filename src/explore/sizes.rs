//! Where the bytes of a class go.

use classfile::Place;
use classfile::inspect::{ClassFile, PartKind};

use super::hints::Hints;
use super::page::Part;

/// Every byte is in one part. The parts are always the same, so that each keeps its colour.
pub fn parts(file: &ClassFile, hints: &Hints) -> Vec<Part> {
    let mut parts = [
        ("Code", "The instructions of the program's own methods."),
        ("Run-time code", "The instructions that start it, read, write and report errors."),
        ("Constant pool", "Names, types, strings and large numbers."),
        ("Frames", "The types where jumps land, for the verifier."),
        ("Debugging tables", "Line numbers, and the names of variables and of the source file."),
        ("Handlers and attributes", "Exception handlers, annotations, inner classes and the like."),
        ("Declarations", "The version, and the flags and limits of the class and its members."),
    ]
    .map(|(name, what)| Part { name, what, bytes: 0 });
    let [code, runtime, pool, frames, debugging, others, declarations] = &mut parts;
    let is_runtime = |owner| matches!(owner, Place::Method(number) if hints.methods.get(number).is_some_and(|it| it.is_runtime));
    for part in &file.parts {
        let sum = match &part.kind {
            PartKind::Instructions if is_runtime(part.owner) => &mut *runtime,
            PartKind::Instructions => &mut *code,
            PartKind::Pool => &mut *pool,
            // An empty table of handlers is only its count.
            PartKind::Handlers if part.bytes.len() > 2 => &mut *others,
            PartKind::Attribute(name) => match &**name {
                "Code" => &mut *declarations,
                "StackMapTable" => &mut *frames,
                "LineNumberTable" | "SourceFile" => &mut *debugging,
                name if name.starts_with("LocalVariable") => &mut *debugging,
                _ => &mut *others,
            },
            _ => &mut *declarations,
        };
        sum.bytes += part.bytes.len();
    }
    parts.into()
}
