//! Loops that stand for an `if`, as Brainfuck has no other: `flag [ ... flag - ]`, and
//! `x [ ... > ]` where the pointer lands on a cell that is known to be zero.

use super::aliasing::Aliases;
use super::facts::Facts;
use super::place::{Cell, Place};
use super::symbolic::SymbolicState;
use super::writes::LoopWrites;
use crate::ir::{BinaryOp, Expr, Stmt, StmtKind, Type};

impl Facts {
    /// Whether `test` is sure to be false after one iteration of a loop, and cannot fail there. The
    /// facts are those after the loop's first test, of `condition`.
    pub fn is_false_after(
        &self,
        aliases: &Aliases,
        writes: &LoopWrites<'_>,
        condition: &Expr,
        body: &[Stmt],
        test: &Expr,
    ) -> bool {
        let value = || {
            let tested = aliases.place(match test.as_binary() {
                Some((BinaryOp::Ne, tested, Expr::Const(0))) => tested,
                _ => test,
            })?;
            let place = name_before(aliases, writes, tested, body)?;
            // The test can rule out only one value, and copying the facts is dear.
            Some(self.value(aliases, place)).filter(|range| range.high - range.low <= 1)?;
            let entered = self.clone().assuming(aliases, condition, true);
            let before = entered.value(aliases, place).constant()?;
            if matches!(place, Place::Cell(cell) if !entered.has_inside(cell)) {
                return None;
            }
            let step = match writes.changes_by_name(aliases, place)? {
                0 => 0,
                1 => body.iter().find_map(|stmt| step_of(aliases, stmt, place))?,
                _ => return None,
            };
            Some(aliases.width(place).wrap(before.wrapping_add(step)))
        };
        value() == Some(0)
    }
}

/// The name, before the iteration, of the place that is tested after it.
fn name_before(
    aliases: &Aliases,
    writes: &LoopWrites<'_>,
    tested: Place,
    body: &[Stmt],
) -> Option<Place> {
    let Place::Cell(cell @ Cell { base: Some(base), .. }) = tested else { return Some(tested) };
    match (writes.assignments(base), body.last()?.kind.as_advance()) {
        (0, _) => Some(tested),
        (1, Some((var, step))) if var == base && aliases.type_of(base) == Type::INT => {
            cell.moved(base, step.checked_neg()?).map(Place::Cell)
        }
        _ => None,
    }
}

/// The constant that the statement adds to the place, if that is what it does.
fn step_of(aliases: &Aliases, stmt: &Stmt, place: Place) -> Option<i32> {
    let target = match &stmt.kind {
        StmtKind::Assign(var, _) => Place::Var(*var),
        StmtKind::Store(element, _) => Place::Cell(aliases.cell(element)?),
        _ => return None,
    };
    (target == place)
        .then(SymbolicState::default)?
        .then(aliases, std::slice::from_ref(stmt))?
        .step_of(place)
}
