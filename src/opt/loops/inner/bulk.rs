//! Makes one call of a loop that only fills or copies a stretch of cells.
//!
//! Both stretches are covered, so nothing can fail. A copy behaves as if it read all its cells first,
//! and so does the loop unless it stores ahead of where it reads; that is tested if the arrays may be
//! the same.

use super::round::FastLoop;
use crate::analysis::{Overlap, affine};
use crate::ir::BinaryOp::{Ge, Le, Or};
use crate::ir::{Check, Element, Expr, Stmt, StmtKind};
use crate::opt::helpers::{Helper, Helpers};

impl FastLoop<'_> {
    /// Returns whether the round has been replaced with what the whole loop does.
    pub fn move_in_bulk(&mut self, helpers: &mut Helpers) -> bool {
        let Some((helper, arguments)) = self.bulk_call() else { return false };
        let (sweep, line) = (self.sweep, self.preamble.line);
        self.round = vec![
            StmtKind::Eval(helpers.call(helper, arguments)).at(line),
            sweep.counter.set(sweep.last.get().plus(sweep.step)).at(line),
        ];
        self.gains = true;
        true
    }

    fn bulk_call(&mut self) -> Option<(Helper, Vec<Expr>)> {
        let snapshot = self.snapshot();
        let [Stmt { kind: StmtKind::Store(target, value), .. }, _] = &snapshot[..] else {
            return None;
        };
        let (whole, direction) = (self.footprint(&snapshot), self.direction(target)?);
        let width = self.function.type_of_expr(&target.array).width;
        let [to, last] = self.test.extremes(&target.index);
        if value.is_removable() && whole.keeps(self.places, value) {
            return Some((
                Helper::Fill(width),
                vec![target.array.clone(), to, last.plus(1), value.clone()],
            ));
        }
        let Expr::Element(source) = value else { return None };
        if self.direction(source)? != direction || self.function.type_of_expr(value).width != width
        {
            return None;
        }
        let [from, _] = self.test.extremes(&source.index);
        if whole.overlap(self.places, source, target) != Overlap::Apart {
            let stores_behind = to.clone().with(if direction > 0 { Le } else { Ge }, from.clone());
            self.preamble.require(
                stores_behind.with(Or, self.test.never_meet(&source.index, &target.index)),
            );
        }
        let count = self.sweep.extent().plus(1);
        Some((
            Helper::Copy(width),
            vec![source.array.clone(), from, target.array.clone(), to, count],
        ))
    }

    /// 1 or -1, for a covered cell that moves to its neighbour in each round.
    fn direction(&self, cell: &Element) -> Option<i32> {
        let slope = affine::constant_slope(&cell.index, self.sweep.counter)?;
        let is_plain = cell.check == Check::Proven && !cell.array.mentions(self.sweep.counter);
        (is_plain && matches!((slope, self.sweep.step), (1 | -1, 1 | -1)))
            .then(|| slope * self.sweep.step)
    }
}
