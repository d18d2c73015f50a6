//! What a call may do to the arrays of its caller.

use super::aliasing::Aliases;
use crate::ir::{Expr, Var};

impl Aliases {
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
