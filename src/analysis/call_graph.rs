//! Who calls whom.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::walk::each_stmt;
use crate::ir::{Expr, FunctionId, Program, Stmt};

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

    pub fn recursive_functions(&self) -> impl Iterator<Item = FunctionId> {
        self.components().into_iter().filter(|component| self.is_recursive(component)).flatten()
    }

    pub fn is_recursive(&self, component: &[FunctionId]) -> bool {
        component.len() > 1 || self.callees(component[0]).any(|callee| callee == component[0])
    }
}

fn id_of(node: NodeIndex) -> FunctionId {
    FunctionId(node.index() as u32)
}
