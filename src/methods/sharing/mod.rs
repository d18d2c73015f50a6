//! Procedural abstraction: replaces runs of statements that recur, constants aside, with calls of
//! one helper.
//!
//! ```text
//! a[p + 1] := a[p] * a[p + 1];       $shared1(a, p, 1);
//! ...                                ...
//! a[p + 4] := a[p] * a[p + 4]        $shared1(a, p, 4)
//!                                    def $shared1(x0[], x1, k0) { x0[x1 + k0] := x0[x1] * x0[x1 + k0] }
//! ```
//!
//! The helper has the run's own statements. It is given every local variable that they mention and
//! every constant that differs between the runs, so it computes the same values in the same order.
//! A run may assign one local number, which the helper returns, and no local array. It may not
//! hold an exit or a `return`, so the helper ends where the run did. A helper could not tell which
//! line it was called for, so nothing is shared under `-g`.
//!
//! Each sweep finds the runs that look alike, and takes the groups that save most first. The next
//! sweep sees the calls and the helpers, so larger patterns build on smaller ones.

mod catalogue;
mod cost;
mod pattern;

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::ir::{Block, Program, Stmt};
use crate::opt::Session;
use catalogue::Catalogue;
use pattern::Pattern;

const MAX_SWEEPS: usize = 8;

/// Leaves most of the constant pool to the program: each helper takes two slots or three.
const MAX_HELPERS: usize = 6000;

pub fn run(program: &mut Program, session: &mut Session) {
    if !session.plan.share {
        return;
    }
    let limit = program.functions.len() + MAX_HELPERS;
    for _ in 0..MAX_SWEEPS {
        let catalogued = program.functions.len();
        let mut calls = choose(&Catalogue::new(program), program, limit);
        if calls.is_empty() {
            break;
        }
        let mut position = 0;
        for function in &mut program.functions[..catalogued] {
            replace(&mut function.body, &mut position, &mut calls);
        }
    }
}

/// For the position of a run's first statement: its length, and the call that replaces it.
type Calls = FxHashMap<usize, (usize, Stmt)>;

/// Adds the helpers that are worth having.
fn choose(catalogue: &Catalogue, program: &mut Program, limit: usize) -> Calls {
    let mut taken = vec![false; catalogue.statement_count()];
    let mut queue = BinaryHeap::new();
    pattern::each_group(catalogue, |length, starts| {
        let saving =
            Pattern::new(catalogue, length, starts, &taken).map_or(0, |pattern| pattern.saving);
        if saving > 0 {
            queue.push((saving, length, starts.to_vec()));
        }
    });
    let mut calls = Calls::default();
    while let Some((hoped, length, starts)) =
        queue.pop().filter(|_| program.functions.len() < limit)
    {
        // Earlier choices may have taken some of the runs.
        match Pattern::new(catalogue, length, &starts, &taken).filter(|pattern| pattern.saving > 0)
        {
            Some(pattern) if pattern.saving < hoped => queue.push((pattern.saving, length, starts)),
            Some(pattern) => {
                let name = format!("$shared{}", program.functions.len());
                let helper = program.add_function(pattern.helper(catalogue, name));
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

/// Counts positions as the catalogue did.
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
