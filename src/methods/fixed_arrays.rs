//! Moves arrays that the top level makes once, with constant sizes, into `static final` fields.
//!
//! ```text
//! new(tape[30000]); ... tape[p] ...        ... tape$[p] ...      // made when the class is loaded
//! ```
//!
//! HotSpot then knows their address and length, and no method needs them as a parameter.
//!
//! The `new` stands outside any loop or branch, is the only assignment of its variable, and comes
//! before its first use. So the program never sees the variable hold anything else, and making the
//! array earlier shows only in the memory that is used, of which these take little.
//!
//! An array whose rows are replaced stays local. It could fill the heap, and the field would keep
//! it full when the error has to be reported.

use rustc_hash::FxHashSet;

use crate::analysis::Families;
use crate::ir::walk::each_stmt;
use crate::ir::{Expr, Field, FunctionId, Program, StmtKind, Var, Width};

/// These arrays are made before the program starts, where running out of memory could not be
/// reported in its place, so they stay well below any heap.
const MAX_TOTAL_BYTES: u64 = 8 << 20;

/// Keeps the class initialiser short.
const MAX_ARRAYS: u32 = 32;
const MAX_RANK: usize = 4;

pub fn make_static(program: &mut Program) {
    let jagged = with_replaced_rows(program);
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
            && !jagged.contains(var)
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

/// The top level's arrays in which any function may replace a row.
fn with_replaced_rows(program: &Program) -> FxHashSet<Var> {
    let variables = (0..).map(Var).zip(&program.function(FunctionId::MAIN).variables);
    let mut grids: FxHashSet<Var> =
        variables.filter(|(_, variable)| variable.ty.rank > 1).map(|(var, _)| var).collect();
    if grids.is_empty() {
        return grids;
    }
    let (families, mut replaced) = (Families::new(program), FxHashSet::default());
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        each_stmt(&function.body, &mut |stmt| {
            if let StmtKind::Store(element, value) = &stmt.kind
                && function.type_of_expr(value).is_array()
            {
                replaced.extend(element.array.root().map(|array| families.of(id, array)));
            }
        });
    }
    grids.retain(|grid| replaced.contains(&families.of(FunctionId::MAIN, *grid)));
    grids
}

/// `None` if a size is negative or the total overflows.
fn bytes_needed(width: Width, sizes: &[i32]) -> Option<u64> {
    const HEADER: u64 = 24;
    let cell = u64::from(width.mask().count_ones() / 8);
    sizes.iter().rev().try_fold(cell, |item, size| {
        u64::try_from(*size).ok()?.checked_mul(item)?.checked_add(HEADER)
    })
}
