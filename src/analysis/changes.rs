//! What one statement may change. Every analysis that forgets stale facts starts from here.

use super::aliasing::Aliases;
use crate::ir::{Element, Expr, Stmt, StmtKind, Var};

#[derive(Clone, Copy)]
pub enum Change<'a> {
    Variable(Var),
    /// A cell or a row is stored to.
    Element(&'a Element),
    /// A call may store anywhere in this array.
    Contents(Var),
}

impl Aliases {
    /// Visits the changes that the statement itself may make, those of the blocks inside it aside.
    pub fn each_change<'a>(&self, stmt: &'a Stmt, mut visit: impl FnMut(Change<'a>)) {
        stmt.each_node(|node| self.each_changed_array(node, |it| visit(Change::Contents(it))));
        match &stmt.kind {
            StmtKind::Assign(var, _) => visit(Change::Variable(*var)),
            StmtKind::Store(element, _) => visit(Change::Element(element)),
            _ => {}
        }
    }

    /// Visits the arrays that this node itself, which must then be a call, may store to.
    pub fn each_changed_array(&self, node: &Expr, visit: impl FnMut(Var)) {
        if matches!(node, Expr::Call(callee, _) if self.context.stores(*callee)) {
            self.each_lent_array(node, visit);
        }
    }

    /// Visits the arrays that this node itself gives to a function, whole or a row of them.
    pub fn each_lent_array(&self, node: &Expr, visit: impl FnMut(Var)) {
        if let Expr::Call(_, arguments) = node {
            arguments.iter().filter_map(|argument| self.array_root(argument)).for_each(visit);
        }
    }

    /// Whether evaluating the expression may store to any array.
    pub fn changes_arrays(&self, expr: &Expr) -> bool {
        let mut changes = false;
        expr.each_node(&mut |node| self.each_changed_array(node, |_| changes = true));
        changes
    }
}
