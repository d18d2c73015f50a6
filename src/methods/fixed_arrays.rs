//! Moves arrays that the top level makes once, with constant sizes, into `static final` fields.
//!
//! HotSpot then knows their address and length, and no method needs them as a parameter.

use crate::ir::walk::each_stmt;
use crate::ir::{Expr, Field, FunctionId, Program, StmtKind, Width};

/// These arrays are made before the program starts, where running out of memory could not be
/// reported in its place, so they stay well below any heap.
const MAX_TOTAL_BYTES: u64 = 8 << 20;

/// Keeps the class initialiser short.
const MAX_ARRAYS: u32 = 32;
const MAX_RANK: usize = 4;

pub fn make_static(program: &mut Program) {
    let main = &mut program.functions[FunctionId::MAIN.index()];
    let mut assignments = vec![0u32; main.variables.len()];
    each_stmt(&main.body, &mut |stmt| {
        if let StmtKind::Assign(var, _) = stmt.kind {
            assignments[var.index()] += 1;
        }
    });
    let mut mentioned = vec![false; main.variables.len()];
    let (mut count, mut total_bytes) = (0, 0);
    main.body.retain(|stmt| {
        if let StmtKind::Assign(var, Expr::New(width, sizes)) = &stmt.kind
            && assignments[var.index()] == 1
            && !mentioned[var.index()]
            && main.variables[var.index()].field.is_none()
            && count < MAX_ARRAYS
            && sizes.len() <= MAX_RANK
            && let Some(sizes) = sizes.iter().map(Expr::as_const).collect::<Option<Vec<_>>>()
            && let Some(bytes) = bytes_needed(*width, &sizes)
            && bytes <= MAX_TOTAL_BYTES - total_bytes
        {
            main.variables[var.index()].field = Some(Field::Fixed { id: count, sizes });
            // In a listing, a field named `stack` or `pop` would be a keyword to Jasmin.
            main.variables[var.index()].name.push('$');
            count += 1;
            total_bytes += bytes;
            return false;
        }
        each_stmt(std::slice::from_ref(stmt), &mut |inner| {
            inner.each_var(|var| mentioned[var.index()] = true);
        });
        true
    });
}

/// `None` if a size is negative or the total overflows.
fn bytes_needed(width: Width, sizes: &[i32]) -> Option<u64> {
    const HEADER: u64 = 24;
    let cell = u64::from(width.mask().count_ones() / 8);
    sizes.iter().rev().try_fold(cell, |item, size| {
        u64::try_from(*size).ok()?.checked_mul(item)?.checked_add(HEADER)
    })
}
