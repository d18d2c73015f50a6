//! A `break` that is meant to end a case, as it does in C.

use super::Warnings;
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Block, Expr, Follows, Loop, Span, StmtKind, Switch};

/// What a `break` would leave.
#[derive(Clone, Copy, PartialEq)]
pub enum Within {
    TopLevel,
    /// A function, outside its loops. A `break` there is an error.
    Function,
    Loop,
    /// A loop such as `while true`, which needs a way out.
    EndlessLoop,
}

impl Within {
    pub fn of(repeat: &Loop) -> Self {
        match repeat.condition.value {
            Expr::Number(1..) => Self::EndlessLoop,
            _ => Self::Loop,
        }
    }
}

impl Warnings<'_> {
    /// Gives a `switch` one warning, however many of its cases end in `break`.
    pub fn breaks_in_cases(&mut self, switch: &Switch, within: Within) {
        if within == Within::TopLevel {
            return self.break_out_of_program(switch);
        }
        let source = self.source;
        let breaks: Vec<_> = switch.bodies().filter_map(last_break).collect();
        // A case that is only a `break` is likely meant for the loop, but `default: break` is how C
        // says to do nothing.
        let in_default = switch.default.as_ref().and_then(last_break);
        let is_as_in_c = |it: &&(Span, Follows)| it.1 != Follows::Colon || Some(**it) == in_default;
        let suspects: Vec<Span> = breaks.iter().filter(is_as_in_c).map(|it| it.0).collect();
        let is_the_way_out = within == Within::EndlessLoop
            && breaks.iter().filter(|(_, follows)| *follows != Follows::Colon).count() <= 1;
        if let Some(&first) = suspects.iter().min_by_key(|it| it.start).filter(|_| !is_the_way_out)
        {
            self.add(|| {
                let edits = breaks.iter().map(|&(span, follows)| match follows {
                    Follows::Colon => (span, "skip"),
                    _ => (with_separator(span, source), ""),
                });
                let cure = if in_default == Some((first, Follows::Colon)) {
                    "to do nothing, write `skip`"
                } else {
                    "a `case` never runs into the next, so remove the `break` at its end"
                };
                Diagnostic::warning(first, "this `break` leaves the loop, not just the `switch`")
                    .with_help(cure)
                    .with_help("to leave the loop on purpose, write `{ break }`")
                    .with_fix("Remove the `break` at the end of each case", edits)
            });
        }
    }

    fn break_out_of_program(&mut self, switch: &Switch) {
        if let Some(span) = switch.bodies().find_map(first_break) {
            self.add(|| {
                Diagnostic::warning(span, "this `break` ends the program")
                    .with_help("a `case` needs no `break`; to end the program, `return` is clearer")
                    .with_replacement(span, "skip")
            });
        }
    }
}

/// The `break` that ends a case. One that has braces to itself is taken to be meant for the loop.
fn last_break(case: &Block) -> Option<(Span, Follows)> {
    match case.last()?.kind {
        StmtKind::Break(span, follows) if follows != Follows::OpenBrace => Some((span, follows)),
        _ => None,
    }
}

/// The first `break` in a block, leaving out the loops and switches inside it.
fn first_break(block: &Block) -> Option<Span> {
    block.iter().find_map(|stmt| match &stmt.kind {
        StmtKind::Break(span, _) => Some(*span),
        StmtKind::If(branch) => {
            let bodies = branch.arms.iter().map(|(_, body)| body);
            bodies.chain([&branch.otherwise]).find_map(first_break)
        }
        _ => None,
    })
}

/// The keyword, with the white space before it and any `;` right after it.
fn with_separator(keyword: Span, source: &str) -> Span {
    let before = source[..keyword.start as usize].trim_end_matches([' ', '\t']);
    let has_semicolon = source[keyword.end as usize..].starts_with(';');
    let end = keyword.end as usize + usize::from(has_semicolon);
    let line_end = ["\r\n", "\n"].into_iter().find(|line_end| source[end..].starts_with(line_end));
    let emptied_line = line_end.filter(|_| before.ends_with('\n')).unwrap_or_default();
    Span::from(before.len()..end + emptied_line.len())
}
