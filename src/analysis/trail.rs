//! The cells that a stride has found not to be zero, for as long as nothing may have cleared them.
//!
//! They lie a step apart, from the cell where the stride started to the one before its end. Cells
//! on that line are numbered in steps from the end: those of the trail have negative numbers.

use super::aliasing::Aliases;
use super::mod_ref::ModRef;
use super::place::Cell;
use super::stride::Stride;
use crate::ir::walk::each_stmt;
use crate::ir::{Element, Expr, Stmt, StmtKind};

/// Bounds the work for each statement.
const MAX_SIZE: usize = 400;

pub struct Trail {
    stride: Stride,
    /// The present name of the cell where the stride ended.
    end: Cell,
    /// Every cell of the trail with a lower number is sure not to have been cleared.
    intact_below: i32,
}

impl Trail {
    /// The trail right after this statement, if it is a stride that clears no cell behind it.
    pub fn after(aliases: &Aliases, stmt: &Stmt) -> Option<Self> {
        let stride = Stride::new(aliases, stmt).filter(|it| it.step != 0 && !it.is_masked)?;
        let StmtKind::While { body, .. } = &stmt.kind else { return None };
        let mut trail = Self { stride, end: stride.cell, intact_below: i32::MAX };
        trail.note_stores(aliases, &body[..body.len() - 1])?;
        // Here the numbers are from the cell that the iteration has tested, which joins the trail.
        (trail.intact_below > 0).then_some(Self { intact_below: 0, ..trail })
    }

    /// What is left of the trail after another statement.
    pub fn past(mut self, aliases: &Aliases, stmt: &Stmt) -> Option<Self> {
        match stmt.kind.as_advance() {
            Some((var, step)) if var == self.stride.pointer => {
                self.end = self.end.moved(var, step)?
            }
            _ => self.note_stores(aliases, std::slice::from_ref(stmt))?,
        }
        Some(self)
    }

    /// The number of the cell where a scan starts, if it goes back along the trail and every cell
    /// of the trail after that first one is intact. Unless the number is 0, so is the first.
    pub fn retraced_from(&self, scan: &Stride) -> Option<i32> {
        let goes_back =
            scan.is_scan && !scan.is_masked && scan.step.checked_neg()? == self.stride.step;
        let start = self.number(scan.cell).filter(|start| goes_back && *start <= 0)?;
        (start.min(-1) < self.intact_below).then_some(start)
    }

    /// What to add to the pointer's value before the stride, so that the scan stands on the first
    /// cell beyond the trail.
    pub fn offset_beyond(&self, scan: &Stride) -> i32 {
        (self.stride.cell.offset - scan.cell.offset).wrapping_add(scan.step)
    }

    fn number(&self, cell: Cell) -> Option<i32> {
        let (distance, step) = (cell.offset - self.end.offset, self.stride.step);
        (cell.is_beside(self.end) && distance % step == 0).then(|| distance / step)
    }

    /// `None` if the statements may move the pointer, or change cells that cannot be named.
    fn note_stores(&mut self, aliases: &Aliases, stmts: &[Stmt]) -> Option<()> {
        let mod_ref = ModRef::new(aliases, stmts, MAX_SIZE)?;
        let array = self.end.array;
        let is_named = |element: &&Element| {
            !aliases.may_be_in(element, array)
                || aliases.cell(element).is_some_and(|cell| cell.is_beside(self.end))
        };
        let is_kept = !mod_ref.assigned.iter().any(|var| self.end.depends_on(*var))
            && !mod_ref.lends(aliases, array)
            && mod_ref.stores.iter().all(is_named);
        let width = aliases.type_of(array).width;
        each_stmt(stmts, &mut |stmt| {
            if let StmtKind::Store(element, value) = &stmt.kind
                && !matches!(value, Expr::Const(value) if width.wrap(*value) != 0)
                && let Some(number) = aliases.cell(element).and_then(|cell| self.number(cell))
            {
                self.intact_below = self.intact_below.min(number);
            }
        });
        is_kept.then_some(())
    }
}
