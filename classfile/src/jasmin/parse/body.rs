//! A method while it is being read, and the labels in it.
//!
//! A target may be a byte offset. Offsets count each instruction at the size it is written with,
//! as Jasmin would encode it, and become labels here, so they hold whatever we encode.

use std::borrow::Cow;
use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::input::Input;
use super::parsed::CodeMap;
use crate::jasmin::error::{Outcome, SyntaxError, quote};
use crate::jasmin::numbers;
use crate::{Instruction, Label, Method, ValueType};

/// What Jasmin takes a bare number for depends on where it stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Number {
    /// In a jump.
    Label,
    /// In a switch, from its opcode.
    Distance,
    /// In a directive, from the start of the method.
    Offset,
    /// An offset in a frame, which can be done without.
    Hint,
}

#[derive(PartialEq, Eq, Hash)]
enum Target<'a> {
    /// A label. Those that are numbers go by their value, so `07` is `7`.
    Named(Cow<'a, str>),
    /// The label at this position, whose name a later one has taken.
    Replaced(usize, Cow<'a, str>),
    Offset(i64),
    /// A number that can be a label or an offset. Where Jasmin's reading fails, the other is tried.
    Either {
        label: i64,
        offset: i64,
        meaning: Number,
    },
}

struct Uses {
    first: Range<usize>,
    /// Its position in the code.
    definition: Option<usize>,
}

pub struct Body<'a> {
    pub method: Method,
    /// Whether the lines so far would have made Jasmin start a `Code` attribute.
    pub has_code: bool,
    /// For each entry of the code, its span and its offset.
    spans: Vec<Range<usize>>,
    offsets: Vec<usize>,
    pub next_offset: usize,
    /// A label's number is its index here.
    targets: IndexMap<Target<'a>, Uses, FxBuildHasher>,
    label_uses: Vec<(Label, Range<usize>)>,
    errors_before: usize,
}

impl<'a> Body<'a> {
    pub fn new(method: Method, input: &Input<'_>) -> Self {
        let (spans, offsets, targets, label_uses) = Default::default();
        let errors_before = input.errors.len();
        Self {
            method,
            has_code: false,
            spans,
            offsets,
            next_offset: 0,
            targets,
            label_uses,
            errors_before,
        }
    }

    pub fn push(&mut self, instruction: Instruction, span: Range<usize>, bytes: usize) {
        self.method.code.push(instruction);
        self.spans.push(span);
        self.offsets.push(self.next_offset);
        self.next_offset += bytes;
        self.has_code = true;
    }

    fn entry(&mut self, target: Target<'a>, span: &Range<usize>) -> (Label, &mut Uses) {
        let entry = self.targets.entry(target);
        (
            Label(entry.index() as u32),
            entry.or_insert(Uses { first: span.clone(), definition: None }),
        )
    }

    /// Reads `NAME:`. As in Jasmin, the last label of a name is the one that counts.
    pub fn define(&mut self, input: &mut Input<'a>) -> Outcome {
        let number = input.peek_word().and_then(numbers::plain_integer);
        let written = input.any_word("a label")?;
        let name = number.map_or(written, |number| number.to_string().into());
        let (span, position) = (input.last.clone(), self.method.code.len());
        let (label, uses) = self.entry(Target::Named(name.clone()), &span);
        if let Some(earlier) = uses.definition.replace(position) {
            let message = format!("label {} is defined twice; jumps go to the last", quote(&name));
            input.warnings.push(input.error(message).after(self.spans[earlier].clone()));
            let (unused, uses) = self.entry(Target::Replaced(earlier, name), &span);
            uses.definition = Some(earlier);
            self.method.code[earlier] = unused.into();
        }
        self.push(label.into(), span, 0);
        input.colon()
    }

    /// A label for the next instruction.
    pub fn here(&mut self, span: &Range<usize>) -> Label {
        self.entry(Target::Offset(self.next_offset as i64), span).0
    }

    /// Reads a label, a number, or a distance such as `$+3` from the instruction being read.
    pub fn target(&mut self, input: &mut Input<'a>, meaning: Number) -> Outcome<Label> {
        let word = input.peek_word().unwrap_or_default();
        let name = input.any_word("a label")?;
        let from_here = |distance: i64| distance.saturating_add(self.next_offset as i64);
        let target = match numbers::plain_integer(word) {
            None => {
                numbers::distance(word).map(from_here).map_or(Target::Named(name), Target::Offset)
            }
            Some(label) => {
                let is_distance = meaning == Number::Distance
                    || meaning == Number::Label && word.starts_with(['+', '-']);
                let offset = if is_distance { from_here(label) } else { label };
                Target::Either { label, offset, meaning }
            }
        };
        let label = self.entry(target, &input.last).0;
        self.label_uses.push((label, input.last.clone()));
        Ok(label)
    }

    /// Reads `WORD TARGET` in a directive.
    pub fn target_after(&mut self, input: &mut Input<'a>, word: &str) -> Outcome<Label> {
        input.keyword(word).and_then(|()| self.target(input, Number::Offset))
    }

    /// The position in the code of whatever starts at this offset.
    fn position_at(&self, offset: i64) -> Result<usize, String> {
        let position = self.offsets.partition_point(|start| (*start as i64) < offset);
        match *self.offsets.get(position).unwrap_or(&self.next_offset) as i64 == offset {
            true => Ok(position),
            false => Err(format!("no instruction starts at offset {offset}")),
        }
    }

    fn position_of(&self, number: i64) -> Option<usize> {
        self.targets.get(&Target::Named(number.to_string().into()))?.definition
    }

    /// Where a label has to be put for a target that has none, if anywhere.
    fn locate(&self, target: &Target<'_>, uses: &Uses, input: &mut Input<'_>) -> Option<usize> {
        let complaint = |message| SyntaxError::new(uses.first.clone(), message);
        let found = match *target {
            Target::Named(ref name) | Target::Replaced(_, ref name) => {
                input.errors.push(complaint(format!("label {} is not defined", quote(name))));
                return None;
            }
            Target::Offset(offset) => self.position_at(offset),
            Target::Either { label, offset, meaning: Number::Label } => {
                self.position_of(label).map_or_else(|| self.position_at(offset), Ok)
            }
            Target::Either { label, offset, .. } => self.position_at(offset).or_else(|failure| {
                let Some(position) = self.position_of(label) else { return Err(failure) };
                let message =
                    format!("{failure}, so this is taken for the label; write `'{label}'`");
                input.warnings.push(complaint(message));
                Ok(position)
            }),
        };
        match (&found, target) {
            (Err(failure), Target::Either { meaning: Number::Hint, .. }) => {
                input.warnings.push(complaint(format!("{failure}, so the frame is ignored")));
            }
            // After a line that was refused, the offsets are wrong.
            (Err(failure), _) if input.errors.len() == self.errors_before => {
                input.errors.push(complaint(failure.clone()));
            }
            _ => {}
        }
        found.ok()
    }

    /// The labels that no directive names, so that any position will do for them.
    fn only_jumped_to(&self) -> FxHashSet<Label> {
        let mut other_uses = FxHashMap::<Label, isize>::default();
        for (label, _) in &self.label_uses {
            *other_uses.entry(*label).or_default() += 1;
        }
        for label in self.method.code.iter().flat_map(Instruction::targets) {
            *other_uses.entry(label).or_default() -= 1;
        }
        other_uses.into_iter().filter(|(_, uses)| *uses <= 0).map(|(label, _)| label).collect()
    }

    pub fn finish(mut self, input: &mut Input<'_>, keeps_bad_jumps: bool) -> (Method, CodeMap) {
        let (mut placed, mut lost, mut excused) = (Vec::new(), Vec::new(), FxHashMap::default());
        let excusable = if keeps_bad_jumps { self.only_jumped_to() } else { FxHashSet::default() };
        for (label, (target, uses)) in (0..).map(Label).zip(&self.targets) {
            if uses.definition.is_some() {
                continue;
            }
            let known_errors = input.errors.len();
            let mut position = self.locate(target, uses, input);
            if position.is_none() {
                lost.push(label);
                if excusable.contains(&label) {
                    excused
                        .extend(input.errors.drain(known_errors..).map(|it| (label, it.message)));
                    position = Some(self.method.code.len());
                }
            }
            placed.extend(position.map(|it| (it, (label.into(), uses.first.clone()))));
        }
        let bad_jump = |(label, span): &(Label, Range<usize>)| {
            Some((*label, SyntaxError::new(span.clone(), excused.get(label)?.clone())))
        };
        let bad_jumps = self.label_uses.iter().filter_map(bad_jump).collect();
        if !lost.is_empty() {
            let is_lost = |label: &Label| lost.binary_search(label).is_ok();
            self.method.frames.retain(|frame| {
                let is_unmade = |ty: &_| matches!(ty, ValueType::Uninitialised(it) if is_lost(it));
                !is_lost(&frame.label) && !frame.locals.iter().chain(&frame.stack).any(is_unmade)
            });
        }
        if !placed.is_empty() {
            placed.extend(self.method.code.drain(..).zip(self.spans).enumerate());
            placed.sort_by_key(|(position, _)| *position);
            (self.method.code, self.spans) = placed.into_iter().map(|(_, entry)| entry).unzip();
        }
        let name = |target| match target {
            Target::Named(name) | Target::Replaced(_, name) => Some(name.into()),
            Target::Either { label, offset, meaning: Number::Label } if label == offset => {
                Some(label.to_string().into())
            }
            _ => None,
        };
        let label_names = self.targets.into_keys().map(name).collect();
        // A whole library may be held at once.
        self.method.code.shrink_to_fit();
        self.spans.shrink_to_fit();
        let end = self.spans.last().map_or(0, |last| last.end);
        let (spans, label_uses) = (self.spans, self.label_uses);
        (self.method, CodeMap { spans, label_names, label_uses, bad_jumps, end })
    }
}
