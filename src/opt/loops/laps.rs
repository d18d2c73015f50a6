//! Lets a loop that compares or divides by counting skip many rounds at once.
//!
//! The loop stays as it is, and each round starts with a test for a lap (see `analysis::laps`). If
//! the lap's cells are in range and its tests hold, the rounds ahead can only assign, so they cannot
//! fail, and each ends with the condition true. Their joint effect leaves every place as they would
//! have, and the body goes on from there. If the test fails, nothing has changed.

use crate::analysis::{Context, Lap, Laps, Place, Polynomial, Stride, Test};
use crate::ir::{BinaryOp, Block, Expr, Function, Stmt, StmtKind, Var, Width};
use crate::opt::emit::{Emitter, Rereads};
use crate::tuning::{MAX_BRANCHING_MOVE, MIN_SKIPPED_ROUNDS};

/// These bound the work for each loop.
const MAX_STATEMENTS: usize = 120;
const MAX_INNER_LOOPS: usize = 6;

pub fn skip_laps(function: &mut Function, context: &Context) {
    let mut body = std::mem::take(&mut function.body);
    Skipper { emitter: Emitter::new(function, context) }.block(&mut body);
    function.body = body;
}

struct Skipper<'a> {
    emitter: Emitter<'a>,
}

#[derive(Default)]
struct Tally {
    statements: usize,
    loops: usize,
    branches: usize,
    /// The longest move with which an inner loop or branch ends.
    longest_move: u32,
}

impl Skipper<'_> {
    fn block(&mut self, block: &mut Block) -> Tally {
        let mut total = Tally { statements: block.len(), ..Tally::default() };
        for stmt in block {
            let mut inside = Tally::default();
            stmt.each_block_mut(|inner| {
                inside.add(&self.block(inner));
                total.longest_move = total.longest_move.max(last_move(inner));
            });
            total.add(&inside);
            total.branches += usize::from(matches!(stmt.kind, StmtKind::If { .. }));
            let is_stride = Stride::new(&self.emitter.places, stmt).is_some();
            if let StmtKind::While { condition, body } = &mut stmt.kind {
                total.loops += 1;
                let cannot_return = inside.longest_move == 0 && is_stride;
                if inside.may_have_laps() && !cannot_return {
                    let skips = self.skips(condition, body, stmt.line);
                    body.splice(0..0, skips);
                }
            }
        }
        total
    }

    fn skips(&mut self, condition: &Expr, body: &[Stmt], line: u32) -> Block {
        let laps = Laps::new(&self.emitter.places, condition, body);
        let Some(cycle) = laps.single.first().filter(|it| pays(it)).map(|first| laps.cycle(first))
        else {
            return Block::new();
        };
        let mut single = laps.single.into_iter();
        let first = single.next();
        let chosen = match cycle {
            Some(cycle) => [Some(cycle), first],
            None => {
                let second = single.find(|lap| first.as_ref().is_some_and(|it| lap.follows(it)));
                [first, second]
            }
        };
        chosen.iter().flatten().filter_map(|lap| self.skip(lap, line)).collect()
    }

    fn skip(&mut self, lap: &Lap, line: u32) -> Option<Stmt> {
        self.emitter.temporaries.release();
        let [Place::Var(count), Place::Var(limit)] =
            [Width::I32; 2].map(|width| self.emitter.temporary(width))
        else {
            return None;
        };
        let effect = lap.effect(&self.emitter.places, &Place::Var(count).into())?;
        let whole = |value: &Polynomial| unsigned(value, lap.width);
        let mut conditions = vec![lap.reach.fit()];
        conditions.extend(lap.given.iter().cloned());
        conditions.extend(lap.tests.iter().map(|test| holds(test, lap.width)));

        let mut body = Block::new();
        let mut rounds = lap.round_limits.iter().map(whole);
        let mut laps = lap.lap_limits.iter().map(whole);
        let compare = |op, value, constant| Expr::binary(op, value, Expr::Const(constant));
        let first = rounds.next().or_else(|| laps.next())?;
        conditions.insert(1, compare(BinaryOp::Ge, first.clone(), MIN_SKIPPED_ROUNDS));
        body.push(StmtKind::Assign(count, first).at(line));
        body.extend(rounds.flat_map(|other| lower_to(count, limit, other, line)));
        if !lap.round_limits.is_empty() {
            let period = whole(&lap.extra_rounds).plus(1);
            conditions.push(compare(BinaryOp::Gt, period.clone(), 0));
            let quotient = Expr::binary(BinaryOp::Div, Expr::Var(count), period);
            body.push(StmtKind::Assign(count, quotient).at(line));
        }
        body.extend(laps.flat_map(|other| lower_to(count, limit, other, line)));
        let all_laps = self.emitter.emit(&effect, Rereads::FromArray, line);
        body.push(StmtKind::when(Expr::Var(count), all_laps).at(line));
        let guarded = |body, condition| vec![StmtKind::when(condition, body).at(line)];
        conditions.into_iter().rev().fold(body, guarded).pop()
    }
}

impl Tally {
    fn add(&mut self, other: &Self) {
        self.statements += other.statements;
        self.loops += other.loops;
        self.branches += other.branches;
        self.longest_move = self.longest_move.max(other.longest_move);
    }

    fn may_have_laps(&self) -> bool {
        self.statements <= MAX_STATEMENTS
            && self.loops <= MAX_INNER_LOOPS
            && self.branches + self.loops > 0
            && self.longest_move <= MAX_BRANCHING_MOVE
    }
}

fn last_move(block: &Block) -> u32 {
    let advance = block.last().and_then(|last| last.kind.as_advance());
    advance.map_or(0, |(_, step)| step.unsigned_abs())
}

/// A loop with one counter of eight bits seldom runs for long: skipping its rounds made
/// Mandelbrot.b 9% larger, and no faster.
fn pays(lap: &Lap) -> bool {
    lap.lap_limits.len() > 1 || lap.width > Width::U8
}

/// Makes `count`, which is not negative, no more than the unsigned `bound`.
fn lower_to(count: Var, scratch: Var, bound: Expr, line: u32) -> [Stmt; 2] {
    let is_less = Expr::binary(
        BinaryOp::And,
        Expr::binary(BinaryOp::Ge, Expr::Var(scratch), Expr::Const(0)),
        Expr::binary(BinaryOp::Lt, Expr::Var(scratch), Expr::Var(count)),
    );
    let least = Expr::choice(is_less, Expr::Var(scratch), Expr::Var(count));
    [StmtKind::Assign(scratch, bound).at(line), StmtKind::Assign(count, least).at(line)]
}

fn holds(test: &Test, width: Width) -> Expr {
    let op = if test.is_zero { BinaryOp::Eq } else { BinaryOp::Ne };
    Expr::binary(op, unsigned(&test.value, width), Expr::Const(0))
}

/// The polynomial's value, with no bits beyond the width.
fn unsigned(value: &Polynomial, width: Width) -> Expr {
    let Some(first) = value.places().next() else {
        return Expr::Const(width.wrap(value.as_constant().unwrap_or(0)));
    };
    let sum = value.to_expr(first, Place::read);
    if width == Width::I32 || value.as_place().is_some() {
        return sum;
    }
    Expr::binary(BinaryOp::BitAnd, sum, Expr::Const(width.mask()))
}
