//! Inlining: puts the body of a small function in place of a call that may be hot.
//!
//! ```text
//! def least(a, b) { if a < b then return a; return b }
//!
//! c[i] := least(x, c[i - 1])        $a := x; $b := c[i - 1];
//!                                   if $a < $b then $result := $a else $result := $b;
//!                                   c[i] := $result
//! ```
//!
//! HotSpot inlines small methods by itself, so the gain is not the call. It is that the passes over
//! loops can then see what the call does. Callees are visited before their callers, so a function
//! that is still small after its own calls have been inlined is inlined in turn.
//!
//! The body goes before the statement that makes the call. So the call must be one that the
//! statement always makes, and whatever the statement evaluates before the call is moved ahead of
//! the body, in order (`expand`). The callee sees none of the caller's variables, so those may be
//! read later, and its own are set anew at each call. Statements keep their lines, and where errors
//! are exact, arrays keep their names.

mod expand;
mod returns;

use super::{Editor, Session};
use crate::analysis::{CallGraph, Summaries};
use crate::ir::{FunctionId, Program};
use crate::tuning::MAX_INLINED_SIZE;
pub use expand::{Template, expand_calls};

pub fn run(program: &mut Program, session: &mut Session) {
    if program.functions.len() == 1 {
        return;
    }
    let (graph, summaries) = (CallGraph::new(program), Summaries::new(program));
    let mut small: Vec<Option<Template>> = vec![None; program.functions.len()];
    for component in graph.components() {
        let is_recursive = graph.is_recursive(&component);
        for id in component {
            let (function, context) =
                (&mut program.functions[id.index()], summaries.of_function(id));
            if graph.callees(id).any(|callee| small[callee.index()].is_some()) {
                let editor = &mut Editor::new(function, &context, session);
                expand_calls(editor, &|callee| small[callee.index()].clone());
            }
            if !is_recursive && id != FunctionId::MAIN {
                let template = Template::new(function, &context, MAX_INLINED_SIZE);
                small[id.index()] = template.filter(|it| !it.has_loop);
            }
        }
    }
}
