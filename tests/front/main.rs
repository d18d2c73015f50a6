//! Tests of the front end, from text to diagnostics or IR. None of them needs Java.

mod diagnostics;

use whilejvm::internal::{check_syntax, parse};
use whilejvm::{Diagnostic, Options};

/// The errors in a program, or else its warnings.
fn diagnose(source: &str, options: &Options) -> Vec<Diagnostic> {
    let (program, errors) = parse(source, options);
    if !errors.is_empty() {
        return errors;
    }
    check_syntax(program, source, options).map_or_else(|errors| errors, |(_, warnings)| warnings)
}
