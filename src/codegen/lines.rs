//! Ties instructions to the source: line numbers for `-g`, and source lines for a listing.

use classfile::Instruction;

use crate::options::{Emit, Options};

/// A listing shows no more of one line.
const MAX_SHOWN_CHARS: usize = 100;

pub struct Lines<'a> {
    numbered: bool,
    /// The source, line by line, if a listing is wanted.
    shown: Option<Vec<&'a str>>,
    /// Where lines do not fit in 16 bits, the class file counts them within each method, and this
    /// text, in the format that `places.j` describes, has the real ones.
    pub table: Option<String>,
    in_method: u16,
    current: u32,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a str, options: &Options) -> Self {
        let far = options.debug
            && crate::source::count_line_ends(source, 0..source.len()) >= u16::MAX.into();
        let split = || source.lines().flat_map(|line| line.split('\r')).collect();
        Self {
            numbered: options.debug,
            shown: (options.emit == Emit::Asm).then(split),
            table: far.then(String::new),
            in_method: 0,
            current: 0,
        }
    }

    pub fn is_for_listing(&self) -> bool {
        self.shown.is_some()
    }

    pub fn start_method(&mut self, name: &str) {
        (self.in_method, self.current) = (0, 0);
        if let Some(table) = &mut self.table {
            *table += &format!(";{name},");
        }
    }

    /// Adds the markers that go before an instruction from `line`.
    pub fn mark(&mut self, line: u32, code: &mut Vec<Instruction>) {
        if line == 0 || std::mem::replace(&mut self.current, line) == line {
            return;
        }
        if let Some(text) = self.shown.as_ref().and_then(|lines| lines.get(line as usize - 1)) {
            let text: String = text.trim_start().chars().take(MAX_SHOWN_CHARS).collect();
            code.push(Instruction::Comment(format!("{line}: {}", text.trim_end()).into()));
        }
        if let Some(table) = &mut self.table {
            *table += &format!("{line},");
            // A method with more lines than this has too much code as well, and is split.
            self.in_method = self.in_method.saturating_add(1);
            code.push(Instruction::Line(self.in_method));
        } else if self.numbered {
            code.push(Instruction::Line(line as u16));
        }
    }
}
