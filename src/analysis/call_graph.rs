//! Who calls whom.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::walk::each_stmt;
use crate::ir::{Expr, FunctionId, Program};

pub struct CallGraph(DiGraph<(), ()>);

impl CallGraph {
    pub fn new(program: &Program) -> Self {
        let mut graph = DiGraph::new();
        let callers: Vec<_> = program.functions.iter().map(|_| graph.add_node(())).collect();
        for (caller, function) in callers.into_iter().zip(&program.functions) {
            each_stmt(&function.body, &mut |stmt| {
                stmt.each_node(|node| {
                    if let Expr::Call(callee, _) = node {
                        graph.add_edge(caller, callee.0.into(), ());
                    }
                });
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
