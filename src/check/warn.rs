//! What is legal, but unlikely to be meant. Each kind is reported once.

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::syntax::ast::{Block, Program, Span, StmtKind};

pub fn warnings(program: &Program, options: &Options) -> Vec<Diagnostic> {
    let mut found = Found::default();
    found.block(&program.main, Within::TopLevel);
    program.functions.iter().for_each(|function| found.block(&function.body, Within::Other));

    let doubled_newline = found.doubled_newline.filter(|_| options.write.is_none()).map(|write| {
        Diagnostic::warning(write, "this number is followed by two newlines")
            .with_label("this ends the line, and so does the next `write`")
            .with_help(
                "`--write plain` prints the digits alone; `--write line` keeps both, silently",
            )
    });
    let break_in_case = found.break_in_case.map(|span| {
        Diagnostic::warning(span, "this `break` ends the program")
            .with_help("a `case` needs no `break`; to end the program, `return` is clearer")
    });
    let never_called = program.functions.last().filter(|_| program.main.is_empty()).map(|last| {
        Diagnostic::warning(last.name.span, "nothing calls this function")
            .with_help("a program runs the statements outside its functions; add a call there")
    });
    [doubled_newline, break_in_case, never_called].into_iter().flatten().collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    TopLevel,
    /// A case of a switch that is in no loop or function.
    TopLevelCase,
    Other,
}

#[derive(Default)]
struct Found {
    /// The first `write` of a number that looks meant for `--write plain`.
    doubled_newline: Option<Span>,
    break_in_case: Option<Span>,
}

impl Found {
    fn block(&mut self, block: &Block, within: Within) {
        let mut previous = None;
        for stmt in block {
            match (previous.replace(&stmt.kind), &stmt.kind) {
                (Some(&StmtKind::WriteNumber(_, span)), StmtKind::WriteText(text))
                    if text.starts_with('\n') || text.starts_with("\r\n") =>
                {
                    self.doubled_newline.get_or_insert(span);
                }
                (_, &StmtKind::Break(span)) if within == Within::TopLevelCase => {
                    _ = self.break_in_case.get_or_insert(span)
                }
                (_, StmtKind::If(branch)) => {
                    let bodies =
                        branch.arms.iter().map(|(_, body)| body).chain([&branch.otherwise]);
                    bodies.for_each(|body| self.block(body, within));
                }
                (_, StmtKind::Loop(repeat)) => self.block(&repeat.body, Within::Other),
                (_, StmtKind::Switch(switch)) => {
                    let within =
                        if within == Within::Other { within } else { Within::TopLevelCase };
                    let bodies = switch.cases.iter().map(|case| &case.body).chain(&switch.default);
                    bodies.for_each(|body| self.block(body, within));
                }
                _ => {}
            }
        }
    }
}
