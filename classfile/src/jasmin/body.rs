//! A method while it is being read, and the labels in it.
//!
//! A target may be a byte offset. Offsets count each instruction at the size it is written with,
//! as Jasmin would encode it, and become labels here, so they hold whatever we encode.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::instructions::OpenSwitch;
use super::line::{Line, Outcome};
use super::{SyntaxError, numbers, quote};
use crate::{Instruction, Label, Method};

#[derive(PartialEq, Eq, Hash)]
enum Target {
    /// A label; a number that no label has as its name is an offset.
    Named(String),
    Offset(i64),
}

struct Uses {
    first: Range<usize>,
    definition: Option<Range<usize>>,
}

pub struct Body {
    pub method: Method,
    pub switch: Option<OpenSwitch>,
    /// For each entry of the code, its span and its offset.
    spans: Vec<Range<usize>>,
    offsets: Vec<usize>,
    pub next_offset: usize,
    /// A label's number is its index here.
    targets: IndexMap<Target, Uses, FxBuildHasher>,
    /// Whether a line was refused, so that the offsets after it are wrong.
    pub has_gaps: bool,
}

impl Body {
    pub fn new(method: Method) -> Self {
        let (spans, offsets, targets) = Default::default();
        Self { method, switch: None, spans, offsets, next_offset: 0, targets, has_gaps: false }
    }

    pub fn push(&mut self, instruction: Instruction, span: Range<usize>, bytes: usize) {
        self.method.code.push(instruction);
        self.spans.push(span);
        self.offsets.push(self.next_offset);
        self.next_offset += bytes;
    }

    fn entry(&mut self, target: Target, span: &Range<usize>) -> (Label, &mut Uses) {
        let entry = self.targets.entry(target);
        (
            Label(entry.index() as u32),
            entry.or_insert(Uses { first: span.clone(), definition: None }),
        )
    }

    pub fn define(&mut self, name: &str, span: Range<usize>) -> Outcome {
        let (label, uses) = self.entry(Target::Named(name.into()), &span);
        if let Some(first) = uses.definition.clone() {
            let error = SyntaxError::new(span, format!("label {} is defined twice", quote(name)));
            return Err(SyntaxError { first_defined: Some(first), ..error });
        }
        uses.definition = Some(span.clone());
        self.push(Instruction::Label(label), span, 0);
        Ok(())
    }

    /// Reads a label, an offset, or a distance such as `$+3` from the instruction being read.
    pub fn target(&mut self, line: &mut Line<'_, '_>) -> Outcome<Label> {
        let word = line.word("a label")?;
        let signed =
            Some(word.strip_prefix('$').unwrap_or(word)).filter(|it| it.starts_with(['+', '-']));
        let target = match signed.and_then(numbers::integer) {
            Some(distance) => Target::Offset(distance.saturating_add(self.next_offset as i64)),
            None => Target::Named(word.into()),
        };
        Ok(self.entry(target, &line.last).0)
    }

    /// The method and the span of each entry of its code.
    pub fn finish(mut self, errors: &mut Vec<SyntaxError>) -> (Method, Vec<Range<usize>>) {
        errors.extend(self.switch.take().map(|switch| switch.unfinished()));
        let mut placed = Vec::new();
        for (label, (target, uses)) in (0..).map(Label).zip(&self.targets) {
            let offset = match target {
                _ if uses.definition.is_some() => continue,
                Target::Offset(offset) => *offset,
                Target::Named(name) => match numbers::integer(name) {
                    Some(offset) => offset,
                    None => {
                        errors.push(SyntaxError::new(
                            uses.first.clone(),
                            format!("label {} is not defined", quote(name)),
                        ));
                        continue;
                    }
                },
            };
            let position = self.offsets.partition_point(|start| (*start as i64) < offset);
            if *self.offsets.get(position).unwrap_or(&self.next_offset) as i64 == offset {
                placed.push((position, label, uses.first.clone()));
            } else if !self.has_gaps {
                errors.push(SyntaxError::new(
                    uses.first.clone(),
                    format!("no instruction starts at offset {offset}"),
                ));
            }
        }
        if placed.is_empty() {
            return (self.method, self.spans);
        }
        let labels = placed
            .into_iter()
            .map(|(position, label, span)| (position, (Instruction::Label(label), span)));
        let mut entries: Vec<_> =
            labels.chain(self.method.code.drain(..).zip(self.spans).enumerate()).collect();
        entries.sort_by_key(|(position, _)| *position);
        (self.method.code, self.spans) = entries.into_iter().map(|(_, entry)| entry).unzip();
        (self.method, self.spans)
    }
}
