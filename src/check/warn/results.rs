//! A call at the end of a function that lacks its `return`.

use super::Warnings;
use crate::check::Scopes;
use crate::diagnostic::{Diagnostic, quote};
use crate::syntax::ast::{Block, Builtin, Call, Expr, Program, StmtKind};

/// What the `return` statements of a function give.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Results {
    /// None has a value.
    Nothing,
    /// At most `return 0`, so a caller loses nothing by dropping the result.
    Zero,
    Values,
}

impl Results {
    fn of(block: &Block) -> Self {
        let mut results = Self::Nothing;
        for stmt in block {
            match &stmt.kind {
                StmtKind::Return(Some(value)) if matches!(**value, Expr::Number(0)) => {
                    results = results.max(Self::Zero);
                }
                StmtKind::Return(Some(_)) => return Self::Values,
                _ => stmt.each_block(|inner| results = results.max(Self::of(inner))),
            }
        }
        results
    }
}

impl Warnings<'_> {
    /// Warns of each function that returns a value on some path, and on another ends by dropping
    /// the result of a call.
    pub fn dropped_results(&mut self, program: &Program, scopes: &Scopes) {
        let results: Vec<_> = program.functions.iter().map(|it| Results::of(&it.body)).collect();
        let has_result = |call: &Call| match call.builtin {
            Some(builtin) => builtin != Builtin::PutChar,
            // The top level has the first id.
            None => scopes
                .function(call.name)
                .is_some_and(|id| results[id.index() - 1] == Results::Values),
        };
        for (function, &own) in program.functions.iter().zip(&results) {
            let mut calls = Vec::new();
            if own != Results::Nothing {
                last_calls(&function.body, true, &mut calls);
            }
            calls.retain(|call| has_result(call));
            let Some(first) = calls.first() else { continue };
            let name = quote(function.name.span.text(self.source));
            self.add(|| {
                let edits = calls.iter().map(|call| (call.name.span.before(), "return "));
                Diagnostic::warning(first.name.span, "the result of this call is dropped")
                    .with_label(format!("so here {name} gives 0"))
                    .with_help("to pass the result on, write `return` before the call")
                    .with_help("if 0 is meant, write `return 0` after it")
                    .with_fix("Return the result", edits)
            });
        }
    }
}

/// Collects the call statements after which the function ends with no value. `is_last` says
/// whether it does so after this block.
fn last_calls<'a>(block: &'a Block, is_last: bool, calls: &mut Vec<&'a Call>) {
    for (position, stmt) in block.iter().enumerate() {
        let next = block.get(position + 1);
        let is_last = next.map_or(is_last, |next| matches!(next.kind, StmtKind::Return(None)));
        match &stmt.kind {
            StmtKind::Call(call) if is_last => calls.push(call),
            StmtKind::Loop(_) => stmt.each_block(|inner| last_calls(inner, false, calls)),
            _ => stmt.each_block(|inner| last_calls(inner, is_last, calls)),
        }
    }
}
