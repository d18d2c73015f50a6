//! The one handler that turns whatever the program throws into a message.

use std::collections::BTreeSet;

use classfile::{
    Comparison, Condition, FieldOp, Handler, Instruction, InvokeKind, Kind, Label, Method, Op,
};

use super::helper::concat;
use crate::codegen::fragments::fragment;
use crate::codegen::link::{OWN_CLASS, call_own};
use crate::ir::Failure;
use crate::options::Options;

const START: Label = Label(0);
const CAUGHT: Label = Label(1);
const CHOSEN: Label = Label(2);
const NOT_OFF_THE_TAPE: Label = Label(3);
/// The slot of the exception.
const THROWN: u16 = 0;

/// The fragment that runs the program, and sets `$error` if it fails.
pub fn run(failures: &BTreeSet<Failure>, options: &Options) -> Method {
    let mut code = vec![Instruction::Label(START), call_own("$program", "()V")];
    if failures.is_empty() {
        return fragment("$$run", code);
    }
    code.extend([Op::Return.into(), Instruction::Label(CAUGHT)]);
    code.push(Instruction::Store(Kind::Reference, THROWN));
    code.extend(match &options.tape {
        Some(tape) if tape.replay.is_some() => on_tape(&tape.too_large, failures, options),
        _ if options.debug => with_place(failures, options),
        _ => without_place(failures, options),
    });
    code.push(Instruction::field(FieldOp::PutStatic, OWN_CLASS, "$error", "Ljava/lang/String;"));
    let handler = Handler { start: START, end: CAUGHT, handler: CAUGHT, class: None };
    fragment("$$run", code).with_handler(handler)
}

fn without_place(failures: &BTreeSet<Failure>, options: &Options) -> Vec<Instruction> {
    let message = |failure: Failure| match (failure, &options.tape) {
        (Failure::OutOfMemory, Some(tape)) => format!("error: {}", tape.too_large),
        (Failure::Unreadable | Failure::Unwritable, _) => format!("error: {}", failure.message()),
        _ => format!("error: {} (compile with -g to see where)", failure.message()),
    };
    // One cause needs no test, which saves the name of its exception.
    let mut failures = failures.iter().copied();
    let default = failures.next().map(|failure| Instruction::ldc(message(failure)));
    choose(failures, message, default)
}

/// Most errors come from `details.j`, with their messages.
fn with_place(failures: &BTreeSet<Failure>, options: &Options) -> Vec<Instruction> {
    let from_the_jvm = [Failure::OutOfStack, Failure::OutOfMemory, Failure::Unreadable];
    let failures = from_the_jvm.into_iter().filter(|failure| failures.contains(failure));
    let own_message = [
        Instruction::Load(Kind::Reference, THROWN),
        Instruction::invoke(
            InvokeKind::Virtual,
            "java/lang/Throwable",
            "getMessage",
            "()Ljava/lang/String;",
        ),
        Instruction::invoke(
            InvokeKind::Static,
            "java/lang/String",
            "valueOf",
            "(Ljava/lang/Object;)Ljava/lang/String;",
        ),
    ];
    let mut code = vec![
        Instruction::ldc(options.source_name.as_str()),
        Instruction::Load(Kind::Reference, THROWN),
        call_own("$place", "(Ljava/lang/Throwable;)Ljava/lang/String;"),
        concat(),
        Instruction::ldc(": error: "),
        concat(),
    ];
    code.extend(choose(failures, |failure| failure.message().into(), own_message));
    code.push(concat());
    code
}

fn on_tape(too_large: &str, failures: &BTreeSet<Failure>, options: &Options) -> Vec<Instruction> {
    let mut code = vec![Instruction::ldc(options.source_name.as_str())];
    let unreadable = failures.get(&Failure::Unreadable).copied().into_iter();
    let mut default = Vec::from(jump_if(Comparison::Eq, Failure::BadIndex, NOT_OFF_THE_TAPE));
    default.extend([
        call_own("$offTheTape", "()Ljava/lang/String;"),
        Instruction::Goto(CHOSEN),
        Instruction::Label(NOT_OFF_THE_TAPE),
        Instruction::ldc(format!(": error: {too_large}")),
    ]);
    code.extend(choose(unreadable, |failure| format!(": error: {}", failure.message()), default));
    code.push(concat());
    code
}

/// Pushes the message of the failure that the exception stands for, or else runs `default`.
fn choose(
    failures: impl Iterator<Item = Failure>,
    message: impl Fn(Failure) -> String,
    default: impl IntoIterator<Item = Instruction>,
) -> Vec<Instruction> {
    let mut code = Vec::new();
    // That one only stops the program; `main` finds it out for itself.
    for failure in failures.filter(|failure| *failure != Failure::Unwritable) {
        code.push(Instruction::ldc(message(failure)));
        code.extend(jump_if(Comparison::Ne, failure, CHOSEN));
        code.push(Op::Pop.into());
    }
    code.extend(default);
    code.push(Instruction::Label(CHOSEN));
    code
}

/// With `Ne` it jumps if the exception stands for the failure, and with `Eq` if not.
fn jump_if(comparison: Comparison, failure: Failure, target: Label) -> [Instruction; 3] {
    let class = match failure {
        Failure::BadIndex => "java/lang/IndexOutOfBoundsException",
        Failure::DivisionByZero => "java/lang/ArithmeticException",
        Failure::NegativeSize => "java/lang/NegativeArraySizeException",
        Failure::BadInput => "java/lang/NumberFormatException",
        Failure::NoMatchingCase => "java/lang/IllegalStateException",
        Failure::OutOfStack => "java/lang/StackOverflowError",
        Failure::OutOfMemory => "java/lang/OutOfMemoryError",
        Failure::Unreadable | Failure::Unwritable => "java/io/IOException",
    };
    [
        Instruction::Load(Kind::Reference, THROWN),
        Instruction::InstanceOf(class.into()),
        Instruction::If(Condition::Zero(comparison), target),
    ]
}
