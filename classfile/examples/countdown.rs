//! Writes `Countdown.class`, and `java Countdown` prints 3, 2 and 1.

use classfile::{Access, Class, Comparison, Type};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut class = Class::new("Countdown");
    class.build_method(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V", |code| {
        code.constant(3);
        let count = code.variable("count", &Type::Int);
        code.loop_(|code, each| {
            code.load(&count);
            code.constant(0);
            code.compare(Comparison::Gt, &Type::Int);
            code.jump_unless(each.end);

            code.get_static("java/lang/System", "out", "Ljava/io/PrintStream;");
            code.load(&count);
            code.invoke_virtual("java/io/PrintStream", "println", "(I)V");
            code.increment(&count, -1);
        });
    });
    std::fs::write("Countdown.class", class.to_bytes_strict()?)?;
    Ok(())
}
