//! Clears the array that a loop made in its last round, where `new` would make an equal one.
//!
//! The garbage collector then has nothing to copy, and the system no pages to hand out. Nothing else
//! holds the old array: its variable is its only name, and a call keeps no array once it has returned.
//! The old array lives on until the next round, so no other may be made in the loop, or the program
//! could need more memory than it did.

use crate::analysis::{Context, Places};
use crate::ir::BinaryOp::{And, Eq, Ge, Lt};
use crate::ir::walk::{each_stmt, rewrite_stmts};
use crate::ir::{Block, Check, Expr, Function, Stmt, StmtKind, Type, Var, Width};
use crate::opt::helpers::{Helper, Helpers};
use crate::tuning::MIN_REUSED_LENGTH;

pub fn reuse_arrays(function: &mut Function, context: &Context, helpers: &mut Helpers) {
    let mut places = Places::new(function, context);
    let mut body = std::mem::take(&mut function.body);
    each_outermost_loop(&mut body, &mut |whole| {
        let is_only_one = allocations(context, whole) == 1;
        let (true, StmtKind::While { body: round, .. }) = (is_only_one, &mut whole.kind) else {
            return;
        };
        rewrite_stmts(round, &mut |stmt, out| match &stmt.kind {
            StmtKind::Assign(array, Expr::New(width, sizes))
                if can_reuse(&places, *array, sizes) =>
            {
                let mut number = |role| places.add_variable(function, role, Type::INT);
                let lengths: Vec<Var> = sizes.iter().map(|_| number("length")).collect();
                out.extend(
                    lengths
                        .iter()
                        .zip(sizes)
                        .map(|(var, size)| var.set(size.clone()).at(stmt.line)),
                );
                out.push(cleared_or_new(
                    *array,
                    *width,
                    &lengths,
                    number("row"),
                    helpers,
                    stmt.line,
                ));
            }
            _ => out.push(stmt),
        });
    });
    function.body = body;
}

fn each_outermost_loop(block: &mut Block, visit: &mut impl FnMut(&mut Stmt)) {
    for stmt in block {
        match stmt.kind {
            StmtKind::While { .. } => visit(stmt),
            _ => stmt.each_block_mut(|inner| each_outermost_loop(inner, visit)),
        }
    }
}

/// How many places in the loop may make an array.
fn allocations(context: &Context, whole: &Stmt) -> usize {
    let mut count = 0;
    each_stmt(std::slice::from_ref(whole), &mut |stmt| {
        stmt.each_node(|node| match node {
            Expr::New(..) => count += 1,
            Expr::Call(..) => count += usize::from(context.functions_allocate()),
            _ => {}
        });
    });
    count
}

fn can_reuse(places: &Places, array: Var, sizes: &[Expr]) -> bool {
    let is_small =
        sizes.last().and_then(Expr::as_const).is_some_and(|size| size < MIN_REUSED_LENGTH);
    !places.may_alias(array)
        && !is_small
        && (sizes.len() == 1 || sizes.len() == 2 && places.context.is_rectangular())
}

fn cleared_or_new(
    array: Var,
    width: Width,
    lengths: &[Var],
    row: Var,
    helpers: &mut Helpers,
    line: u32,
) -> Stmt {
    let (count, length) = (lengths[0], lengths[lengths.len() - 1]);
    let mut clear = |cells: Expr| {
        StmtKind::Eval(
            helpers.call(Helper::Fill(width), vec![cells, 0.into(), length.get(), 0.into()]),
        )
        .at(line)
    };
    let mut condition = length
        .get()
        .with(Ge, MIN_REUSED_LENGTH)
        .with(And, Expr::length(array.get()).with(Eq, count));
    let then = if lengths.len() == 1 {
        vec![clear(array.get())]
    } else {
        let row_at = |index: Expr| Expr::element(array.get(), index, Check::Proven);
        condition = condition.with(And, count.get().with(Ge, 1));
        condition = condition.with(And, Expr::length(row_at(0.into())).with(Eq, length));
        let body = vec![clear(row_at(row.get())), StmtKind::advance(row, 1).at(line)];
        vec![
            row.set(0).at(line),
            StmtKind::While { condition: row.get().with(Lt, count), body }.at(line),
        ]
    };
    let fresh = Expr::New(width, lengths.iter().map(|it| it.get()).collect());
    StmtKind::If { condition, then, otherwise: vec![array.set(fresh).at(line)] }.at(line)
}
