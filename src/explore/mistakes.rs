//! What the verifier behind `check` finds, at the rows and lines of the page.

use classfile::verify::Finding;
use classfile::{Assembled, ErrorKind, Place};

use super::code::Code;
use super::limits::MAX_WARNINGS;
use super::page::{Effect, Mistake};
use super::source::LineStarts;
use super::{java, paths};
use crate::assembly;

/// The findings in a class file, or in the Jasmin text that it was made of. A class that we have
/// compiled has none.
#[derive(Default)]
pub struct Findings<'a> {
    /// Also those of the verifier's warnings that are not [folded](is_folded).
    pub errors: Vec<Finding>,
    warnings: Vec<Finding>,
    /// For a text, whose positions in the code are not those of the file.
    text: Option<(LineStarts, &'a Assembled)>,
}

impl<'a> Findings<'a> {
    pub fn in_file(findings: Vec<Finding>) -> Self {
        let (warnings, mut errors): (_, Vec<_>) = findings.into_iter().partition(is_folded);
        errors.sort_by_key(effect);
        Self { errors, warnings, text: None }
    }

    pub fn in_text(findings: Vec<Finding>, text: &str, assembled: &'a Assembled) -> Self {
        Self { text: Some((LineStarts::new(text), assembled)), ..Self::in_file(findings) }
    }

    pub fn warnings(&self) -> Vec<String> {
        let in_words = |finding: &Finding| {
            let cause = match self.line(finding) {
                0 => finding.to_string(),
                line => format!("line {line}: {}", finding.summary()),
            };
            let parts = [&*cause].into_iter().chain(assembly::help(finding));
            parts.map(sentence).collect::<Vec<_>>().join(" ")
        };
        self.warnings.iter().take(MAX_WARNINGS).map(in_words).collect()
    }

    /// One for each of the errors. [`Self::place`] then finds their rows.
    pub fn mistakes(&self) -> Vec<Mistake> {
        let mistake = |finding: &Finding| Mistake {
            effect: effect(finding),
            jvm_name: finding.jvm_name,
            method: finding.error.place().method(),
            field: matches!(finding.error.place(), Place::Field(_))
                .then(|| java::shown(finding.error.member())),
            row: None,
            line: self.line(finding),
            message: sentence(&finding.error.kind().to_string()),
            hints: assembly::help(finding).map(sentence).collect(),
            paths: Vec::new(),
        };
        self.errors.iter().map(mistake).collect()
    }

    /// Gives those of the `mistakes` that are in `code` their rows, and the paths that lead there.
    pub fn place(&self, mistakes: &mut [Mistake], code: &Code) {
        let row_of = |position| match &self.text {
            None => Some(code.flow.row_of(position)),
            // The assembler may have dropped the instruction.
            Some((_, assembled)) => {
                let bytes = assembled.offsets(code.number, position)?;
                code.row_at_offset(bytes.start).filter(|_| !bytes.is_empty())
            }
        };
        for (mistake, Finding { error, .. }) in mistakes.iter_mut().zip(&self.errors) {
            let Place::Instruction(method, position) = error.place() else { continue };
            let Some(row) = (method == code.number).then(|| row_of(position)).flatten() else {
                continue;
            };
            mistake.row = Some(row);
            let from = error.paths().map(|positions| positions.map(|it| it.and_then(row_of)));
            match (error.kind(), error.stack(), from) {
                (ErrorKind::StacksDiffer(other), Some(stack), Some([from, other_from])) => {
                    let label = code.label(row).map(|it| format!("at `{}`", java::shown(it)));
                    let place = label.unwrap_or("here".into());
                    mistake.message = format!("Two paths meet {place} with different stacks.");
                    mistake.paths = [(other_from, &other[..]), (from, stack)]
                        .map(|(from, stack)| paths::arriving(code, from, row, Some(stack)))
                        .into();
                }
                (ErrorKind::WrongFrame { .. }, _, Some([from, _])) => {
                    mistake.paths.push(paths::arriving(code, from, row, None));
                }
                (ErrorKind::UnsetLocal(_), ..) => mistake.paths.extend(paths::unset(code, row)),
                _ => {}
            }
        }
    }

    fn line(&self, finding: &Finding) -> usize {
        let place = self.text.as_ref().zip(finding.span.as_ref());
        place.map_or(0, |((starts, _), span)| starts.line_of(span.start))
    }
}

/// Whether a finding is a warning that needs no attention at once. If the JVM has a name for it,
/// that is so only of a class that some instruction uses, and that may well exist elsewhere.
fn is_folded(finding: &Finding) -> bool {
    let may_exist = match (finding.error.kind(), finding.error.place()) {
        (ErrorKind::UnknownClass(name), Place::Instruction(..)) => {
            finding.hints.is_empty() && !name.starts_with("java/")
        }
        _ => false,
    };
    finding.is_warning && (finding.jvm_name.is_none() || may_exist)
}

/// The JVM resolves a reference only when it comes to it, so until then such a class runs.
fn effect(finding: &Finding) -> Effect {
    let is_in_code = matches!(finding.error.place(), Place::Instruction(..));
    match finding.jvm_name {
        _ if finding.is_warning => Effect::MayFail,
        _ if finding.is_repaired => Effect::NeedsRepair,
        None | Some("VerifyError" | "ClassFormatError") => Effect::Rejected,
        Some("AbstractMethodError" | "NoSuchMethodError") => Effect::Fails,
        Some(_) if is_in_code => Effect::Fails,
        Some(_) => Effect::Rejected,
    }
}

/// A message of the library's, as the page words it.
pub fn sentence(message: &str) -> String {
    let mut text = java::shown(message);
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if text.ends_with('?') { text } else { text + "." }
}
