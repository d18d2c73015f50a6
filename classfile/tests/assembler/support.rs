//! Makes small classes, and runs them.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use assert_cmd::Command;
use classfile::{Access, Class, FieldOp, Instruction, InvokeKind, Method, Op, jasmin};

pub fn parse(text: &str) -> Class {
    jasmin::parse(text).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}")).class
}

/// The files in one of the folders beside this file, by name.
pub fn texts_in(folder: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/assembler").join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

pub fn static_method(name: &str, descriptor: &str) -> Method {
    Method::new(Access::PUBLIC | Access::STATIC, name, descriptor)
}

/// The class `Test`, with this code and a `return` in its `main`.
pub fn with_main(code: impl IntoIterator<Item = Instruction>) -> Class {
    let main = static_method("main", "([Ljava/lang/String;)V").with_code(code);
    Class::new("Test").with_method(main.with_code([Op::Return.into()]))
}

/// Prints the one-slot value on the stack, which has this type.
pub fn print(descriptor: &str) -> [Instruction; 3] {
    [
        Instruction::field(FieldOp::GetStatic, "java/lang/System", "out", "Ljava/io/PrintStream;"),
        Op::Swap.into(),
        Instruction::invoke(
            InvokeKind::Virtual,
            "java/io/PrintStream",
            "println",
            format!("({descriptor})V"),
        ),
    ]
}

/// A program of the JDK, which is killed if it hangs. `JAVA_HOME` may hold a bare runtime, so a tool
/// that is not there comes from `PATH`.
pub fn jdk_tool(name: &str) -> Command {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    let in_home = env::var_os("JAVA_HOME").map(|home| Path::new(&home).join("bin").join(file));
    let mut command = Command::new(in_home.filter(|it| it.exists()).unwrap_or(PathBuf::from(name)));
    command.timeout(Duration::from_secs(300));
    command
}

/// A folder of classes.
pub struct ClassPath(tempfile::TempDir);

impl ClassPath {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn add(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(format!("{name}.class"));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// The lines that a class prints. The JVM verifies whatever it loads from here.
    pub fn run(&self, arguments: &[&str]) -> Vec<String> {
        let done = jdk_tool("java").arg("-cp").arg(self.0.path()).args(arguments).output();
        let done = done.expect("these tests need `java`: install a JDK, version 17 or later");
        assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
        String::from_utf8_lossy(&done.stdout).lines().map(String::from).collect()
    }

    /// For each class, `ok` or the error with which the JVM rejects it.
    pub fn verdicts(&self, names: &[String]) -> Vec<String> {
        self.add("Load", &parse(include_str!("Load.j")).to_bytes().unwrap());
        self.run(&["Load"].into_iter().chain(names.iter().map(String::as_str)).collect::<Vec<_>>())
    }
}

pub fn run(class: &Class) -> Vec<String> {
    let folder = ClassPath::new();
    folder.add(&class.name, &class.to_bytes().unwrap());
    folder.run(&[&class.name])
}
