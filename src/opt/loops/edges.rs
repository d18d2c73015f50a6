//! Gives the middle of an inner loop a copy without the tests that matter only at its edges, such as
//! `j + 1 < n` in a grid or `room >= weight` in a knapsack.
//!
//! Each such test compares the counter with a threshold that the loop does not change. The rounds run
//! in their order: as they are up to the highest threshold near the start, then in the copy, where
//! each test is a constant, and as they are again from the lowest threshold near the end. Which end a
//! threshold is near is only a guess, and a wrong one just shortens the middle. A test before the loop
//! shows that all the numbers are too small for the comparisons to wrap.

use super::indices::spelt_out;
use super::versions::{self, Preamble, rounds};
use crate::analysis::{Context, Counted, Places, affine};
use crate::ir::BinaryOp::{self, And, Eq, Ge, Gt, Le, Max, Min, Ne, Or};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{Expr, Function, Stmt, StmtKind, Type, UnaryOp};
use crate::opt::growth::Growth;
use crate::tuning::MAX_INNER_LOOP_SIZE;

/// Three numbers no larger than this add up without wrapping.
const SMALL: i32 = 1 << 29;

/// Keeps the tests of a threshold short.
const MAX_TEST_NODES: usize = 24;

/// Returns whether it has changed anything.
pub fn split(function: &mut Function, context: &Context, growth: &mut Growth) -> bool {
    let mut places = Places::new(function, context);
    versions::replace_loops(function, !context.is_top_level(), &mut |function, stmt| {
        let counted = Counted::new(&places, stmt, MAX_INNER_LOOP_SIZE).filter(|it| {
            it.step == 1 && it.footprint.is_plain() && it.footprint.accesses().next().is_some()
        })?;
        let mut middle = spelt_out(function, &places, &counted);
        let mut edges = Vec::new();
        each_stmt_mut(&mut middle, &mut |stmt| {
            let mut decide =
                |condition: &mut Expr| decide(&places, &counted, condition, &mut edges);
            if let StmtKind::If { condition, .. } = &mut stmt.kind {
                decide(condition);
            }
            stmt.each_node_mut(|node| {
                if let Expr::Choice(operands) = node {
                    decide(&mut operands[0]);
                }
            });
        });
        (!edges.is_empty() && growth.allows(2 * counted.footprint.size)).then_some(())?;

        let [first, last, from, to] = ["first", "last", "from", "to"]
            .map(|role| places.add_variable(function, role, Type::INT));
        let mut preamble = Preamble::new(function, stmt.line);
        let sweep =
            preamble.sweep(&counted, counted.counter.get(), counted.bound.clone(), [first, last]);
        preamble.require(first.get().with(Ge, -SMALL));
        preamble.require(last.get().with(Le, SMALL));
        preamble.set(from, first.get());
        preamble.set(to, versions::end(sweep));
        for Edge { operands, is_near_end, past } in edges {
            let [offset, other] =
                preamble.require_safe_values(&places, &counted.footprint, operands)?;
            for operand in [&offset, &other] {
                preamble.require(operand.clone().with(Ge, -SMALL));
                preamble.require(operand.clone().with(Le, SMALL));
            }
            let (end, op) = if is_near_end { (to, Min) } else { (from, Max) };
            preamble.set(end, end.get().with(op, (other - offset).plus(past)));
        }
        preamble.set(from, from.get().with(Min, versions::end(sweep)));
        let start = rounds(sweep, from.get(), function.copy_of(counted.round), stmt.line);
        Some(
            preamble
                .before(vec![start, rounds(sweep, to.get(), middle, stmt.line)], Stmt::clone(stmt)),
        )
    })
}

/// Where the outcome of `counter + operands[0] op operands[1]` changes.
#[derive(PartialEq)]
struct Edge {
    operands: [Expr; 2],
    is_near_end: bool,
    /// 1 if it changes after the round in which the two sides are equal, and 0 if in that round.
    past: i32,
}

/// Replaces each test of the counter in the condition with its outcome in the middle of the loop.
fn decide(places: &Places, counted: &Counted<'_>, condition: &mut Expr, edges: &mut Vec<Edge>) {
    if let Expr::Unary(UnaryOp::Not, _) | Expr::Binary(And | Or, _) = condition {
        return condition.each_operand_mut(|operand| decide(places, counted, operand, edges));
    }
    let (op, left, right) = match condition.as_binary() {
        Some(comparison) if comparison.0.is_comparison() => comparison,
        _ => (Ne, &*condition, &Expr::Const(0)),
    };
    let found = (condition.node_count() <= MAX_TEST_NODES).then(|| {
        edge(places, counted, op, left, right)
            .or_else(|| edge(places, counted, op.swapped()?, right, left))
    });
    if let Some((edge, outcome)) = found.flatten() {
        *condition = i32::from(outcome).into();
        edges.extend((!edges.contains(&edge)).then_some(edge));
    }
}

fn edge(
    places: &Places,
    counted: &Counted<'_>,
    op: BinaryOp,
    moving: &Expr,
    other: &Expr,
) -> Option<(Edge, bool)> {
    (affine::constant_slope(moving, counted.counter) == Some(1)).then_some(())?;
    let operands = [moving.replacing(counted.counter, &0.into()), other.clone()];
    let is_near_end = match (other.as_const(), counted.bound.as_const()) {
        (Some(threshold), Some(bound)) => threshold > bound / 2,
        _ => other.any_node(|node| matches!(node, Expr::Var(var) if counted.bound.mentions(*var))),
    };
    // A single round somewhere inside, as on a diagonal, is not worth a split.
    let is_at_edge = !matches!(op, Eq | Ne) || is_near_end || other.as_const().is_some();
    let is_fixed = |it: &Expr| counted.footprint.keeps(places, it);
    let past = i32::from(matches!(op, Le | Gt) || matches!(op, Eq | Ne) && !is_near_end);
    let outcome = op.apply(if is_near_end { -1 } else { 1 }, 0)? != 0;
    (is_at_edge && operands.iter().all(is_fixed))
        .then_some((Edge { operands, is_near_end, past }, outcome))
}
