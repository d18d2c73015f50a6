//! Answers "may this loop change that?" without walking the loop again.
//!
//! Statements are numbered in order, so a loop is an interval of numbers, and each kind of write
//! is a sorted list of numbers to search. Nested loops then cost no more than flat ones.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::aliasing::Aliases;
use super::place::{Cell, Place};
use crate::ir::{Block, Function, Stmt, StmtKind, Var};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Write {
    Assignment(Var),
    /// A store to an array that may have another name.
    Aliased,
    Array(Var),
    /// A store to a cell of this array with this base.
    Beside(Var, Option<Var>),
    Cell(Cell),
}

impl Write {
    fn anywhere_in(aliases: &Aliases, array: Var) -> Self {
        if aliases.may_alias(array) { Self::Aliased } else { Self::Array(array) }
    }
}

#[derive(Default)]
pub struct Writes {
    positions: FxHashMap<Write, Vec<u32>>,
    /// In the order in which the loops start.
    loops: Vec<Range<u32>>,
    next_position: u32,
}

impl Writes {
    pub fn new(function: &Function, aliases: &Aliases) -> Self {
        let mut writes = Self::default();
        writes.block(&function.body, aliases, false);
        writes
    }

    pub fn of_loop(&self, ordinal: usize) -> LoopWrites<'_> {
        LoopWrites { all: self, interval: self.loops[ordinal].clone() }
    }

    fn record(&mut self, write: Write) {
        self.positions.entry(write).or_default().push(self.next_position);
    }

    fn block(&mut self, block: &Block, aliases: &Aliases, in_loop: bool) {
        for stmt in block {
            let ordinal = self.loops.len();
            let is_loop = matches!(stmt.kind, StmtKind::While { .. });
            if is_loop {
                self.loops.push(self.next_position..self.next_position);
            }
            if in_loop || is_loop {
                self.record_own(stmt, aliases);
                self.next_position += 1;
            }
            stmt.each_block(|inner| self.block(inner, aliases, in_loop || is_loop));
            if is_loop {
                self.loops[ordinal].end = self.next_position;
            }
        }
    }

    fn record_own(&mut self, stmt: &Stmt, aliases: &Aliases) {
        stmt.each_node(|node| {
            aliases.each_changed_array(node, |it| self.record(Write::anywhere_in(aliases, it)));
        });
        match &stmt.kind {
            StmtKind::Assign(var, _) => self.record(Write::Assignment(*var)),
            StmtKind::Store(element, _) => {
                let root = element.array.root();
                self.record(root.map_or(Write::Aliased, |root| Write::anywhere_in(aliases, root)));
                if let Some(cell) = aliases.cell(element) {
                    self.record(Write::Beside(cell.array, cell.base));
                    self.record(Write::Cell(cell));
                }
            }
            _ => {}
        }
    }
}

pub struct LoopWrites<'a> {
    all: &'a Writes,
    interval: Range<u32>,
}

impl LoopWrites<'_> {
    fn count(&self, write: Write) -> usize {
        self.all.positions.get(&write).map_or(0, |positions| {
            let before = |end: u32| positions.partition_point(|position| *position < end);
            before(self.interval.end) - before(self.interval.start)
        })
    }

    pub fn assignments(&self, var: Var) -> usize {
        self.count(Write::Assignment(var))
    }

    pub fn assigns(&self, var: Var) -> bool {
        self.assignments(var) > 0
    }

    fn stores_to(&self, aliases: &Aliases, array: Var) -> usize {
        self.count(Write::anywhere_in(aliases, array))
    }

    pub fn may_store_to(&self, aliases: &Aliases, array: Var) -> bool {
        self.stores_to(aliases, array) > 0
    }

    pub fn stores_at(&self, cell: Cell) -> bool {
        self.count(Write::Cell(cell)) > 0
    }

    /// How many statements change the place, if all do so by this name.
    pub fn changes_by_name(&self, aliases: &Aliases, place: Place) -> Option<usize> {
        match place {
            Place::Var(var) => Some(self.assignments(var)),
            Place::Cell(cell) => {
                (!self.may_change_unnamed(aliases, cell)).then(|| self.count(Write::Cell(cell)))
            }
        }
    }

    /// Whether the loop may change this cell, or any beside it, other than by its name.
    pub fn may_change_any_beside(&self, aliases: &Aliases, cell: Cell) -> bool {
        cell.base.is_some_and(|base| self.assigns(base)) || self.may_change_unnamed(aliases, cell)
    }

    fn may_change_unnamed(&self, aliases: &Aliases, cell: Cell) -> bool {
        self.assigns(cell.array)
            || self.stores_to(aliases, cell.array)
                > self.count(Write::Beside(cell.array, cell.base))
    }
}
