//! Store merging: replaces a run of assignments with its net result, if that is shorter.
//!
//! ```text
//! a[p + 1] := a[p]; a[p] := 0; a[p + 2] += a[p + 1];        a[p + 2] += a[p]; a[p + 1] := 0
//! a[p] += a[p + 1]; a[p + 1] := 0
//! ```
//!
//! A cell is then read once, into a variable if it is needed again, and written once. Copies
//! through a spare cell, and stores that a later one overwrites, fall away.
//!
//! The run is executed symbolically, which needs every two of its cells to be known the same or
//! known to differ. It does no input or output, and the result checks the same cells, so it fails
//! exactly if the run does. But the failure may come from another line, so where errors are exact
//! only accesses that cannot fail are merged.

use crate::analysis::SymbolicState;
use crate::ir::{Block, Check, Stmt};
use crate::opt::Editor;
use crate::opt::emit::Rereads;

pub fn run(editor: &mut Editor) {
    editor.edit_body(visit);
}

fn visit(editor: &mut Editor, block: &mut Block) {
    let stmts = std::mem::replace(block, Block::with_capacity(block.len()));
    let (mut run, mut state) = (Block::new(), SymbolicState::default());
    for mut stmt in stmts {
        stmt.each_block_mut(|inner| visit(editor, inner));
        let mergeable = is_mergeable(editor, &stmt);
        if !(mergeable && extend(editor, &mut state, &stmt)) {
            finish(editor, &mut run, std::mem::take(&mut state), block);
            if !(mergeable && extend(editor, &mut state, &stmt)) {
                block.push(stmt);
                continue;
            }
        }
        run.push(stmt);
    }
    finish(editor, &mut run, state, block);
}

fn is_mergeable(editor: &Editor, stmt: &Stmt) -> bool {
    let (mut elements, mut movable) = (0, true);
    stmt.each_element(|element| {
        elements += 1;
        movable &= element.check == Check::Proven
            || element.check == Check::Trap && !editor.exact_errors();
    });
    // HotSpot does well on plain variables by itself.
    elements > 0 && movable && stmt.kind.is_simple()
}

/// Returns whether the statement could be added to the state.
fn extend(editor: &Editor, state: &mut SymbolicState, stmt: &Stmt) -> bool {
    let checked = state.checked.clone();
    let extended = state.run(&editor.aliases, stmt).is_some();
    if !extended {
        state.checked = checked;
    }
    extended
}

/// Moves the run to `out`, or in its place the statements for its final `state`.
fn finish(editor: &mut Editor, run: &mut Block, state: SymbolicState, out: &mut Block) {
    if run.len() > 1 {
        editor.temporaries.release_all();
        let merged = editor.emit(&state, Rereads::FromTemporary, run[0].line);
        if cost(&merged) < cost(run) {
            *run = merged;
        }
    }
    out.append(run);
}

/// Counts instructions, and an array access as several.
fn cost(stmts: &[Stmt]) -> usize {
    const ACCESS: usize = 2;
    let mut cost = stmts.len();
    for stmt in stmts {
        stmt.each_node(|_| cost += 1);
        stmt.each_element(|_| cost += ACCESS);
    }
    cost
}
