//! How a program writes, which decides the buffer that it needs.

use crate::analysis::CallGraph;
use crate::ir::{Block, Expr, FunctionId, Program, StmtKind};

pub struct OutputUse {
    pub at_all: bool,
    /// Whether some output statement can be reached through a loop or a recursion.
    pub repeatedly: bool,
    pub in_recursion: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Writes {
    Never,
    /// Outside any loop or recursion.
    Once,
    Repeatedly,
}

pub fn usage(program: &Program, graph: &CallGraph) -> OutputUse {
    let mut of_function = vec![Writes::Never; program.functions.len()];
    let mut in_recursion = false;
    for component in graph.components() {
        let each = component.iter().map(|id| of_block(&program.function(*id).body, &of_function));
        let (writes, recurses) =
            (each.max().unwrap_or(Writes::Never), graph.is_recursive(&component));
        in_recursion |= recurses && writes != Writes::Never;
        component.iter().for_each(|id| of_function[id.index()] = repeated_if(recurses, writes));
    }
    let writes = of_function[FunctionId::MAIN.index()];
    OutputUse {
        at_all: writes != Writes::Never,
        repeatedly: writes == Writes::Repeatedly,
        in_recursion,
    }
}

fn of_block(block: &Block, of_function: &[Writes]) -> Writes {
    let of_statements = block.iter().map(|stmt| {
        let mut writes = match stmt.kind {
            StmtKind::WriteNumber { .. } | StmtKind::WriteText(_) | StmtKind::PutChar(_) => {
                Writes::Once
            }
            _ => Writes::Never,
        };
        stmt.each_node(|node| {
            if let Expr::Call(callee, _) = node {
                writes = writes.max(of_function[callee.index()]);
            }
        });
        stmt.each_block(|inner| writes = writes.max(of_block(inner, of_function)));
        repeated_if(matches!(stmt.kind, StmtKind::While { .. }), writes)
    });
    of_statements.max().unwrap_or(Writes::Never)
}

fn repeated_if(repeats: bool, writes: Writes) -> Writes {
    if repeats && writes == Writes::Once { Writes::Repeatedly } else { writes }
}
