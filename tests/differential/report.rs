//! Makes a fault small, and describes it.

use crate::case::Case;
use crate::fault::{Fault, Kind};
use crate::variant::Variant;
use crate::{passes, shrink};

/// Shrinks the program and the options for which `check` gave `fault`.
pub fn describe(
    case: &Case,
    mut variant: Variant,
    mut fault: Fault,
    mut check: impl FnMut(&Case, Variant) -> Result<(), Fault>,
) -> String {
    let with_source = |source: &str| Case { source: source.into(), ..case.clone() };
    let mut still_fails = |case: &Case, variant| match check(case, variant) {
        // Nearly any edit makes a program ill formed, which says nothing about this one.
        Err(next) if next.title() == fault.title() && next.kind != Kind::IllFormed => {
            fault = next;
            true
        }
        _ => false,
    };
    let source =
        shrink::shrink(&case.source, case.grain(), |text| still_fails(&with_source(text), variant));
    let case = with_source(&source);
    while let Some(plainer) = variant.plainer().find(|plainer| still_fails(&case, *plainer)) {
        variant = plainer;
    }
    let input = fault.input.as_ref().map(|input| format!(" on \"{}\"", input.escape_ascii()));
    format!(
        "{} with {variant}{}: {}\n{case}{}",
        fault.title(),
        input.unwrap_or_default(),
        fault.detail,
        passes::evidence(&case, variant).unwrap_or_default()
    )
}
