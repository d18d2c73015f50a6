//! Unrolls short loops that stride along an array until they find a zero.
//!
//! ```text
//! while a[p] != 0 do p += 9        found: while a[p] != 0 do {
//!                                    p += 9; if a[p] == 0 then exit found; p += 9
//!                                  }
//! ```
//!
//! HotSpot unrolls only counted loops, and polls for a safepoint in each iteration of the others. A
//! scan, which does nothing but move, over bytes that lie close together goes on eight bytes at a
//! time once its first tests have found nothing.
//! At `-Os` nothing is unrolled, as the program with the most scans gained only 12% by it there.
//!
//! The copies make the same tests and moves in the same order. The run-time's skip passes only
//! cells that are inside the array and not zero, and the loop then tests the cell where the skip
//! stopped.

use crate::analysis::Stride;
use crate::ir::walk::rewrite_stmts;
use crate::ir::{BinaryOp, Block, Expr, Stmt, StmtKind};
use crate::opt::helpers::{BYTES, Helper, Helpers};
use crate::opt::{Editor, Part};
use crate::tuning::{MAX_STRIDE_NODES, SCAN_COPIES, STRIDE_COPIES, TESTS_BEFORE_WORDS};

pub fn run(editor: &mut Editor) {
    editor.edit_body(|editor, body| {
        rewrite_stmts(body, &mut |stmt, out| {
            out.push(match Stride::new(&editor.aliases, &stmt) {
                Some(stride) if is_short(&stmt) => unrolled(editor, &stride, stmt),
                _ => stmt,
            });
        });
    });
}

fn is_short(stride: &Stmt) -> bool {
    matches!(&stride.kind, StmtKind::While { body, .. } if fits(body, &mut { MAX_STRIDE_NODES }))
}

/// Whether the block only computes, with no more nodes than there is `room` for.
fn fits(block: &Block, room: &mut usize) -> bool {
    block.iter().all(|stmt| {
        let mut short =
            matches!(stmt.kind, StmtKind::Assign(..) | StmtKind::Store(..) | StmtKind::If { .. });
        stmt.each_node(|node| {
            short &= *room > 0 && !node.is_action();
            *room = room.saturating_sub(1);
        });
        stmt.each_block(|inner| short = short && fits(inner, room));
        short
    })
}

fn unrolled(editor: &mut Editor, stride: &Stride, stmt: Stmt) -> Stmt {
    let StmtKind::While { condition, body: iteration } = stmt.kind else { return stmt };
    let (line, is_scan) = (stmt.line, stride.is_scan);
    let scans_bytes =
        is_scan && !stride.is_masked && editor.aliases.type_of(stride.cell.array) == BYTES;
    let skip = (scans_bytes && editor.session.runs(Part::WordScans))
        .then(|| after_skip(stride, &mut editor.session.helpers))
        .flatten();
    let copies = match (is_scan, &skip) {
        (true, None) => SCAN_COPIES,
        (true, Some(_)) => TESTS_BEFORE_WORDS,
        (false, _) => STRIDE_COPIES,
    };
    let found = editor.function.add_label();
    let mut body = Block::new();
    for _ in 1..copies {
        body.extend(iteration.iter().cloned());
        let is_zero = condition.clone().with(BinaryOp::Eq, 0);
        body.push(StmtKind::when(is_zero, vec![StmtKind::Exit(found).at(line)]).at(line));
    }
    body.extend(iteration);
    body.extend(skip.map(|skip| StmtKind::Assign(stride.pointer, skip).at(line)));
    StmtKind::Labelled(found, vec![StmtKind::While { condition, body }.at(line)]).at(line)
}

/// The pointer's value after skipping, if the step divides a word of four bytes. `lanes` has the
/// top bit of each byte of such a word that the scan tests.
fn after_skip(scan: &Stride, helpers: &mut Helpers) -> Option<Expr> {
    let (helper, lanes): (_, u32) = match scan.step {
        1 => (Helper::SkipUp, 0x8080_8080),
        2 => (Helper::SkipUp, 0x8000_8000),
        4 => (Helper::SkipUp, 0x8000_0000),
        -1 => (Helper::SkipDown, 0x8080_8080),
        -2 => (Helper::SkipDown, 0x0080_0080),
        -4 => (Helper::SkipDown, 0x0000_0080),
        _ => return None,
    };
    let arguments = vec![Expr::Var(scan.cell.array), scan.cell.index(), Expr::Const(lanes as i32)];
    Some(helpers.call(helper, arguments).plus(-scan.cell.offset))
}
