//! Runs one program in the interpreter and, compiled in many ways, on the JVM.

use std::fmt;
use std::panic::catch_unwind;
use std::time::Duration;

use whilejvm::{Bounds, Level, Options};

use crate::case::{Case, Ending, Run};
use crate::jvm::{CRASHED, Jvm, Reply, TIMED_OUT};
use crate::random::{between, chance, pick};

/// Far more than a program within its step budget needs, even on a busy machine.
pub const TIME_LIMIT: Duration = Duration::from_secs(20);

/// What an error without `-g` says after its cause.
const DEBUG_HINT: &str = " (compile with -g to see where)\n";

/// One way to compile.
#[derive(Clone, Copy)]
pub struct Variant {
    pub level: Level,
    pub bounds: Bounds,
    pub debug: bool,
    pub method_budget: Option<usize>,
    pub wide_jumps: bool,
}

impl Variant {
    /// Both optimising levels with and without `-g`, and random ways that add `-O0` and stress.
    pub fn selection(bounds: Bounds) -> [Self; 6] {
        let plain =
            |level, debug| Self { level, bounds, debug, method_budget: None, wide_jumps: false };
        let stressed = |level, share| Self {
            method_budget: chance(share).then(|| between(60, pick(&[100, 400])) as usize),
            wide_jumps: chance(40),
            ..plain(level, chance(50))
        };
        [
            stressed(Level::Textbook, 50),
            plain(Level::Speed, false),
            plain(Level::Speed, true),
            plain(Level::Size, false),
            plain(Level::Size, true),
            stressed(pick(&[Level::Speed, Level::Size]), 90),
        ]
    }

    pub fn compile(self, source: &str, mut options: Options) -> Result<Vec<u8>, Fault> {
        options.level = self.level;
        options.bounds = self.bounds;
        options.debug = self.debug;
        options.stress.method_budget = self.method_budget;
        options.stress.wide_jumps = self.wide_jumps;
        // These programs are too short to get there by themselves; half try the other way.
        options.stress.scan_words_at_once = !self.debug;
        match catch_unwind(|| whilejvm::compile(source, &options)) {
            Ok(Ok(compiled)) => Ok(compiled.bytes),
            Ok(Err(error)) => Err(Fault::new(Kind::Refused, format!("{error:?}"))),
            Err(panic) => Err(Fault::of_panic(panic)),
        }
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.level {
            Level::Textbook => "-O0",
            Level::Speed => "-O2",
            _ => "-Os",
        })?;
        let flags = [
            (self.debug, " -g"),
            (self.bounds == Bounds::Lenient, " --bounds lenient"),
            (self.wide_jumps, " (stress: wide jumps)"),
        ];
        flags.iter().filter(|(is_set, _)| *is_set).try_for_each(|(_, flag)| f.write_str(flag))?;
        self.method_budget.map_or(Ok(()), |bytes| write!(f, " (stress: methods of {bytes} bytes)"))
    }
}

/// Shrinking keeps to one kind, so that it does not wander to another fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    IllFormed,
    Refused,
    Panicked,
    Mistranslated,
    Crashed,
    Hung,
    WrongOutput,
    WrongEnding,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: Kind,
    pub detail: String,
}

impl Fault {
    pub fn new(kind: Kind, detail: impl Into<String>) -> Self {
        Self { kind, detail: detail.into() }
    }

    pub fn of_panic(panic: Box<dyn std::any::Any + Send>) -> Self {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        Self::new(
            Kind::Panicked,
            text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default(),
        )
    }
}

/// Checks one class against the interpreter's run. If that was cut short, the class only has to
/// verify.
pub fn compare(
    case: &Case,
    expected: &Run,
    variant: Variant,
    jvm: &mut Jvm,
    limit: Duration,
) -> Result<(), Fault> {
    let class = variant.compile(&case.while_source()?, case.options())?;
    if expected.ending == Ending::Unfinished {
        return jvm.verify(&class).map_err(|why| Fault::new(Kind::Crashed, why));
    }
    judge(expected, &jvm.run(&class, &case.input, limit), variant.debug)
}

fn judge(expected: &Run, reply: &Reply, debug: bool) -> Result<(), Fault> {
    let Reply { status, stdout, stderr } = reply;
    match *status {
        CRASHED => {
            return Err(Fault::new(
                Kind::Crashed,
                stderr.lines().take(12).collect::<Vec<_>>().join("\n"),
            ));
        }
        TIMED_OUT => {
            return Err(Fault::new(Kind::Hung, "the interpreter finished, but the class did not"));
        }
        _ => {}
    }
    let is_same_ending = match &expected.ending {
        Ending::Failure(line) if debug => (*status, stderr) == (1, line),
        // One cause may stand in for another that would follow it.
        Ending::Failure(_) => {
            *status == 1
                && stderr.starts_with("error: ")
                && stderr.ends_with(DEBUG_HINT)
                && stderr.lines().count() == 1
        }
        _ => *status == 0 && stderr.is_empty(),
    };
    if !is_same_ending {
        let detail =
            format!("expected {:?}, but got status {status} and {stderr:?}", expected.ending);
        return Err(Fault::new(Kind::WrongEnding, detail));
    }
    difference(&expected.stdout, stdout)
        .map_or(Ok(()), |detail| Err(Fault::new(Kind::WrongOutput, detail)))
}

/// Where two outputs part, if they do.
pub fn difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    let shared = expected.iter().zip(actual).take_while(|(left, right)| left == right).count();
    let start = shared.saturating_sub(20);
    let excerpt =
        |bytes: &[u8]| bytes[start..bytes.len().min(shared + 40)].escape_ascii().to_string();
    (expected != actual).then(|| {
        format!(
            "from byte {start}, expected \"{}\" but got \"{}\"",
            excerpt(expected),
            excerpt(actual)
        )
    })
}

#[test]
fn the_harness_shows_each_kind_of_disagreement() {
    let mut jvm = Jvm::default();
    let variant = Variant::selection(Bounds::Trap)[2];
    let mut verdict = |interpreted: &str, compiled: &str, limit| {
        let expected = Case::plain(interpreted, b"7").interpret(Bounds::Trap).unwrap();
        let outcome = compare(&Case::plain(compiled, b"7"), &expected, variant, &mut jvm, limit);
        outcome.err().map(|fault| fault.kind)
    };
    let failing = "read x; write x; write 1 / (x - 7)";
    assert_eq!(verdict(failing, failing, TIME_LIMIT), None);
    assert_eq!(verdict(failing, &format!("\n{failing}"), TIME_LIMIT), Some(Kind::WrongEnding));
    assert_eq!(verdict("write 7", failing, TIME_LIMIT), Some(Kind::WrongEnding));
    assert_eq!(verdict("skip", "while true do skip", Duration::from_millis(50)), Some(Kind::Hung));
    assert_eq!(verdict("write 8", "read x; write x", TIME_LIMIT), Some(Kind::WrongOutput));
}

#[test]
fn the_harness_verifies_what_it_does_not_run() {
    let mut jvm = Jvm::default();
    let mut class = whilejvm::compile("read x; while true do write x ^ 12345", &Options::default())
        .unwrap()
        .bytes;
    assert_eq!(jvm.verify(&class), Ok(()));
    // `sipush 12345` becomes three `nop`s, which leaves the `ixor` an operand short.
    let push = class.windows(3).position(|code| code == [0x11, 0x30, 0x39]).unwrap();
    class[push..push + 3].fill(0);
    assert!(jvm.verify(&class).unwrap_err().contains("VerifyError"));
}
