//! Checks a syntax tree, and changes nothing in it.
//!
//! First `scope` finds the variables and `validate` checks every use of a name; then `warn` looks
//! for what is legal but surprising.

mod calls;
mod constants;
mod scope;
mod suggest;
mod validate;
mod warn;

pub use scope::{Scope, Scopes};
#[cfg(feature = "cli")]
pub use suggest::describe;

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::syntax::ast;

/// Checks a program that parsed without errors. Gives what its names mean and the warnings, or the
/// errors.
pub fn check(
    program: &ast::Program,
    source: &str,
    options: &Options,
) -> Result<(Scopes, Vec<Diagnostic>), Vec<Diagnostic>> {
    let scopes = Scopes::of(program);
    validate::validate(program, &scopes, source)?;
    let warnings = warn::warnings(program, &scopes, source, options);
    Ok((scopes, warnings))
}
