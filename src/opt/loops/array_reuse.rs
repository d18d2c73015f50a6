//! Clears the array that a loop made in its last iteration, where `new` would make an equal one.
//!
//! ```text
//! while more do {               while more do {
//!   new(seen[n]); ...             if len(seen) == n then fill(seen, 0) else new(seen[n]); ...
//! }                             }
//! ```
//!
//! The garbage collector then has nothing to copy, and the system no fresh pages to hand out.
//!
//! Nothing else holds the old array: its variable is its only name, and a call keeps no array once
//! it has returned. But the old array now lives on until the next iteration. So no other array may
//! be made in the loop, or the program could need more memory than it did.

use crate::analysis::Aliases;
use crate::ir::BinaryOp::{And, Eq, Ge, Lt};
use crate::ir::walk::{each_stmt, rewrite_stmts};
use crate::ir::{Block, Check, Expr, Stmt, StmtKind, Type, Var, Width};
use crate::opt::Editor;
use crate::opt::helpers::Helper;
use crate::tuning::MIN_REUSED_LENGTH;

pub fn run(editor: &mut Editor) {
    editor.edit_body(visit);
}

fn visit(editor: &mut Editor, block: &mut Block) {
    for stmt in block {
        if !matches!(stmt.kind, StmtKind::While { .. }) {
            stmt.each_block_mut(|inner| visit(editor, inner));
        } else if allocations(&editor.aliases, stmt) == 1 {
            stmt.each_block_mut(|body| rewrite_stmts(body, &mut |it, out| reuse(editor, it, out)));
        }
    }
}

/// How many places in the loop may make an array.
fn allocations(aliases: &Aliases, whole: &Stmt) -> usize {
    let mut count = 0;
    each_stmt(std::slice::from_ref(whole), &mut |stmt| {
        stmt.each_node(|node| match node {
            Expr::New(..) => count += 1,
            Expr::Call(..) => count += usize::from(aliases.context.functions_allocate()),
            _ => {}
        });
    });
    count
}

fn reuse(editor: &mut Editor, stmt: Stmt, out: &mut Block) {
    match &stmt.kind {
        StmtKind::Assign(array, Expr::New(width, sizes)) if can_reuse(editor, *array, sizes) => {
            let lengths: Vec<Var> =
                sizes.iter().map(|_| editor.variable("$length", Type::INT)).collect();
            let evaluated = lengths.iter().zip(sizes).map(|(var, size)| var.set(size.clone()));
            out.extend(evaluated.map(|kind| kind.at(stmt.line)));
            out.push(cleared_or_new(editor, *array, *width, &lengths, stmt.line));
        }
        _ => out.push(stmt),
    }
}

fn can_reuse(editor: &Editor, array: Var, sizes: &[Expr]) -> bool {
    let is_small =
        sizes.last().and_then(Expr::as_const).is_some_and(|size| size < MIN_REUSED_LENGTH);
    !editor.aliases.may_alias(array)
        && !is_small
        && (sizes.len() == 1 || sizes.len() == 2 && editor.aliases.context.is_rectangular())
}

fn cleared_or_new(
    editor: &mut Editor,
    array: Var,
    width: Width,
    lengths: &[Var],
    line: u32,
) -> Stmt {
    let (count, length) = (lengths[0], lengths[lengths.len() - 1]);
    let clear = |editor: &mut Editor, cells: Expr| {
        let arguments = vec![cells, 0.into(), length.get(), 0.into()];
        StmtKind::Eval(editor.session.helpers.call(Helper::Fill(width), arguments)).at(line)
    };
    let is_long = length.get().with(Ge, MIN_REUSED_LENGTH);
    let mut condition = is_long.with(And, Expr::length(array.get()).with(Eq, count));
    let then = if lengths.len() == 1 {
        vec![clear(editor, array.get())]
    } else {
        let row = editor.variable("$row", Type::INT);
        let row_at = |index: Expr| Expr::element(array.get(), index, Check::Proven);
        condition = condition.with(And, count.get().with(Ge, 1));
        condition = condition.with(And, Expr::length(row_at(0.into())).with(Eq, length));
        let body = vec![clear(editor, row_at(row.get())), StmtKind::advance(row, 1).at(line)];
        let each_row = StmtKind::While { condition: row.get().with(Lt, count), body };
        vec![row.set(0).at(line), each_row.at(line)]
    };
    let fresh = Expr::New(width, lengths.iter().map(|it| it.get()).collect());
    StmtKind::If { condition, then, otherwise: vec![array.set(fresh).at(line)] }.at(line)
}
