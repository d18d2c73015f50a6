//! Replaces a loop that only counts and adds with the values that it leaves, its closed form.
//!
//! ```text
//! while a[p] != 0 do {              if a[p] != 0 then {
//!   a[p] -= 1; a[p + 1] += 3          a[p + 1] += a[p] * 3; a[p] := 0
//! }                                 }
//! ```
//!
//! `recurrences` works out the formulas. Loops are solved from the inside out, so a nest of them
//! may become a product.
//!
//! A closed form accesses all its cells at once. That is right if the loop's first iteration would
//! access them all too, since then both fail or neither does. Otherwise, and where an error must be
//! exact or a bad index is no error, the loop is versioned: the closed form runs after a test that
//! every cell is in range, and the loop stays for when one is not.

mod recurrences;

use super::versioning::Versioning;
use crate::analysis::{Place, RangeTest, Spans, SymbolicState};
use crate::ir::{Block, Expr, Stmt, StmtKind};
use crate::opt::Editor;

/// These bound the work for each loop, and how many copies nested loops can leave.
const MAX_BODY_STATEMENTS: usize = 100;
const MAX_DEPTH: u32 = 6;

pub fn run(editor: &mut Editor) {
    editor.edit_body(visit);
}

fn visit(editor: &mut Editor, block: &mut Block) {
    block.iter_mut().for_each(|stmt| _ = solve_statement(editor, stmt));
}

/// Loop-free statements that stand for some real ones, as long as no index is out of range. The
/// loop around those is solved from these, and need not look through their versioning.
#[derive(Default)]
struct Summary {
    stmts: Block,
    /// Whether the real statements test their range first.
    is_versioned: bool,
    /// Every cell that the real statements may access.
    reach: Spans,
    depth: u32,
}

/// Solves the loops in a block, and gives its summary if it has one.
fn solve_block(editor: &mut Editor, block: &mut Block) -> Option<Summary> {
    let parts: Vec<_> = block.iter_mut().map(|stmt| solve_statement(editor, stmt)).collect();
    let is_known = |(stmt, part): (&Stmt, &Option<_>)| part.is_some() || stmt.kind.is_simple();
    if block.len() > MAX_BODY_STATEMENTS || !block.iter().zip(&parts).all(is_known) {
        return None;
    }
    let mut whole = Summary::default();
    for (stmt, part) in block.iter().zip(parts) {
        match part {
            Some(part) => {
                whole.stmts.extend(part.stmts);
                whole.is_versioned |= part.is_versioned;
                whole.reach.add_all(&part.reach);
                whole.depth = whole.depth.max(part.depth);
            }
            None => whole.stmts.push(stmt.clone()),
        }
    }
    Some(whole).filter(|whole| whole.depth < MAX_DEPTH)
}

/// Solves the loops in a statement. Gives the summary of a loop or an `if`, where it has one.
fn solve_statement(editor: &mut Editor, stmt: &mut Stmt) -> Option<Summary> {
    let line = stmt.line;
    let (condition, mut summary) = match &mut stmt.kind {
        StmtKind::If { condition, then, otherwise } if otherwise.is_empty() => {
            let summary = solve_block(editor, then)?;
            (condition.clone(), summary)
        }
        StmtKind::While { condition, body } => {
            let mut summary = solve_block(editor, body)?;
            let (stmts, first) = recurrences::solve(editor, condition, &summary.stmts, line)?;
            let condition = condition.clone();
            summary.reach.add_all(&first.reach);
            summary.is_versioned |= needs_range_test(editor, &condition, &first);
            let closed = StmtKind::when(condition.clone(), stmts.clone()).at(line);
            *stmt = if summary.is_versioned {
                let mut versioning = Versioning::new(line);
                versioning.require_in_range(&RangeTest::of_cells(&summary.reach));
                versioning.choose(editor.function, vec![closed], stmt.take())
            } else {
                closed
            };
            (condition, Summary { stmts, ..summary })
        }
        _ => {
            stmt.each_block_mut(|inner| visit(editor, inner));
            return None;
        }
    };
    summary.stmts = vec![StmtKind::when(condition, summary.stmts).at(line)];
    summary.depth += 1;
    Some(summary)
}

/// `first` is the state after the loop's first iteration.
fn needs_range_test(editor: &Editor, condition: &Expr, first: &SymbolicState) -> bool {
    // A loop on a cell is entered only if that cell is in range, in either bounds mode.
    let tested = editor.aliases.place(condition);
    let mut may_fail = first.checked.ends().chain(first.doubtful.ends());
    may_fail.any(|cell| tested != Some(Place::Cell(cell)))
        && (first.lenient || editor.exact_errors() || !first.certain.contains_all(&first.doubtful))
}
