//! Outlining: chooses the statements that move to methods of their own.
//!
//! ```text
//! while x > 1 do x := f(x);        x := $0(x);
//! write x                          write x
//!                                  def $0(x) { while x > 1 do x := f(x); return x }
//! ```
//!
//! Statements move for three reasons. A function may be too large for one method. HotSpot warms up
//! fastest when each loop has a small method. And in a very long loop most branches are cold, so
//! each moves behind a copy of its test, where HotSpot will never compile it (hot/cold splitting).
//!
//! A moved statement does just what it did, since `piece` passes in every variable that it may
//! read, and passes out each one that is live afterwards and each exit that it takes. A test is
//! copied only if it makes no call and reads no input. If it fails, the copy fails first in the
//! same way, and if it is false, the statement would have done nothing.
//!
//! The walk goes from the inside out, so every block is already within the budget when the
//! statement around it is looked at. Each statement is summarised once and moved a bounded number
//! of times.

use super::piece::{Host, Pieces, Region};
use super::{Plan, emptying, size, spill, switches};
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked, VarSet};
use crate::ir::walk::rewrite_stmts;
use crate::ir::{Block, Expr, Function, FunctionId, Program, Stmt, StmtKind, Type};
use crate::opt::{Part, Session};
use crate::tuning::{
    COLD_BUDGET_DIVISOR, LARGE_STATEMENT, MAX_LOOP_PARAMS, MIN_COLD_BRANCH, MIN_MOSTLY_COLD_METHODS,
};

/// Leaves most of the constant pool to the program: each method takes three slots.
const MAX_LOOP_PIECES: usize = 8000;

pub fn run(program: &mut Program, session: &mut Session) {
    let outline_loops = session.plan.outline_loops && session.runs(Part::LoopMethods);
    let mut pieces = Pieces::new(program, &session.options);
    let signatures = program.signatures();
    for (id, function) in (0..).map(FunctionId).zip(&mut program.functions) {
        function.explains_errors = session.options.debug;
        split(id, function, &signatures, &mut pieces, Plan { outline_loops, ..session.plan });
    }
    pieces.add_to(program);
}

fn split(
    id: FunctionId,
    function: &mut Function,
    signatures: &[Vec<Type>],
    pieces: &mut Pieces,
    mut plan: Plan,
) {
    let size = size::of_function(function);
    let too_large = size > plan.split_above;
    if !too_large && !plan.outline_loops {
        return;
    }
    let is_very_long = |size| size > MIN_MOSTLY_COLD_METHODS * plan.budget;
    // The top level runs only once, so there it takes a very long loop.
    let is_mostly_cold = plan.outline_loops
        && is_very_long(size)
        && (id != FunctionId::MAIN
            || is_very_long(size::of_largest_loop(function, &function.body)));
    if is_mostly_cold {
        plan.budget = plan.budget.div_ceil(COLD_BUDGET_DIVISOR);
    }
    if too_large {
        emptying::pass_tail_arguments_in_fields(function, signatures);
        return_once(function);
        emptying::empty_dead_arrays(function);
        switches::split_large(function, plan.budget);
    }
    let tracked = Tracked::at_most(plan.unspilled, function);
    let prologue =
        if too_large { spill::spill_untracked(function, &tracked) } else { Block::new() };
    let after_spilling = 0..if too_large { function.variables.len() as u32 } else { 0 };
    let budget = plan.budget - size::of_block(function, &prologue).min(plan.budget / 2);

    let mut body = std::mem::take(&mut function.body);
    // The one `return` must stay in the function's own method.
    let epilogue = body.pop_if(|_| too_large && function.result.is_some());
    let live_at_end = epilogue.as_ref().map_or(0, |last| tracked.reads(last));
    let liveness = Liveness::new(tracked, &mut body);
    let mut outliner = Outliner {
        host: Host::new(function, liveness, after_spilling),
        pieces,
        budget: if too_large { budget } else { usize::MAX },
        outline_loops: plan.outline_loops,
        is_mostly_cold,
        finished: Vec::new(),
    };
    outliner.block(&mut body, live_at_end);
    body.splice(0..0, prologue);
    body.extend(epilogue);
    function.body = body;
}

/// Turns each `return` into an exit from the whole body, which a piece can pass on.
fn return_once(function: &mut Function) {
    let end = function.add_label();
    let result = function.result.map(|ty: Type| function.add_variable("$result", ty));
    let mut body = std::mem::take(&mut function.body);
    rewrite_stmts(&mut body, &mut |stmt, out| match stmt.kind {
        StmtKind::Return(value) => {
            let keep = match result {
                Some(result) => StmtKind::Assign(result, value),
                None => StmtKind::Eval(value),
            };
            out.extend([keep.at(stmt.line), StmtKind::Exit(end).at(stmt.line)]);
        }
        _ => out.push(stmt),
    });
    function.body = vec![StmtKind::Labelled(end, body).at(0)];
    function.body.extend(result.map(|result| StmtKind::Return(Expr::Var(result)).at(0)));
}

struct Outliner<'a> {
    host: Host<'a>,
    pieces: &'a mut Pieces,
    budget: usize,
    outline_loops: bool,
    is_mostly_cold: bool,
    /// The blocks walked so far whose statement is still being walked.
    finished: Vec<Region>,
}

impl BackwardWalk for Outliner<'_> {
    fn liveness(&mut self) -> &mut Liveness {
        &mut self.host.liveness
    }

    fn block(&mut self, block: &mut Block, after: VarSet) -> VarSet {
        let mut parts = Vec::with_capacity(block.len());
        let mut live = after;
        for mut stmt in block.drain(..).rev() {
            let first_inner = self.finished.len();
            let before = self.statement(&mut stmt, live);
            let inner = self.finished.split_off(first_inner);
            let region = self.fit_statement(&mut stmt, inner, before, live);
            parts.push(if let Some(test) = self.test_of_cold_branch(&stmt, &region) {
                self.outline_behind(test, stmt, region)
            } else if self.is_better_alone(&region) {
                self.host.outline(self.pieces, vec![stmt], region)
            } else {
                (stmt, region)
            });
            live = before;
        }
        parts.reverse();
        if parts.len() > 1 && total_size(&parts) > self.budget {
            let mut rest = parts.split_off(self.early_exits(&parts));
            let room = self.budget - total_size(&parts);
            rest = self.outline_runs(rest);
            while rest.len() > 1 && total_size(&rest) > room {
                rest = self.outline_runs(rest);
            }
            parts.append(&mut rest);
        }
        let (stmts, region) = join(parts, live, after);
        *block = stmts;
        self.finished.push(region);
        live
    }
}

impl Outliner<'_> {
    /// Summarises a statement, moving its blocks out for as long as it is over the budget.
    fn fit_statement(
        &mut self,
        stmt: &mut Stmt,
        inner: Vec<Region>,
        before: VarSet,
        after: VarSet,
    ) -> Region {
        let mut region = self.host.own_region(stmt, before, after);
        region.recurses = self.pieces.calls_recursion(stmt);
        let mut total = region.size + inner.iter().map(|block| block.size).sum::<usize>();
        let mut inner = inner.into_iter();
        stmt.each_block_mut(|block| {
            let Some(mut summary) = inner.next() else { return };
            if total > self.budget && summary.size > summary.call_size() {
                total -= summary.size;
                let call;
                (call, summary) = self.host.outline(self.pieces, std::mem::take(block), summary);
                total += summary.size;
                *block = vec![call];
            }
            region.absorb(summary);
        });
        if let StmtKind::Labelled(label, _) = stmt.kind {
            region.exits.retain(|exit| *exit != label);
        }
        region
    }

    /// HotSpot warms up fastest on many small methods, but only if entering them is cheap.
    fn is_better_alone(&self, region: &Region) -> bool {
        (region.has_loop || region.size > LARGE_STATEMENT) && self.is_cheap_to_enter(region)
    }

    /// The test of a loop or an `if` that is likely to be skipped, if it may be made twice.
    fn test_of_cold_branch(&self, stmt: &Stmt, region: &Region) -> Option<Expr> {
        let test = match &stmt.kind {
            StmtKind::While { condition, .. } => condition,
            StmtKind::If { condition, otherwise, .. } if otherwise.is_empty() => condition,
            _ => return None,
        };
        let is_cold = self.is_mostly_cold && (region.has_loop || region.size > MIN_COLD_BRANCH);
        (is_cold && self.is_cheap_to_enter(region) && !test.has_action()).then(|| test.clone())
    }

    /// Moves the statement out, and calls it only if the test holds.
    fn outline_behind(&mut self, test: Expr, stmt: Stmt, region: Region) -> (Stmt, Region) {
        let (line, before, after) = (stmt.line, region.before, region.after);
        let (call, inside) = self.host.outline(self.pieces, vec![stmt], region);
        let guarded = StmtKind::when(test, vec![call]).at(line);
        let mut region = self.host.own_region(&guarded, before, after);
        region.absorb(inside);
        (guarded, region)
    }

    fn is_cheap_to_enter(&self, region: &Region) -> bool {
        self.outline_loops
            && self.pieces.count() < MAX_LOOP_PIECES
            && !region.pinned
            && !region.recurses
            && region.exits.is_empty()
            && region.inputs().count_ones() <= MAX_LOOP_PARAMS
            && self.host.outputs(region).count_ones() <= 1
    }

    /// How many statements at the start of a block should stay, since they may skip all the rest.
    fn early_exits(&self, parts: &[(Stmt, Region)]) -> usize {
        let mut size = 0;
        let fitting = parts.iter().take_while(|(_, region)| {
            size += region.size;
            size <= self.budget / 2
        });
        fitting
            .enumerate()
            .filter(|(_, part)| !part.1.exits.is_empty())
            .last()
            .map_or(0, |(last, _)| last + 1)
    }

    /// Replaces runs of statements with calls. It always returns fewer parts or smaller ones.
    fn outline_runs(&mut self, parts: Vec<(Stmt, Region)>) -> Vec<(Stmt, Region)> {
        let mut calls = Vec::new();
        let mut parts = parts.into_iter().peekable();
        while let Some(first) = parts.next() {
            let mut size = first.1.size;
            // Where even calls are over the budget, only pairing them makes progress.
            let mut must_pair = first.1.size <= first.1.call_size();
            let mut run = vec![first];
            while let Some(next) = parts.next_if(|next| {
                size + next.1.size <= self.budget || must_pair && next.1.size <= next.1.call_size()
            }) {
                size += next.1.size;
                must_pair = false;
                run.push(next);
            }
            if must_pair {
                calls.append(&mut run);
                continue;
            }
            let (before, after) = (run[0].1.before, run[run.len() - 1].1.after);
            let (stmts, region) = join(run, before, after);
            calls.push(self.host.outline(self.pieces, stmts, region));
        }
        calls
    }
}

fn total_size(parts: &[(Stmt, Region)]) -> usize {
    parts.iter().map(|(_, region)| region.size).sum()
}

fn join(parts: Vec<(Stmt, Region)>, before: VarSet, after: VarSet) -> (Block, Region) {
    let mut whole = Region { before, after, ..Region::default() };
    let stmts = parts.into_iter().map(|(stmt, region)| {
        whole.absorb(region);
        stmt
    });
    (stmts.collect(), whole)
}
