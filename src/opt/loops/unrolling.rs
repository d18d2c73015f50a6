//! Unrolls inner loops of a few iterations completely, such as those over the neighbours of a cell.
//!
//! ```text
//! for d := -1 upto 1 do s += a[i + d]        s += a[i - 1]; s += a[i]; s += a[i + 1]; d := 2
//! ```
//!
//! The counter becomes a constant, and the loop around this one becomes an innermost loop itself.
//!
//! The iterations run in the same order with the same values, so only their number needs an
//! argument. The bound is a constant distance from the start, which gives the trip count unless the
//! counter wraps on the way. Where it might, the loop is versioned on a test of the start.

use super::versioning::Versioning;
use crate::analysis::{CountedLoop, affine};
use crate::ir::BinaryOp::{Ge, Le};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{Block, Stmt, StmtKind};
use crate::opt::Editor;
use crate::tuning::{MAX_UNROLLED_ITERATIONS, MAX_UNROLLED_SIZE};

pub fn run(editor: &mut Editor) {
    let repeats = !editor.aliases.context.is_top_level();
    editor.edit_body(|editor, body| visit(editor, body, repeats));
}

/// `repeats` says whether the block may run more than once. If not, nothing in it is worth the
/// code.
fn visit(editor: &mut Editor, block: &mut Block, repeats: bool) {
    for position in 0..block.len() {
        let (before, rest) = block.split_at_mut(position);
        let is_loop = matches!(rest[0].kind, StmtKind::While { .. });
        rest[0].each_block_mut(|inner| visit(editor, inner, repeats || is_loop));
        let stmt = match &mut rest[0] {
            Stmt { kind: StmtKind::Labelled(_, body), .. } => match &mut body[..] {
                [only] => only,
                _ => continue,
            },
            stmt => stmt,
        };
        if let Some(start) = before.last().filter(|_| repeats)
            && let Some(replacement) = unrolled(editor, start, stmt)
        {
            (*stmt, editor.needs_clean_up) = (replacement, true);
        }
    }
}

/// `start` is the statement before the loop, which must set its counter.
fn unrolled(editor: &mut Editor, start: &Stmt, stmt: &Stmt) -> Option<Stmt> {
    let StmtKind::Assign(var, first) = &start.kind else { return None };
    let CountedLoop { counter, induction, body, mod_ref, line } =
        CountedLoop::new(&editor.aliases, stmt, MAX_UNROLLED_SIZE)?;
    let step = induction.step;
    let distance = affine::distance(first, &induction.bound, &|var| !mod_ref.assigns(var))?;
    let extent =
        i64::from(distance) * i64::from(step.signum()) - i64::from(!induction.is_inclusive());
    let trip_count = extent / i64::from(step.abs()) + 1;
    let size = usize::try_from(trip_count).ok()?.saturating_mul(mod_ref.size);
    let pays =
        trip_count <= MAX_UNROLLED_ITERATIONS && size <= MAX_UNROLLED_SIZE && mod_ref.is_plain();
    if *var != counter || extent < 0 || !pays || !editor.session.growth.allows(size) {
        return None;
    }

    let (trip_count, (base, offset)) = (trip_count as i32, affine::split_offset(first));
    let value = |iteration: i32| base.clone().plus(offset.wrapping_add(iteration * step));
    let mut copies = Block::new();
    for iteration in 0..trip_count {
        let mut copy = editor.function.copy_of(body);
        each_stmt_mut(&mut copy, &mut |stmt| stmt.substitute(counter, &value(iteration)));
        copies.extend(copy);
        copies.push(counter.set(value(iteration + 1)).at(line));
    }
    let (op, edge) = if step > 0 { (Le, i32::MAX) } else { (Ge, i32::MIN) };
    let mut versioning = Versioning::new(line);
    versioning.require(first.clone().with(op, edge - trip_count * step));
    Some(versioning.choose(editor.function, copies, stmt.clone()))
}
