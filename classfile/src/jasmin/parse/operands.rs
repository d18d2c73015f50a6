//! The operands that many lines have: keywords, numbers, names, flags and members.

use std::borrow::Cow;

use super::input::Input;
use super::lexer::TokenKind;
use crate::jasmin::error::{Outcome, quote};
use crate::jasmin::keywords::{self, FLAGS, Table};
use crate::jasmin::numbers::{self, Real};
use crate::{Access, Constant, InvokeKind, MemberRef, Text, name_from_units};

impl<'a> Input<'a> {
    pub fn keyword(&mut self, word: &str) -> Outcome {
        if self.eat_word(word) { Ok(()) } else { Err(self.expected(&quote(word))) }
    }

    pub fn colon(&mut self) -> Outcome {
        if self.eat(&TokenKind::Colon) { Ok(()) } else { Err(self.expected("`:`")) }
    }

    /// What `read` takes after `word`, if that comes next.
    pub fn clause<T>(
        &mut self,
        word: &str,
        read: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        self.eat_word(word).then(|| read(self)).transpose()
    }

    /// What `read` takes, again and again to the end of the line.
    pub fn several<T>(&mut self, mut read: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        std::iter::from_fn(|| (!self.is_empty()).then(|| read(self))).collect()
    }

    /// The next word, if `read` can make something of it.
    pub fn read<T>(&mut self, what: &str, read: impl FnOnce(&'a str) -> Option<T>) -> Outcome<T> {
        let value = self.peek_word().and_then(read).ok_or_else(|| self.expected(what))?;
        self.skip();
        Ok(value)
    }

    pub fn word(&mut self, what: &str) -> Outcome<&'a str> {
        self.read(what, Some)
    }

    pub fn one_of<T: Clone>(&mut self, what: &str, table: Table<T>) -> Outcome<T> {
        self.read(what, |word| keywords::meaning(table, word))
    }

    pub fn integer<T: TryFrom<i64>>(&mut self, what: &str) -> Outcome<T> {
        self.read(what, |word| numbers::integer(word)?.try_into().ok())
    }

    /// An integer of this many bits. One that fits only as unsigned wraps round.
    pub fn wrapping(&mut self, bits: u32) -> Outcome<i64> {
        let half = 1i64 << (bits - 1);
        let word = self.peek_word().unwrap_or_default();
        let Some(value) = numbers::integer(word).filter(|it| (-half..2 * half).contains(it)) else {
            return Err(self.expected(&format!("an integer from {} to {}", -half, half - 1)));
        };
        self.skip();
        if value >= half && !word.contains(['x', 'X']) {
            let wrapped = value - 2 * half;
            self.warn(format!("{value} does not fit in {bits} bits, and becomes {wrapped}"));
        }
        Ok(value)
    }

    pub fn float(&mut self) -> Outcome<f32> {
        self.read("a float", |word| {
            Real::read(word).map(Real::float).or(numbers::integer(word).map(|it| it as f32))
        })
    }

    pub fn double(&mut self) -> Outcome<f64> {
        self.read("a double", |word| {
            Real::read(word).map(Real::double).or(numbers::integer(word).map(|it| it as f64))
        })
    }

    pub fn string(&mut self) -> Option<Constant> {
        let Some(TokenKind::String(string)) = self.peek(0).cloned() else { return None };
        self.skip();
        Some(string)
    }

    /// A word, bare or in single quotes.
    pub fn any_word(&mut self, what: &str) -> Outcome<Cow<'a, str>> {
        let word = match self.peek(0) {
            Some(TokenKind::Word(word)) => Cow::Borrowed(*word),
            Some(TokenKind::Name(name)) => name.to_string().into(),
            _ => return Err(self.expected(what)),
        };
        self.skip();
        Ok(word)
    }

    /// A word or a string.
    pub fn name(&mut self, what: &str) -> Outcome<Text> {
        Ok(match self.string() {
            Some(Constant::String(text)) if text.is_ascii() => text,
            Some(Constant::String(text)) => {
                name_from_units(&text.encode_utf16().collect::<Vec<_>>())
            }
            Some(Constant::Utf16(units)) => name_from_units(&units),
            _ => self.any_word(what)?.into(),
        })
    }

    fn is_at_string(&self) -> bool {
        matches!(self.peek(0), Some(TokenKind::String(_)))
    }

    /// A class name or descriptor. Outside double quotes, a dot in it means a slash.
    pub fn type_name(&mut self, what: &str) -> Outcome<Text> {
        if self.is_at_string() { self.name(what) } else { Ok(with_slashes(&self.any_word(what)?)) }
    }

    pub fn class_name(&mut self) -> Outcome<Text> {
        self.type_name("a class name")
    }

    pub fn signature_clause(&mut self) -> Outcome<Option<Text>> {
        self.clause("signature", |input| input.name("a signature"))
    }

    fn has_signature_at(&self, ahead: usize) -> bool {
        self.peek(ahead) == Some(&TokenKind::Word("signature"))
            && matches!(self.peek(ahead + 1), Some(TokenKind::String(_)))
    }

    /// The flags before a declaration. Its last `operands` words are none, however they are spelt.
    pub fn flags(&mut self, operands: usize) -> Access {
        let mut access = Access::NONE;
        while !matches!(self.peek(operands), None | Some(TokenKind::Colon | TokenKind::Equals))
            && !self.has_signature_at(operands)
            && let Some(flag) = self.peek_word().and_then(|word| keywords::meaning(FLAGS, word))
        {
            access |= flag;
            self.skip();
        }
        access
    }

    /// The parts of a word that `split` finds.
    fn split<T>(&mut self, what: &str, split: impl FnOnce(&str) -> Option<T>) -> Outcome<T> {
        let word = self.any_word(what)?;
        split(&word).ok_or_else(|| self.error(format!("expected {what}, found {}", quote(&word))))
    }

    /// `NAME(PARAMETERS)RESULT`, or the two as a string each.
    pub fn name_and_type(&mut self, what: &str) -> Outcome<(Text, Text)> {
        if self.is_at_string() {
            return Ok((self.name(what)?, self.type_name("a method descriptor")?));
        }
        self.split(what, |word| split_descriptor(word).map(|(name, ty)| (name.into(), ty)))
    }

    fn member_in_parts(&mut self) -> Outcome<MemberRef> {
        let (class, name) = (self.class_name()?, self.name("the member's name")?);
        Ok(MemberRef { class, name, descriptor: self.type_name("the member's descriptor")? })
    }

    /// `CLASS/NAME TYPE`, or the three as a string each.
    pub fn field_ref(&mut self) -> Outcome<MemberRef> {
        if self.is_at_string() {
            return self.member_in_parts();
        }
        let (class, name) = self.split("a field as CLASS/NAME", split_member)?;
        Ok(MemberRef { class, name, descriptor: self.type_name("the field's type descriptor")? })
    }

    /// `CLASS/NAME(PARAMETERS)RESULT`, or the three as a string each.
    pub fn method_ref(&mut self) -> Outcome<MemberRef> {
        if self.is_at_string() {
            return self.member_in_parts();
        }
        self.split("a method as CLASS/NAME(PARAMETERS)RESULT", |word| {
            let (path, descriptor) = split_descriptor(word)?;
            split_member(path).map(|(class, name)| MemberRef { class, name, descriptor })
        })
    }

    /// The kind of a call, as the word `interface` after its mnemonic may refine it.
    pub fn invoke_kind(&mut self, kind: InvokeKind) -> InvokeKind {
        let refined = kind.on_interface();
        if refined != kind && self.eat_word("interface") { refined } else { kind }
    }
}

fn with_slashes(name: &str) -> Text {
    if name.contains('.') { name.replace('.', "/").into() } else { name.into() }
}

/// The class and the name in `java/lang/System/out`, where any slash may be a dot.
fn split_member(path: &str) -> Option<(Text, Text)> {
    path.rsplit_once(['/', '.']).map(|(class, name)| (with_slashes(class), name.into()))
}

/// What comes before the descriptor in `name(I)V`, and the descriptor.
fn split_descriptor(word: &str) -> Option<(&str, Text)> {
    word.find('(').map(|start| (&word[..start], with_slashes(&word[start..])))
}
