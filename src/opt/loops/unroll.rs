//! Unrolls inner loops of a few rounds, such as those over the neighbours of a cell.
//!
//! Their counters become constants, and the loop around them becomes an inner loop itself. The rounds
//! run in the same order with the same values, so only the number of them needs an argument: the
//! bound is a constant distance from the start, and a test keeps the loop where that would wrap.

use crate::analysis::{Context, Counted, Places, affine};
use crate::ir::BinaryOp::{Ge, Le};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{Block, Expr, Function, MAX_EXPR_NODES, Stmt, StmtKind};
use crate::opt::growth::Growth;
use crate::tuning::{MAX_UNROLLED_ROUNDS, MAX_UNROLLED_SIZE};

/// Returns whether it has changed anything.
pub fn unroll(function: &mut Function, context: &Context, growth: &mut Growth) -> bool {
    let places = Places::new(function, context);
    let mut body = std::mem::take(&mut function.body);
    let mut unroller = Unroller { function, places, growth, changed: false };
    unroller.block(&mut body, !context.is_top_level());
    unroller.function.body = body;
    unroller.changed
}

struct Unroller<'a> {
    function: &'a mut Function,
    places: Places,
    growth: &'a mut Growth,
    changed: bool,
}

impl Unroller<'_> {
    fn block(&mut self, block: &mut Block, repeats: bool) {
        let mut position = 0;
        while let Some((before, [stmt, ..])) = block.split_at_mut_checked(position) {
            let is_loop = matches!(stmt.kind, StmtKind::While { .. });
            stmt.each_block_mut(|inner| self.block(inner, repeats || is_loop));
            if let Some(start) = before.last().filter(|_| repeats) {
                let stmt = match &mut stmt.kind {
                    StmtKind::Labelled(_, body) if body.len() == 1 => &mut body[0],
                    _ => stmt,
                };
                if let Some(unrolled) = self.unrolled(start, stmt) {
                    (*stmt, self.changed) = (unrolled, true);
                }
            }
            position += 1;
        }
    }

    fn unrolled(&mut self, start: &Stmt, stmt: &Stmt) -> Option<Stmt> {
        let StmtKind::Assign(var, first) = &start.kind else { return None };
        let counted = Counted::new(&self.places, stmt, MAX_UNROLLED_SIZE)?;
        let (counter, step, line, footprint) =
            (counted.counter, counted.step, counted.line, &counted.footprint);
        let distance = affine::distance(first, &counted.bound, &|var| !footprint.assigns(var))?;
        let reach = i64::from(distance) * i64::from(step.signum()) - i64::from(!counted.inclusive);
        let count = reach / i64::from(step.abs()) + 1;
        let size = usize::try_from(count).ok()?.saturating_mul(footprint.size);
        let is_worthwhile = reach >= 0
            && count <= MAX_UNROLLED_ROUNDS
            && size <= MAX_UNROLLED_SIZE
            && footprint.is_plain();
        if *var != counter || !is_worthwhile || !self.growth.allows(size) {
            return None;
        }

        let (total, (base, offset)) = (count as i32 * step, affine::split_offset(first));
        let value = |round: i32| base.clone().plus(offset.wrapping_add(round * step));
        let mut rounds = Block::new();
        for round in 0..count as i32 {
            let mut copy = self.function.copy_of(counted.round);
            each_stmt_mut(&mut copy, &mut |stmt| {
                stmt.each_expr_mut(|expr| {
                    let known: Expr = expr.replacing(counter, &value(round));
                    if known.node_count() <= MAX_EXPR_NODES / 2 {
                        *expr = known;
                    }
                });
            });
            rounds.extend(copy);
            rounds.push(counter.set(value(round + 1)).at(line));
        }
        let (op, edge) = if step > 0 { (Le, i32::MAX) } else { (Ge, i32::MIN) };
        let does_not_wrap = first.clone().with(op, edge - total);
        let otherwise = if does_not_wrap == 1.into() { Block::new() } else { vec![stmt.clone()] };
        Some(StmtKind::If { condition: does_not_wrap, then: rounds, otherwise }.at(line))
    }
}
