//! From a checked syntax tree to the IR, freeing the tree on the way. Nothing here can fail, and
//! nothing optimises.
//!
//! Each file adds to one `Lowerer`, and uses only those after it: `stmt`, `assign`, `cut` for
//! expressions that may be too large to stay whole, `whole`, and `builder`.

mod assign;
mod builder;
mod cut;
mod size;
mod stmt;
#[cfg(test)]
mod tests;
mod whole;

use crate::check::Scopes;
use crate::ir;
use crate::options::Options;
use crate::syntax::ast;
use builder::Lowerer;

pub fn lower(
    program: ast::Program,
    scopes: &Scopes,
    source: &str,
    options: &Options,
) -> ir::Program {
    let defined = program
        .functions
        .into_iter()
        .map(|function| (function.name.span.text(source), function.params.len(), function.body));
    let bodies = std::iter::once(("main", 0, program.main)).chain(defined);
    let functions = bodies.zip(scopes.all()).map(|((name, param_count, body), scope)| {
        let mut function = ir::Function::new(name);
        function.param_count = param_count;
        for variable in scope.declarations() {
            function.add_variable(variable.name.span.text(source), variable.ty);
        }
        let mut lowerer = Lowerer::new(function, scope, scopes, options);
        lowerer.function.body = lowerer.block(body);
        lowerer.function
    });
    ir::Program { functions: functions.collect() }
}
