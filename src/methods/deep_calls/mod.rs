//! Moves the deep part of a recursion from the JVM's stack into arrays.
//!
//! HotSpot compiles a function while it is on the way down, and leaves out each branch that has not
//! been taken yet. On the way back every frame that needs one is deoptimised on its own, at 4 µs a
//! frame. HotSpot also takes gigabytes to report a full stack of that size, if the system grants it.
//!
//! So each function of a recursion gets a parameter that counts the levels left. At 0 it hands its
//! call to a copy of the whole recursion as one loop (`machine`), which keeps its frames in arrays
//! (`stacks`). That is legal because the copy does what the function does, in the same order
//! (`hoist`), and the function has done nothing yet but test for its base cases.

mod hoist;
mod machine;
mod stacks;
mod states;

use rustc_hash::FxHashSet;

use super::wide_calls::Transfers;
use crate::analysis::{CallGraph, Summaries};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{
    BinaryOp, Block, Expr, Function, FunctionId, Program, Stmt, StmtKind, Type, Var, Variable,
};
use crate::options::Options;
use crate::tuning::NATIVE_DEPTH;
use stacks::Supplies;

pub fn move_to_heap(program: &mut Program, options: &Options) {
    let graph = CallGraph::new(program);
    let mut recursions = graph.components();
    // One more argument must not make a call wide.
    let has_room =
        |id: &FunctionId| program.function(*id).param_count + 1 < options.max_expr_nodes();
    recursions.retain(|group| graph.is_recursive(group) && group.iter().all(has_room));
    if recursions.is_empty() {
        return;
    }
    let rows_stay = Summaries::new(program).of_function(FunctionId::MAIN).is_rectangular();
    let depth = options.stress.native_depth.unwrap_or(NATIVE_DEPTH);
    let mut supplies = Supplies::default();
    // For each function that counts: the copy of its recursion, and its number there.
    let mut copies = vec![None; program.functions.len()];
    for group in recursions {
        if !supplies.has_room() {
            break;
        }
        let Some(copy) = machine::of_recursion(program, &group, rows_stay, &mut supplies) else {
            continue;
        };
        let copy = program.add_function(copy);
        (0..).zip(group).for_each(|(number, id)| copies[id.index()] = Some((copy, number)));
    }

    let counts: FxHashSet<FunctionId> =
        (0..).map(FunctionId).zip(&copies).filter_map(|(id, copy)| copy.map(|_| id)).collect();
    let copy_of = |id: FunctionId| copies.get(id.index()).copied().flatten();
    for (id, function) in (0..).map(FunctionId).zip(&mut program.functions) {
        let own = copy_of(id).map(|(copy, number)| {
            function.max_depth = Some(depth);
            (copy, count_levels(function, copy, number, &counts))
        });
        each_stmt_mut(&mut function.body, &mut |stmt| {
            stmt.each_node_mut(|node| {
                if let Expr::Call(callee, arguments) = node
                    && let Some((copy, _)) = copy_of(*callee)
                {
                    arguments.push(match own {
                        Some((own_copy, levels)) if own_copy == copy => Expr::Var(levels),
                        _ => Expr::Const(depth as i32),
                    });
                }
            });
        });
    }
}

/// Adds the parameter, and the call of `copy` for when it is 0.
fn count_levels(
    function: &mut Function,
    copy: FunctionId,
    number: i32,
    counting: &FxHashSet<FunctionId>,
) -> Var {
    let levels = Var(function.param_count as u32);
    let variable = Variable { name: "$levels".into(), ty: Type::INT, field: None, spilled: None };
    function.variables.insert(levels.index(), variable);
    function.param_count += 1;
    each_stmt_mut(&mut function.body, &mut |stmt| {
        stmt.each_var_mut(|var| var.0 += u32::from(*var >= levels));
    });

    let (mut transfers, mut hand_over) = (Transfers::default(), Block::new());
    for param in (0..levels.0).map(Var) {
        let field = transfers.argument(function, param.index(), function.type_of(param));
        hand_over.push(StmtKind::Assign(field, Expr::Var(param)).at(0));
    }
    hand_over.push(StmtKind::Return(Expr::Call(copy, vec![Expr::Const(number)])).at(0));
    let is_last = Expr::binary(BinaryOp::Eq, Expr::Var(levels), Expr::Const(0));
    // Most calls end in a base case, and so need not count.
    let at = function.body.iter().take_while(|stmt| is_base_case(stmt, counting)).count();
    let test = [StmtKind::when(is_last, hand_over), StmtKind::advance(levels, -1)];
    function.body.splice(at..at, test.map(|kind| kind.at(0)));
    levels
}

/// Whether the statement either does nothing, or returns with no further level of recursion.
fn is_base_case(stmt: &Stmt, counting: &FxHashSet<FunctionId>) -> bool {
    let StmtKind::If { condition, then, otherwise } = &stmt.kind else { return false };
    let [Stmt { kind: StmtKind::Return(value), .. }] = &then[..] else { return false };
    let recurses = |node: &Expr| matches!(node, Expr::Call(id, _) if counting.contains(id));
    otherwise.is_empty() && !condition.has_action() && !value.any_node(recurses)
}
