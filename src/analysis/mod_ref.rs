//! The mod/ref set of a short piece of code: everything that it may modify or refer to, and the
//! ways in which it may end.

use smallvec::SmallVec;

use super::affine::Overlap;
use super::aliasing::Aliases;
use crate::ir::{Element, Expr, Label, Stmt, StmtKind, Var};

#[derive(Default)]
pub struct ModRef<'a> {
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

impl<'a> ModRef<'a> {
    /// `None` if the code is larger than `max_size`, which bounds the work.
    pub fn new(aliases: &Aliases, stmts: &'a [Stmt], max_size: usize) -> Option<Self> {
        let mut mod_ref = Self::default();
        mod_ref.add(aliases, stmts, max_size).then_some(mod_ref)
    }

    pub fn of_stmt(aliases: &Aliases, stmt: &'a Stmt, max_size: usize) -> Option<Self> {
        Self::new(aliases, std::slice::from_ref(stmt), max_size)
    }

    fn add(&mut self, aliases: &Aliases, stmts: &'a [Stmt], max_size: usize) -> bool {
        stmts.iter().all(|stmt| {
            self.add_own(aliases, stmt);
            let mut fits = self.size <= max_size;
            stmt.each_block(|inner| fits = fits && self.add(aliases, inner, max_size));
            fits
        })
    }

    fn add_own(&mut self, aliases: &Aliases, stmt: &'a Stmt) {
        self.size += 1 + size_of_data(stmt);
        stmt.each_node(|node| {
            self.size += 1;
            match node {
                Expr::Element(element) => self.loads.push(element),
                Expr::GetChar | Expr::ReadNumber => self.has_io = true,
                Expr::Call(..) => {
                    self.has_call = true;
                    aliases.each_lent_array(node, |array| self.lent.push(array));
                    aliases.each_changed_array(node, |array| self.changed_by_calls.push(array));
                }
                _ => {}
            }
        });
        match &stmt.kind {
            StmtKind::Assign(var, _) => self.assigned.push(*var),
            StmtKind::Store(element, _) => self.stores.push(element),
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
    pub fn overlap(&self, aliases: &Aliases, a: &Element, b: &Element) -> Overlap {
        let replaces_rows = !aliases.context.is_rectangular()
            && (!self.changed_by_calls.is_empty()
                || self.stores.iter().any(|it| aliases.rank(it) > 0));
        match aliases.overlap(a, b, &|var| !self.assigns(var)) {
            Overlap::Same if replaces_rows => Overlap::Unknown,
            overlap => overlap,
        }
    }

    pub fn is_same(&self, aliases: &Aliases, a: &Element, b: &Element) -> bool {
        self.overlap(aliases, a, b) == Overlap::Same
    }

    /// Whether evaluating the expression anywhere in the code gives the same value, or the same
    /// failure, and does nothing else.
    pub fn is_invariant(&self, aliases: &Aliases, expr: &Expr) -> bool {
        !expr.any_node(|node| match node {
            Expr::Var(var) => self.assigns(*var),
            Expr::Element(element) => {
                self.changed_by_calls.iter().any(|array| aliases.may_be_in(element, *array))
                    || self
                        .stores
                        .iter()
                        .any(|it| self.overlap(aliases, it, element) != Overlap::Apart)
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
    pub fn lends(&self, aliases: &Aliases, array: Var) -> bool {
        self.lent.iter().any(|lent| aliases.may_be_same_array(*lent, array))
    }

    /// Whether it replaces no array and no row.
    pub fn changes_only_numbers(&self, aliases: &Aliases) -> bool {
        self.stores.iter().all(|store| aliases.rank(store) == 0)
            && self.assigned.iter().all(|var| !aliases.type_of(*var).is_array())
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
