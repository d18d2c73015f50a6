//! What recording needs of a compiled program's run-time support, which has no probes itself.
//!
//! Its parts are known by what they ask of the JDK, since `-Os` changes their names.

use classfile::{Class, Instruction, InvokeKind, MemberRef, Method, Op};

use crate::explore::page::Build;

/// Probes make frames larger, most of all once they are inlined. So a stack is this many times as
/// large as the program asks.
const STACK_FACTOR: i64 = 4;

pub struct Runtime<'a> {
    class: &'a Class,
    /// None if the class was not compiled here.
    methods: Vec<&'a Method>,
    /// Output is buffered, so this must follow each call if it is to show at the step that wrote it.
    pub flush: Vec<Instruction>,
}

impl<'a> Runtime<'a> {
    pub fn new(class: &'a Class, build: &Build) -> Self {
        let methods = class.methods.iter().zip(&build.methods).filter(|(_, it)| it.is_runtime);
        let methods: Vec<&Method> = methods.map(|(method, _)| method).collect();
        // The method that flushes also answers whether `System.out` has failed.
        let asks = |it: &Instruction| called(it, "java/io/PrintStream", "checkError").is_some();
        let flush = methods.iter().find(|it| &*it.descriptor == "()Z" && it.code.iter().any(asks));
        let call = |it: &&Method| {
            let (class, name) = (class.name.clone(), it.name.clone());
            vec![Instruction::invoke(InvokeKind::Static, class, name, "()Z"), Op::Pop.into()]
        };
        Self { class, flush: flush.map(call).unwrap_or_default(), methods }
    }

    pub fn has(&self, member: &MemberRef) -> bool {
        let is_it = |it: &&Method| it.name == member.name && it.descriptor == member.descriptor;
        member.class == self.class.name && self.methods.iter().any(is_it)
    }
}

/// If the method makes a thread with a stack of a given size, multiplies that size.
pub fn enlarge_stack(method: &mut Method) {
    let takes_size = |it: &Instruction| {
        called(it, "java/lang/Thread", "<init>").is_some_and(|it| it.descriptor.ends_with("J)V"))
    };
    if let Some(call) = method.code.iter().position(takes_size) {
        method.code.splice(call..call, [Instruction::ldc(STACK_FACTOR), Op::Lmul.into()]);
    }
}

fn called<'a>(instruction: &'a Instruction, class: &str, name: &str) -> Option<&'a MemberRef> {
    match instruction {
        Instruction::Invoke(_, it) if &*it.class == class && &*it.name == name => Some(it),
        _ => None,
    }
}
