//! Joins constant output into strings, which take one call however long they are.
//!
//! ```text
//! putchar(72); x := 1; putchar(105); write 5        x := 1; write "Hi5\n"
//! ```
//!
//! Only statements that cannot fail and do no input or output stand between the writes that are
//! joined, so nobody can tell that the earlier ones now come after those.

use crate::ir::{Block, Expr, Stmt, StmtKind};
use crate::opt::Editor;
use crate::tuning::MIN_JOINED_WRITES;

pub fn run(editor: &mut Editor) {
    join_in(&mut editor.function.body, &mut editor.session.growth.strings);
}

/// `allowance` is how many more strings the program may gain.
fn join_in(block: &mut Block, allowance: &mut usize) {
    let mut stmts =
        std::mem::replace(block, Block::with_capacity(block.len())).into_iter().peekable();
    while let Some(mut stmt) = stmts.next() {
        stmt.each_block_mut(|inner| join_in(inner, allowance));
        let Some(mut text) = constant_output(&stmt).filter(|_| *allowance > 0) else {
            block.push(stmt);
            continue;
        };
        let line = stmt.line;
        let mut writes = vec![stmt];
        while let Some(next) =
            stmts.next_if(|next| constant_output(next).is_some() || is_silent(next))
        {
            match constant_output(&next) {
                Some(more) => {
                    text.push_str(&more);
                    writes.push(next);
                }
                None => block.push(next),
            }
        }
        if writes.len() >= MIN_JOINED_WRITES {
            *allowance -= 1;
            writes = vec![StmtKind::WriteText(text).at(line)];
        }
        block.append(&mut writes);
    }
}

fn constant_output(stmt: &Stmt) -> Option<String> {
    match &stmt.kind {
        StmtKind::WriteText(text) => Some(text.clone()),
        StmtKind::PutChar(Expr::Const(value)) if (*value as u8).is_ascii() => {
            Some(char::from(*value as u8).into())
        }
        StmtKind::WriteNumber { value: Expr::Const(value), newline } => {
            Some(format!("{value}{}", if *newline { "\n" } else { "" }))
        }
        _ => None,
    }
}

/// Whether nobody could tell if output came before the statement or after it.
fn is_silent(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Assign(..) | StmtKind::Store(..)) && !stmt.may_fail()
}
