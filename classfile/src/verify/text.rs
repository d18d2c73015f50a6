//! A Jasmin text, judged as the class that would be made of it.

use super::checker::Checker;
use super::code::{Limit, Stated};
use super::encoding::wrong_count;
use super::finding::{CLASS_FORMAT, Finding, VERIFY};
use crate::jasmin::written::{Refuser, Written};
use crate::jasmin::{Parsed, SyntaxError};
use crate::messages::MAX_MESSAGES;
use crate::{
    Assembled, Class, Error, ErrorKind, Hierarchy, Instruction, InvokeKind, Place, Settings,
    Version, tidy,
};

/// What Jasmin writes without a `.bytecode`.
const JASMIN_VERSION: Version = Version { major: 45, minor: 3 };
const REPAIRED: &str = "`whilejvm asm` repairs this, but Jasmin does not";

pub fn check(text: &str, parsed: &Parsed, hierarchy: &dyn Hierarchy) -> Vec<Finding> {
    let written = Written::of(text, parsed);
    let mut findings = match written.uses_additions {
        true => as_we_write(&parsed.class, hierarchy),
        false => as_jasmin_writes(parsed, &written, hierarchy),
    };
    report_bad_jumps(&mut findings, parsed);
    for finding in &mut findings {
        let place = finding.error.place();
        finding.span.get_or_insert_with(|| parsed.span(place).unwrap_or_default());
    }
    for warning in parsed.warnings.iter().take(MAX_MESSAGES) {
        let span = Some(warning.span.clone());
        if !findings.iter().any(|it| it.span == span) {
            let kind = ErrorKind::Objection(warning.message.clone());
            let error = Error::new(&parsed.class, parsed.place_at(warning.span.start), kind);
            let related = warning.first_defined.clone().map(|it| (it, "first defined here"));
            findings.push(Finding { span, related, is_warning: true, ..Finding::new(error, None) });
        }
    }
    findings.sort_by_key(|finding| finding.span.as_ref().map(|span| span.start));
    findings
}

/// The parser has led these jumps to the end of their method, which is not what is wrong with them.
fn report_bad_jumps(findings: &mut Vec<Finding>, parsed: &Parsed) {
    let finding = |(place, jump): (Place, &SyntaxError)| {
        let kind = ErrorKind::Objection(jump.message.clone());
        let error = Error::new(&parsed.class, place, kind);
        Finding { span: Some(jump.span.clone()), ..Finding::new(error, None) }
    };
    let jumps: Vec<_> = parsed.bad_jumps().take(MAX_MESSAGES).map(finding).collect();
    findings.retain(|it| jumps.iter().all(|jump| jump.error.place() != it.error.place()));
    findings.extend(jumps);
}

fn as_jasmin_writes(parsed: &Parsed, written: &Written, hierarchy: &dyn Hierarchy) -> Vec<Finding> {
    let mut class = parsed.class.clone();
    (class.access, class.verbatim) = (tidy::class_flags(class.access), true);
    if !written.states_version {
        class.version = JASMIN_VERSION;
    }
    let stated = |number: usize| {
        let method = &class.methods[number];
        let [max_stack, max_locals] = written.limits[number].clone().map(|limit| match limit {
            Some((slots, span)) => Limit::InText(slots, span),
            None => Limit::Missing,
        });
        // Jasmin writes `.stack` in the form of Java ME, which the JVM ignores.
        (!method.is_bodiless()).then_some(Stated { max_stack, max_locals, frames: Some(&[]) })
    };
    let mut checker = Checker::new(&class, hierarchy);
    checker.check(stated);
    explain_versions(&mut checker.findings, written);
    mark_repairs(&mut checker.findings, &parsed.class, hierarchy);

    let before = checker.findings.len();
    for (number, method) in class.methods.iter().enumerate() {
        for (position, instruction) in method.code.iter().enumerate() {
            let place = Place::Instruction(number, position);
            if let Instruction::Invoke(InvokeKind::Interface, callee) = instruction
                && let Some(count) = parsed.span(place).and_then(|it| written.counts.get(&it.start))
                && let Some(fault) = wrong_count(callee, *count).filter(|_| !checker.has_enough())
            {
                checker.object(place, VERIFY, fault);
            }
        }
    }
    for refusal in &written.refusals {
        let place = parsed.place_at(refusal.span.start);
        let finding = checker.object(place, CLASS_FORMAT, &refusal.message);
        finding.span = Some(refusal.span.clone());
        finding.jvm_name.take_if(|_| refusal.by == Refuser::Jasmin);
    }
    checker.findings[before..].iter_mut().for_each(mark_repaired);
    checker.finish()
}

fn explain_versions(findings: &mut [Finding], written: &Written) {
    for finding in findings {
        match finding.error.kind() {
            ErrorKind::MissingFrame => {
                let hint = "Jasmin writes no frames that the JVM reads, even for `.stack`; write \
                            `.bytecode 49.0`";
                finding.hints = vec![hint.into()];
            }
            ErrorKind::NeedsVersion { .. } if !written.states_version => {
                finding.hints.push("without `.bytecode`, Jasmin writes version 45.3".into());
            }
            _ => {}
        }
    }
}

/// Says so of each error that the class from our own assembler would not have.
fn mark_repairs(findings: &mut [Finding], class: &Class, hierarchy: &dyn Hierarchy) {
    if findings.iter().all(|it| it.is_warning) {
        return;
    }
    // With a fault that stops our assembler, or in a method with other faults, it is hard to tell.
    let Ok(assembled) = class.assemble_with(&Settings::default(), hierarchy) else { return };
    let mut ours = of_assembled(class, &assembled, hierarchy);
    ours.retain(|it| !it.is_warning);
    for finding in findings.iter_mut().filter(|it| !it.is_warning) {
        let (place, kind) = (finding.error.place(), finding.error.kind());
        let remains = |it: &Finding| {
            it.error.kind() == kind
                || it.error.place() == place
                || it.jvm_name == Some(VERIFY) && it.error.place().method() == place.method()
        };
        // A reference in code that our assembler drops is gone, but not repaired.
        let is_gone = matches!(place, Place::Instruction(method, position)
            if assembled.offsets(method, position).is_some_and(|bytes| bytes.is_empty()));
        let is_of_code = matches!(finding.jvm_name, Some(VERIFY | CLASS_FORMAT));
        if !ours.iter().any(remains) && (is_of_code || !is_gone) {
            mark_repaired(finding);
        }
    }
}

fn mark_repaired(finding: &mut Finding) {
    finding.hint(REPAIRED.to_owned()).is_repaired = true;
}

fn as_we_write(class: &Class, hierarchy: &dyn Hierarchy) -> Vec<Finding> {
    match class.assemble_with(&Settings::default(), hierarchy) {
        Ok(assembled) => of_assembled(class, &assembled, hierarchy),
        Err(error) => vec![Finding::new(error, None)],
    }
}

/// The findings in the file that our assembler has made of `class`, at their places in that.
fn of_assembled(class: &Class, assembled: &Assembled, hierarchy: &dyn Hierarchy) -> Vec<Finding> {
    let mut findings = super::class_file(&assembled.bytes, hierarchy);
    for finding in &mut findings {
        let place = finding.error.place();
        let place = match (place.method(), finding.offset.take()) {
            (Some(method), Some(offset)) => {
                let holds = |at: &usize| {
                    assembled.offsets(method, *at).is_some_and(|it| it.contains(&offset))
                };
                let position = (0..class.methods[method].code.len()).find(holds);
                position.map_or(Place::Method(method), |it| Place::Instruction(method, it))
            }
            _ => place,
        };
        let stack = finding.error.stack().map(<[String]>::to_vec);
        finding.error =
            Error::new(class, place, finding.error.kind().clone()).with_stack(stack, None);
    }
    // A method with a mistake is written without frames, which is not what is wrong with it.
    for mistake in &assembled.mistakes {
        let method = mistake.place().method();
        findings.retain(|it| it.jvm_name != Some(VERIFY) || it.error.place().method() != method);
        findings.push(Finding::new(mistake.clone(), Some(VERIFY)));
    }
    findings
}
