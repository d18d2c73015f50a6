//! Compiles a generated program at every level and runs it.

use crate::common::{LEVELS, Outcome, Sandbox, finish, jdk_tool};

/// HotSpot never compiles a longer method.
const JIT_LIMIT: usize = 8000;

/// A program whose input is `1`. WHILE programs find that in `x`, so that nothing can be folded.
pub struct Large {
    sandbox: Sandbox,
    arguments: Vec<&'static str>,
}

impl Large {
    pub fn new(source: &str) -> Self {
        Self {
            sandbox: Sandbox::with("Large.while", format!("read x; {source}")),
            arguments: vec!["Large.while"],
        }
    }

    pub fn brainfuck(source: &str) -> Self {
        Self { sandbox: Sandbox::with("Large.bf", source), arguments: vec!["Large.bf"] }
    }

    pub fn debug(mut self) -> Self {
        self.arguments.push("-g");
        self
    }

    fn compile(&self, level: &str) -> Outcome {
        self.sandbox.whilejvm(&[&self.arguments[..], &[level, "--stats"]].concat(), "")
    }

    fn run(&self, level: &str) -> Outcome {
        let compiled = self.compile(level);
        assert_eq!(compiled.status, Some(0), "{level}: {}", compiled.stderr);
        let largest =
            compiled.stderr.lines().find_map(|line| line.strip_prefix("largest method: "));
        let largest: usize = largest.unwrap().trim_end_matches(" bytes").parse().unwrap();
        assert!(level == "-O0" || largest <= JIT_LIMIT, "{level}: a method has {largest} bytes");
        self.sandbox.java(&["Large"], "1\n")
    }

    #[track_caller]
    pub fn prints(&self, numbers: impl IntoIterator<Item = i32>) {
        self.prints_text(
            &numbers.into_iter().map(|number| format!("{number}\n")).collect::<String>(),
        );
    }

    #[track_caller]
    pub fn prints_text(&self, text: &str) {
        for level in LEVELS {
            assert_eq!(self.run(level).success(), text, "{level}");
        }
    }

    #[track_caller]
    pub fn fails(&self, line: &str) {
        for level in LEVELS {
            let outcome = self.run(level);
            assert_eq!((outcome.status, outcome.stderr.trim_end()), (Some(1), line), "{level}");
        }
    }

    #[track_caller]
    pub fn is_refused(&self, words: &str) {
        LEVELS.iter().for_each(|level| self.compile(level).failure(1, words));
    }

    pub fn class_bytes(&self, level: &str) -> usize {
        assert_eq!(self.compile(level).status, Some(0));
        self.sandbox.read("Large.class").len()
    }

    /// The disassembly of the textbook class.
    pub fn javap(&self) -> String {
        assert_eq!(self.compile("-O0").status, Some(0));
        finish(self.sandbox.command(jdk_tool("javap"), &["-v", "-p", "Large.class"]), "").success()
    }
}

pub fn joined(
    numbers: std::ops::Range<i32>,
    separator: &str,
    piece: impl Fn(i32) -> String,
) -> String {
    numbers.map(piece).collect::<Vec<_>>().join(separator)
}

/// This many statements, a line each, that stir `x`; and the function that they compute.
pub fn churn(statements: i32) -> (String, impl Fn(i32) -> i32) {
    let text = joined(0..statements, "", |n| format!("x := (x * 31 + {}) % 10007;\n", n % 1_000));
    (text, move |x| (0..statements).fold(x, |x, n| (x * 31 + n % 1_000) % 10_007))
}
