//! The run-time support that goes into each class: start-up, input, output and errors.
//!
//! Most of it is the Jasmin text beside this file, in parts that call each other's methods and
//! fragments (see `fragments`). What depends on the program is made here and in `failures`. All of it is
//! offered to `link`, which keeps only what the program uses.
//!
//! `main` may be called again and again, so whatever a part keeps, its `$$reset` makes fresh.

mod failures;
mod helper;

use std::collections::BTreeSet;

use classfile::{Access, Class, Instruction, Method, Op};

use super::fragments::fragment;
use super::stack::MODEST_BYTES;
use crate::ir::Failure;
use crate::limits::PROMISED_CALLS;
use crate::options::Options;
pub use helper::Helper;
use helper::concat;

/// HotSpot inlines a method of up to this many bytes, however seldom it is called.
const MAX_INLINED_WHEN_COLD: usize = 35;

/// How a program's output gets out. From one to the next, a class gets about 550 bytes smaller,
/// which is over a quarter of a small one.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    /// Through a buffer of our own, which is fastest.
    OwnBuffer,
    /// Through a buffer of the JDK's, which takes less code.
    JdkBuffer,
    /// Straight to `System.out`, which takes least.
    Direct,
}

/// What one program needs of the run-time.
pub struct Needs {
    pub output: Output,
    /// Whether it may write when its stack is nearly full. If so, the buffer must be our own.
    pub writes_deep_in_stack: bool,
    pub reads_input: bool,
    pub makes_arrays_escape: bool,
    pub counts_depth: bool,
    pub scans: bool,
    pub moves_in_bulk: bool,
    pub has_reciprocals: bool,
    /// The bytes of stack, where a thread's usual stack may be too small.
    pub stack: Option<u64>,
    pub failures: BTreeSet<Failure>,
    /// Where lines do not fit in 16 bits, the real ones, in the format that `places.j` describes.
    pub line_table: Option<String>,
}

/// A class that has all the support the program may use, and calls its `$program()V`.
pub fn class(needs: &Needs, options: &Options) -> Class {
    let threaded = needs.output != Output::Direct || needs.stack.is_some();
    let replay = options.tape.as_ref().and_then(|tape| tape.replay.as_ref());
    let mut class =
        parse(if threaded { include_str!("thread.j") } else { include_str!("unthreaded.j") });
    let parts = [
        (threaded && needs.stack.is_none(), include_str!("usual_stack.j")),
        (needs.stack.is_some(), include_str!("large_stack.j")),
        (needs.stack > Some(MODEST_BYTES), include_str!("address_space.j")),
        (needs.counts_depth, include_str!("depth.j")),
        (true, include_str!("errors.j")),
        (needs.output == Output::OwnBuffer, include_str!("buffered.j")),
        (needs.output == Output::JdkBuffer, include_str!("compact.j")),
        (needs.output == Output::Direct, include_str!("direct.j")),
        (needs.writes_deep_in_stack, include_str!("probe.j")),
        (needs.reads_input, include_str!("input.j")),
        (needs.makes_arrays_escape, include_str!("escape.j")),
        (needs.scans, include_str!("scan.j")),
        (needs.moves_in_bulk, include_str!("bulk.j")),
        (needs.has_reciprocals, include_str!("division.j")),
        (options.debug, include_str!("places.j")),
        (options.debug, include_str!("details.j")),
        (replay.is_some(), include_str!("replay.j")),
    ];
    for part in parts.into_iter().filter(|(is_needed, _)| *is_needed).map(|(_, text)| parse(text)) {
        part.methods.into_iter().for_each(|method| add(&mut class, method));
        class.fields.extend(part.fields);
    }

    let constant = |name, text: &str| fragment(name, [Instruction::ldc(text)]);
    class.methods.push(failures::run(&needs.failures, options));
    if let Some(bytes) = needs.stack {
        class.methods.push(fragment("$$stackBytes", [Instruction::ldc(bytes as i64)]));
    }
    if needs.counts_depth {
        class.methods.push(fragment("$$mostCalls", [Instruction::Int(2 * PROMISED_CALLS as i32)]));
    }
    if options.debug {
        class.methods.extend([
            fragment("$$neverInline", vec![Op::Nop.into(); MAX_INLINED_WHEN_COLD]),
            constant("$$className", &options.class_name.replace('/', ".")),
            constant("$$badInputWords", Failure::BadInput.message()),
        ]);
    }
    if let Some(replay) = replay {
        let [left, right, somewhere, after_input] = replay.words;
        class.methods.extend([
            long_text("$stepTable", replay.table.iter().copied().map(char::from)),
            long_text("$ownInput", replay.own_input.iter().copied().map(char::from)),
            constant("$$offTheLeft", &format!(": error: {left}")),
            constant("$$offTheRight", &format!(": error: {right}")),
            constant("$$offSomewhere", &format!(": error: {somewhere}")),
            constant("$$afterTheInput", after_input),
        ]);
    }
    if let Some(table) = &needs.line_table {
        class.methods.retain(|method| &*method.name != "$lineOf");
        for method in class.methods.iter_mut().filter(|method| &*method.name == "$farLineOf") {
            method.name = "$lineOf".into();
        }
        class.methods.push(long_text("$lineTable", table.chars()));
    }
    if options.stress.scan_words_at_once {
        let waits = class.fields.iter_mut().filter(|field| &*field.name == "$callsToWait");
        waits.for_each(|field| field.value = None);
    }
    class
}

fn parse(text: &str) -> Class {
    classfile::jasmin::parse(text).expect("the run-time's own text is valid").class
}

/// A later part's method takes the place of an earlier one's, but each part may set itself up.
fn add(class: &mut Class, method: Method) {
    if !matches!(&*method.name, "<clinit>" | "$$reset") {
        class.methods.retain(|old| old.name != method.name || old.descriptor != method.descriptor);
    }
    class.methods.push(method);
}

/// A method that returns a text, which may be too long for one constant.
fn long_text(name: &str, text: impl Iterator<Item = char>) -> Method {
    let mut code = vec![Instruction::ldc("")];
    // A character takes at most six bytes of a constant's 65,535.
    for piece in text.collect::<Vec<_>>().chunks(10_000) {
        code.extend([Instruction::ldc(String::from_iter(piece)), concat()]);
    }
    code.push(Op::Areturn.into());
    Method::new(Access::PRIVATE | Access::STATIC, name, "()Ljava/lang/String;").with_code(code)
}
