//! Gives a compilation no deeper a stack than its source needs.

use crate::limits::{MAX_NESTING, NESTING_TRIED, with_stack_for};
use crate::options::Options;
use crate::outcome::Error;
use crate::syntax;

/// Runs `work`, which starts by parsing with the options that it is given, on a small stack. If
/// the parser finds the source too deeply nested for that, `work` runs again on a larger one.
pub fn with_enough_stack<T: Send>(
    options: &Options,
    mut work: impl FnMut(&Options) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let mut depths = NESTING_TRIED.into_iter();
    loop {
        let max_nesting = depths.next().unwrap_or(MAX_NESTING);
        let options = Options { max_nesting, ..options.clone() };
        match with_stack_for(max_nesting, || work(&options))? {
            Err(Error::Source(errors))
                if max_nesting < MAX_NESTING && syntax::is_too_deep(&errors) => {}
            result => return result,
        }
    }
}
