//! Everything that a short piece of code may touch, and the ways in which it may end.

use smallvec::SmallVec;

use super::affine::Overlap;
use super::aliasing::Places;
use super::changes::Change;
use super::place::Cell;
use crate::ir::{Element, Expr, Label, Stmt, StmtKind, Var};

#[derive(Default)]
pub struct Footprint<'a> {
    /// Once for each assignment.
    pub assigned: SmallVec<[Var; 8]>,
    /// The cells and rows that are read.
    pub loads: SmallVec<[&'a Element; 32]>,
    /// The cells and rows that are stored to.
    pub stores: SmallVec<[&'a Element; 32]>,
    /// The arrays that calls may read.
    lent: Vec<Var>,
    /// The arrays that calls may store to.
    changed_by_calls: Vec<Var>,
    pub has_io: bool,
    pub has_call: bool,
    pub has_loop: bool,
    /// Whether a jump may leave the code before its end.
    pub leaves: bool,
    /// The number of statements and of the nodes of their expressions. Strings and the keys of
    /// switches count as the nodes that would take as much room in the class.
    pub size: usize,
    labels: Vec<Label>,
}

impl<'a> Footprint<'a> {
    /// `None` if the code is larger than `max_size`, which bounds the work.
    pub fn new(places: &Places, stmts: &'a [Stmt], max_size: usize) -> Option<Self> {
        let mut footprint = Self::default();
        footprint.add(places, stmts, max_size).then_some(footprint)
    }

    pub fn of_stmt(places: &Places, stmt: &'a Stmt, max_size: usize) -> Option<Self> {
        Self::new(places, std::slice::from_ref(stmt), max_size)
    }

    fn add(&mut self, places: &Places, stmts: &'a [Stmt], max_size: usize) -> bool {
        stmts.iter().all(|stmt| {
            self.add_own(places, stmt);
            let mut fits = self.size <= max_size;
            stmt.each_block(|inner| fits = fits && self.add(places, inner, max_size));
            fits
        })
    }

    fn add_own(&mut self, places: &Places, stmt: &'a Stmt) {
        self.size += 1 + size_of_data(stmt);
        stmt.each_node(|node| {
            self.size += 1;
            match node {
                Expr::Element(element) => self.loads.push(element),
                Expr::GetChar | Expr::ReadNumber => self.has_io = true,
                Expr::Call(..) => {
                    self.has_call = true;
                    places.each_lent_array(node, |array| self.lent.push(array));
                }
                _ => {}
            }
        });
        places.each_change(stmt, |change| match change {
            Change::Variable(var) => self.assigned.push(var),
            Change::Element(element) => self.stores.push(element),
            Change::Contents(array) => self.changed_by_calls.push(array),
        });
        match &stmt.kind {
            StmtKind::PutChar(_) | StmtKind::WriteText(_) | StmtKind::WriteNumber { .. } => {
                self.has_io = true;
            }
            StmtKind::While { .. } => self.has_loop = true,
            StmtKind::Labelled(label, _) => self.labels.push(*label),
            StmtKind::Exit(label) => self.leaves |= !self.labels.contains(label),
            StmtKind::Return(_) => self.leaves = true,
            _ => {}
        }
    }

    pub fn assigns(&self, var: Var) -> bool {
        self.assigned.contains(&var)
    }

    pub fn assignments(&self, var: Var) -> usize {
        self.assigned.iter().filter(|own| **own == var).count()
    }

    /// How two accesses lie to each other, wherever and whenever in the code each is made.
    pub fn overlap(&self, places: &Places, a: &Element, b: &Element) -> Overlap {
        let replaces_rows = !places.context.is_rectangular()
            && (!self.changed_by_calls.is_empty()
                || self.stores.iter().any(|it| places.rank(it) > 0));
        match places.overlap(a, b, &|var| !self.assigns(var)) {
            Overlap::Same if replaces_rows => Overlap::Unknown,
            overlap => overlap,
        }
    }

    /// Whether evaluating the expression anywhere in the code gives the same value, or the same
    /// failure, and does nothing else.
    pub fn keeps(&self, places: &Places, expr: &Expr) -> bool {
        !expr.any_node(|node| match node {
            Expr::Var(var) => self.assigns(*var),
            Expr::Element(element) => {
                self.changed_by_calls.iter().any(|array| places.may_be_in(element, *array))
                    || self
                        .stores
                        .iter()
                        .any(|it| self.overlap(places, it, element) != Overlap::Apart)
            }
            _ => node.is_action() || matches!(node, Expr::New(..)),
        })
    }

    pub fn accesses(&self) -> impl Iterator<Item = &'a Element> {
        self.loads.iter().chain(&self.stores).copied()
    }

    /// Whether the code reaches its end unless it fails, with no input or output on the way.
    pub fn is_quiet(&self) -> bool {
        self.is_plain() && !self.leaves
    }

    /// Whether the code only computes: it has no loop, call, input or output.
    pub fn is_plain(&self) -> bool {
        !(self.has_loop || self.has_call || self.has_io)
    }

    /// Whether a call may read or store to the array.
    pub fn lends(&self, places: &Places, array: Var) -> bool {
        self.lent.iter().any(|lent| places.may_be_same_array(*lent, array))
    }

    /// Whether the name means one cell throughout, and nothing reaches that cell by another name.
    pub fn names_alone(&self, places: &Places, cell: Cell) -> bool {
        !self.assigned.iter().any(|var| cell.depends_on(*var))
            && !self.lends(places, cell.array)
            && self.accesses().all(|element| {
                !places.may_be_in(element, cell.array)
                    || places.cell(element).is_some_and(|other| other.is_beside(cell))
            })
    }
}

/// A node takes about three bytes of the class, and the key of a switch eight.
fn size_of_data(stmt: &Stmt) -> usize {
    match &stmt.kind {
        StmtKind::WriteText(text) => text.len() / 3,
        StmtKind::Switch { arms, .. } => arms.iter().map(|arm| 3 * arm.keys.len()).sum(),
        _ => 0,
    }
}
