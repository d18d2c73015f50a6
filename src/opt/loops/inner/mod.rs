//! Gives each innermost counted loop over arrays a fast version, behind one test of its ranges.
//!
//! ```text
//! for j := 0 upto n - 1 do                if all of row i, row k and d[i][k] is in range then {
//!   if d[i][k] + d[k][j] < d[i][j] then     $t := d[i][k]; $from := d[k]; $to := d[i];
//!     d[i][j] := d[i][k] + d[k][j]          for j := 0 upto n - 1 do $to[j] := min($t + $from[j], $to[j])
//!                                         } else the original loop
//! ```
//!
//! An access that the test covers is in range in every iteration, whichever way the branches go. So
//! it may be moved before the loop, kept in a variable, or made where the source would have skipped
//! it. Every other access keeps its check and its place. Each step is in a file beside this one,
//! with its own argument, and `versioning` keeps the original loop for when a test fails.
//!
//! Only counted loops get such a version. Merging without branches gained only 7% on a merge sort,
//! and an insertion sort was a tenth slower as a search and a copy.

mod bounds_checks;
mod cells;
mod fast_version;
mod idioms;
mod if_conversion;
mod masks;

use super::versioning::{Versioning, counted_loop};
use crate::analysis::{CountedLoop, RangeTest};
use crate::ir::{Block, Stmt, Type};
use crate::opt::{Editor, Part};
use crate::tuning::{MAX_INNER_LOOP_SIZE, MIN_FAST_ITERATIONS};
use fast_version::FastVersion;

pub fn run(editor: &mut Editor) {
    editor.replace_outermost(with_fast_version);
}

fn with_fast_version(editor: &mut Editor, stmt: &Stmt) -> Option<Stmt> {
    let counted = CountedLoop::new(&editor.aliases, stmt, MAX_INNER_LOOP_SIZE)?;
    let (original, line) = (&counted.mod_ref, stmt.line);
    // Beside a call, input or output, nothing would be gained, and a search that is left early may
    // not run for long enough to pay for the tests.
    let is_candidate = original.is_quiet()
        && original.accesses().next().is_some()
        && original.changes_only_numbers(&editor.aliases);
    if !is_candidate || editor.session.growth.is_spent() {
        return None;
    }

    editor.temporaries.release_all();
    let ends = ["$first", "$last"].map(|prefix| editor.temporary(prefix, Type::INT));
    let limits = [counted.counter.get(), counted.induction.bound.clone()];
    let least =
        if editor.session.options.stress.short_fast_loops { 0 } else { MIN_FAST_ITERATIONS };
    let mut versioning = Versioning::new(line);
    let range = versioning.require_iterations(&counted, limits, least, ends);
    let (body, test) = (editor.function.copy_of(counted.body), RangeTest::new(vec![range]));
    let mut fast = FastVersion { editor, range, test, versioning, body, line, gains: false };

    fast.cover_accesses(original);
    let stmts = fast.as_idiom().unwrap_or_else(|| fast.as_loop());
    let FastVersion { versioning, gains, .. } = fast;
    (gains && editor.session.growth.allows(2 * original.size))
        .then(|| versioning.choose(editor.function, stmts, stmt.clone()))
}

impl FastVersion<'_, '_> {
    fn as_loop(&mut self) -> Block {
        if self.runs(Part::IfConversion) {
            self.convert_ifs();
        }
        let cells::Replaced { mut loads, stores, split } = self.replace_invariant_cells();
        if self.runs(Part::Masks) {
            self.mask_choices();
        }
        if self.runs(Part::RowHoisting) {
            loads.extend(self.hoist_rows());
        }
        let (end, body) =
            (self.editor.temporary("$end", Type::INT), std::mem::take(&mut self.body));
        loads.push(end.set(self.range.end()).at(self.line));
        let whole = match split {
            Some(split) => split.around(self.range, end, body),
            None => counted_loop(self.range, end.get(), body, self.line),
        };
        [loads, vec![whole], stores].concat()
    }
}
