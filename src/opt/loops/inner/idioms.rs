//! Idiom recognition: makes one call of a loop that only fills or copies a stretch of cells.
//!
//! ```text
//! for i := 0 upto n - 1 do b[i] := a[i + k]        $copy(a, k, b, 0, n); i := n
//! ```
//!
//! Both stretches are covered, so nothing can fail. A copy behaves as if it read all its cells
//! first, and so does the loop unless it stores ahead of where it reads. That is tested if the
//! arrays may be the same.

use super::fast_version::FastVersion;
use crate::analysis::{Overlap, affine};
use crate::ir::BinaryOp::{Ge, Le, Or};
use crate::ir::{Block, Check, Element, Expr, Stmt, StmtKind};
use crate::opt::Part;
use crate::opt::helpers::Helper;

impl FastVersion<'_, '_> {
    /// The statements that do what the whole loop does, if it is an idiom.
    pub fn as_idiom(&mut self) -> Option<Block> {
        let (helper, arguments) = self.runs(Part::Idioms).then(|| self.idiom())??;
        let call = StmtKind::Eval(self.editor.session.helpers.call(helper, arguments));
        let finish = self.range.counter.set(self.range.end());
        self.gains = true;
        Some(vec![call.at(self.line), finish.at(self.line)])
    }

    fn idiom(&mut self) -> Option<(Helper, Vec<Expr>)> {
        let snapshot = self.snapshot();
        let [Stmt { kind: StmtKind::Store(target, value), .. }, _] = &snapshot[..] else {
            return None;
        };
        let (aliases, function) = (&self.editor.aliases, &self.editor.function);
        let (whole, direction) = (self.mod_ref(&snapshot), self.direction(target)?);
        let width = function.type_of_element(target).width;
        let [to, last] = self.test.extremes(&target.index);
        if value.is_speculatable() && whole.is_invariant(aliases, value) {
            let arguments = vec![target.array.clone(), to, last.plus(1), value.clone()];
            return Some((Helper::Fill(width), arguments));
        }
        let Expr::Element(source) = value else { return None };
        if self.direction(source)? != direction || function.type_of_element(source).width != width {
            return None;
        }
        let [from, _] = self.test.extremes(&source.index);
        if whole.overlap(aliases, source, target) != Overlap::Apart {
            let stores_behind = to.clone().with(if direction > 0 { Le } else { Ge }, from.clone());
            let are_apart = self.test.never_meet(&source.index, &target.index);
            self.versioning.require(stores_behind.with(Or, are_apart));
        }
        let count = self.range.extent().plus(1);
        Some((
            Helper::Copy(width),
            vec![source.array.clone(), from, target.array.clone(), to, count],
        ))
    }

    /// 1 or -1, for a covered cell that moves to its neighbour in each iteration.
    fn direction(&self, cell: &Element) -> Option<i32> {
        let slope = affine::constant_slope(&cell.index, self.range.counter)?;
        let is_plain = cell.check == Check::Covered && !cell.array.mentions(self.range.counter);
        (is_plain && matches!((slope, self.range.step), (1 | -1, 1 | -1)))
            .then(|| slope * self.range.step)
    }
}
