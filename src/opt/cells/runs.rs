//! Merges each run of assignments into one effect, and keeps that if it is shorter.
//!
//! A cell is then read once, into a local if it is needed again, and written once. Copies through
//! a spare cell, and stores that a later one overwrites, fall away.

use crate::analysis::{Context, Effect};
use crate::ir::{Block, Check, Function, Stmt, StmtKind};
use crate::opt::emit::{Emitter, Rereads};

/// With `exact_errors`, no run-time error may move to another line.
pub fn merge(function: &mut Function, context: &Context, exact_errors: bool) {
    let mut body = std::mem::take(&mut function.body);
    Merger { emitter: Emitter::new(function, context), exact_errors }.block(&mut body);
    function.body = body;
}

struct Merger<'a> {
    emitter: Emitter<'a>,
    exact_errors: bool,
}

impl Merger<'_> {
    fn block(&mut self, block: &mut Block) {
        let stmts = std::mem::replace(block, Block::with_capacity(block.len()));
        let (mut run, mut effect) = (Block::new(), Effect::default());
        for mut stmt in stmts {
            stmt.each_block_mut(|inner| self.block(inner));
            let mergeable = self.is_mergeable(&stmt);
            if !(mergeable && self.extend(&mut effect, &stmt)) {
                self.finish(&mut run, std::mem::take(&mut effect), block);
                if !(mergeable && self.extend(&mut effect, &stmt)) {
                    block.push(stmt);
                    continue;
                }
            }
            run.push(stmt);
        }
        self.finish(&mut run, effect, block);
    }

    fn is_mergeable(&self, stmt: &Stmt) -> bool {
        let (mut elements, mut movable) = (0, true);
        stmt.each_element(|element| {
            elements += 1;
            movable &= element.check == Check::Proven
                || element.check == Check::Trap && !self.exact_errors;
        });
        // HotSpot does well on plain variables by itself.
        elements > 0
            && movable
            && matches!(stmt.kind, StmtKind::Assign(..) | StmtKind::Store(..) | StmtKind::Eval(_))
    }

    fn extend(&self, effect: &mut Effect, stmt: &Stmt) -> bool {
        let checked = effect.checked.clone();
        let extended = effect.run(&self.emitter.places, stmt).is_some();
        if !extended {
            effect.checked = checked;
        }
        extended
    }

    fn finish(&mut self, run: &mut Block, effect: Effect, out: &mut Block) {
        if run.len() > 1 {
            self.emitter.temporaries.release();
            let merged = self.emitter.emit(&effect, Rereads::FromTemporary, run[0].line);
            if cost(&merged) < cost(run) {
                *run = merged;
            }
        }
        out.append(run);
    }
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
