//! Finds what the JVM would refuse in a class, without running anything.
//!
//! The JVM checks a class in three stages, and so does this module: the format when it is loaded
//! (JVM specification 4.8), the code when it is verified (4.9, 4.10), and each reference to another
//! class when that is linked (5.3, 5.4). Where the specification and HotSpot differ, it follows
//! HotSpot. Where the answer depends on a class that is not known, it gives none.
//!
//! ```
//! use classfile::{Access, Class, Instruction, InvokeKind, Method, Op, verify};
//!
//! let call = Instruction::invoke(InvokeKind::Static, "A", "stert", "()V");
//! let start = Method::new(Access::STATIC, "start", "()V").with_code([call, Op::Return.into()]);
//! let bytes = Class::new("A").with_method(start).to_bytes()?;
//!
//! let [finding] = &verify::class_file(&bytes, &())[..] else { panic!() };
//! assert_eq!(finding.jvm_name, Some("NoSuchMethodError"));
//! assert_eq!(finding.hints, ["did you mean `start()V`?"]);
//! # Ok::<(), classfile::Error>(())
//! ```

mod checker;
mod code;
mod encoding;
mod finding;
mod hints;
mod links;
mod pool;
mod text;

use crate::inspect::ClassFile;
use crate::jasmin::Parsed;
use crate::{Hierarchy, Place};
use checker::Checker;
use code::{Limit, Stated};
pub use finding::Finding;

/// Everything that is wrong with a class file, in the order of its members.
///
/// Other classes are looked for in `hierarchy`, and then among the JDK's. The places are those of
/// the class that [`ClassFile::read_tolerantly`] gives.
pub fn class_file(bytes: &[u8], hierarchy: &dyn Hierarchy) -> Vec<Finding> {
    let file = match ClassFile::read_tolerantly(bytes) {
        Ok(file) => file,
        Err(error) => return vec![encoding::unreadable(bytes, &error)],
    };
    let stated = |number: usize| {
        let (map, frames) = (file.code[number].as_ref()?, &file.class.methods[number].frames);
        Some(Stated {
            max_stack: Limit::InFile(map.max_stack),
            max_locals: Limit::InFile(map.max_locals),
            // The reader leaves out frames that are misplaced, or far too large.
            frames: (frames.len() == map.frames.len()).then_some(frames),
        })
    };
    let mut checker = Checker::new(&file.class, hierarchy);
    checker.check(stated);
    checker.check_encoding(&file, bytes);
    checker.check_pool(&file.pool, bytes);
    let mut findings = checker.finish();
    for finding in &mut findings {
        if let Place::Instruction(method, position) = finding.error.place()
            && let Some(map) = &file.code[method]
        {
            let index = map.instructions.partition_point(|it| it.position < position);
            finding.offset = map.instructions.get(index).map(|it| it.bytes.start);
        }
    }
    findings
}

/// Everything that is wrong with `text`, which gave `parsed`, in the order of the text.
///
/// The text is judged as Jasmin 2.4 would write it: its limits count, and so does its unreachable
/// code. A hint says where our own assembler would repair it. A text with one of our additions to
/// the language cannot be meant for Jasmin, and is judged as our assembler writes it.
pub fn jasmin(text: &str, parsed: &Parsed, hierarchy: &dyn Hierarchy) -> Vec<Finding> {
    text::check(text, parsed, hierarchy)
}
