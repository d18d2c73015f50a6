//! Random programs, each written both with the code builder and as Java, do the same.
//!
//! Every function here emits some code and gives the Java that means the same. `FUZZ_ROUNDS` asks for
//! more rounds than the usual one.

mod expressions;
mod statements;

use std::fs;

use classfile::{Access, Class, CodeBuilder, Field, Label, Local, MethodType, Type};

use crate::fuzz::seeds;
use crate::support::{ClassPath, jdk_tool};

const METHODS: usize = 250;
const LOG: &str = "Ljava/lang/StringBuilder;";

/// Calls each method of both classes, and compares what they log, return and throw.
const COMPARE: &str = r#"
    static String run(Class<?> owner, int number, Object[] arguments) throws Exception {
        Ours.log = new StringBuilder();
        var method = owner.getMethod("m" + number, int.class, long.class, double.class, String.class);
        try {
            Object result = method.invoke(null, arguments);
            return Ours.log + " returns " + result;
        } catch (java.lang.reflect.InvocationTargetException thrown) {
            return Ours.log + " throws " + thrown.getCause().getClass();
        }
    }

    public static void main(String[] count) throws Exception {
        Object[][] inputs = {
            {0, 0L, 0.0, "Aa"}, {1, -1L, Double.NaN, "BB"}, {-7, 1L << 40, -2.5, null}, {3, 5L, 1e30, "C#"}};
        int steps = 0;
        for (int number = 0; number < Integer.parseInt(count[0]); number++) {
            for (Object[] input : inputs) {
                String theirs = run(Theirs.class, number, input), ours = run(Ours.class, number, input);
                if (!theirs.equals(ours)) System.out.println("m" + number + ": " + theirs + " but " + ours);
                steps += ours.split(";").length;
            }
        }
        System.out.println(steps);
    }
"#;

fn random_type() -> Type {
    use Type::{Boolean, Byte, Char, Double, Float, Int, Long, Short};
    one_of(&[Boolean, Byte, Char, Short, Int, Int, Long, Long, Float, Double, Type::string()])
}

fn one_of<T: Clone>(items: &[T]) -> T {
    items[fastrand::usize(..items.len())].clone()
}

struct Writer {
    result: Type,
    /// Those in scope. A loop's counter, whose name starts with `i`, is not assigned.
    variables: Vec<(String, Local)>,
    /// Java's `break` and `continue` statements that are possible here, with their labels.
    jumps: Vec<(String, Label)>,
    names: usize,
}

impl Writer {
    fn method(class: &mut Class, name: &str) -> String {
        let result = if fastrand::u8(..5) == 0 { Type::Void } else { random_type() };
        let ty =
            MethodType::new([Type::Int, Type::Long, Type::Double, Type::string()], result.clone());
        let body =
            class.build_method(Access::PUBLIC | Access::STATIC, name, ty.descriptor(), |code| {
                let names = ["a", "b", "c", "d"].into_iter().enumerate();
                let variables =
                    names.map(|(index, name)| (name.into(), code.parameter(index, name)));
                let mut writer =
                    Self { result, variables: variables.collect(), jumps: Vec::new(), names: 0 };
                writer.block(code, 4) + &writer.return_(code)
            });
        format!(
            "public static {} {name}(int a, long b, double c, String d) {{ {body} }}\n",
            ty.result
        )
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Logs a value, which `value` pushes.
    fn log(
        code: &mut CodeBuilder,
        ty: &Type,
        value: impl FnOnce(&mut CodeBuilder) -> String,
    ) -> String {
        let java = value(code);
        code.box_(ty);
        code.invoke_static("Ours", "note", "(Ljava/lang/Object;)Ljava/lang/Object;");
        format!("Ours.note({java})")
    }
}

/// The class that the methods are added to, with the log.
fn ours() -> Class {
    let access = Access::PUBLIC | Access::STATIC;
    let mut class = Class::new("Ours").with_field(Field::new(access, "log", LOG));
    class.build_method(access, "note", "(Ljava/lang/Object;)Ljava/lang/Object;", |code| {
        code.get_static("Ours", "log", LOG);
        code.load_arguments();
        code.append(&Type::object());
        code.constant(";");
        code.append(&Type::string());
        code.load_arguments();
        code.return_();
    });
    class
}

#[test]
fn random_programs_behave_as_their_java_does() {
    for seed in seeds() {
        fastrand::seed(seed);
        let (mut class, folder) = (ours(), ClassPath::new());
        let methods: Vec<_> =
            (0..METHODS).map(|it| Writer::method(&mut class, &format!("m{it}"))).collect();
        folder.add("Ours", &class.to_bytes_strict().unwrap());
        let source = folder.path().join("Theirs.java");
        fs::write(&source, format!("public class Theirs {{ {COMPARE} {} }}", methods.concat()))
            .unwrap();
        // The `java` under test may be older than `javac`, and may have no compiler of its own.
        let mut javac = jdk_tool("javac");
        javac.args(["--release", "17", "-cp"]).args([folder.path(), &source]).unwrap();
        let lines = folder.run(&["Theirs", &METHODS.to_string()]);
        if let Some((name, _)) = lines[0].split_once(':') {
            panic!("seed {seed}: {}\n{}", lines[0], methods[name[1..].parse::<usize>().unwrap()]);
        }
        assert!(lines[0].parse::<usize>().unwrap() > 20 * METHODS, "too little ran: {lines:?}");
    }
}
