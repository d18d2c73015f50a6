//! What the maker of a class knows and its bytes do not say: lines, and names.

use classfile::jasmin::Parsed;
use classfile::{Assembled, Instruction, Place};
use rustc_hash::FxHashMap;

use super::source::LineStarts;
use crate::codegen::Generated;

/// Empty for a class from elsewhere.
#[derive(Default)]
pub struct Hints<'a> {
    pub methods: Vec<MethodHints<'a>>,
}

#[derive(Default)]
pub struct MethodHints<'a> {
    /// For a method that we compiled, its name before `-Os` shortened it.
    pub name: Option<&'a str>,
    pub is_runtime: bool,
    pub parameters: &'a [String],
    /// Each offset at which a line starts, in order.
    pub lines: Vec<(usize, u32)>,
    /// By offset, the variable that an instruction uses, and the label that stands before it.
    pub variables: FxHashMap<usize, &'a str>,
    pub labels: FxHashMap<usize, &'a str>,
}

impl MethodHints<'_> {
    pub fn line_at(&self, offset: usize) -> u32 {
        let started = &self.lines[..self.lines.partition_point(|(start, _)| *start <= offset)];
        started.last().map_or(0, |(_, line)| *line)
    }
}

impl<'a> Hints<'a> {
    /// Reads the comments that a listing would show, as they leave the bytes as they are.
    pub fn of_generated(generated: &'a Generated, assembled: &Assembled) -> Self {
        let of_method = |(number, method): (usize, &'a classfile::Method)| {
            let own = generated.parameters.get(number);
            let mut hints = MethodHints {
                name: Some(&generated.long_names[number]),
                is_runtime: own.is_none(),
                parameters: own.map_or(&[], Vec::as_slice),
                ..MethodHints::default()
            };
            let bytes = |position| assembled.offsets(number, position).unwrap_or_default();
            for (position, instruction) in method.code.iter().enumerate() {
                match instruction {
                    Instruction::Comment(text) if own.is_some() => {
                        hints.lines.extend(
                            Generated::quoted_line(text).map(|it| (bytes(position).start, it)),
                        );
                    }
                    Instruction::TrailingComment(name) if !bytes(position - 1).is_empty() => {
                        hints.variables.insert(bytes(position - 1).start, name);
                    }
                    _ => {}
                }
            }
            hints
        };
        Self { methods: generated.class.methods.iter().enumerate().map(of_method).collect() }
    }

    pub fn of_jasmin(text: &str, parsed: &'a Parsed, assembled: &Assembled) -> Self {
        let starts = LineStarts::new(text);
        let of_method = |(number, method): (usize, &classfile::Method)| {
            let mut hints = MethodHints::default();
            for (position, instruction) in method.code.iter().enumerate() {
                let bytes = assembled.offsets(number, position).unwrap_or_default();
                if let Instruction::Label(label) = instruction {
                    hints
                        .labels
                        .extend(parsed.label_name(number, *label).map(|it| (bytes.start, it)));
                } else if let Some(span) = parsed.span(Place::Instruction(number, position))
                    && !bytes.is_empty()
                {
                    hints.lines.push((bytes.start, starts.line_of(span.start) as u32));
                }
            }
            hints
        };
        Self { methods: parsed.class.methods.iter().enumerate().map(of_method).collect() }
    }
}
