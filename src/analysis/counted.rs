//! Counted loops: `while i < bound do { ...; i += step }`, where only that last statement changes
//! the counter and nothing changes the bound.

use std::ops::Deref;

use super::aliasing::Places;
use super::footprint::Footprint;
use super::place::MAX_OFFSET;
use crate::ir::{BinaryOp, Expr, Stmt, StmtKind, Type, Var};

/// How a loop counts.
#[derive(Clone)]
pub struct Count {
    pub counter: Var,
    pub step: i32,
    /// It may fail, but has no other effect.
    pub bound: Expr,
    /// Whether there is a round in which the counter equals the bound.
    pub inclusive: bool,
}

pub struct Counted<'a> {
    pub count: Count,
    /// The body without the counter's step.
    pub round: &'a [Stmt],
    /// That of the whole body.
    pub footprint: Footprint<'a>,
    pub line: u32,
}

impl<'a> Counted<'a> {
    /// `None` also if the body is larger than `max_size`, which bounds the work.
    ///
    /// The description holds for a loop that starts with [`Count::enters`] true, and whose counter
    /// does not wrap. It says nothing else of `while i != bound`, which counts as `<` or `>`.
    pub fn new(places: &Places, stmt: &'a Stmt, max_size: usize) -> Option<Self> {
        let StmtKind::While { condition, body } = &stmt.kind else { return None };
        let (last, round) = body.split_last()?;
        let (counter, step) = last.kind.as_advance()?;
        let (op, bound) = match condition.as_binary() {
            _ if *condition == counter.get() => (BinaryOp::Ne, &Expr::Const(0)),
            Some((op, left, right)) if *left == counter.get() => (op, right),
            Some((op, left, right)) if *right == counter.get() => (op.swapped()?, left),
            _ => return None,
        };
        let inclusive = match (op, step) {
            (BinaryOp::Lt, 1..) | (BinaryOp::Gt, ..0) | (BinaryOp::Ne, 1 | -1) => false,
            (BinaryOp::Le, 1..) | (BinaryOp::Ge, ..0) => true,
            _ => return None,
        };
        let footprint = Footprint::new(places, body, max_size)?;
        let is_counted = places.type_of(counter) == Type::INT
            && (-MAX_OFFSET..MAX_OFFSET).contains(&step)
            && footprint.assignments(counter) == 1
            && footprint.keeps(places, bound);
        let line = stmt.line;
        let count = Count { counter, step, bound: bound.clone(), inclusive };
        is_counted.then_some(Self { count, round, footprint, line })
    }
}

impl Deref for Counted<'_> {
    type Target = Count;

    fn deref(&self) -> &Count {
        &self.count
    }
}

impl Count {
    /// The condition that there is a round, if the counter starts at `first`.
    pub fn enters(&self, first: Expr, bound: Expr) -> Expr {
        let op = match (self.step > 0, self.inclusive) {
            (true, true) => BinaryOp::Le,
            (true, false) => BinaryOp::Lt,
            (false, true) => BinaryOp::Ge,
            (false, false) => BinaryOp::Gt,
        };
        first.with(op, bound)
    }

    /// The furthest value that the condition accepts, given that it accepts some.
    pub fn limit(&self, bound: Expr) -> Expr {
        bound.plus(if self.inclusive { 0 } else { -self.step.signum() })
    }
}

/// The values that a counter takes in the rounds of a loop: `first`, `last`, and some between.
#[derive(Clone, Copy)]
pub struct Sweep {
    pub counter: Var,
    pub step: i32,
    pub first: Var,
    pub last: Var,
}

impl Sweep {
    pub fn low(self) -> Expr {
        if self.step > 0 { self.first } else { self.last }.get()
    }

    pub fn high(self) -> Expr {
        if self.step > 0 { self.last } else { self.first }.get()
    }

    /// How far the counter moves from the first round to the last; negative if that overflows.
    pub fn extent(self) -> Expr {
        self.high() - self.low()
    }
}
