//! Turns the `return`s of an inlined body into assignments, with nested `if`s in place of jumps
//! where that is possible, since later passes understand those better.

use crate::ir::walk::{any_stmt, rewrite_stmts};
use crate::ir::{Block, Function, Label, Stmt, StmtKind, Var, falls_through};

/// Makes a body that ends in a jump assign its value to `result`, and go on after itself.
pub fn assign_instead(function: &mut Function, mut body: Block, result: Var, line: u32) -> Block {
    let end = function.add_label();
    rewrite_stmts(&mut body, &mut |stmt, out| match stmt.kind {
        StmtKind::Return(value) => {
            out.extend([result.set(value), StmtKind::Exit(end)].map(|it| it.at(stmt.line)));
        }
        _ => out.push(stmt),
    });
    nest(&mut body, end);
    match any_stmt(&body, |stmt| stmt.kind == StmtKind::Exit(end)) {
        true => vec![StmtKind::Labelled(end, body).at(line)],
        false => body,
    }
}

/// Drops the exits to `end`, which comes right after the block, where an `else` can say the same.
fn nest(block: &mut Block, end: Label) {
    let ends = |block: &Block| block.last().is_some_and(|last| last.kind == StmtKind::Exit(end));
    let returns_early = |stmt: &Stmt| matches!(&stmt.kind, StmtKind::If { then, .. } if ends(then));
    let rest = match block.iter().position(returns_early) {
        Some(position) => block.split_off(position + 1),
        None => {
            block.pop_if(|last| last.kind == StmtKind::Exit(end));
            Block::new()
        }
    };
    if let Some(Stmt { kind: StmtKind::If { then, otherwise, .. }, .. }) = block.last_mut() {
        if falls_through(otherwise) {
            otherwise.extend(rest);
        }
        nest(then, end);
        nest(otherwise, end);
    }
}
