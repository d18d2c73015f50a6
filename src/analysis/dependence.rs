//! How the rounds of a loop depend on each other, through variables and through cells.

use super::affine::{Overlap, constant_slope, distance, subscripts};
use super::aliasing::Places;
use super::footprint::Footprint;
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
pub fn addend(places: &Places, stmt: &Stmt, var: Var) -> Option<Expr> {
    let StmtKind::Assign(target, value) = &stmt.kind else { return None };
    (*target == var && places.type_of(var) == Type::INT && constant_slope(value, var) == Some(1))
        .then(|| value.replacing(var, &0.into()))
}

/// Whether the statements only add to the variable, so that their order does not matter to it.
pub fn is_sum(places: &Places, stmts: &[Stmt], var: Var) -> bool {
    let mut is_sum = true;
    each_stmt(stmts, &mut |stmt| {
        stmt.each_var(|own| is_sum &= own != var || addend(places, stmt, var).is_some());
    });
    is_sum
}

/// Whether two accesses in a nest reach the same cell only while `counter` has the same value at
/// both. One of them must be in range in every round, so that its subscripts do not wrap.
pub fn meet_only_within_round(
    places: &Places,
    nest: &Footprint<'_>,
    [a, b]: [&Element; 2],
    counter: Var,
) -> bool {
    let is_steady = |var| var == counter || !nest.assigns(var);
    nest.overlap(places, a, b) == Overlap::Apart
        || subscripts(a).zip(subscripts(b)).any(|(index, other_index)| {
            distance(index, other_index, &is_steady) == Some(0)
                && constant_slope(index, counter).is_some_and(|slope| slope != 0)
        })
}
