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
