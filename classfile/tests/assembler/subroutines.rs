//! Code with `jsr` has a mistake exactly when the JVM rejects it, and does the same when inlined.

use classfile::{Class, ErrorKind, Instruction, Settings, Version};

use crate::mistakes::assert_jvm_agrees;
use crate::support::{ClassPath, parse};
use crate::syntax::in_method;

const EMPTY: &str = "A: astore_0 | ret 0";
const NESTED: &str = "A: astore_0 | jsr B | ret 0 | B: astore_1 | ret 1 | C: astore_2 | ret 2";
const INIT: &str = "invokespecial java/lang/Object/<init>()V";

#[test]
fn each_returns_to_its_own_callers_with_their_locals() {
    let sound = [
        format!("jsr A | iconst_1 | jsr C | pop | return | {NESTED}"),
        format!("iconst_1 | jsr A | pop | jsr C | return | {NESTED}"),
        format!("jsr A | return | jsr A | iadd | return | {EMPTY}"),
        format!("jsr A | lconst_0 | lstore_1 | jsr A | lload_1 | return | {EMPTY}"),
        format!("new java/lang/Object | astore_1 | jsr A | aload_1 | {INIT} | return | {EMPTY}"),
        "jsr A | iload_1 | return | A: astore_0 | iconst_0 | istore_1 | ret 0".into(),
        "B: jsr A | return | A: astore_0 | iconst_0 | ifne B | ret 0".into(),
        "jsr A | B: jsr A | return | A: astore_0 | iconst_0 | ifeq B | ret 0".into(),
    ];
    for code in &sound {
        inlined(parse(&in_method(code))).to_bytes_strict().unwrap();
    }
    assert_jvm_agrees(sound.map(|code| (in_method(&code), None)));
}

#[test]
fn misuse_is_reported() {
    let overwrites = "A: astore_0 | iconst_0 | istore_2 | ret 0";
    let wrong = [
        (format!("jsr A | iload_3 | return | {EMPTY}"), "local 3"),
        (format!("lconst_0 | lstore_1 | jsr A | lload_1 | return | {overwrites}"), "local 1"),
        (format!("new java/lang/Object | jsr A | {INIT} | return | {EMPTY}"), "nothing usable"),
        (format!("jsr A | ret 0 | {EMPTY}"), "outside its subroutine"),
        ("jsr A | return | A: astore_0 | jsr A | ret 0".into(), "call itself"),
        ("jsr A | return | A: astore_0 | iconst_0 | ifeq B | ret 0 | B: ret 0".into(), "only one"),
        (format!("jsr A | return | goto B | {EMPTY} | B:"), "falls off"),
        (format!("jsr A | return | {EMPTY} | jsr A"), "falls off"),
        (format!(".catch all from B to A using C | jsr A | return | B: nop | {EMPTY} | C:"), "off"),
    ];
    assert_jvm_agrees(wrong.map(|(code, words)| (in_method(&code), Some(words))));
}

#[test]
fn an_unreachable_call_takes_no_stack() {
    let class = parse(&in_method(&format!("jsr A | return | jsr A | lconst_0 | return | {EMPTY}")));
    assert_eq!(class.assemble(&Settings::default()).unwrap().methods[0].max_stack, 1);
}

fn inlined(mut class: Class) -> Class {
    class.inline_subroutines().unwrap();
    class.version = Version::java(17);
    class
}

/// Random statements, with `finally` as the first compilers of Java made it. Local 1 is a trace of
/// all that has run, and also decides the jumps.
#[derive(Default)]
struct Statements {
    code: Vec<String>,
    labels: usize,
    /// The subroutines to call on the way out, and the labels that may be jumped to, outermost first.
    around: Vec<Result<String, String>>,
}

impl Statements {
    fn write(&mut self, depth: usize) {
        for _ in 0..fastrand::u8(1..3) {
            self.labels += 1;
            let (n, slot) = (self.labels, 2 + 2 * depth);
            let trace = format!("iload_1 | bipush 31 | imul | sipush {n} | iadd | istore_1");
            self.code.push(format!(".line {n} | {trace}"));
            match fastrand::u8(if depth < 4 { 0..6 } else { 3..7 }) {
                0 | 1 => {
                    self.code.push(format!("Try{n}:"));
                    self.nested(Ok(format!("Finally{n}")), depth);
                    self.code.push(format!(
                        "Done{n}: jsr Finally{n} | goto End{n} | Thrown{n}: astore {slot} | \
                         jsr Finally{n} | aload {slot} | athrow | Finally{n}: {trace} | astore {}",
                        slot + 1
                    ));
                    self.write(depth + 1);
                    self.code.push(format!(
                        "ret {} | End{n}: | .catch all from Try{n} to Done{n} using Thrown{n}",
                        slot + 1
                    ));
                }
                2 => {
                    self.code.push(format!("Try{n}:"));
                    self.nested(Err(format!("End{n}")), depth);
                    self.code.push(format!(
                        "goto End{n} | Caught{n}: pop | End{n}: | \
                         .catch all from Try{n} to Caught{n} using Caught{n}"
                    ));
                }
                3 => self.code.push("iconst_1 | iload_1 | iconst_5 | irem | idiv | pop".into()),
                4 => self.leave(n),
                _ => {}
            }
        }
    }

    fn nested(&mut self, way_out: Result<String, String>, depth: usize) {
        self.around.push(way_out);
        self.write(depth + 1);
        self.around.pop();
    }

    fn leave(&mut self, n: usize) {
        let mut code = format!("iload_1 | iconst_3 | irem | ifne Stay{n}");
        for way_out in self.around.iter().rev() {
            code += &match way_out {
                Ok(subroutine) => format!(" | jsr {subroutine}"),
                Err(label) => format!(" | goto {label}"),
            };
            if way_out.is_err() {
                break;
            }
        }
        self.code.push(format!("{code} | Stay{n}:"));
    }
}

#[test]
fn inlined_code_does_what_its_subroutines_did() {
    let (mut methods, mut main) = (String::new(), String::new());
    let (folder, mut refused) = (ClassPath::new(), Vec::new());
    fastrand::seed(1);
    for number in 0..150 {
        let mut statements = Statements { around: vec![Err("End".into())], ..Default::default() };
        statements.write(0);
        let method = format!(
            ".method static f{number}(I)I | .var 1 is trace I from Try to End | iload_0 | istore_1 | \
             Try: | {} | End: iload_1 | ireturn | \
             Caught: invokevirtual java/lang/Throwable/getStackTrace()[Ljava/lang/StackTraceElement; | \
             iconst_0 | aaload | invokevirtual java/lang/StackTraceElement/getLineNumber()I | \
             iload_1 | ixor | ireturn | .catch all from Try to End using Caught | .end method | ",
            statements.code.join(" | ")
        );
        // The JVM's rules for subroutines refuse a few of these.
        let alone = parse(&format!(".class C{number} | {method}").replace(" | ", "\n"));
        let assembled = alone.assemble(&Settings::default()).unwrap();
        if !assembled.mistakes.is_empty() {
            folder.add(&alone.name, &assembled.bytes);
            refused.push(alone.name.to_string());
            continue;
        }
        methods += &method;
        for seed in 0..8 {
            main += &format!(
                "getstatic java/lang/System/out Ljava/io/PrintStream; | bipush {seed} | \
                 invokestatic A/f{number}(I)I | invokevirtual java/io/PrintStream/println(I)V | "
            );
        }
    }
    let head = ".method public static main([Ljava/lang/String;)V";
    let text = format!(".bytecode 49 | .class A | {methods}{head} | {main}return | .end method");
    let old = parse(&text.replace(" | ", "\n"));
    let calls = old.methods.iter().flat_map(|it| &it.code);
    let calls = calls.filter(|it| matches!(it, Instruction::Jsr(_))).count();
    assert!(calls > 500, "{calls}, {refused:?}");
    assert!(folder.verdicts(&refused).iter().all(|verdict| verdict.contains("VerifyError")));
    let [before, after] = [old.clone(), inlined(old)].map(|class| {
        folder.add("A", &class.to_bytes_strict().unwrap());
        folder.run(&["A"])
    });
    assert_eq!(before, after);
}

#[test]
fn inlining_that_cannot_be_done_is_an_error_and_changes_nothing() {
    let doubling =
        (0..20).map(|n| format!("S{n}: astore {n} | jsr S{0} | jsr S{0} | ret {n}", n + 1));
    let doubling = doubling.collect::<Vec<_>>().join(" | ");
    for (code, kind) in [
        (format!("jsr S0 | return | {doubling} | S20: astore 20 | ret 20"), ErrorKind::CodeTooLong),
        (format!("jsr A | iload_3 | return | {EMPTY}"), ErrorKind::UnsetLocal(3)),
    ] {
        let mut class = parse(&in_method(&code));
        assert_eq!(*class.inline_subroutines().unwrap_err().kind(), kind);
        assert_eq!(class, parse(&in_method(&code)));
    }
}

#[test]
fn a_version_can_be_kept() {
    let class = parse(&in_method(&format!("jsr A | return | {EMPTY}")));
    assert_eq!(class.assemble(&Settings::default()).unwrap().version, Version::JAVA_5);
    let mut settings = Settings::default();
    settings.keep_version = true;
    assert!(matches!(class.assemble(&settings).unwrap_err().kind(), ErrorKind::NeedsFrames(_)));
    assert!(matches!(class.to_bytes_strict().unwrap_err().kind(), ErrorKind::NeedsFrames(_)));
    let wrong = parse(&in_method("iadd | return"));
    assert_eq!(wrong.assemble(&settings).unwrap().version, Version::JAVA_8);
}
