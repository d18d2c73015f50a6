//! What is legal, but unlikely to be meant.
//!
//! A warning cannot be switched off, so each has a way to say that the code is as intended.

mod breaks;
mod results;
mod updates;

use super::scope::Scopes;
use crate::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::options::Options;
use crate::syntax::ast::{Block, Program, Span, StmtKind};
use breaks::Within;

/// All the warnings, the parser's included, in the order of the source.
pub fn warnings(
    program: &Program,
    scopes: &Scopes,
    source: &str,
    options: &Options,
) -> Vec<Diagnostic> {
    let mut found = Warnings { source, list: program.warnings.clone(), doubled_newline: None };
    found.block(&program.main, Within::TopLevel);
    program.functions.iter().for_each(|function| found.block(&function.body, Within::Function));
    found.dropped_results(program, scopes);
    found.lost_updates(program, scopes);

    if let Some(write) = found.doubled_newline.filter(|_| options.write.is_none()) {
        found.add(|| {
            Diagnostic::warning(write, "this number is followed by two newlines")
                .with_label("this ends the line, and so does the next `write`")
                .with_help(
                    "`--write plain` prints the digits alone; `--write line` keeps both, silently",
                )
        });
    }
    if let Some(last) = program.functions.last().filter(|_| program.main.is_empty()) {
        found.add(|| {
            Diagnostic::warning(last.name.span, "nothing calls this function")
                .with_help("a program runs the statements outside its functions; add a call there")
        });
    }
    found.list.sort_by_key(|warning| warning.span().start);
    found.list
}

struct Warnings<'a> {
    source: &'a str,
    list: Vec<Diagnostic>,
    /// The first `write` of a number that looks meant for `--write plain`.
    doubled_newline: Option<Span>,
}

impl Warnings<'_> {
    /// Words a warning only if it will be shown.
    fn add(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.list.len() < MAX_MESSAGES {
            self.list.push(warning());
        }
    }

    fn block(&mut self, block: &Block, within: Within) {
        let mut previous = None;
        for stmt in block {
            match (previous.replace(&stmt.kind), &stmt.kind) {
                (
                    Some(&StmtKind::WriteNumber { is_last: true, span, .. }),
                    StmtKind::WriteText(text),
                ) if text.starts_with('\n') || text.starts_with("\r\n") => {
                    self.doubled_newline.get_or_insert(span);
                }
                (_, StmtKind::Loop(repeat)) => self.block(&repeat.body, Within::of(repeat)),
                (_, StmtKind::Switch(switch)) => {
                    self.breaks_in_cases(switch, within);
                    switch.bodies().for_each(|body| self.block(body, within));
                }
                _ => stmt.each_block(|inner| self.block(inner, within)),
            }
        }
    }
}
