//! What messages about a text have in common, here and in the compiler.

/// The most errors, or warnings, that are reported for one file.
pub const MAX_MESSAGES: usize = 20;

/// A piece of the text in backquotes, short and harmless enough for a message.
pub fn quote(text: &str) -> String {
    const MAX_CHARS: usize = 60;
    let shown: String =
        text.chars().take(MAX_CHARS).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(MAX_CHARS).is_some() { "..." } else { "" })
}

/// The candidate that is most like `name`, if one is near enough to have been meant. Of equally
/// near ones it is the first.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing two names takes the product of their lengths.
    const MAX_COMPARED_BYTES: usize = 64;
    if name.len() > MAX_COMPARED_BYTES {
        return None;
    }
    let most_edits = name.len() / 3;
    let name = name.to_lowercase();
    candidates
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= most_edits)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(edits, _)| edits <= most_edits)
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, candidate)| candidate)
}
