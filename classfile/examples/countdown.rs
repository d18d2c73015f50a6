//! Writes `Countdown.class`; `java Countdown` then prints 3, 2 and 1.

use classfile::Instruction::{self, Iinc, Int, Load, Store};
use classfile::{
    Access, Class, Comparison, Condition, FieldOp, InvokeKind, Kind, Label, Method, Op,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let again = Label(0);
    let main = Method::new(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V");
    let main = main.with_code([
        Int(3),
        Store(Kind::Int, 1),
        Instruction::Label(again),
        Instruction::field(FieldOp::GetStatic, "java/lang/System", "out", "Ljava/io/PrintStream;"),
        Load(Kind::Int, 1),
        Instruction::invoke(InvokeKind::Virtual, "java/io/PrintStream", "println", "(I)V"),
        Iinc(1, -1),
        Load(Kind::Int, 1),
        Instruction::If(Condition::Zero(Comparison::Gt), again),
        Op::Return.into(),
    ]);
    std::fs::write("Countdown.class", Class::new("Countdown").with_method(main).to_bytes()?)?;
    Ok(())
}
