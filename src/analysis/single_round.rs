//! Loops that stand for an `if`, as Brainfuck has no other: `flag [ ... flag - ]`, and `x [ ... > ]`
//! where the pointer lands on a cell that is known to be zero.

use super::aliasing::Places;
use super::effect::Effect;
use super::facts::Facts;
use super::place::{Cell, Place};
use super::writes::LoopWrites;
use crate::ir::{BinaryOp, Expr, Stmt, StmtKind, Type};

impl Facts {
    /// Whether `test` is sure to be false after one round of a loop, and cannot fail there. The
    /// facts are those after the loop's first test, of `condition`.
    pub fn is_false_after(
        &self,
        places: &Places,
        writes: &LoopWrites<'_>,
        condition: &Expr,
        body: &[Stmt],
        test: &Expr,
    ) -> bool {
        let value = || {
            let tested = places.place(match test.as_binary() {
                Some((BinaryOp::Ne, tested, Expr::Const(0))) => tested,
                _ => test,
            })?;
            let place = name_before(places, writes, tested, body)?;
            // The test can rule out only one value, and copying the facts is dear.
            Some(self.value(places, place)).filter(|range| range.high - range.low <= 1)?;
            let entered = self.clone().assuming(places, condition, true);
            let before = entered.value(places, place).constant()?;
            if matches!(place, Place::Cell(cell) if !entered.has_inside(cell)) {
                return None;
            }
            let step = match writes.changes_by_name(places, place)? {
                0 => 0,
                1 => body.iter().find_map(|stmt| step_of(places, stmt, place))?,
                _ => return None,
            };
            Some(places.width(place).wrap(before.wrapping_add(step)))
        };
        value() == Some(0)
    }
}

/// The name, before the round, of the place that is tested after it.
fn name_before(
    places: &Places,
    writes: &LoopWrites<'_>,
    tested: Place,
    body: &[Stmt],
) -> Option<Place> {
    let Place::Cell(cell @ Cell { base: Some(base), .. }) = tested else { return Some(tested) };
    match (writes.assignments(base), body.last()?.kind.as_advance()) {
        (0, _) => Some(tested),
        (1, Some((var, step))) if var == base && places.type_of(base) == Type::INT => {
            cell.moved(base, step.checked_neg()?).map(Place::Cell)
        }
        _ => None,
    }
}

/// The constant that the statement adds to the place, if that is what it does.
fn step_of(places: &Places, stmt: &Stmt, place: Place) -> Option<i32> {
    let target = match &stmt.kind {
        StmtKind::Assign(var, _) => Place::Var(*var),
        StmtKind::Store(element, _) => Place::Cell(places.cell(element)?),
        _ => return None,
    };
    let effect =
        (target == place).then(Effect::default)?.then(places, std::slice::from_ref(stmt))?;
    effect.assigned(place)?.clone().minus(place.into()).as_constant()
}
