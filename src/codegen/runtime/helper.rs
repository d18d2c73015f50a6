//! The methods of the run-time that compiled code calls.

use classfile::{Instruction, InvokeKind};

use crate::codegen::link::call_own;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Helper {
    PutChar,
    Text,
    Number,
    NumberAndNewline,
    GetChar,
    ReadNumber,
    Escape,
    NoCase,
    OutOfStack,
    // The rest are those of `details.j`.
    Failure,
    BadValue,
    BadIndex,
    Indexed,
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
            Self::Escape => call_own("$escape", "(Ljava/lang/Object;)V"),
            Self::NoCase => call_own("$noCase", "()Ljava/lang/Throwable;"),
            Self::OutOfStack => call_own("$outOfStack", "()Ljava/lang/Throwable;"),
            Self::Failure => call_own("$failure", "(Ljava/lang/String;)Ljava/lang/Throwable;"),
            Self::BadValue => call_own("$badValue", "(Ljava/lang/String;I)Ljava/lang/Throwable;"),
            Self::BadIndex => call_own("$badIndex", "(Ljava/lang/String;II)Ljava/lang/Throwable;"),
            Self::Indexed => call_own("$indexed", "(Ljava/lang/String;I)Ljava/lang/String;"),
        }
    }
}

/// Joins the two strings on the stack.
pub fn concat() -> Instruction {
    let descriptor = "(Ljava/lang/String;)Ljava/lang/String;";
    Instruction::invoke(InvokeKind::Virtual, "java/lang/String", "concat", descriptor)
}
