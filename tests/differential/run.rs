//! What a program does on one input, and which differences in that the language allows.

use whilejvm::internal::{Failure, Runnable, Stop, Usage};

use crate::fault::{Fault, Kind, difference};

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Success,
    /// With what `-g` prints after the name of the file.
    Failure(String),
    /// With the line of the access.
    FalseProof(u32),
    /// The steps ran out, or the memory, of which a compiled program may need less.
    Unfinished,
}

impl Ending {
    /// Whether this is the failure `full` with `g[..][3]` for `g[0][3]`.
    pub fn only_forgets_rows_of(&self, full: &Self) -> bool {
        let (Self::Failure(vague), Self::Failure(full)) = (self, full) else { return false };
        let (vague, full) = (vague.split(['[', ']']), full.split(['[', ']']));
        vague.clone().count() == full.clone().count()
            && vague.zip(full).all(|(vague, full)| vague == full || vague == "..")
    }
}

#[derive(Clone)]
pub struct Run {
    pub stdout: Vec<u8>,
    pub ending: Ending,
    pub usage: Usage,
}

impl Run {
    pub fn of(program: &Runnable, input: &[u8], steps: u64) -> Self {
        let mut stdout = Vec::with_capacity(128);
        let (outcome, usage) = program.measure(input, &mut stdout, steps);
        let ending = match outcome {
            Ok(()) => Ending::Success,
            Err(Stop::Failed { failure: Failure::OutOfMemory | Failure::OutOfStack, .. }) => {
                Ending::Unfinished
            }
            Err(Stop::FalseProof { line }) => Ending::FalseProof(line),
            Err(stop) => {
                stop.error_line("").map_or(Ending::Unfinished, |line| Ending::Failure(line + "\n"))
            }
        };
        Self { stdout, ending, usage }
    }

    pub fn is_finished(&self) -> bool {
        self.ending != Ending::Unfinished
    }

    /// Whether a pass may turn this run into `actual`. Without `exact_errors`, one error may stand
    /// in for another that would follow it.
    pub fn allows(&self, actual: &Self, exact_errors: bool) -> Result<(), Fault> {
        let kind = match (&self.ending, &actual.ending) {
            (_, Ending::FalseProof(_)) => Kind::FalseProof,
            (Ending::Unfinished, _) => {
                let mut shared = self.stdout.len();
                if !actual.is_finished() {
                    shared = shared.min(actual.stdout.len());
                }
                let start = actual.stdout.get(..shared).unwrap_or(&actual.stdout);
                return same_output(&self.stdout[..shared], start);
            }
            (_, Ending::Unfinished) => Kind::Hung,
            (Ending::Failure(expected), Ending::Failure(found))
                if !exact_errors || same_message(expected, found) =>
            {
                return same_output(&self.stdout, &actual.stdout);
            }
            (expected, found) if expected == found => {
                return same_output(&self.stdout, &actual.stdout);
            }
            _ => Kind::WrongEnding,
        };
        Err(Fault::new(kind, format!("expected {:?}, but got {:?}", self.ending, actual.ending)))
    }
}

/// Where a row has had to wait in a temporary, `[..]` stands for each index that leads to it.
pub fn same_message(expected: &str, actual: &str) -> bool {
    let [expected, actual] = [expected, actual].map(|it| it.split(['[', ']']).collect::<Vec<_>>());
    expected.len() == actual.len()
        && expected
            .iter()
            .zip(&actual)
            .all(|pair| pair.0 == pair.1 || [pair.0, pair.1].contains(&&".."))
}

pub fn same_output(expected: &[u8], actual: &[u8]) -> Result<(), Fault> {
    difference(expected, actual).map_or(Ok(()), |detail| Err(Fault::new(Kind::WrongOutput, detail)))
}

#[test]
fn only_what_the_language_allows_may_change() {
    let verdict = |(before, was): (&str, &Ending), (after, is): (&str, &Ending), exact_errors| {
        let run = |text: &str, ending: &Ending| Run {
            stdout: text.into(),
            ending: ending.clone(),
            usage: Usage::default(),
        };
        run(before, was).allows(&run(after, is), exact_errors).err().map(|fault| fault.kind)
    };
    let [one, other] = &["one", "other"].map(|cause| Ending::Failure(cause.into()));
    let (success, cut) = (&Ending::Success, &Ending::Unfinished);
    assert_eq!(verdict(("1", one), ("1", other), false), None);
    assert_eq!(verdict(("1", one), ("1", other), true), Some(Kind::WrongEnding));
    assert_eq!(verdict(("1", one), ("", one), false), Some(Kind::WrongOutput));
    assert_eq!(verdict(("1", one), ("1", success), false), Some(Kind::WrongEnding));
    assert_eq!(verdict(("1", one), ("1", &Ending::FalseProof(1)), false), Some(Kind::FalseProof));
    assert_eq!(verdict(("1", success), ("1", cut), false), Some(Kind::Hung));
    assert_eq!(verdict(("12", cut), ("1", cut), false), None);
    assert_eq!(verdict(("12", cut), ("123", success), false), None);
    assert_eq!(verdict(("12", cut), ("1", success), false), Some(Kind::WrongOutput));
}
