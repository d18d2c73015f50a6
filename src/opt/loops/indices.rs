//! After `k := i + 1`, writes `i + 1` for `k`, so that subscripts and tests show their counter.

use crate::analysis::{Counted, Places, affine};
use crate::ir::walk::each_stmt;
use crate::ir::{Block, Expr, Function, MAX_EXPR_NODES, StmtKind, Type, Var};

/// A longer index is not written out at each of its uses.
const MAX_INDEX_NODES: usize = 9;

/// A copy of the loop's round, with its indices written out.
pub fn spelt_out(function: &mut Function, places: &Places, counted: &Counted<'_>) -> Block {
    let mut round = function.copy_of(counted.round);
    spell_out(places, counted, &mut round, Vec::new());
    round
}

/// `known` holds the variables that are indices here, with their values.
fn spell_out(
    places: &Places,
    counted: &Counted<'_>,
    block: &mut Block,
    mut known: Vec<(Var, Expr)>,
) {
    for stmt in block {
        stmt.each_expr_mut(|expr| {
            for (var, value) in &known {
                let spelt = expr.replacing(*var, value);
                if spelt.node_count() <= MAX_EXPR_NODES / 2 {
                    *expr = spelt;
                }
            }
        });
        stmt.each_block_mut(|inner| spell_out(places, counted, inner, known.clone()));
        each_stmt(std::slice::from_ref(stmt), &mut |inner| {
            if let StmtKind::Assign(assigned, _) = inner.kind {
                known.retain(|(var, _)| *var != assigned);
            }
        });
        if let StmtKind::Assign(var, value) = &stmt.kind
            && places.type_of(*var) == Type::INT
            && is_index(counted, value)
        {
            known.push((*var, value.clone()));
        }
    }
}

/// Whether the value is short, linear in the counter, and the same anywhere in a round.
fn is_index(counted: &Counted<'_>, value: &Expr) -> bool {
    value.node_count() <= MAX_INDEX_NODES
        && value.is_removable()
        && affine::slope(value, counted.counter).is_some()
        && !value.any_node(|node| match node {
            Expr::Var(var) => *var != counted.counter && counted.footprint.assigns(*var),
            _ => matches!(node, Expr::Element(_)),
        })
}
