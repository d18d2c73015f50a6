//! Loop versioning: tests before a loop, a fast version for when they hold, and the original for
//! when they do not. Every pass that relies on something it cannot prove goes through here.
//!
//! ```text
//! while i < n do body        done: {
//!                              $first := i; $last := n - 1
//!                              if $first >= 0 && $last < len(a) { fast version; exit done }
//!                              while i < n do body
//!                            }
//! ```
//!
//! The tests assign only variables of their own, and fail only where the loop's first test would.
//! So when one is false, the original loop starts just as it would have. A run-time error therefore
//! comes from the original, with its line and its values.

use crate::analysis::{Aliases, CountedLoop, IterationRange, ModRef, RangeTest};
use crate::ir::BinaryOp::{And, Ge, Gt, Le, Lt};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{Block, Check, Expr, Function, MAX_EXPR_NODES, Stmt, StmtKind, Var};

/// The tests before a fast version, while they are being collected.
pub struct Versioning {
    steps: Vec<Step>,
    pub line: u32,
}

#[derive(PartialEq)]
enum Step {
    Assign(Var, Expr),
    Require(Expr),
}

impl Versioning {
    pub fn new(line: u32) -> Self {
        Self { steps: Vec::new(), line }
    }

    /// Assigns a variable, for the later tests or for the fast version.
    pub fn set(&mut self, var: Var, value: Expr) {
        self.steps.push(Step::Assign(var, value));
    }

    pub fn require(&mut self, condition: Expr) {
        let is_true = condition.as_const().is_some_and(|value| value != 0);
        let step = Step::Require(condition);
        let mut latest = self.steps.iter().rev().take_while(|it| matches!(it, Step::Require(_)));
        if !is_true && !latest.any(|earlier| *earlier == step) {
            self.steps.push(step);
        }
    }

    pub fn require_in_range(&mut self, test: &RangeTest) {
        test.conditions().into_iter().for_each(|condition| self.require(condition));
    }

    /// Requires that a loop from `start` to `bound` has about `min_iterations` or more, at least
    /// one, and ends without wrapping. `first` and `last` get the counter's values in those
    /// iterations.
    pub fn require_iterations(
        &mut self,
        counted: &CountedLoop<'_>,
        [start, bound]: [Expr; 2],
        min_iterations: i32,
        [first, last]: [Var; 2],
    ) -> IterationRange {
        let (induction, step) = (&counted.induction, counted.induction.step);
        let range = IterationRange { counter: counted.counter, step, first, last };
        self.set(first, start);
        self.set(last, bound);
        // This test comes first, so that a short loop pays for no other.
        self.require(range.extent().with(Ge, min_iterations * step.abs()));
        self.require(induction.starts_before(first.get(), last.get()));
        if !induction.is_inclusive() {
            self.set(last, last.get().plus(-step.signum()));
        }
        if step.abs() > 1 {
            self.set(last, first.get() + range.extent() / step.abs() * step);
        }
        if induction.is_inclusive() || step.abs() > 1 {
            self.require(match step {
                1.. => last.get().with(Le, i32::MAX - step),
                _ => last.get().with(Ge, i32::MIN - step),
            });
        }
        range
    }

    /// Requires that the statements' accesses are in range in all these iterations, and marks those
    /// that a test can cover. `nest` is what the loops touch.
    pub fn require_covered(
        &mut self,
        aliases: &Aliases,
        nest: &ModRef<'_>,
        ranges: Vec<IterationRange>,
        stmts: &mut [Stmt],
    ) {
        let mut test = RangeTest::new(ranges);
        each_stmt_mut(stmts, &mut |stmt| {
            stmt.each_element_mut(|element| test.cover(aliases, nest, element));
        });
        self.require_in_range(&test);
    }

    /// Statements that run `fast` if all the requirements hold, and otherwise nothing.
    pub fn guard(self, fast: Block) -> Block {
        let mut guarded = fast;
        for step in joined(self.steps).into_iter().rev() {
            match step {
                Step::Assign(var, value) => guarded.insert(0, var.set(value).at(self.line)),
                Step::Require(test) => guarded = vec![StmtKind::when(test, guarded).at(self.line)],
            }
        }
        // Other passes do not know where the tests reach, so to them a covered access is just
        // proven.
        each_stmt_mut(&mut guarded, &mut |stmt| {
            stmt.each_element_mut(|element| {
                if element.check == Check::Covered {
                    element.check = Check::Proven;
                }
            });
        });
        guarded
    }

    /// A statement that runs `fast` if all the requirements hold, and otherwise `original`.
    pub fn choose(mut self, function: &mut Function, mut fast: Block, original: Stmt) -> Stmt {
        let line = self.line;
        self.steps = joined(self.steps);
        if self.steps.is_empty() {
            return StmtKind::when(1.into(), fast).at(line);
        }
        // A single test is a plain `if`, which later passes see through.
        if let [Step::Require(test)] = &mut self.steps[..] {
            let (condition, otherwise) = (test.take(), vec![original]);
            return StmtKind::If { condition, then: fast, otherwise }.at(line);
        }
        let done = function.add_label();
        fast.push(StmtKind::Exit(done).at(line));
        let mut both = self.guard(fast);
        both.push(original);
        StmtKind::Labelled(done, both).at(line)
    }
}

/// Joins neighbouring requirements with `&&`, as far as an expression has room.
fn joined(steps: Vec<Step>) -> Vec<Step> {
    let mut joined = Vec::new();
    for step in steps {
        match (joined.last_mut(), step) {
            (Some(Step::Require(all)), Step::Require(next))
                if all.node_count() + next.node_count() < MAX_EXPR_NODES / 2 =>
            {
                *all = all.take().with(And, next);
            }
            (_, step) => joined.push(step),
        }
    }
    joined
}

/// A loop from the counter's present value up to `end`, in the shape that HotSpot optimises best.
pub fn counted_loop(range: IterationRange, end: Expr, mut body: Block, line: u32) -> Stmt {
    body.push(StmtKind::advance(range.counter, range.step).at(line));
    let condition = range.counter.get().with(if range.step > 0 { Lt } else { Gt }, end);
    StmtKind::While { condition, body }.at(line)
}
