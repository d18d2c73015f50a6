//! A method's instructions as numbered rows, and the basic blocks that they form.

use classfile::{Instruction, Label, Method};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{java, page};

pub struct Flow<'a> {
    /// Each instruction that takes bytes, with its position in the method's code.
    pub rows: Vec<(usize, &'a Instruction)>,
    labels: FxHashMap<Label, usize>,
    pub handlers: Vec<page::Handler>,
    pub blocks: Vec<Block>,
}

pub struct Block {
    pub first: usize,
    pub last: usize,
}

/// A way out of a block.
pub struct Exit {
    pub block: usize,
    pub label: String,
    pub is_throw: bool,
}

impl<'a> Flow<'a> {
    pub fn new(method: &'a Method) -> Self {
        let (mut rows, mut labels) = (Vec::new(), FxHashMap::default());
        for (position, instruction) in method.code.iter().enumerate() {
            match instruction {
                Instruction::Label(label) => _ = labels.insert(*label, rows.len()),
                _ if instruction.is_marker() => {}
                _ => rows.push((position, instruction)),
            }
        }
        let mut flow = Self { rows, labels, handlers: Vec::new(), blocks: Vec::new() };
        let handler = |it: &classfile::Handler| {
            Some(page::Handler {
                start: *flow.labels.get(&it.start)?,
                end: *flow.labels.get(&it.end)?,
                to: flow.row_at(it.handler)?,
                catches: it.class.as_deref().map_or("anything".into(), java::class_name),
            })
        };
        flow.handlers = method.handlers.iter().filter_map(handler).collect();
        flow.blocks = flow.find_blocks();
        flow
    }

    /// `None` for a label after the last instruction.
    pub fn row_at(&self, label: Label) -> Option<usize> {
        self.labels.get(&label).copied().filter(|row| *row < self.rows.len())
    }

    /// The row of the instruction at this position, or of the next one.
    pub fn row_of(&self, position: usize) -> usize {
        self.rows.partition_point(|(at, _)| *at < position).min(self.rows.len() - 1)
    }

    pub fn block_of(&self, row: usize) -> usize {
        self.blocks.partition_point(|block| block.last < row)
    }

    fn find_blocks(&self) -> Vec<Block> {
        let mut starts = vec![0, self.rows.len()];
        // A handler then covers the whole of a block, or none of it.
        starts.extend(self.handlers.iter().flat_map(|it| [it.start, it.end, it.to]));
        for (row, (_, instruction)) in self.rows.iter().enumerate() {
            starts.extend(instruction.targets().filter_map(|label| self.row_at(label)));
            if instruction.targets().next().is_some() || !instruction.falls_through() {
                starts.push(row + 1);
            }
        }
        starts.sort_unstable();
        starts.dedup();
        starts.windows(2).map(|pair| Block { first: pair[0], last: pair[1] - 1 }).collect()
    }

    /// Each row that this one can jump to, with the keys that lead there if it is a switch.
    pub fn jumps(&self, row: usize) -> Vec<(usize, String)> {
        let instruction = self.rows[row].1;
        let mut keys: Vec<String> = match instruction {
            Instruction::TableSwitch(switch) => (i64::from(switch.low)..)
                .take(switch.targets.len())
                .map(|k| k.to_string())
                .collect(),
            Instruction::LookupSwitch(switch) => {
                switch.cases.iter().map(|(key, _)| key.to_string()).collect()
            }
            _ => {
                let targets = instruction.targets().filter_map(|label| self.row_at(label));
                return targets.map(|target| (target, String::new())).collect();
            }
        };
        keys.push("default".into());
        let mut by_target = IndexMap::<usize, Vec<String>>::new();
        for (label, key) in instruction.targets().zip(keys) {
            if let Some(target) = self.row_at(label) {
                by_target.entry(target).or_default().push(key);
            }
        }
        let in_words = |keys: Vec<String>| match &keys[..] {
            [first, _, _, .., last] => format!("{first}, …, {last}"),
            _ => keys.join(", "),
        };
        by_target.into_iter().map(|(target, keys)| (target, in_words(keys))).collect()
    }

    /// The way on to the next block comes first.
    pub fn exits(&self, block: usize) -> Vec<Exit> {
        let Block { first, last } = self.blocks[block];
        let (on, away) = match self.rows[last].1 {
            Instruction::If(..) => ("no", "yes"),
            Instruction::Jsr(_) => ("after ret", "jsr"),
            _ => ("", ""),
        };
        let exit = |row, label: &str, is_throw| Exit {
            block: self.block_of(row),
            label: label.into(),
            is_throw,
        };
        let goes_on = self.rows[last].1.falls_through() && last + 1 < self.rows.len();
        let mut exits = Vec::from_iter(goes_on.then(|| exit(last + 1, on, false)));
        for (target, keys) in self.jumps(last) {
            exits.push(exit(target, if keys.is_empty() { away } else { &keys }, false));
        }
        let covering = self.handlers.iter().filter(|it| it.start <= last && first < it.end);
        let mut handlers: Vec<usize> = covering.map(|handler| handler.to).collect();
        handlers.sort_unstable();
        handlers.dedup();
        exits.extend(handlers.into_iter().map(|row| exit(row, "throws", true)));
        exits
    }
}
