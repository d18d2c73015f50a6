//! Writes a long program from its [`Grammar`], so that the compiler reads each passage only once.
//!
//! A passage that recurs becomes a function, which takes the tape and the pointer and returns the
//! pointer. A chain `S [A] S [B] ...` becomes two:
//!
//! ```text
//! def chain1(mem[] : u8, ptr) {
//!   for step := 0 upto 255 do {
//!     S;
//!     while mem[ptr] != 0 do {
//!       ptr := cases1(mem, ptr, step);
//!     };
//!   };
//!   return ptr;
//! }
//! def cases1(mem[] : u8, ptr, step) {
//!   switch step { case 0: A; case 1: B; ... };
//!   return ptr;
//! }
//! ```

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::grammar::{Grammar, Kind, Symbol};
use super::writer::Writer;

/// Leaves most of the constant pool to the program: each function takes three slots.
const MAX_PROCEDURES: usize = 8000;

/// Each chain takes two more functions. A program with more chains must be written out in full.
pub const MAX_CHAINS: usize = 1000;

/// A passage needs `min_lines` to become a function, or more if there would be too many.
pub fn write(grammar: &Grammar, min_lines: usize, out: &mut Writer<'_>) {
    let mut thresholds = (0..).map(|doublings| min_lines << doublings);
    let is_procedure = thresholds.find_map(|lines| choose(grammar, lines)).unwrap_or_default();
    let mut procedures = Procedures { grammar, is_procedure, called: IndexMap::default(), out };
    procedures.write_out(grammar.start, 0);
    let mut number = 0;
    while let Some((&symbol, &at)) = procedures.called.get_index(number) {
        number += 1;
        match grammar[symbol].kind {
            Kind::Chain { step_parts } => procedures.chain(symbol, step_parts, at, number),
            _ => procedures.function(&format!("part{number}"), "", |it| it.write_out(symbol, at)),
        }
    }
}

/// For each symbol, whether it is to be a function. `None` if too many recur that have `min_lines`.
fn choose(grammar: &Grammar, min_lines: usize) -> Option<Vec<bool>> {
    let uses = grammar.uses();
    let (mut is_procedure, mut lines) = (vec![false; uses.len()], vec![1; uses.len()]);
    let mut count = 0;
    for symbol in grammar.bottom_up() {
        let (rule, at) = (&grammar[symbol], symbol as usize);
        let inside = || rule.parts.iter().map(|&part| lines[part as usize]).sum::<usize>();
        let own = match rule.kind {
            _ if rule.is_indivisible() => rule.length,
            Kind::Loop => inside() + 2,
            _ => inside(),
        };
        let pays = uses[at] > 1 && own >= min_lines;
        is_procedure[at] = pays || rule.is_chain();
        lines[at] = if is_procedure[at] { 1 } else { own };
        count += usize::from(pays);
    }
    (count <= MAX_PROCEDURES).then_some(is_procedure)
}

/// The methods take a place `at`, which is the number of commands before it in the source.
struct Procedures<'a, 'w> {
    grammar: &'a Grammar,
    is_procedure: Vec<bool>,
    /// The symbols that have been called so far, each with the place of its first call.
    called: IndexMap<Symbol, usize, FxBuildHasher>,
    out: &'a mut Writer<'w>,
}

impl Procedures<'_, '_> {
    /// Writes what the symbol stands for, with a call for each part that has a function.
    fn write_out(&mut self, whole: Symbol, mut at: usize) {
        // `None` stands for the end of a loop. With this list, deep nesting needs no deep stack.
        let mut pending = vec![Some(whole)];
        while let Some(next) = pending.pop() {
            let Some(symbol) = next else {
                at = self.commands(at, 1);
                continue;
            };
            let rule = &self.grammar[symbol];
            if symbol != whole && self.is_procedure[symbol as usize] {
                at = self.call(symbol, at);
            } else if rule.is_indivisible() {
                at = self.commands(at, rule.length);
            } else {
                if rule.kind == Kind::Loop {
                    at = self.commands(at, 1);
                    pending.push(None);
                }
                pending.extend(rule.parts.iter().rev().copied().map(Some));
            }
        }
    }

    /// Writes some commands as they stand in the source, and returns the place after them.
    fn commands(&mut self, at: usize, count: usize) -> usize {
        for (command, span) in &self.grammar.commands[at..at + count] {
            self.out.command(*command, span.clone());
        }
        at + count
    }

    /// Writes a call, and returns the place after the passage that it stands for.
    fn call(&mut self, symbol: Symbol, at: usize) -> usize {
        let (entry, rule) = (self.called.entry(symbol), &self.grammar[symbol]);
        let number = entry.index() + 1;
        entry.or_insert(at);
        let name = if rule.is_chain() { "chain" } else { "part" };
        let (commands, end) = (&self.grammar.commands, at + rule.length);
        let origin = commands[at].1.start..commands[end - 1].1.end;
        self.out.line(&format!("ptr := {name}{number}(mem, ptr);"), origin);
        end
    }

    fn chain(&mut self, chain: Symbol, step_parts: usize, mut at: usize, number: usize) {
        let (step, cases) = self.grammar[chain].parts.split_at(step_parts);
        let step_length: usize = step.iter().map(|&part| self.grammar[part].length).sum();
        self.function(&format!("chain{number}"), "", |this| {
            this.out.open(&format!("for step := 0 upto {} do {{", cases.len() - 1));
            // The command after the step is the `[` of the first case.
            this.commands(at, step_length + 1);
            this.out.line(&format!("ptr := cases{number}(mem, ptr, step);"), 0..0);
            this.out.close("};");
            this.out.close("};");
        });

        // Equal cases share an arm, which has the place of the first and the keys of all.
        let mut arms = IndexMap::<Symbol, (usize, Vec<String>), FxBuildHasher>::default();
        for (key, &case) in cases.iter().enumerate() {
            at += step_length + 1;
            arms.entry(case).or_insert((at, Vec::new())).1.push(key.to_string());
            at += self.grammar[case].length + 1;
        }
        let default = arms.values().enumerate().max_by_key(|(_, (_, keys))| keys.len());
        let last = arms.len() - 1;
        arms.move_index(default.map_or(last, |(position, _)| position), last);
        self.function(&format!("cases{number}"), ", step", |this| {
            this.out.open("switch step {");
            for (position, (case, (at, keys))) in arms.into_iter().enumerate() {
                let label = format!("case {}: {{", keys.join(", "));
                this.out.open(if position == last { "default: {" } else { &label });
                if this.is_procedure[case as usize] {
                    this.call(case, at);
                } else {
                    this.write_out(case, at);
                }
                this.out.close("};");
            }
            this.out.close("};");
        });
    }

    fn function(&mut self, name: &str, more_params: &str, body: impl FnOnce(&mut Self)) {
        let cell_type = self.out.cell_type();
        self.out.open(&format!("def {name}(mem[]{cell_type}, ptr{more_params}) {{"));
        body(self);
        self.out.line("return ptr;", 0..0);
        self.out.close("}");
    }
}
