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

/// Breaks lines after each `;` and `{`, so that an error's line tells statements apart and the
/// shrinker can drop them one by one.
pub fn one_statement_a_line(text: &str) -> String {
    let (mut lines, mut brackets) = (String::with_capacity(2 * text.len()), 0);
    for c in text.chars() {
        brackets += i32::from(c == '(') - i32::from(c == ')');
        if c == ' ' && (lines.is_empty() || lines.ends_with([' ', '\n'])) {
            continue;
        }
        lines.push(c);
        if brackets == 0 && matches!(c, ';' | '{') {
            lines.push('\n');
        }
    }
    lines
}
