//! Speculation: runs the body of an `if` whatever its condition, where it would do nothing anyway.
//!
//! ```text
//! if a[p] != 0 then { a[p + 1] += a[p]; a[p] := 0 }        a[p + 1] += a[p]; a[p] := 0
//! ```
//!
//! Closed forms look like this, and their guards are badly predicted.
//!
//! Symbolic execution shows that the body leaves every place as it was when the tested value is 0.
//! But nor may the body fail where it would have been skipped. So a guard goes only if each cell of
//! the body has been checked already, or is about to be (`analysis::checks`). Where only an edge of
//! the array is in the way, the guard stays behind a test of the index, which is well predicted.

use rustc_hash::FxHashMap;

use crate::analysis::{Aliases, Cell, MAX_OFFSET, Place, Spans, SymbolicState, checks};
use crate::ir::{BinaryOp, Block, Check, Expr, Stmt, StmtKind, Var};
use crate::opt::Editor;
use crate::tuning::MAX_UNGUARDED_STATEMENTS;

pub fn run(editor: &mut Editor) {
    let (lengths, exact_errors) = (checks::fixed_lengths(editor.function), editor.exact_errors());
    let remover = Remover { aliases: &editor.aliases, lengths, exact_errors };
    remover.block(&mut editor.function.body, Spans::default(), Spans::default());
}

struct Remover<'a> {
    aliases: &'a Aliases,
    lengths: FxHashMap<Var, i32>,
    exact_errors: bool,
}

enum Guard {
    Stays,
    Goes,
    /// It need not be tested where this comparison holds.
    NeededUnless(Expr),
}

impl Remover<'_> {
    /// `checked` holds cells that have been checked before the block, and `coming` cells that are
    /// about to be after it.
    fn block(&self, block: &mut Block, mut checked: Spans, mut coming: Spans) {
        let mut coming_after_ifs = Vec::new();
        for stmt in block.iter().rev() {
            if matches!(stmt.kind, StmtKind::If { .. }) {
                coming_after_ifs.push(coming.clone());
            }
            self.step_back(stmt, &mut coming);
        }
        for mut stmt in std::mem::replace(block, Block::with_capacity(block.len())) {
            let first_new = block.len();
            match stmt.kind {
                StmtKind::If { .. } => {
                    self.branch(stmt, &checked, coming_after_ifs.pop().unwrap_or_default(), block);
                }
                StmtKind::While { .. } => {
                    let (tested, mut coming) = (checks::own(self.aliases, &stmt), Spans::default());
                    self.step_back(&stmt, &mut coming);
                    stmt.each_block_mut(|body| self.block(body, tested.clone(), coming.clone()));
                    block.push(stmt);
                }
                _ => {
                    stmt.each_block_mut(|it| self.block(it, checked.clone(), Spans::default()));
                    block.push(stmt);
                }
            }
            for stmt in &block[first_new..] {
                checks::step_forward(self.aliases, stmt, &mut checked);
            }
        }
    }

    fn step_back(&self, stmt: &Stmt, coming: &mut Spans) {
        if !self.exact_errors {
            checks::step_back(self.aliases, stmt, coming);
        }
    }

    fn branch(&self, mut stmt: Stmt, checked: &Spans, coming: Spans, out: &mut Block) {
        let mut safe = checks::own(self.aliases, &stmt);
        safe.add_all(checked);
        stmt.each_block_mut(|inner| self.block(inner, safe.clone(), coming.clone()));
        safe.add_all(&coming);
        if let StmtKind::If { condition, then, otherwise } = &mut stmt.kind
            && otherwise.is_empty()
        {
            match self.judge(condition, then, checked, &safe) {
                Guard::Stays => {}
                Guard::Goes => {
                    forget_proofs(then);
                    out.push(StmtKind::Eval(condition.take()).at(stmt.line));
                    return out.append(then);
                }
                Guard::NeededUnless(away) => {
                    forget_proofs(then);
                    *condition = Expr::binary(BinaryOp::Or, away, condition.take());
                }
            }
        }
        out.push(stmt);
    }

    fn judge(&self, condition: &Expr, body: &Block, checked: &Spans, safe: &Spans) -> Guard {
        let is_short =
            body.len() <= MAX_UNGUARDED_STATEMENTS && body.iter().all(|it| it.kind.is_simple());
        let Some(tested) = self.aliases.place(condition).filter(|_| is_short) else {
            return Guard::Stays;
        };
        let mut state = SymbolicState::default();
        if state.run_guarded(self.aliases, condition, body).is_none()
            || state.lenient
            || !is_worth_running_always(&state, tested)
        {
            return Guard::Stays;
        }
        match tested {
            _ if safe.contains_all(&state.doubtful) => Guard::Goes,
            // The body stores to the tested cell, and so checks it where the guard is skipped.
            Place::Cell(tested) if !self.exact_errors || checked.contains(tested) => self
                .away_from_edge(tested, &state.doubtful, safe)
                .map_or(Guard::Stays, Guard::NeededUnless),
            _ => Guard::Stays,
        }
    }

    /// A comparison under which the `needed` cells are in range if the `safe` ones are.
    fn away_from_edge(&self, tested: Cell, needed: &Spans, safe: &Spans) -> Option<Expr> {
        let length = Some(*self.lengths.get(&tested.array)?)
            .filter(|n| (0..i32::MAX - 2 * MAX_OFFSET).contains(n))?;
        let mut beyond = needed.ends().filter(|cell| !safe.contains(*cell));
        let mut edge = beyond.next().filter(|cell| cell.is_beside(tested))?;
        for other in beyond {
            // The ends come lowest first, and both may lie on the same side.
            if !other.is_beside(tested)
                || (other.offset > tested.offset) != (edge.offset > tested.offset)
            {
                return None;
            }
            if other.offset > tested.offset {
                edge = other;
            }
        }
        Some(if edge.offset > tested.offset {
            edge.index().with(BinaryOp::Lt, length)
        } else {
            edge.index().with(BinaryOp::Ge, 0)
        })
    }
}

/// A guard that the programmer wrote to skip work is usually well predicted, and the work is worth
/// skipping. One that is left from a loop uses up the tested value, and only adds to other places,
/// so that running it for nothing delays no later iteration by more than an addition.
fn is_worth_running_always(state: &SymbolicState, tested: Place) -> bool {
    state.changes(tested)
        && state.values.iter().all(|(place, value)| {
            value.split_linear(*place).is_some_and(|[_, factor]| factor.as_constant().is_some())
        })
}

/// What was proven of the body's accesses may have rested on the guard.
fn forget_proofs(body: &mut Block) {
    body.iter_mut().for_each(|stmt| stmt.each_element_mut(|element| element.check = Check::Trap));
}
