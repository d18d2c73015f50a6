//! What can go wrong with one program.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, Once};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    IllFormed,
    Refused,
    Panicked,
    Mistranslated,
    FalseProof,
    Crashed,
    Hung,
    WrongOutput,
    WrongEnding,
    KeepsArrays,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: Kind,
    /// The pass that is to blame, or else the stage that showed the fault.
    pub stage: String,
    pub detail: String,
    pub input: Option<Vec<u8>>,
}

impl Fault {
    pub fn new(kind: Kind, detail: impl Into<String>) -> Self {
        Self { kind, stage: "the front end".into(), detail: detail.into(), input: None }
    }

    pub fn in_stage(self, stage: &str) -> Self {
        Self { stage: stage.into(), ..self }
    }

    pub fn on_input(self, input: &[u8]) -> Self {
        Self { input: Some(input.into()), ..self }
    }

    /// Shrinking keeps to this, so that it does not wander to another fault.
    pub fn title(&self) -> String {
        format!("{:?} in {}", self.kind, self.stage)
    }
}

/// Runs a part of the compiler, and makes a fault of its panic. That is not printed, since
/// shrinking causes thousands.
pub fn catching<T>(work: impl FnOnce() -> T) -> Result<T, Fault> {
    thread_local!(static IS_CATCHING: Cell<bool> = const { Cell::new(false) });
    static LAST_PANIC: Mutex<String> = Mutex::new(String::new());
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            // Only the compiler's own thread has no name.
            if IS_CATCHING.get() || std::thread::current().name().is_none() {
                *LAST_PANIC.lock().unwrap() = panic.to_string();
            } else {
                print(panic);
            }
        }));
    });
    let outer = IS_CATCHING.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(outer);
    outcome.map_err(|_| Fault::new(Kind::Panicked, &*LAST_PANIC.lock().unwrap()))
}

/// Where two outputs part, if they do.
pub fn difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    (expected != actual).then(|| {
        let shared = expected.iter().zip(actual).take_while(|(left, right)| left == right).count();
        let start = shared.saturating_sub(20);
        let excerpt =
            |bytes: &[u8]| bytes[start..bytes.len().min(shared + 40)].escape_ascii().to_string();
        format!(
            "from byte {start}, expected \"{}\" but got \"{}\"",
            excerpt(expected),
            excerpt(actual)
        )
    })
}
