//! Cuts long strings into pieces that fit both a constant and the output buffer.
//!
//! ```text
//! write "(40,000 characters)"        write "(the first 32,000)"; write "(the rest)"
//! ```
//!
//! The pieces are written in order, with nothing between them, and each ends at the end of a
//! character.

use crate::ir::walk::{any_stmt, rewrite_stmts};
use crate::ir::{Program, Stmt, StmtKind};

/// The run-time's `$text` relies on this. A byte takes at most two in the constant pool.
const MAX_TEXT_BYTES: usize = 32_000;

pub fn cut(program: &mut Program) {
    let is_long = |stmt: &Stmt| matches!(&stmt.kind, StmtKind::WriteText(text) if text.len() > MAX_TEXT_BYTES);
    for function in
        program.functions.iter_mut().filter(|function| any_stmt(&function.body, is_long))
    {
        rewrite_stmts(&mut function.body, &mut |stmt, out| match &stmt.kind {
            StmtKind::WriteText(text) if text.len() > MAX_TEXT_BYTES => {
                out.extend(
                    pieces(text).map(|piece| StmtKind::WriteText(piece.into()).at(stmt.line)),
                );
            }
            _ => out.push(stmt),
        });
    }
}

fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = (1..=rest.len().min(MAX_TEXT_BYTES)).rfind(|end| rest.is_char_boundary(*end))?;
        let piece;
        (piece, rest) = rest.split_at(end);
        Some(piece)
    })
}
