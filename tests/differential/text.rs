//! Reading WHILE source as plain text, without the compiler's help.

/// Cuts `text` into words, numbers and single other characters, which join to give it again.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut rest = text;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let word = rest.find(|c| !in_word(c)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(word.max(first.len_utf8()));
        rest = after;
        Some(token)
    })
}

pub fn mentions(text: &str, name: &str) -> bool {
    tokens(text).any(|token| token == name)
}

/// Indents each line by the braces that are open before it.
pub fn indent(text: &str) -> String {
    let mut depth = 0;
    let mut indented = String::new();
    for line in text.lines() {
        depth -= usize::from(depth > 0 && line.starts_with('}'));
        indented += &format!("{}{line}\n", "  ".repeat(depth));
        depth += usize::from(line.ends_with('{'));
    }
    indented
}
