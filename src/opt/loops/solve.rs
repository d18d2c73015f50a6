//! Replaces counting loops with their closed forms, from the inside out.
//!
//! A closed form accesses all its cells at once. That is right where the first pass through the
//! loop would access them too. Elsewhere it runs only after a test that they are all in range,
//! and the loop stays as the other branch.

use super::counting::{self, ClosedForm};
use super::series::Series;
use crate::analysis::{Context, Place, Spans};
use crate::ir::{Block, Expr, Function, Stmt, StmtKind};
use crate::opt::emit::Emitter;
use crate::opt::growth::Growth;
use crate::opt::helpers::Helpers;

/// Bounds the work for each loop, and how many copies nested loops can leave.
const MAX_BODY_STATEMENTS: usize = 100;
const MAX_DEPTH: u32 = 6;

/// What it takes to skip through a loop of sums that has no closed form here; see `series`.
pub struct Skipping<'a> {
    pub growth: &'a mut Growth,
    pub helpers: &'a mut Helpers,
}

/// With `exact_errors`, no run-time error may take the place of another.
pub fn solve(
    function: &mut Function,
    context: &Context,
    exact_errors: bool,
    skipping: Option<Skipping<'_>>,
) {
    let mut body = std::mem::take(&mut function.body);
    Solver { emitter: Emitter::new(function, context), exact_errors, skipping }.block(&mut body);
    function.body = body;
}

struct Solver<'a, 's> {
    emitter: Emitter<'a>,
    skipping: Option<Skipping<'s>>,
    exact_errors: bool,
}

/// Statements as they would be if no index were ever out of range.
#[derive(Default)]
struct Ideal {
    stmts: Block,
    /// Whether they stand for real ones that test their range first.
    assumes_range: bool,
    /// Every cell that the real ones may access.
    reach: Spans,
    depth: u32,
}

impl Solver<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        block.iter_mut().for_each(|stmt| _ = self.statement(stmt));
    }

    /// Solves the loops in a block. Returns its ideal form if a loop around it may be solvable.
    fn inner_block(&mut self, block: &mut Block) -> Option<Ideal> {
        let solved: Vec<_> = block.iter_mut().map(|stmt| self.statement(stmt)).collect();
        if block.len() > MAX_BODY_STATEMENTS {
            return None;
        }
        let mut whole = Ideal::default();
        for (stmt, solved) in block.iter().zip(solved) {
            match (solved, &stmt.kind) {
                (Some(part), _) => {
                    whole.stmts.extend(part.stmts);
                    whole.assumes_range |= part.assumes_range;
                    whole.reach.add_all(&part.reach);
                    whole.depth = whole.depth.max(part.depth);
                }
                (_, StmtKind::Assign(..) | StmtKind::Store(..) | StmtKind::Eval(_)) => {
                    whole.stmts.push(stmt.clone());
                }
                _ => return None,
            }
        }
        Some(whole).filter(|whole| whole.depth < MAX_DEPTH)
    }

    /// Returns the ideal form of a loop or an `if`, where it has one.
    fn statement(&mut self, stmt: &mut Stmt) -> Option<Ideal> {
        let series = self.skipping.as_ref().and_then(|_| Series::new(&self.emitter.places, stmt));
        let ideal = self.close(stmt);
        if let (None, Some(series), Some(skipping)) = (&ideal, series, &mut self.skipping)
            && let StmtKind::While { body, .. } = &stmt.kind
            && skipping.growth.allows(series.size)
        {
            let Emitter { function, places, .. } = &mut self.emitter;
            let round = &body[..body.len() - 1];
            *stmt = series.skip(function, places, skipping.helpers, round, stmt.clone());
        }
        ideal
    }

    fn close(&mut self, stmt: &mut Stmt) -> Option<Ideal> {
        let line = stmt.line;
        let (condition, mut ideal) = match &mut stmt.kind {
            StmtKind::If { condition, then, otherwise } if otherwise.is_empty() => {
                let ideal = self.inner_block(then)?;
                (condition.clone(), ideal)
            }
            StmtKind::While { condition, body } => {
                let mut ideal = self.inner_block(body)?;
                let closed = counting::solve(&mut self.emitter, condition, &ideal.stmts, line)?;
                let condition = condition.clone();
                ideal.reach.add_all(&closed.first_pass.reach);
                ideal.assumes_range |= self.needs_range_test(&condition, &closed);
                let fast = StmtKind::when(condition.clone(), closed.body.clone());
                let slow = std::mem::replace(stmt, fast.at(line));
                if ideal.assumes_range {
                    *stmt = self.after_range_test(&ideal, stmt.clone(), slow);
                }
                (condition, Ideal { stmts: closed.body, ..ideal })
            }
            _ => {
                stmt.each_block_mut(|inner| self.block(inner));
                return None;
            }
        };
        ideal.stmts = vec![StmtKind::when(condition, ideal.stmts).at(line)];
        ideal.depth += 1;
        Some(ideal)
    }

    fn needs_range_test(&self, condition: &Expr, closed: &ClosedForm) -> bool {
        let pass = &closed.first_pass;
        // A loop on a cell is entered only if that cell is in range, in either bounds mode.
        let tested = self.emitter.places.place(condition);
        if pass
            .checked
            .ends()
            .chain(pass.doubtful.ends())
            .all(|cell| tested == Some(Place::Cell(cell)))
        {
            return false;
        }
        pass.lenient || self.exact_errors || !pass.certain.contains_all(&pass.doubtful)
    }

    fn after_range_test(&self, ideal: &Ideal, fast: Stmt, slow: Stmt) -> Stmt {
        let line = fast.line;
        StmtKind::If { condition: ideal.reach.fit(), then: vec![fast], otherwise: vec![slow] }
            .at(line)
    }
}
