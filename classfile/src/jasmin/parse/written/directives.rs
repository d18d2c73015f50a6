//! Jasmin's rules for directives.

use std::ops::Range;

use super::{Refuser, Scan, word};
use crate::jasmin::numbers;
use crate::jasmin::parse::lexer::{Token, TokenKind};
use crate::{Access, Place, Version};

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

impl Scan<'_> {
    pub(super) fn directive(&mut self, name: &str, operands: &[Token<'_>], span: &Range<usize>) {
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
            (".class" | ".interface" | ".source", [.., name]) => self.name(name),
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

    pub(super) fn header(&mut self) {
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
        let (found, example) = match numbers::integer(spelling) {
            Some(whole) if i32::try_from(whole).is_ok() => ("I", "an int"),
            Some(_) => ("J", "a long"),
            None if is_read_as_float(spelling) => ("F", "a float"),
            None => ("D", "a double"),
        };
        let cure = match word(Some(descriptor)) {
            declared if declared == found => return,
            "F" => "write a number above zero as in `1.0`, and set any other in `<clinit>`",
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
}

/// Jasmin takes a real number for a float only between the least and the greatest positive float.
/// So zero and all negative numbers are doubles, even with an `f`. Only a small `d` forces a double.
fn is_read_as_float(spelling: &str) -> bool {
    let positive_floats = f64::from(f32::from_bits(1))..=f64::from(f32::MAX);
    spelling
        .trim_end_matches(['f', 'F', 'D'])
        .parse()
        .is_ok_and(|it: f64| positive_floats.contains(&it))
}
