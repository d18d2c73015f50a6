//! A long program as a grammar, in which each passage that recurs is one symbol.
//!
//! Long programs are written by compilers, which use a few idioms again and again. A command means
//! the same wherever it stands, so equal text always has equal effect, and one copy can serve for
//! all. Equal loops get one symbol as they are read, which is hash-consing. Then `chains` finds
//! steps that repeat one after the other, and `pairs` finds passages that recur anywhere.

mod chains;
mod pairs;

use std::ops::{Index, Range};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::commands::{Command, Commands};
use crate::limits::MAX_NESTING;
use crate::tuning::MAX_WHOLE_LOOP_COMMANDS;

/// Bounds the memory for a source that will turn out to be too large anyway.
const MAX_COMMANDS: usize = 1 << 25;

/// A position in the grammar's rules.
pub type Symbol = u32;

/// What a symbol stands for.
#[derive(PartialEq, Eq, Hash)]
pub struct Rule {
    pub kind: Kind,
    pub parts: Vec<Symbol>,
    /// The number of commands, with every part written out.
    pub length: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Any command but a bracket. It has no parts.
    Command(Command),
    /// The parts, one after the other.
    Sequence,
    /// The parts, between brackets.
    Loop,
    /// `S [A] S [B] S [C]`. The parts are those of the step `S`, and then the cases `A`, `B` and
    /// `C`.
    Chain { step_parts: usize },
}

pub struct Grammar {
    rules: Vec<Rule>,
    /// The whole program.
    pub start: Symbol,
    /// The program as it was read: each command, and where it stands in the source.
    pub commands: Vec<(Command, Range<usize>)>,
}

impl Grammar {
    /// `None` if a bracket has no partner, or the program is close to a limit.
    pub fn new(source: Commands<'_>) -> Option<Self> {
        let (mut rules, mut commands) = (Rules::default(), Vec::new());
        // The symbols of all the loops that are open, and where those of each loop begin.
        let (mut symbols, mut open_loops) = (Vec::new(), Vec::new());
        for (command, span) in source.filter(|(command, _)| *command != Command::Move(0)) {
            match command {
                Command::Open => open_loops.push(symbols.len()),
                Command::Close => {
                    let body = symbols.split_off(open_loops.pop()?);
                    symbols.push(rules.add_block(Kind::Loop, body));
                }
                _ => symbols.push(rules.add_command(command)),
            }
            commands.push((command, span));
            // A function and a chain each add a level of nesting, and so does the `if` of a `,`.
            if open_loops.len() + 3 > MAX_NESTING || commands.len() > MAX_COMMANDS {
                return None;
            }
        }
        let start = open_loops.is_empty().then(|| rules.add_block(Kind::Sequence, symbols))?;
        let mut grammar = Self { rules: rules.all.into_iter().collect(), start, commands };
        pairs::replace(&mut grammar);
        Some(grammar)
    }

    pub fn count_chains(&self) -> usize {
        self.rules.iter().filter(|rule| rule.is_chain()).count()
    }

    /// How often each symbol stands in the rules that the program needs, the start counting once.
    pub fn uses(&self) -> Vec<usize> {
        let (mut uses, mut pending) = (vec![0; self.rules.len()], vec![self.start]);
        while let Some(symbol) = pending.pop() {
            uses[symbol as usize] += 1;
            if uses[symbol as usize] == 1 {
                pending.extend(self[symbol].free_parts());
            }
        }
        uses
    }

    /// All symbols, each after its parts.
    pub fn bottom_up(&self) -> Vec<Symbol> {
        let mut symbols: Vec<_> = (0..self.rules.len() as Symbol).collect();
        // Only a sequence of one part is no longer than its parts.
        symbols.sort_by_key(|&symbol| (self[symbol].length, self[symbol].parts.len() == 1));
        symbols
    }
}

impl Index<Symbol> for Grammar {
    type Output = Rule;

    fn index(&self, symbol: Symbol) -> &Rule {
        &self.rules[symbol as usize]
    }
}

impl Rule {
    pub fn is_chain(&self) -> bool {
        matches!(self.kind, Kind::Chain { .. })
    }

    /// Whether it must be written command by command, since the optimiser has to see all of it.
    pub fn is_indivisible(&self) -> bool {
        matches!(self.kind, Kind::Command(_))
            || self.kind == Kind::Loop && self.length <= MAX_WHOLE_LOOP_COMMANDS
    }

    /// The parts that may be written elsewhere. A chain's step is as indivisible as a short loop.
    fn free_parts(&self) -> &[Symbol] {
        match self.kind {
            Kind::Chain { step_parts } => &self.parts[step_parts..],
            _ if self.is_indivisible() => &[],
            _ => &self.parts,
        }
    }
}

/// The rules so far, none of them twice.
#[derive(Default)]
struct Rules {
    all: IndexSet<Rule, FxBuildHasher>,
    /// Most symbols are commands, which are found several times as fast here.
    of_commands: FxHashMap<Command, Symbol>,
}

impl Rules {
    fn get(&self, symbol: Symbol) -> &Rule {
        &self.all[symbol as usize]
    }

    fn add(&mut self, kind: Kind, parts: Vec<Symbol>) -> Symbol {
        let total = |parts: &[Symbol]| parts.iter().map(|&it| self.get(it).length).sum::<usize>();
        let length = match kind {
            Kind::Command(_) => 1,
            Kind::Sequence => total(&parts),
            Kind::Loop => total(&parts) + 2,
            Kind::Chain { step_parts } => {
                let (step, cases) = parts.split_at(step_parts);
                (total(step) + 2) * cases.len() + total(cases)
            }
        };
        self.all.insert_full(Rule { kind, parts, length }).0 as Symbol
    }

    fn add_command(&mut self, command: Command) -> Symbol {
        self.of_commands.get(&command).copied().unwrap_or_else(|| {
            let symbol = self.add(Kind::Command(command), Vec::new());
            self.of_commands.insert(command, symbol);
            symbol
        })
    }

    fn add_block(&mut self, kind: Kind, parts: Vec<Symbol>) -> Symbol {
        let parts = chains::reroll(self, parts);
        self.add(kind, parts)
    }
}
