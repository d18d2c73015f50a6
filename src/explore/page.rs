//! What the page shows, as the JSON that `web/model.js` reads.
//!
//! A *row* is the number of an instruction within its method. A *line* counts from 1 in the last
//! of the sources, and 0 is none. Text in backquotes is shown as code.

use std::hash::Hash;
use std::ops::Index;

use indexmap::IndexSet;
use serde::{Serialize, Serializer};

use super::limits::MAX_LOCALS;
use super::outline::Outline;
use super::run::recording::Recording;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Page {
    /// The user's file, and for Brainfuck its translation.
    pub sources: Vec<Source>,
    /// One class for each level, or the one class that was given.
    pub builds: Vec<Build>,
    /// The build that is shown first.
    pub first: usize,
    pub warnings: Vec<String>,
    pub omissions: Vec<String>,
    pub shown_locals: usize,
    #[serde(flatten)]
    pub tables: Tables,
}

impl Default for Page {
    fn default() -> Self {
        let (sources, builds, warnings, omissions, tables) = Default::default();
        Self { sources, builds, first: 0, warnings, omissions, shown_locals: MAX_LOCALS, tables }
    }
}

/// What recurs is stored once, and referred to by number. That keeps a large page small.
#[derive(Default, Serialize)]
pub struct Tables {
    pub texts: Table<String>,
    pub forms: Table<Form>,
    pub stacks: Table<Stack>,
    /// A local's slot, name and type.
    pub slots: Table<(usize, String, String)>,
    /// Lists of `slots`.
    pub locals: Table<Vec<usize>>,
}

pub struct Table<T>(IndexSet<T>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(IndexSet::new())
    }
}

impl<T: Hash + Eq> Table<T> {
    pub fn add(&mut self, item: T) -> usize {
        self.0.insert_full(item).0
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.0[index]
    }
}

impl<T: Serialize> Serialize for Table<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&self.0)
    }
}

#[derive(Serialize)]
pub struct Source {
    pub title: String,
    pub lines: Vec<String>,
    /// For Brainfuck, whose long lines are cut: the number that each of `lines` has in the file.
    pub numbers: Option<Vec<usize>>,
    /// For Brainfuck: a line of the translation, and the text that it came from, as an index in
    /// `lines` and two columns in UTF-16 units. They are in the order of the text.
    pub pieces: Option<Vec<[usize; 4]>>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Build {
    /// Such as `-O2`; empty for a class that was not compiled here.
    pub level: &'static str,
    pub name: String,
    pub outline: Outline,
    /// Why the program became these methods.
    pub remark: &'static str,
    pub size: usize,
    pub methods: Vec<Method>,
    pub mistakes: Vec<Mistake>,
    pub pool: Vec<Entry>,
    pub parts: Vec<Part>,
    pub passes: Vec<Pass>,
    /// How many more passes ran and changed nothing.
    pub idle_passes: usize,
    pub omissions: Vec<String>,
    pub run: Option<Recording>,
    /// Why there is no run, though one was asked for.
    pub no_run: Option<String>,
}

impl Build {
    /// Whether the JVM will refuse to load the class.
    pub fn is_rejected(&self) -> bool {
        self.mistakes.iter().any(|mistake| mistake.effect == Effect::Rejected)
    }
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Method {
    pub name: String,
    /// Its name before `-Os` shortened it.
    pub long_name: Option<String>,
    pub descriptor: String,
    pub flags: String,
    pub throws: Vec<String>,
    pub attributes: Vec<String>,
    pub role: String,
    pub is_runtime: bool,
    /// Its code, and how many bytes that has.
    pub hex: String,
    pub length: usize,
    pub max_stack: u16,
    pub max_locals: u16,
    /// The most slots that the stack really holds.
    pub deepest: usize,
    /// Empty if the method has no code, or is left out.
    pub rows: Vec<Row>,
    /// From which row to which, and for a switch on which keys.
    pub jumps: Vec<(usize, usize, String)>,
    pub handlers: Vec<Handler>,
    pub frames: Vec<Frame>,
    /// Rows that have a long form, each with the reason.
    pub widened: Vec<(usize, String)>,
    pub graph: Option<Graph>,
    /// Why there is no graph, and why some rows have no types.
    pub no_graph: Option<String>,
    pub no_types: Option<&'static str>,
}

/// An instruction's offset, form and line, and the stack and locals before it, if it is reached.
#[derive(Serialize)]
pub struct Row(pub usize, pub usize, pub u32, pub Option<usize>, pub Option<usize>);

/// What equal instructions have in common.
#[derive(PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Form {
    pub mnemonic: &'static str,
    /// Empty for a jump, whose target is in [`Method::jumps`].
    pub operand: String,
    /// The name of its variable, or of the method that it calls if that was shortened.
    pub comment: Option<String>,
    /// In [`Tables::texts`].
    pub what: usize,
    pub slot: Option<u16>,
    pub pool: Option<u16>,
    /// The field or method that it names, as Java would declare it.
    pub signature: Option<String>,
    /// The method of this class that it calls, or that it makes a lambda of.
    pub callee: Option<usize>,
    /// Whether the next instruction can follow it.
    pub goes_on: bool,
}

#[derive(PartialEq, Eq, Hash, Serialize)]
pub struct Stack {
    /// Deepest first.
    pub types: Vec<String>,
    pub slots: usize,
}

/// All in rows; `end` is the first that is not covered.
#[derive(Clone, Serialize)]
pub struct Handler {
    pub start: usize,
    pub end: usize,
    pub to: usize,
    pub catches: String,
}

#[derive(Serialize)]
pub struct Frame {
    pub row: usize,
    /// In [`Tables::texts`].
    pub what: usize,
    pub hex: String,
}

/// Lengths are in pixels.
#[derive(Serialize)]
pub struct Graph {
    pub width: i32,
    pub height: i32,
    pub blocks: Vec<Block>,
    pub edges: Vec<Edge>,
}

#[derive(Serialize)]
pub struct Block {
    pub first: usize,
    pub last: usize,
    /// For how many rows it has room.
    pub shown: usize,
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Edge {
    /// The last row of one block, and the first of another.
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_throw: bool,
    pub points: Vec<[i32; 2]>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Mistake {
    pub effect: Effect,
    pub jvm_name: Option<&'static str>,
    /// With neither a method nor a field, it is in the class's own declaration.
    pub method: Option<usize>,
    pub field: Option<String>,
    pub row: Option<usize>,
    /// Its line in a Jasmin text.
    pub line: usize,
    pub message: String,
    pub hints: Vec<String>,
    /// The two that disagree, one that shows what is wrong, or none.
    pub paths: Vec<Path>,
}

/// What comes of a mistake, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Effect {
    /// The class does not load.
    Rejected,
    /// It loads, and fails when the program gets there.
    Fails,
    /// That depends on what is not known here, such as a class that was not found.
    MayFail,
    /// It counts only with Jasmin, since our assembler repairs it.
    NeedsRepair,
}

#[derive(Serialize)]
pub struct Path {
    /// The first and last rows of each block on the way, from the start of the method.
    pub steps: Vec<(usize, usize)>,
    /// How it arrives at the mistake.
    pub how: String,
    pub stack: Option<Stack>,
}

#[derive(Serialize)]
pub struct Entry {
    pub index: u16,
    pub kind: &'static str,
    pub value: String,
    pub refers: Vec<u16>,
    /// Its uses by what is neither an instruction nor another entry.
    pub roles: Vec<String>,
}

#[derive(Serialize)]
pub struct Part {
    pub name: &'static str,
    pub what: &'static str,
    pub bytes: usize,
}

#[derive(Serialize)]
pub struct Pass {
    pub name: &'static str,
    pub what: &'static str,
    /// The start and end of lines of the program before, and the lines that take their place, in
    /// [`Tables::texts`] and without indentation. `None` if the program is left out; the next pass,
    /// like the first, then starts from nothing.
    pub changes: Option<Vec<(u32, u32, Vec<usize>)>>,
}
