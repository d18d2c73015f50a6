//! Jasmin's rules for labels and instructions.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Refuser, Scan, word};
use crate::jasmin::parse::lexer::Token;
use crate::jasmin::{keywords, numbers};
use crate::opcode::{GOTO_W, JSR_W};
use crate::{Instruction, Place, select};

impl Scan<'_> {
    pub(super) fn label(&mut self, label: &Token<'_>, is_alone: bool) {
        let is_number = numbers::plain_integer(word(Some(label))).is_some();
        let has_limit = self.written.limits.last().is_some_and(|it| it.iter().any(Option::is_some));
        if !is_number {
            self.name(label);
        }
        let message = match (is_number, is_alone) {
            (false, false) => "Jasmin wants a label on a line of its own",
            (true, true) if has_limit => {
                "Jasmin wants a label that is a number on the line of its instruction"
            }
            _ => return,
        };
        self.refuse(Refuser::Jasmin, &label.span, message);
    }

    pub(super) fn instruction(
        &mut self,
        mnemonic: &str,
        operands: &[Token<'_>],
        span: &Range<usize>,
    ) {
        match (mnemonic, operands) {
            ("tableswitch" | "lookupswitch", _) => self.is_in_switch = true,
            ("ldc" | "ldc_w" | "ldc2_w" | "invokestatic" | "invokespecial", [_, _, ..]) => {
                self.written.uses_additions = true;
            }
            ("ldc" | "ldc_w" | "ldc2_w", [value]) => _ = self.number(value),
            ("bipush" | "sipush", [value]) => {
                let half = if mnemonic == "bipush" { 1 << 7 } else { 1 << 15 };
                if numbers::integer(word(Some(value))).is_some_and(|it| it >= half) {
                    let message = format!("`{mnemonic}` takes at most {}; use `ldc`", half - 1);
                    self.refuse(Refuser::Jasmin, &value.span, message);
                }
            }
            ("wide", []) => {
                self.refuse(Refuser::Jasmin, span, "Jasmin has no `wide`, and adds it by itself")
            }
            ("invokeinterface", [_]) => {
                let message = "Jasmin wants a count after the method: 1 for the object, and the slots of its arguments";
                self.refuse(Refuser::Jasmin, span, message);
            }
            ("invokeinterface", [_, count]) => {
                let count = numbers::integer(word(Some(count)));
                self.written.counts.extend(count.map(|count| (span.start, count)));
            }
            ("new" | "checkcast" | "instanceof" | "anewarray" | "multianewarray", [class, ..])
            | ("getfield" | "putfield" | "getstatic" | "putstatic", [_, class]) => {
                self.slashes(class)
            }
            _ => {}
        }
    }

    pub(super) fn body(&mut self, number: usize) {
        let method = &self.parsed.class.methods[number];
        let head = self.parsed.span(Place::Method(number)).unwrap_or_default();
        let has_limit = self.written.limits[number].iter().any(Option::is_some);
        if method.is_bodiless() {
            if has_limit {
                let message = "an abstract or native method cannot have a `.limit`, for which Jasmin writes code";
                self.refuse(Refuser::Jvm, &head, message);
            }
        } else if !has_limit && method.code.len() == 1 && method.variables.is_empty() {
            let message = "Jasmin loses a method's only instruction unless there is a `.limit`";
            self.refuse(Refuser::Jvm, &head, message);
        }
        for (instruction, span) in method.code.iter().zip(&self.parsed.code[number].spans) {
            if matches!(instruction, Instruction::LookupSwitch(switch) if switch.cases.is_empty()) {
                let message =
                    "Jasmin wants a case before `default`; without one, use `pop` and `goto`";
                self.refuse(Refuser::Jasmin, span, message);
            }
        }
        self.distances(number);
    }

    /// Checks that each jump reaches its target.
    fn distances(&mut self, number: usize) {
        let (code, spans) =
            (&self.parsed.class.methods[number].code, &self.parsed.code[number].spans);
        let (mut offset, mut labels, mut jumps) = (0, FxHashMap::default(), Vec::new());
        for (instruction, span) in code.iter().zip(spans) {
            if let Instruction::Label(label) = instruction {
                labels.insert(*label, offset);
            }
            let mnemonic = self.text[span.clone()].split_whitespace().next().unwrap_or_default();
            let Some((opcode, is_wide)) =
                keywords::instruction(mnemonic).filter(|_| !instruction.is_marker())
            else {
                continue;
            };
            if let Instruction::If(_, label) | Instruction::Goto(label) | Instruction::Jsr(label) =
                instruction
                && !matches!(opcode, GOTO_W | JSR_W)
            {
                jumps.push((offset, label, span));
            }
            let is_wide = is_wide || instruction.needs_wide();
            offset += select::length(opcode, is_wide, select::cases(instruction), offset);
        }
        let is_far = |from: usize, to: &usize| i16::try_from(*to as i64 - from as i64).is_err();
        if offset > u16::MAX.into() {
            let head = self.parsed.span(Place::Method(number)).unwrap_or_default();
            self.refuse(
                Refuser::Jvm,
                &head,
                format!("the code takes {offset} bytes, but a method holds 65,535"),
            );
        } else if let Some((.., span)) =
            jumps.iter().find(|it| labels.get(it.1).is_some_and(|to| is_far(it.0, to)))
        {
            self.refuse(
                Refuser::Jasmin,
                span,
                "this jump is over more than 32,767 bytes, which needs `goto_w`",
            );
        }
    }
}
