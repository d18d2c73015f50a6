//! Lets a scan jump over the cells that a stride has just walked the other way.
//!
//! ```text
//!                                             $start := p;
//! while a[p] != 0 do { ...; p += 2 };         while a[p] != 0 do { ...; p += 2 };
//! p -= 2;                                     p := $start - 2;
//! while a[p] != 0 do p -= 2                   while a[p] != 0 do p -= 2
//! ```
//!
//! Brainfuck sweeps along an array with `[... >]` and finds its way back with `<[<]`. The sweep has
//! found every cell on that way to be inside the array and not zero. So as long as none of them may
//! have been cleared since (see `analysis::Trail`), the scan would pass them all, and none of its
//! tests could fail. It may as well start beyond them.

use rustc_hash::FxHashMap;

use crate::analysis::{Stride, Trail};
use crate::ir::BinaryOp::{Gt, Lt};
use crate::ir::{Block, Expr, Stmt, StmtKind, Type, Var};
use crate::opt::Editor;

pub fn run(editor: &mut Editor) {
    editor.edit_body(|editor, body| Skipper { editor, starts: FxHashMap::default() }.block(body));
}

struct Skipper<'a, 'e> {
    editor: &'a mut Editor<'e>,
    /// Two variables for each pointer, used in turn: a scan that jumps leaves a trail of its own.
    starts: FxHashMap<(Var, bool), Var>,
}

impl Skipper<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        // The trail, and the position before which its start would have to be saved.
        let mut last: Option<(Trail, usize)> = None;
        let mut added: Vec<(usize, Stmt)> = Vec::new();
        let mut turn = false;
        for (position, stmt) in block.iter_mut().enumerate() {
            if let Some((trail, first)) = &last
                && let Some(scan) = Stride::new(&self.editor.aliases, stmt)
                && let Some(from) = trail.retraced_from(&scan)
            {
                turn = !turn;
                let start = self.start(scan.pointer, turn);
                let save = StmtKind::Assign(start, Expr::Var(scan.pointer)).at(stmt.line);
                // If that stride jumps too, its start is where it stood before the jump.
                added.insert(added.partition_point(|(at, _)| at < first), (*first, save));
                let beyond = Expr::Var(start).plus(trail.offset_beyond(&scan));
                added.push((position, jump(stmt, &scan, from, beyond)));
            }
            last = match Trail::after(&self.editor.aliases, stmt) {
                Some(trail) => Some((trail, position)),
                None => {
                    last.and_then(|(trail, at)| Some((trail.past(&self.editor.aliases, stmt)?, at)))
                }
            };
            stmt.each_block_mut(|inner| self.block(inner));
        }
        if !added.is_empty() {
            let mut added = added.into_iter().peekable();
            for (position, stmt) in std::mem::take(block).into_iter().enumerate() {
                while let Some((_, before)) = added.next_if(|(at, _)| *at == position) {
                    block.push(before);
                }
                block.push(stmt);
            }
        }
    }

    fn start(&mut self, pointer: Var, turn: bool) -> Var {
        let add = || self.editor.variable("$start", Type::INT);
        *self.starts.entry((pointer, turn)).or_insert_with(add)
    }
}

/// Moves the pointer `beyond` the trail, for a scan that starts at the cell numbered `from`.
fn jump(stmt: &Stmt, scan: &Stride, from: i32, beyond: Expr) -> Stmt {
    let jump = StmtKind::Assign(scan.pointer, beyond.clone()).at(stmt.line);
    let condition = match (&stmt.kind, from) {
        (_, -1) => return jump,
        (StmtKind::While { condition, .. }, 0) => condition.clone(),
        // After a short stride, the scan may start beyond the trail already.
        _ => (beyond - scan.pointer).with(if scan.step > 0 { Gt } else { Lt }, 0),
    };
    StmtKind::when(condition, vec![jump]).at(stmt.line)
}
