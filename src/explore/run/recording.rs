//! A recorded run, as the JSON that `web/recording.js` reads.
//!
//! A *step* is the moment before an instruction runs, and counts from 0. The step after the last
//! is the end of the run. Whatever changes has a [`History`], so the page can show any step at once.

use std::collections::BTreeMap;

use classfile::Kind;
use indexmap::IndexMap;
use serde::{Serialize, Serializer};

use crate::explore::page::Table;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Recording {
    pub steps: Steps,
    pub calls: Vec<Call>,
    pub values: Table<Value>,
    /// A stack is `None` if it is empty, and else one of these: the stack below, and the top value.
    pub stacks: Table<(Option<usize>, usize)>,
    pub objects: BTreeMap<usize, Object>,
    pub statics: Fields,
    /// Each step that an exception has led to, with that exception.
    pub throws: Vec<(usize, usize)>,
    pub input: String,
    /// The step from which a text has been printed, whether that was on stderr, and the text.
    pub output: Vec<(usize, bool, String)>,
    /// By method and row, how often an instruction ran, after the last recorded step too.
    pub counts: Vec<Vec<u64>>,
    /// Whether the run went on after the last recorded step.
    pub is_cut: bool,
    pub is_out_of_time: bool,
    pub failure: Option<Failure>,
    /// How the run ended.
    pub ending: String,
    /// What the recording leaves out.
    pub limits: Vec<String>,
}

/// By step. Three lists of numbers take fewer bytes than one list of triples.
#[derive(Default, Serialize)]
pub struct Steps {
    pub calls: Vec<usize>,
    pub rows: Vec<usize>,
    pub stacks: Vec<Option<usize>>,
}

/// One call of a method.
#[derive(Serialize)]
pub struct Call {
    pub method: usize,
    /// The step that led to it, unless the JVM or the run-time support made the call.
    pub caller: Option<usize>,
    pub locals: BTreeMap<u16, History>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub enum Value {
    /// As the page shows it, such as `7`, `7L` or `null`.
    Plain(String),
    /// One of [`Recording::objects`].
    Object(usize),
    /// An object whose constructor has yet to run. Its first step tells it from others.
    Unconstructed { step: usize },
}

impl Value {
    /// With the suffix that it would have in Java, so that its type shows.
    pub fn number(kind: Kind, digits: &str) -> Self {
        let suffix = match kind {
            Kind::Long => "L",
            Kind::Float if digits.ends_with(|c: char| c.is_ascii_digit()) => "f",
            _ => "",
        };
        Self::Plain([digits, suffix].concat())
    }

    pub fn reference(object: usize) -> Self {
        if object == 0 { Self::Plain("null".into()) } else { Self::Object(object) }
    }
}

#[derive(Default, Serialize)]
pub struct Object {
    /// As Java writes it.
    pub class: String,
    /// `None` unless it is an array.
    pub length: Option<usize>,
    /// What a string, a boxed value or an exception says.
    pub text: History,
    pub fields: Fields,
    pub cells: BTreeMap<usize, History>,
    /// Holds no values, but the index of the cell that was used last.
    pub touched: History,
}

/// Each field that the run has read or written, by name.
#[derive(Default)]
pub struct Fields(pub IndexMap<String, History>);

impl Serialize for Fields {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&self.0)
    }
}

/// A step and the value from that step on, then the next step and its value, and so on.
#[derive(Default, Serialize)]
pub struct History(Vec<usize>);

impl History {
    pub fn latest(&self) -> Option<usize> {
        self.0.last().copied()
    }

    pub fn set(&mut self, step: usize, value: usize) {
        match &mut self.0[..] {
            [.., latest] if *latest == value => {}
            [.., since, latest] if *since >= step => *latest = value,
            _ => self.0.extend([step, value]),
        }
    }
}

/// The exception that ended the run.
#[derive(Serialize)]
pub struct Failure {
    pub text: String,
    /// The instruction that first threw it, and the step, if that is recorded.
    pub method: usize,
    pub row: usize,
    pub step: Option<usize>,
}

impl Recording {
    /// Says how the run ended, given the JVM's exit `status` and the `seconds` that it was allowed.
    pub fn explain(&mut self, status: Option<i32>, seconds: u32) {
        // Code without probes may have caught the exception after all.
        if status == Some(0) {
            self.failure = None;
        }
        self.ending = match (&self.failure, status) {
            _ if self.is_out_of_time => {
                format!("The program had not ended after {seconds} s, and was stopped.")
            }
            (Some(failure), _) => format!("The program ended with `{}`.", failure.text),
            (None, Some(0)) => "The program ended normally.".into(),
            (None, Some(status)) => format!("The program ended with status {status}."),
            (None, None) => "A signal ended the program.".into(),
        };
        if self.is_cut {
            let total: u64 = self.counts.iter().flatten().sum();
            let [recorded, total] = [self.steps.rows.len() as u64, total].map(with_commas);
            let limit = format!(
                "Only the first {recorded} of its {total} steps are recorded; the counts cover all."
            );
            self.limits.insert(0, limit);
        }
    }
}

fn with_commas(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), number % 1000),
    }
}
