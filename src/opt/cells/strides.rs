//! Unrolls short loops that stride along an array: `while a[p] != 0 do { ...; p += step }`.
//!
//! HotSpot unrolls only counted loops, and polls for a safepoint on each pass through the others.
//! A scan, which only strides, over bytes that lie close together goes on eight bytes at a time if
//! its first tests find nothing.
//!
//! The copies make the same tests and moves in the same order. The run-time's skip passes only
//! cells that are inside the array and not zero, and the loop then tests the cell where it stopped.

use crate::analysis::{Context, Places, Stride};
use crate::ir::walk::rewrite_stmts;
use crate::ir::{BinaryOp, Block, Expr, Function, Stmt, StmtKind};
use crate::opt::helpers::{BYTES, Helper, Helpers};
use crate::tuning::{MAX_STRIDE_NODES, SCAN_COPIES, STRIDE_COPIES, TESTS_BEFORE_WORDS};

pub fn unroll(function: &mut Function, context: &Context, helpers: &mut Helpers) {
    let places = Places::new(function, context);
    let mut body = std::mem::take(&mut function.body);
    rewrite_stmts(&mut body, &mut |stmt, out| {
        out.push(match Stride::new(&places, &stmt) {
            Some(stride) if is_short(&stmt) => unrolled(function, &stride, helpers, stmt),
            _ => stmt,
        });
    });
    function.body = body;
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

fn unrolled(function: &mut Function, stride: &Stride, helpers: &mut Helpers, stmt: Stmt) -> Stmt {
    let StmtKind::While { condition, body: pass } = stmt.kind else { return stmt };
    let (line, is_scan) = (stmt.line, stride.is_scan);
    let skip = (is_scan && !stride.is_masked && function.type_of(stride.cell.array) == BYTES)
        .then(|| after_skip(stride, helpers))
        .flatten();
    let copies = match (is_scan, &skip) {
        (true, None) => SCAN_COPIES,
        (true, Some(_)) => TESTS_BEFORE_WORDS,
        (false, _) => STRIDE_COPIES,
    };
    let found = function.add_label();
    let mut body = Block::new();
    for _ in 1..copies {
        body.extend(pass.iter().cloned());
        let is_zero = Expr::binary(BinaryOp::Eq, condition.clone(), Expr::Const(0));
        body.push(StmtKind::when(is_zero, vec![StmtKind::Exit(found).at(line)]).at(line));
    }
    body.extend(pass);
    body.extend(skip.map(|skip| StmtKind::Assign(stride.pointer, skip).at(line)));
    StmtKind::Labelled(found, vec![StmtKind::While { condition, body }.at(line)]).at(line)
}

/// The pointer's value after skipping, if the step divides a word of four bytes.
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
