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
use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::size;
use crate::ir::{Block, Function, Program, Stmt};
use crate::opt::Session;
use crate::options::Level;
use crate::tuning::{MIN_COPIES_TO_SHARE_FOR_SPEED, MIN_MOSTLY_COLD_METHODS};
use catalogue::Catalogue;
use pattern::Pattern;

const MAX_SWEEPS: usize = 8;

/// Leaves most of the constant pool to the program: each helper takes two slots or three.
const MAX_HELPERS: usize = 6000;

pub fn run(program: &mut Program, session: &mut Session) {
    let for_speed = session.options.level == Level::Speed;
    let is_wanted = |function| is_long_and_repetitive(function, session.plan.budget);
    if !session.plan.share || for_speed && !program.functions.iter().any(is_wanted) {
        return;
    }
    let limit = program.functions.len() + MAX_HELPERS;
    for _ in 0..MAX_SWEEPS {
        let catalogued = program.functions.len();
        let mut calls = choose(&Catalogue::new(program, for_speed), program, limit);
        if calls.is_empty() {
            break;
        }
        let mut position = 0;
        for function in &mut program.functions[..catalogued] {
            replace(&mut function.body, &mut position, &mut calls);
        }
    }
}

/// Whether a very long loop in the function does little but repeat a few statements. HotSpot would
/// take long to compile all the copies, each of which is only warm. Shared, they are hot at once.
fn is_long_and_repetitive(function: &Function, method_budget: usize) -> bool {
    /// A hash of the statement's form, in which variables and constants play no part.
    fn add_forms(stmt: &Stmt, forms: &mut Vec<u64>) -> u64 {
        let mut hasher = FxHasher::default();
        discriminant(&stmt.kind).hash(&mut hasher);
        stmt.each_node(|node| discriminant(node).hash(&mut hasher));
        stmt.each_block(|inner| inner.iter().for_each(|it| add_forms(it, forms).hash(&mut hasher)));
        forms.push(hasher.finish());
        hasher.finish()
    }
    if size::of_largest_loop(function, &function.body) <= MIN_MOSTLY_COLD_METHODS * method_budget {
        return false;
    }
    let mut forms = Vec::new();
    function.body.iter().for_each(|stmt| _ = add_forms(stmt, &mut forms));
    forms.len() >= MIN_COPIES_TO_SHARE_FOR_SPEED * FxHashSet::from_iter(&forms).len()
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
