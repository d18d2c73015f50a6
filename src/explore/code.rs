//! A method that has code, with all that is known of it before its types are inferred.

use classfile::inspect::CodeMap;
use classfile::{Instruction, Method};

use super::flow::Flow;
use super::hints::MethodHints;

pub struct Code<'a> {
    /// Its index among the class's methods.
    pub number: usize,
    pub method: &'a Method,
    /// Its instructions are the rows of `flow`.
    pub map: &'a CodeMap,
    pub flow: Flow<'a>,
    pub hints: &'a MethodHints<'a>,
}

impl<'a> Code<'a> {
    pub fn new(
        number: usize,
        method: &'a Method,
        map: &'a CodeMap,
        hints: &'a MethodHints,
    ) -> Self {
        Self { number, method, map, flow: Flow::new(method), hints }
    }

    pub fn offset(&self, row: usize) -> usize {
        self.map.instructions[row].bytes.start
    }

    pub fn row_at_offset(&self, offset: usize) -> Option<usize> {
        self.map.instructions.binary_search_by_key(&offset, |it| it.bytes.start).ok()
    }

    /// What the Jasmin text calls the place of this row.
    pub fn label(&self, row: usize) -> Option<&'a str> {
        self.hints.labels.get(&self.offset(row)).copied()
    }

    /// The line of each row: from the hints, or else from the class's own table.
    pub fn lines(&self) -> Vec<u32> {
        if !self.hints.lines.is_empty() || self.hints.name.is_some() {
            return (0..self.flow.rows.len())
                .map(|row| self.hints.line_at(self.offset(row)))
                .collect();
        }
        let (mut lines, mut current) = (Vec::new(), 0);
        for instruction in &self.method.code {
            match instruction {
                Instruction::Line(line) => current = u32::from(*line),
                _ if instruction.is_marker() => {}
                _ => lines.push(current),
            }
        }
        lines
    }
}
