//! Dependence analysis: how the iterations of a loop depend on each other, through variables and
//! through cells.

use super::affine::{Overlap, constant_slope, distance, subscripts};
use super::aliasing::Aliases;
use super::mod_ref::ModRef;
use crate::ir::walk::{any_stmt, each_stmt};
use crate::ir::{Element, Expr, Stmt, StmtKind, Type, Var};

pub fn mentions(stmts: &[Stmt], var: Var) -> bool {
    any_stmt(stmts, |stmt| {
        let mut found = false;
        stmt.each_var(|own| found |= own == var);
        found
    })
}

/// Whether the statements set the variable before they read it, so that no value of it passes from
/// one run of them to the next. They must hold no jump past their end.
pub fn is_private(stmts: &[Stmt], var: Var) -> bool {
    let first = stmts.iter().find(|stmt| mentions(std::slice::from_ref(stmt), var));
    first.is_some_and(|stmt| match &stmt.kind {
        StmtKind::Assign(_, value) => !value.mentions(var),
        StmtKind::If { condition, then, otherwise } => {
            !condition.mentions(var)
                && !any_stmt(std::slice::from_ref(stmt), |inner| inner.kind.is_jump())
                && is_private(then, var)
                && is_private(otherwise, var)
        }
        _ => false,
    })
}

/// What the statement adds to the variable, if that is all that it does with it.
fn addend(aliases: &Aliases, stmt: &Stmt, var: Var) -> Option<Expr> {
    let StmtKind::Assign(target, value) = &stmt.kind else { return None };
    (*target == var && aliases.type_of(var) == Type::INT && constant_slope(value, var) == Some(1))
        .then(|| value.replacing(var, &0.into()))
}

/// Whether the statements only add to the variable, so that their order does not matter to it.
pub fn is_reduction(aliases: &Aliases, stmts: &[Stmt], var: Var) -> bool {
    let mut is_reduction = true;
    each_stmt(stmts, &mut |stmt| {
        stmt.each_var(|own| is_reduction &= own != var || addend(aliases, stmt, var).is_some());
    });
    is_reduction
}

/// Whether the loop of `counter` carries no dependence between two accesses in a nest: they reach
/// the same cell only while the counter has the same value at both. One of them must be in range in
/// every iteration, so that its subscripts do not wrap.
pub fn is_not_carried(
    aliases: &Aliases,
    nest: &ModRef<'_>,
    [a, b]: [&Element; 2],
    counter: Var,
) -> bool {
    let is_steady = |var| var == counter || !nest.assigns(var);
    nest.overlap(aliases, a, b) == Overlap::Apart
        || subscripts(a).zip(subscripts(b)).any(|(index, other_index)| {
            distance(index, other_index, &is_steady) == Some(0)
                && constant_slope(index, counter).is_some_and(|slope| slope != 0)
        })
}
