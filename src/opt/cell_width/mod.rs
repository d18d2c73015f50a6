//! Chooses the width at which each array is kept, whatever width the source declares.
//!
//! ```text
//! new(crossed[n]); ... crossed[j] := 1             new(crossed[n] : u8); ... crossed[j] := 1
//! new(tape[30000] : u8); ... while tape[p] do      new(tape[30000]); ... while tape[p] & 255 do
//! ```
//!
//! A large array of integers is narrowed to bytes if every value stored in it lies from 0 to 255
//! (`analysis::Contents`). Such a store loses nothing and a byte reads as unsigned, so every load
//! gives what it did.
//!
//! A tape of narrow cells is widened to integers, whose high bits then mean nothing: `masks` sees
//! to it that no load shows them. It is made once and is small, so memory cannot run out.
//!
//! All the variables that may hold an array, its family, change together, so every assignment and
//! call still has matching types. No access is added, moved or dropped, and errors stay as they
//! were.

mod masks;
mod usage;

use super::values::propagation::stored_values;
use super::{Part, Session};
use crate::analysis::{Contents, Families, Range, Summaries, each_handover_mut};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{Expr, FunctionId, Program, Var, Width};
use crate::tuning::{MAX_WIDENED_CELLS, MIN_NARROWED_CELLS};
use usage::Usage;

pub fn run(program: &mut Program, session: &mut Session) {
    let (families, summaries) = (Families::new(program), Summaries::new(program));
    let usages = usage::usages(program, &families, &summaries);
    let mut widths = vec![None; families.bound()];

    let mut room = MAX_WIDENED_CELLS;
    let widens = session.runs(Part::Widening);
    for (family, usage) in usages.iter().filter(|(_, usage)| widens && gains_by_integers(usage)) {
        if let Some(left) = room.checked_sub(usage.cells) {
            (room, widths[*family]) = (left, Some(Width::I32));
        }
    }
    if session.runs(Part::Narrowing) && usages.values().any(gains_by_bytes) {
        let functions = (0..).map(FunctionId).zip(&program.functions);
        let stores: Vec<_> =
            functions.map(|(id, it)| stored_values(it, &summaries.of_function(id))).collect();
        let contents = Contents::new(program, &families, &stores);
        for (family, _) in usages.iter().filter(|(_, usage)| gains_by_bytes(usage)) {
            let fits = contents.of(*family).is_within(Range::of_width(Width::U8));
            widths[*family] = fits.then_some(Width::U8);
        }
    }
    if widths.iter().any(Option::is_some) {
        apply(program, |function, var| widths[families.of(function, var)]);
    }
}

/// As bytes, more of a large array stays in the caches.
fn gains_by_bytes(usage: &Usage) -> bool {
    usage.width == Width::I32 && !usage.is_pinned && usage.cells >= MIN_NARROWED_CELLS
}

/// A processor hands an integer from a store to the next load sooner than a narrow value. But
/// only bytes can be scanned a word at a time, and SelfInt.b takes 1.6 times as long without that.
fn gains_by_integers(usage: &Usage) -> bool {
    usage.width != Width::I32
        && !usage.is_pinned
        && usage.is_made_once
        && usage.is_tape
        && !(usage.width == Width::U8 && usage.is_scanned_cell_by_cell)
}

fn apply(program: &mut Program, new_width: impl Fn(FunctionId, Var) -> Option<Width>) {
    for (id, function) in (0..).map(FunctionId).zip(&mut program.functions) {
        let declared: Vec<_> = function.variables.iter().map(|variable| variable.ty).collect();
        let is_widened = |var| new_width(id, var) == Some(Width::I32);
        each_stmt_mut(&mut function.body, &mut |stmt| {
            masks::add(stmt, &declared, &is_widened);
            each_handover_mut(id, stmt, |holder, value| {
                if let Expr::New(width, _) = value {
                    *width = new_width(holder.function, holder.var).unwrap_or(*width);
                }
            });
        });
        for (var, variable) in (0..).map(Var).zip(&mut function.variables) {
            variable.ty.width = new_width(id, var).unwrap_or(variable.ty.width);
        }
    }
}
