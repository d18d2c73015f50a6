//! Who calls whom.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::walk::{each_stmt, each_stmt_mut};
use crate::ir::{Expr, Function, FunctionId, Program, Stmt};

pub struct CallGraph(DiGraph<(), ()>);

impl CallGraph {
    /// The graph of all calls.
    pub fn new(program: &Program) -> Self {
        Self::of_calls(program, |stmt, call| {
            stmt.each_node(|node| {
                if let Expr::Call(callee, _) = node {
                    call(*callee);
                }
            });
        })
    }

    /// The graph of the calls that `calls_in` reports for each statement.
    pub fn of_calls(
        program: &Program,
        calls_in: impl Fn(&Stmt, &mut dyn FnMut(FunctionId)),
    ) -> Self {
        let mut graph = DiGraph::new();
        let callers: Vec<_> = program.functions.iter().map(|_| graph.add_node(())).collect();
        for (caller, function) in callers.into_iter().zip(&program.functions) {
            each_stmt(&function.body, &mut |stmt| {
                calls_in(stmt, &mut |callee| _ = graph.add_edge(caller, callee.0.into(), ()));
            });
        }
        Self(graph)
    }

    pub fn callees(&self, caller: FunctionId) -> impl Iterator<Item = FunctionId> {
        self.0.neighbors(caller.0.into()).map(id_of)
    }

    /// The groups of functions that can reach each other, callees before their callers.
    pub fn components(&self) -> Vec<Vec<FunctionId>> {
        let sorted = |nodes: Vec<NodeIndex>| {
            let mut ids: Vec<_> = nodes.into_iter().map(id_of).collect();
            ids.sort_unstable();
            ids
        };
        kosaraju_scc(&self.0).into_iter().map(sorted).collect()
    }

    pub fn is_recursive(&self, component: &[FunctionId]) -> bool {
        component.len() > 1 || self.callees(component[0]).any(|callee| callee == component[0])
    }
}

fn id_of(node: NodeIndex) -> FunctionId {
    FunctionId(node.index() as u32)
}

/// Drops the functions that the top level never reaches.
pub fn remove_unreachable(program: &mut Program) {
    if program.functions.len() == 1 {
        return;
    }
    let graph = CallGraph::new(program);
    let mut reached = vec![false; program.functions.len()];
    let mut pending = vec![FunctionId::MAIN];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reached[id.index()], true) {
            pending.extend(graph.callees(id));
        }
    }
    let mut new_ids = Vec::with_capacity(reached.len());
    let mut kept: Vec<Function> = Vec::new();
    for (function, reached) in program.functions.drain(..).zip(reached) {
        new_ids.push(FunctionId(kept.len() as u32));
        kept.extend(reached.then_some(function));
    }
    for function in &mut kept {
        each_stmt_mut(&mut function.body, &mut |stmt| {
            stmt.each_node_mut(|node| {
                if let Expr::Call(callee, _) = node {
                    *callee = new_ids[callee.index()];
                }
            });
        });
    }
    program.functions = kept;
}
