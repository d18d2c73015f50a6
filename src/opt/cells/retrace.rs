//! Lets a scan jump over the cells that a stride has just walked the other way.
//!
//! Brainfuck sweeps along an array with `[... >]` and finds its way back with `<[<]`. The sweep has
//! tested every cell on that way, so as long as none may have been cleared since (see
//! `analysis::Trail`), the scan would pass them all, and none of its tests could fail. It may as
//! well start beyond the first of them.

use rustc_hash::FxHashMap;

use crate::analysis::{Context, Places, Stride, Trail};
use crate::ir::{BinaryOp, Block, Expr, Function, Stmt, StmtKind, Type, Var};

pub fn shorten_scans(function: &mut Function, context: &Context) {
    let places = Places::new(function, context);
    let mut body = std::mem::take(&mut function.body);
    Retracer { function, places, starts: FxHashMap::default() }.block(&mut body);
    function.body = body;
}

struct Retracer<'a> {
    function: &'a mut Function,
    places: Places,
    /// Two variables for each pointer, used in turn: a scan that jumps leaves a trail of its own.
    starts: FxHashMap<(Var, bool), Var>,
}

impl Retracer<'_> {
    fn block(&mut self, block: &mut Block) {
        // The trail, and the position before which its start would have to be saved.
        let mut last: Option<(Trail, usize)> = None;
        let mut added: Vec<(usize, Stmt)> = Vec::new();
        let mut turn = false;
        for (position, stmt) in block.iter_mut().enumerate() {
            if let Some((trail, first)) = &last
                && let Some(scan) = Stride::new(&self.places, stmt)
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
            last = match Trail::after(&self.places, stmt) {
                Some(trail) => Some((trail, position)),
                None => last.and_then(|(trail, at)| Some((trail.past(&self.places, stmt)?, at))),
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
        let add = || self.places.add_variable(self.function, "start", Type::INT);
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
        _ => {
            let ahead = Expr::binary(BinaryOp::Sub, beyond, Expr::Var(scan.pointer));
            let op = if scan.step > 0 { BinaryOp::Gt } else { BinaryOp::Lt };
            Expr::binary(op, ahead, Expr::Const(0))
        }
    };
    StmtKind::when(condition, vec![jump]).at(stmt.line)
}
