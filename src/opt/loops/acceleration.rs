//! Loop acceleration: lets a loop that compares or divides by counting do many iterations at once.
//!
//! ```text
//! while a != 0 do {                 while a != 0 do {
//!   a -= 1;                           if a - 1 >= 3 then {
//!   if b then b -= 1 else c := 1        $n := min(a - 1, b); a -= $n; b -= $n
//! }                                   };
//!                                     a -= 1; if b then b -= 1 else c := 1
//!                                   }
//! ```
//!
//! The loop stays as it is, but each iteration starts by testing for a repetition: a path through the
//! body that is about to be taken many times (see `analysis::repetition`). If its cells are in range
//! and its tests hold, the iterations ahead can only assign, so they cannot fail, and each ends with
//! the loop's condition true. One assignment for each place leaves it as they would have, and the body
//! goes on from there. If a test fails, nothing has changed.
//!
//! A counted loop may have a repetition too, on a path that does not use its counter. A loop that
//! counts a cell down until it finds the case for zero is really a switch, and this takes it straight
//! to that case. The counter grows by the iterations skipped, which always leave one for the body.

use std::borrow::Cow;

use super::versioning::Versioning;
use crate::analysis::{
    CountedLoop, Place, Polynomial, RangeTest, Repetition, Repetitions, Stride, Test,
};
use crate::ir::BinaryOp::{And, Eq, Ge, Gt, Lt, Ne};
use crate::ir::{Block, Expr, Stmt, StmtKind, Type, Var, Width};
use crate::opt::Editor;
use crate::opt::emit::Rereads;
use crate::tuning::{MAX_BRANCHING_MOVE, MIN_SKIPPED_ITERATIONS};

/// These bound the work for each loop.
const MAX_STATEMENTS: usize = 120;
const MAX_INNER_LOOPS: usize = 6;
const MAX_COUNTED_SIZE: usize = 1000;

pub fn run(editor: &mut Editor) {
    editor.edit_body(|editor, body| _ = visit(editor, body));
}

/// What a block holds, at any depth.
#[derive(Default)]
struct Tally {
    statements: usize,
    loops: usize,
    branches: usize,
    /// The longest move of a pointer with which an inner loop or branch ends.
    longest_move: u32,
}

impl Tally {
    fn add(&mut self, other: &Self) {
        self.statements += other.statements;
        self.loops += other.loops;
        self.branches += other.branches;
        self.longest_move = self.longest_move.max(other.longest_move);
    }

    fn is_worth_searching(&self) -> bool {
        self.statements <= MAX_STATEMENTS
            && self.loops <= MAX_INNER_LOOPS
            && self.branches + self.loops > 0
            && self.longest_move <= MAX_BRANCHING_MOVE
    }
}

fn visit(editor: &mut Editor, block: &mut Block) -> Tally {
    let mut total = Tally { statements: block.len(), ..Tally::default() };
    for stmt in block {
        let mut inside = Tally::default();
        stmt.each_block_mut(|inner| {
            inside.add(&visit(editor, inner));
            let last_move = inner.last().and_then(|last| last.kind.as_advance());
            total.longest_move =
                total.longest_move.max(last_move.map_or(0, |it| it.1.unsigned_abs()));
        });
        total.add(&inside);
        total.branches += usize::from(matches!(stmt.kind, StmtKind::If { .. }));
        let always_moves = inside.longest_move == 0 && Stride::new(&editor.aliases, stmt).is_some();
        let StmtKind::While { condition, body } = &stmt.kind else { continue };
        total.loops += 1;
        if inside.is_worth_searching() && !always_moves {
            let mut skips = skip_in_counted_loop(editor, stmt).unwrap_or_else(|| {
                let chosen = choose(Repetitions::new(&editor.aliases, condition, body));
                let chosen = chosen.iter().flatten();
                chosen.filter_map(|it| skip(editor, it, None, stmt.line)).flatten().collect()
            });
            stmt.each_block_mut(|body| _ = body.splice(0..0, skips.drain(..)));
        }
    }
    total
}

fn skip_in_counted_loop(editor: &mut Editor, stmt: &Stmt) -> Option<Block> {
    let (aliases, stmt) = (&editor.aliases, with_step_last(stmt));
    let counted = CountedLoop::new(aliases, &stmt, MAX_COUNTED_SIZE)?;
    let (counter, induction) = (counted.counter, &counted.induction);
    if induction.step != 1 || !matches!(induction.bound, Expr::Const(_) | Expr::Var(_)) {
        return None;
    }
    let tested = counted.body.iter().find_map(|stmt| match &stmt.kind {
        StmtKind::While { condition: tested @ Expr::Element(_), .. } => Some(tested),
        _ => None,
    })?;
    let found = Repetitions::ignoring(aliases, counter, tested, counted.body);
    let repetition = found.single.into_iter().next()?;
    let last = induction.bound.clone().plus(if induction.is_inclusive() { 0 } else { -1 });
    skip(editor, &repetition, Some((counter, last - counter)), stmt.line)
}

/// The loop, with its counter's step after the move that offset folding may have put at its end.
/// Two statements that each add a constant to a variable can always change places.
fn with_step_last(stmt: &Stmt) -> Cow<'_, Stmt> {
    if let StmtKind::While { condition, body } = &stmt.kind
        && let [first @ .., step, last] = &body[..]
        && let (Some((counter, _)), Some(_)) = (step.kind.as_advance(), last.kind.as_advance())
        && condition.mentions(counter)
    {
        let body = first.iter().chain([last, step]).cloned().collect();
        return Cow::Owned(StmtKind::While { condition: condition.clone(), body }.at(stmt.line));
    }
    Cow::Borrowed(stmt)
}

/// The most promising repetition, with the cycle that it is part of, or else the one that follows it.
fn choose(found: Repetitions<'_>) -> [Option<Repetition>; 2] {
    // A loop with one counter of eight bits seldom runs for long: accelerating those made
    // Mandelbrot.b 9% larger, and no faster.
    let pays = |it: &&Repetition| it.limits.len() > 1 || it.width > Width::U8;
    let Some(cycle) = found.single.first().filter(pays).map(|first| found.cycle(first)) else {
        return [None, None];
    };
    let mut single = found.single.into_iter();
    let first = single.next();
    if cycle.is_some() {
        return [cycle, first];
    }
    let second = single.find(|next| first.as_ref().is_some_and(|first| next.follows(first)));
    [first, second]
}

/// The statements that test for the repetition, and do all of it at once. A counted loop gives its
/// counter, and the unsigned number of iterations after this one.
fn skip(
    editor: &mut Editor,
    repetition: &Repetition,
    counted: Option<(Var, Expr)>,
    line: u32,
) -> Option<Block> {
    editor.temporaries.release_all();
    let [count, scratch] = ["$n", "$t"].map(|prefix| editor.temporary(prefix, Type::INT));
    let result = repetition.state_after(&editor.aliases, &Place::Var(count).into())?;
    let whole = |value: &Polynomial| unsigned(value, repetition.width);
    let mut iteration_limits = repetition.iteration_limits.iter().map(whole);
    let mut limits = repetition.limits.iter().map(whole);
    let first = iteration_limits.next().or_else(|| limits.next())?;

    let mut versioning = Versioning::new(line);
    versioning.require_in_range(&RangeTest::of_cells(&repetition.reach));
    versioning.require(first.clone().with(Ge, MIN_SKIPPED_ITERATIONS));
    repetition.given.iter().for_each(|condition| versioning.require(condition.clone()));
    for Test { value, is_zero } in &repetition.tests {
        versioning.require(whole(value).with(if *is_zero { Eq } else { Ne }, 0));
    }

    let mut fast = vec![count.set(first).at(line)];
    fast.extend(iteration_limits.flat_map(|limit| lower_to(count, scratch, limit, line)));
    if !repetition.iteration_limits.is_empty() {
        let period = whole(&repetition.extra_iterations).plus(1);
        versioning.require(period.clone().with(Gt, 0));
        fast.push(count.set(count.get() / period).at(line));
    }
    fast.extend(limits.flat_map(|limit| lower_to(count, scratch, limit, line)));
    if let Some((counter, later_iterations)) = counted {
        fast.extend(lower_to(count, scratch, later_iterations, line));
        fast.push(counter.set(counter.get() + count).at(line));
    }
    fast.push(StmtKind::when(count.get(), editor.emit(&result, Rereads::FromArray, line)).at(line));
    Some(versioning.guard(fast))
}

/// Makes `count`, which is not negative, no more than the unsigned `limit`.
fn lower_to(count: Var, scratch: Var, limit: Expr, line: u32) -> [Stmt; 2] {
    let is_less = scratch.get().with(Ge, 0).with(And, scratch.get().with(Lt, count));
    let least = Expr::choice(is_less, scratch.get(), count.get());
    [scratch.set(limit).at(line), count.set(least).at(line)]
}

/// The polynomial's value, with no bits beyond the width.
fn unsigned(value: &Polynomial, width: Width) -> Expr {
    let Some(first) = value.places().next() else {
        return width.wrap(value.as_constant().unwrap_or(0)).into();
    };
    let sum = value.to_expr(first, Place::read);
    if width == Width::I32 || value.as_place().is_some() { sum } else { sum & width.mask() }
}
