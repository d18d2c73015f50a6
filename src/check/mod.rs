//! From the syntax tree to the IR.
//!
//! First `scope` finds the variables and `validate` checks every use of a name; then `warn` looks
//! for what is legal but surprising. Last, `lower` builds the IR, freeing the tree as it goes, with `expr` for ordinary
//! expressions and `cut` for those too large to stay whole. Nothing here optimises.

mod cut;
mod expr;
mod lower;
mod scope;
mod suggest;
#[cfg(test)]
mod tests;
mod validate;
mod warn;

use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::options::Options;
use crate::syntax::ast;

/// Checks a program that parsed without errors. Gives its IR and the warnings, or the errors.
pub fn check(
    program: ast::Program,
    source: &str,
    options: &Options,
) -> Result<(ir::Program, Vec<Diagnostic>), Vec<Diagnostic>> {
    let scopes = scope::Scopes::of(&program);
    validate::validate(&program, &scopes, source)?;
    let warnings = warn::warnings(&program, options);
    Ok((lower::lower(program, &scopes, source, options), warnings))
}
