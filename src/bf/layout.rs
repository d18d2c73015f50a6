//! The white space between the statements of a translation.

/// Indentation stops growing here; otherwise deep nesting would make the text quadratic.
const MAX_INDENT: &str = "                                        ";

pub struct Layout<'a> {
    text: String,
    source: &'a str,
    /// When statements keep their commands' lines: how much of the source the text has caught up
    /// with.
    followed: Option<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a str, keep_lines: bool) -> Self {
        Self { text: String::new(), source, followed: keep_lines.then_some(0) }
    }

    /// Starts the statement for the command at byte `at`, inside `depth` loops.
    pub fn statement(&mut self, at: usize, depth: usize, text: &str) {
        match &mut self.followed {
            Some(followed) => {
                self.text.push(' ');
                self.text.extend(self.source[*followed..at].matches('\n'));
                *followed = at;
            }
            None if self.text.is_empty() => {}
            None => {
                self.text.push('\n');
                self.text.push_str(&MAX_INDENT[..MAX_INDENT.len().min(2 * depth)]);
            }
        }
        self.append(text);
    }

    /// Goes on with the current statement.
    pub fn append(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// The text, with one byte more for its last line end.
    pub fn finish(self) -> String {
        self.text + "\n"
    }
}
