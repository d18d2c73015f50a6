//! Replaces runs of statements that recur, constants aside, with calls of one helper.
//!
//! Each round finds the runs that look alike, and takes the groups that save most first. The
//! next round sees the calls and the helpers, so larger patterns build on smaller ones.

mod cost;
mod pattern;
mod survey;

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::size;
use crate::ir::{Block, Function, FunctionId, Program, Stmt, StmtKind};
use crate::opt::Session;
use crate::tuning::MIN_LUKEWARM_METHODS;
use pattern::Pattern;
use survey::Survey;

const MAX_ROUNDS: usize = 8;

/// Leaves most of the constant pool to the program: each helper takes two slots or three.
const MAX_HELPERS: usize = 6000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    SmallClass,
    /// A long program spreads its time over more code than HotSpot can soon compile. Shared, the
    /// same work is done by a few methods that are hot at once. Innermost loops stay in one piece.
    FastWarmUp,
}

pub fn run(program: &mut Program, session: &mut Session) {
    if let Some(goal) = session.plan.share {
        share(program, goal, session.plan.budget);
    }
}

fn share(program: &mut Program, goal: Goal, method_budget: usize) {
    if goal == Goal::FastWarmUp && largest_repeated(program) < MIN_LUKEWARM_METHODS * method_budget
    {
        return;
    }
    let limit = program.functions.len() + MAX_HELPERS;
    for _ in 0..MAX_ROUNDS {
        let surveyed = program.functions.len();
        let mut calls = choose(&Survey::new(program, goal == Goal::FastWarmUp), program, limit);
        if calls.is_empty() {
            break;
        }
        let mut position = 0;
        for function in &mut program.functions[..surveyed] {
            replace(&mut function.body, &mut position, &mut calls);
        }
    }
}

/// The size of the largest loop or function, which is code that may run again and again.
fn largest_repeated(program: &Program) -> usize {
    fn largest_loop(function: &Function, block: &Block) -> usize {
        let mut largest = 0;
        for stmt in block {
            stmt.each_block(|inner| {
                largest = largest.max(match stmt.kind {
                    StmtKind::While { .. } => size::of_block(function, inner),
                    _ => largest_loop(function, inner),
                });
            });
        }
        largest
    }
    let main = program.function(FunctionId::MAIN);
    let others = program.functions[1..].iter().map(|it| size::of_block(it, &it.body));
    others.fold(largest_loop(main, &main.body), usize::max)
}

/// For the position of a run's first statement: its length, and the call that replaces it.
type Calls = FxHashMap<usize, (usize, Stmt)>;

/// Adds the helpers that are worth having.
fn choose(survey: &Survey, program: &mut Program, limit: usize) -> Calls {
    let mut taken = vec![false; survey.statement_count()];
    let mut queue = BinaryHeap::new();
    pattern::each_group(survey, |length, starts| {
        let saving =
            Pattern::new(survey, length, starts, &taken).map_or(0, |pattern| pattern.saving);
        if saving > 0 {
            queue.push((saving, length, starts.to_vec()));
        }
    });
    let mut calls = Calls::default();
    while let Some((hoped, length, starts)) =
        queue.pop().filter(|_| program.functions.len() < limit)
    {
        // Earlier choices may have taken some of the runs.
        match Pattern::new(survey, length, &starts, &taken).filter(|pattern| pattern.saving > 0) {
            Some(pattern) if pattern.saving < hoped => queue.push((pattern.saving, length, starts)),
            Some(pattern) => {
                let name = format!("$shared{}", program.functions.len());
                let helper = program.add_function(pattern.helper(survey, name));
                for run in &pattern.runs {
                    taken[run.positions.clone()].fill(true);
                    calls.insert(run.positions.start, (length, pattern.call(helper, run)));
                }
            }
            None => {}
        }
    }
    calls
}

/// Counts positions as the survey did.
fn replace(block: &mut Block, position: &mut usize, calls: &mut Calls) {
    let mut to_drop = 0;
    for mut stmt in std::mem::take(block) {
        if let Some((length, call)) = calls.remove(position) {
            block.push(call.kind.at(stmt.line));
            to_drop = length;
        }
        *position += 1;
        stmt.each_block_mut(|inner| replace(inner, position, calls));
        match to_drop {
            0 => block.push(stmt),
            _ => to_drop -= 1,
        }
    }
}
