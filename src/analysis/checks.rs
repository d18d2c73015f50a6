//! Which cells are in range because they have been checked, or as good as in range because they are
//! about to be: if one of those is not, the program fails before any input, output or loop.

use rustc_hash::FxHashMap;

use super::aliasing::Aliases;
use super::mod_ref::ModRef;
use super::span::Spans;
use crate::ir::walk::each_stmt;
use crate::ir::{Check, Element, Expr, Function, Stmt, StmtKind, Type, Var};

/// Nothing is known across an `if` that is larger, which bounds the work.
const MAX_BRANCH_SIZE: usize = 300;

/// The cells that the statement's own expressions check whatever the values are.
pub fn own(aliases: &Aliases, stmt: &Stmt) -> Spans {
    fn visit(expr: &Expr, found: &mut impl FnMut(&Element)) {
        let mut is_sure = true;
        expr.each_operand(|operand| {
            if std::mem::replace(&mut is_sure, !expr.is_conditional()) {
                visit(operand, found);
            }
        });
        if let Expr::Element(element) = expr {
            found(element);
        }
    }
    let mut spans = Spans::default();
    let mut found = |element: &Element| {
        if let Some(cell) = aliases.cell(element).filter(|_| element.check != Check::Lenient) {
            spans.add(cell);
        }
    };
    stmt.each_expr(|expr| visit(expr, &mut found));
    if let StmtKind::Store(element, _) = &stmt.kind {
        found(element);
    }
    spans
}

/// Turns the cells checked before the statement into those checked by its end.
pub fn step_forward(aliases: &Aliases, stmt: &Stmt, checked: &mut Spans) {
    match stmt.kind {
        StmtKind::While { .. } => *checked = own(aliases, stmt),
        _ => {
            checked.add_all(&own(aliases, stmt));
            checked.trim();
            _ = carry_across(aliases, stmt, 1, checked);
        }
    }
}

/// Turns the cells about to be checked after the statement into those about to be before it.
pub fn step_back(aliases: &Aliases, stmt: &Stmt, coming: &mut Spans) {
    // A call or a `read` may come before the statement's own checks.
    let acts = stmt.has_action();
    if acts || coming.ends().next().is_some() && !carry_across(aliases, stmt, -1, coming) {
        *coming = Spans::default();
    }
    if !acts {
        coming.add_all(&own(aliases, stmt));
        coming.trim();
    }
}

/// Gives cells the names that they have on the other side of the statement: after it if `direction`
/// is 1, and before it if that is -1. Returns whether it is quiet, its own expressions aside.
fn carry_across(aliases: &Aliases, stmt: &Stmt, direction: i32, spans: &mut Spans) -> bool {
    match (&stmt.kind, stmt.kind.as_advance()) {
        (_, Some((var, step))) if aliases.type_of(var) == Type::INT => {
            spans.follow(var, step.wrapping_mul(direction));
        }
        (StmtKind::Assign(var, _), _) => spans.forget(*var),
        (StmtKind::Store(..) | StmtKind::Eval(_), _) => {}
        (StmtKind::PutChar(_) | StmtKind::WriteText(_) | StmtKind::WriteNumber { .. }, _) => {
            return false;
        }
        (StmtKind::If { .. }, _) => {
            let Some(mod_ref) = ModRef::of_stmt(aliases, stmt, MAX_BRANCH_SIZE) else {
                *spans = Spans::default();
                return false;
            };
            mod_ref.assigned.iter().for_each(|var| spans.forget(*var));
            return mod_ref.is_quiet();
        }
        _ => {
            *spans = Spans::default();
            return false;
        }
    }
    true
}

/// The arrays of the function that are either empty or of one known length.
pub fn fixed_lengths(function: &Function) -> FxHashMap<Var, i32> {
    let mut lengths = FxHashMap::default();
    each_stmt(&function.body, &mut |stmt| {
        if let StmtKind::Assign(var, value) = &stmt.kind
            && function.type_of(*var).is_array()
        {
            let length = match value {
                Expr::New(_, sizes) if var.index() >= function.param_count => sizes[0].as_const(),
                _ => None,
            };
            lengths.entry(*var).and_modify(|known| *known = None).or_insert(length);
        }
    });
    lengths.into_iter().filter_map(|(array, length)| Some((array, length?))).collect()
}
