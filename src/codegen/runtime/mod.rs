//! The run-time support that goes into each class: start-up, input, output and errors.
//!
//! Most of it is the Jasmin text beside this file. The parts that depend on the program are made
//! here. All of it is offered to `link`, which keeps only what the program uses.

use std::collections::BTreeSet;

use classfile::{
    Access, Class, Comparison, Condition, Handler, Instruction, InvokeKind, Kind, Label, Method, Op,
};

use super::link::call_own;
use crate::ir::Failure;

const STRING_TO_STRING: &str = "(Ljava/lang/String;)Ljava/lang/String;";

/// The helpers that compiled statements call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Helper {
    PutChar,
    Text,
    Number,
    NumberAndNewline,
    GetChar,
    ReadNumber,
    NoCase,
}

impl Helper {
    pub fn call(self) -> Instruction {
        match self {
            Self::PutChar => call_own("$put", "(I)V"),
            Self::Text => call_own("$text", "(Ljava/lang/String;)V"),
            Self::Number => call_own("$number", "(I)V"),
            Self::NumberAndNewline => call_own("$line", "(I)V"),
            Self::GetChar => call_own("$getchar", "()I"),
            Self::ReadNumber => call_own("$read", "()I"),
            Self::NoCase => call_own("$noCase", "()Ljava/lang/Throwable;"),
        }
    }
}

/// How a program's output gets out.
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
pub struct Needs<'a> {
    pub output: Output,
    pub reads_input: bool,
    pub scans: bool,
    /// The bytes of stack, where a thread's usual stack may be too small.
    pub stack: Option<u64>,
    pub failures: BTreeSet<Failure>,
    /// The file that errors name, if they name their place.
    pub source_name: Option<&'a str>,
}

/// A class that has all the support the program may use, and calls its `$program()V`.
pub fn class(needs: &Needs<'_>) -> Class {
    let threaded = needs.output != Output::Direct || needs.stack.is_some();
    let mut class = parse(if threaded { include_str!("thread.j") } else { ".class public Self" });
    let output = match needs.output {
        Output::OwnBuffer => include_str!("buffered.j"),
        Output::JdkBuffer => include_str!("compact.j"),
        Output::Direct => include_str!("direct.j"),
    };
    let parts = [
        Some(output),
        needs.reads_input.then_some(include_str!("input.j")),
        needs.scans.then_some(include_str!("scan.j")),
        Some(include_str!("errors.j")),
    ];
    for part in parts.into_iter().flatten().map(parse) {
        class.fields.extend(part.fields);
        class.methods.extend(part.methods);
    }
    let entry = if threaded {
        class.methods.push(constructor(needs.stack));
        Method::new(Access::PUBLIC, "run", "()V")
    } else {
        Method::new(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V")
    };
    class.methods.insert(0, with_program(entry, threaded, needs));
    class
}

fn parse(text: &str) -> Class {
    classfile::jasmin::parse(text).expect("the run-time's own text is valid").class
}

fn constructor(stack: Option<u64>) -> Method {
    let mut code = vec![Instruction::Load(Kind::Reference, 0)];
    let mut descriptor = "()V";
    if let Some(bytes) = stack {
        let null = Instruction::from(Op::AconstNull);
        code.extend([null.clone(), null, Instruction::ldc("main"), Instruction::ldc(bytes as i64)]);
        descriptor = "(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;Ljava/lang/String;J)V";
    }
    code.push(Instruction::invoke(InvokeKind::Special, "java/lang/Thread", "<init>", descriptor));
    Method::new(Access::PRIVATE, "<init>", "()V").with_code(code).with_code([Op::Return.into()])
}

/// Gives `entry` the code that runs the program and reports its failure.
fn with_program(mut entry: Method, threaded: bool, needs: &Needs<'_>) -> Method {
    let [start, end, handler, report] = [0, 1, 2, 3].map(Label);
    let flush = call_own("$flush", "()V");
    entry.code =
        vec![Instruction::Label(start), call_own("$program", "()V"), Instruction::Label(end)];
    entry.code.extend((!threaded).then(|| flush.clone()));
    entry.code.push(Op::Return.into());
    let Some(&default) = needs.failures.first() else { return entry };

    let message = |failure: Failure| match needs.source_name {
        Some(_) => Instruction::ldc(format!(": error: {}", failure.message())),
        None => {
            Instruction::ldc(format!("error: {} (compile with -g to see where)", failure.message()))
        }
    };
    let thrown = Instruction::Load(Kind::Reference, 0);
    let code = &mut entry.code;
    code.extend([Instruction::Label(handler), Instruction::Store(Kind::Reference, 0), flush]);
    let concat =
        Instruction::invoke(InvokeKind::Virtual, "java/lang/String", "concat", STRING_TO_STRING);
    if let Some(name) = needs.source_name {
        let place = call_own("$place", "(Ljava/lang/Throwable;)Ljava/lang/String;");
        code.extend([Instruction::ldc(name), thrown.clone(), place, concat.clone()]);
    }
    // One cause needs no test, which saves the name of its exception.
    for &failure in needs.failures.iter().skip(1) {
        code.extend([
            message(failure),
            thrown.clone(),
            Instruction::InstanceOf(exception_class(failure).into()),
            Instruction::If(Condition::Zero(Comparison::Ne), report),
            Op::Pop.into(),
        ]);
    }
    code.extend([message(default), Instruction::Label(report)]);
    code.extend(needs.source_name.map(|_| concat));
    code.extend([call_own("$exit", "(Ljava/lang/String;)V"), Op::Return.into()]);
    entry.with_handler(Handler { start, end, handler, class: None })
}

fn exception_class(failure: Failure) -> &'static str {
    match failure {
        Failure::BadIndex => "java/lang/IndexOutOfBoundsException",
        Failure::DivisionByZero => "java/lang/ArithmeticException",
        Failure::NegativeSize => "java/lang/NegativeArraySizeException",
        Failure::BadInput => "java/lang/NumberFormatException",
        Failure::NoMatchingCase => "java/lang/IllegalStateException",
        Failure::OutOfStack => "java/lang/StackOverflowError",
        Failure::OutOfMemory => "java/lang/OutOfMemoryError",
    }
}

pub fn scan_words_from_the_start(class: &mut Class) {
    class
        .fields
        .iter_mut()
        .filter(|field| &*field.name == "$callsToWait")
        .for_each(|field| field.value = None);
}

/// Makes errors look their lines up in `table`, in the format that `errors.j` describes.
pub fn use_line_table(class: &mut Class, table: &str) {
    class.methods.retain(|method| &*method.name != "$lineOf");
    for method in class.methods.iter_mut().filter(|method| &*method.name == "$farLineOf") {
        method.name = "$lineOf".into();
    }
    let concat =
        Instruction::invoke(InvokeKind::Virtual, "java/lang/String", "concat", STRING_TO_STRING);
    let mut code = vec![Instruction::ldc("")];
    // A character takes at most six bytes of a constant's 65,535.
    for piece in table.chars().collect::<Vec<_>>().chunks(10_000) {
        code.extend([Instruction::ldc(String::from_iter(piece)), concat.clone()]);
    }
    code.push(Op::Areturn.into());
    let access = Access::PRIVATE | Access::STATIC;
    class.methods.push(Method::new(access, "$lineTable", "()Ljava/lang/String;").with_code(code));
}
