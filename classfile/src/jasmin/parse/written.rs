//! What Jasmin 2.4 itself would make of a text that our parser has accepted.
//!
//! Our parser is the more forgiving, and drops what the assembler computes, such as limits. The
//! verifier needs both, and so reads the tokens once more. Each rule here was found by trying it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token, TokenKind};
use super::parsed::Parsed;
use crate::jasmin::error::quote;
use crate::jasmin::keywords;
use crate::jasmin::numbers::{self, Real, Width};
use crate::messages::MAX_MESSAGES;
use crate::opcode::{GOTO_W, JSR_W};
use crate::{Access, Instruction, Place, Version, select};

/// Jasmin wants these in this order. Only the last four can be repeated.
const ORDER: [&str; 8] =
    [".bytecode", ".source", ".class", ".super", ".implements", ".inner", ".field", ".method"];
const SUPER: usize = 3;

const ADDED_DIRECTIVES: [&str; 12] = [
    ".bootstrap",
    ".component",
    ".module",
    ".nesthost",
    ".nestmember",
    ".paramcount",
    ".parameter",
    ".permits",
    ".record",
    ".set",
    ".synthetic",
    ".verbatim",
];
/// Words that we reserve and Jasmin does not.
const ADDED_WORDS: [&str; 7] =
    ["mandated", "module", "open", "strictfp", "super", "transitive", "wide"];

#[derive(Default)]
pub struct Written {
    /// Whether the text has something that only our language has, and that is no slip.
    pub uses_additions: bool,
    pub states_version: bool,
    /// By method, the last `.limit stack` and the last `.limit locals`.
    pub limits: Vec<[Option<(u16, Range<usize>)>; 2]>,
    /// The count after each `invokeinterface`, by where that starts in the text.
    pub counts: FxHashMap<usize, i64>,
    pub refusals: Vec<Refusal>,
}

pub struct Refusal {
    pub span: Range<usize>,
    pub message: String,
    pub by: Refuser,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Refuser {
    Jasmin,
    /// Jasmin writes a class whose format is wrong.
    Jvm,
}

struct Scan<'a> {
    text: &'a str,
    parsed: &'a Parsed,
    written: Written,
    /// The furthest that the directives have come in [`ORDER`].
    rank: Option<usize>,
    has_super: bool,
    is_in_switch: bool,
}

impl Written {
    pub fn of(text: &str, parsed: &Parsed) -> Self {
        let written = Self::default();
        let mut scan =
            Scan { text, parsed, written, rank: None, has_super: false, is_in_switch: false };
        let (mut lexer, mut tokens) = (Lexer::new(text), Vec::new());
        while let Some(Ok(_)) = lexer.next_line(&mut tokens) {
            scan.line(&tokens);
        }
        scan.written.limits.resize(parsed.class.methods.len(), Default::default());
        scan.header();
        (0..parsed.class.methods.len()).for_each(|number| scan.body(number));
        scan.written
    }
}

fn word<'a>(token: Option<&Token<'a>>) -> &'a str {
    match token {
        Some(Token { kind: TokenKind::Word(word), .. }) => word,
        _ => "",
    }
}

impl Scan<'_> {
    fn refuse(&mut self, by: Refuser, span: &Range<usize>, message: impl Into<String>) {
        if self.written.refusals.len() <= MAX_MESSAGES {
            self.written.refusals.push(Refusal { span: span.clone(), message: message.into(), by });
        }
    }

    fn line(&mut self, mut line: &[Token<'_>]) {
        if self.is_in_switch {
            self.is_in_switch = word(line.first()) != "default";
            return;
        }
        while let [label, Token { kind: TokenKind::Colon, .. }, rest @ ..] = line {
            let is_number = numbers::plain_integer(word(Some(label))).is_some();
            if !is_number {
                self.name(label);
            }
            if !is_number && !rest.is_empty() {
                self.refuse(
                    Refuser::Jasmin,
                    &label.span,
                    "Jasmin wants a label on a line of its own",
                );
            }
            line = rest;
        }
        let [first, operands @ ..] = line else { return };
        let span = first.span.start..operands.last().unwrap_or(first).span.end;
        match word(Some(first)) {
            directive if directive.starts_with('.') => self.directive(directive, operands, &span),
            mnemonic => self.instruction(mnemonic, operands, &span),
        }
    }

    fn directive(&mut self, name: &str, operands: &[Token<'_>], span: &Range<usize>) {
        self.order(if name == ".interface" { ".class" } else { name }, span);
        self.written.uses_additions |=
            ADDED_DIRECTIVES.contains(&name) || name == ".source" && operands.is_empty();
        match (name, operands) {
            (".bytecode", _) => {
                self.written.states_version = true;
                if !word(operands.first()).contains('.') {
                    self.refuse(
                        Refuser::Jasmin,
                        span,
                        "Jasmin wants a minor version too, as in `49.0`",
                    );
                }
            }
            (".class" | ".interface", [.., name]) => self.name(name),
            (".field", _) => self.field(operands),
            (".method", _) => self.method(operands, span),
            (".limit", [what, slots]) => self.limit(word(Some(what)), slots, span),
            (".var", [_, _, name, descriptor, ..]) => {
                self.name(name);
                self.slashes(descriptor);
            }
            _ => {}
        }
    }

    fn order(&mut self, name: &str, span: &Range<usize>) {
        let Some(rank) = ORDER.iter().position(|it| *it == name) else { return };
        self.has_super |= rank == SUPER;
        let message = match self.rank {
            Some(last) if last > rank => {
                format!("Jasmin wants `{name}` before any `{}`", ORDER[last])
            }
            Some(last) if last == rank && rank <= SUPER => {
                format!("Jasmin takes only one `{name}`")
            }
            _ => return self.rank = Some(rank),
        };
        self.refuse(Refuser::Jasmin, span, message);
    }

    fn header(&mut self) {
        let (class, span) =
            (&self.parsed.class, self.parsed.span(Place::Class).unwrap_or_default());
        if !self.has_super {
            let message =
                "Jasmin wants a `.super` after this line, such as `.super java/lang/Object`";
            self.refuse(Refuser::Jasmin, &span, message);
        }
        if class.access.contains(Access::INTERFACE)
            && self.written.states_version
            && class.version >= Version::JAVA_5
        {
            let message = "Jasmin gives every class the flag `super`, which an interface must not \
                           have from version 49 on";
            self.refuse(Refuser::Jvm, &span, message);
        }
    }

    /// `FLAGS NAME TYPE [signature "..."] [= VALUE]`
    fn field(&mut self, operands: &[Token<'_>]) {
        let (mut head, value) = match operands {
            [head @ .., Token { kind: TokenKind::Equals, .. }, value] => (head, Some(value)),
            _ => (operands, None),
        };
        if let [before @ .., keyword, Token { kind: TokenKind::String(_), .. }] = head
            && word(Some(keyword)) == "signature"
        {
            head = before;
        }
        let [flags @ .., name, descriptor] = head else { return };
        self.name(name);
        self.slashes(descriptor);
        let Some(value) = value.filter(|it| self.number(it)) else { return };
        // Jasmin takes a number's type from its spelling, whatever the field's is.
        let spelling = word(Some(value));
        let (found, example) = match (numbers::integer(spelling), Real::read(spelling)) {
            (Some(whole), _) if i32::try_from(whole).is_ok() => ("I", "an int"),
            (Some(_), _) => ("J", "a long"),
            (_, Some(real)) if real.width == Width::Double || real.float().is_infinite() => {
                ("D", "a double")
            }
            _ => ("F", "a float"),
        };
        let cure = match word(Some(descriptor)) {
            declared if declared == found => return,
            "F" => "write it with a point, as in `1.0`",
            "D" => "write it with a point and a `d`, as in `1.0d`",
            "J" => "set it in `<clinit>` with `ldc2_w`",
            "I" | "S" | "C" | "B" | "Z" if found == "J" => "write one that fits in 32 bits",
            _ => return,
        };
        if flags.iter().any(|it| word(Some(it)) == "static") {
            let message =
                format!("Jasmin writes this as {example}, which is not the field's type; {cure}");
            self.refuse(Refuser::Jvm, &value.span, message);
        }
    }

    fn method(&mut self, operands: &[Token<'_>], span: &Range<usize>) {
        self.written.limits.push(Default::default());
        let has = |flag| operands.iter().any(|it| word(Some(it)) == flag);
        if self.parsed.class.access.contains(Access::INTERFACE)
            && !["public", "private", "protected"].into_iter().any(has)
            && !word(operands.last()).starts_with("<clinit>")
        {
            self.refuse(Refuser::Jvm, span, "a method of an interface must be declared `public`");
        }
    }

    fn limit(&mut self, what: &str, slots: &Token<'_>, span: &Range<usize>) {
        let stated = numbers::integer(word(Some(slots))).and_then(|it| u16::try_from(it).ok());
        if what == "vars" {
            self.refuse(Refuser::Jasmin, span, "Jasmin wants `.limit locals`");
        } else if stated.is_none() {
            self.refuse(Refuser::Jasmin, &slots.span, "a limit is at most 65535");
        }
        if let Some(limits) = self.written.limits.last_mut() {
            limits[usize::from(what != "stack")] = Some((stated.unwrap_or(u16::MAX), span.clone()));
        }
    }

    fn instruction(&mut self, mnemonic: &str, operands: &[Token<'_>], span: &Range<usize>) {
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

    /// Checks the name of a class, field, variable or label.
    fn name(&mut self, token: &Token<'_>) {
        let name = word(Some(token));
        let reason = if keywords::is_reserved(name) && !ADDED_WORDS.contains(&name) {
            "is one of Jasmin's own words"
        } else if name.starts_with(|it: char| it.is_ascii_digit() || ".+-".contains(it)) {
            "starts as a number does"
        } else {
            return;
        };
        let message = format!("{} {reason}, so Jasmin does not take it for a name", quote(name));
        self.refuse(Refuser::Jasmin, &token.span, message);
    }

    /// Checks a class or a descriptor in one of the places where Jasmin keeps dots.
    fn slashes(&mut self, token: &Token<'_>) {
        let name = word(Some(token));
        if name.contains('.') {
            let message =
                format!("Jasmin keeps the dots here; write {}", quote(&name.replace('.', "/")));
            self.refuse(Refuser::Jvm, &token.span, message);
        }
    }

    /// Whether this is a number that Jasmin can read. One that it cannot is refused.
    fn number(&mut self, token: &Token<'_>) -> bool {
        let spelling = word(Some(token));
        if !numbers::looks_numeric(spelling) {
            return false;
        }
        let is_integer = numbers::plain_integer(spelling).is_some() && !spelling.starts_with("-0x");
        if !is_integer && !spelling.contains('.') {
            let message = "Jasmin cannot read this number: a real one needs a point, and a whole one \
                           has no letter after it";
            self.refuse(Refuser::Jasmin, &token.span, message);
        }
        is_integer || spelling.contains('.')
    }

    fn body(&mut self, number: usize) {
        let method = &self.parsed.class.methods[number];
        let head = self.parsed.span(Place::Method(number)).unwrap_or_default();
        let has_limit = self.written.limits[number].iter().any(Option::is_some);
        if method.access.intersects(Access::ABSTRACT | Access::NATIVE) {
            if has_limit {
                let message = "an abstract or native method cannot have a `.limit`, for which Jasmin writes code";
                self.refuse(Refuser::Jvm, &head, message);
            }
        } else if !has_limit && method.code.len() == 1 && method.variables.is_empty() {
            let message = "Jasmin loses a method's only instruction unless there is a `.limit`";
            self.refuse(Refuser::Jvm, &head, message);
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
