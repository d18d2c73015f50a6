//! What the parser is told, and what it gives.

use std::io;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::jasmin::error::SyntaxError;
use crate::{Class, Label, Place};

type ReadFile<'a> = &'a dyn Fn(&str) -> io::Result<Vec<u8>>;

/// Choices for [`parse_with`](super::parse_with). Start from [`Options::default`] and set fields.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Stack traces will give the lines of the text itself, and `.line` is ignored.
    pub own_lines: bool,
    /// Gets the bytes for `.attribute NAME "FILE"`, which without this is an error.
    pub read_file: Option<ReadFile<'a>>,
    /// A jump whose target does not exist is no error, and leads to the end of its method. The
    /// verifier then reports it. This is for showing a faulty class, not for writing one.
    #[doc(hidden)]
    pub keeps_bad_jumps: bool,
}

/// A class, and where its parts stand in the text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The class, not yet checked; [`Class::assemble`] does that.
    pub class: Class,
    /// What was read although it may be a mistake, such as a label that is defined twice.
    pub warnings: Vec<SyntaxError>,
    /// Whether `.source` named a source file, or said that there is none. Otherwise Jasmin puts in
    /// the name of the text's own file.
    pub states_source: bool,
    pub(super) code: Vec<CodeMap>,
    pub(super) other_spans: FxHashMap<Place, Range<usize>>,
}

/// What the text says of one method's code.
#[derive(Clone, Debug)]
pub struct CodeMap {
    /// For each entry of the code.
    pub spans: Vec<Range<usize>>,
    /// By the labels' numbers.
    pub label_names: Vec<Option<Box<str>>>,
    /// Where a jump, a switch or a directive names a label, in the order of the text.
    pub label_uses: Vec<(Label, Range<usize>)>,
    /// What is wrong with each jump that [`Options::keeps_bad_jumps`] has let pass.
    pub bad_jumps: Vec<(Label, SyntaxError)>,
    /// The byte after `.end method`, or without that after the last instruction.
    pub end: usize,
}

impl Parsed {
    pub(super) fn empty() -> Self {
        let (warnings, code, other_spans) = Default::default();
        Self { class: Class::new(""), warnings, states_source: false, code, other_spans }
    }

    /// The bytes of the text that an [`Error`](crate::Error) in the unchanged class is about.
    pub fn span(&self, place: Place) -> Option<Range<usize>> {
        match place {
            Place::Instruction(method, position) => self.code.get(method)?.spans.get(position),
            _ => self.other_spans.get(&place),
        }
        .cloned()
    }

    /// The instruction that holds this byte of the text, or else the member that starts last
    /// before it, or else the class.
    pub(crate) fn place_at(&self, byte: usize) -> Place {
        let starts_before = |place: Place| self.span(place).is_some_and(|it| it.start <= byte);
        let holds = |span: &Range<usize>| span.contains(&byte);
        let mut fields = (0..self.class.fields.len()).map(Place::Field);
        let method = (0..self.code.len()).rfind(|it| starts_before(Place::Method(*it)));
        match method {
            Some(method) => (self.code[method].spans.iter().rposition(holds))
                .map_or(Place::Method(method), |position| Place::Instruction(method, position)),
            None => fields.rfind(|it| starts_before(*it)).unwrap_or(Place::Class),
        }
    }

    /// Each with its instruction, which for the case of a switch is on an earlier line.
    pub(crate) fn bad_jumps(&self) -> impl Iterator<Item = (Place, &SyntaxError)> {
        self.code.iter().enumerate().flat_map(move |(method, map)| {
            map.bad_jumps.iter().filter_map(move |(label, error)| {
                let mut code = self.class.methods[method].code.iter().zip(&map.spans);
                let position = code.rposition(|(instruction, span)| {
                    span.start <= error.span.start && instruction.targets().any(|it| it == *label)
                })?;
                Some((Place::Instruction(method, position), error))
            })
        })
    }

    /// What the text calls a label of the method with this index. One that stands for a distance
    /// may have no name.
    pub fn label_name(&self, method: usize, label: Label) -> Option<&str> {
        self.code.get(method)?.label_names.get(label.0 as usize)?.as_deref()
    }
}
