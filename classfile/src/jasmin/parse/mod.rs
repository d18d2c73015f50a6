//! Reads a file line by line, and knows which declaration each line belongs to.

mod annotations;
mod body;
mod class;
mod constants;
pub mod draft;
mod frames;
mod input;
mod instructions;
mod lexer;
mod method;
mod module;
mod operands;
mod parsed;
mod switches;
mod unknown;
pub mod written;

use std::ops::Range;

use super::error::{Outcome, SyntaxError, quote};
use crate::descriptor::OBJECT;
use crate::messages::MAX_MESSAGES;
use crate::{Access, Attributes, Instruction, Method, Place, Text};
use body::Body;
use input::Input;
use lexer::TokenKind;
pub use parsed::{Options, Parsed};

/// Reads one class. The errors, at most 20, are in the order of the text.
pub fn parse(text: &str) -> Result<Parsed, Vec<SyntaxError>> {
    parse_with(text, &Options::default())
}

/// As [`parse`], but stack traces will give the lines of `text` itself, and `.line` is ignored.
pub fn parse_with_own_lines(text: &str) -> Result<Parsed, Vec<SyntaxError>> {
    parse_with(text, &Options { own_lines: true, ..Options::default() })
}

/// As [`parse`], with choices.
pub fn parse_with(text: &str, options: &Options<'_>) -> Result<Parsed, Vec<SyntaxError>> {
    let (parsed, errors) = parse_what_fits(text, options);
    if errors.is_empty() { Ok(parsed) } else { Err(errors) }
}

/// The class as far as the lines without errors describe it, and the errors.
fn parse_what_fits(text: &str, options: &Options<'_>) -> (Parsed, Vec<SyntaxError>) {
    let mut input = Input::new(text);
    let mut parser = Parser {
        options: *options,
        parsed: Parsed::empty(),
        open: Open::Class,
        super_class: None,
        debug_extension: None,
        members: Default::default(),
        contexts: Default::default(),
        copied_types: 0,
    };
    while input.next_line() {
        let outcome = parser.line(&mut input);
        input.settle(outcome);
    }
    if !input.has_given_up() {
        parser.close_unended_method(&mut input);
    }
    let Input { mut errors, mut warnings, .. } = input;
    if errors.is_empty() && parser.parsed.span(Place::Class).is_none() {
        errors.push(SyntaxError::new(0..0, "the file has no `.class` or `.interface`"));
    }
    if !errors.is_empty() {
        errors = class::krakatau(text).map_or(errors, |error| vec![error]);
    }
    errors.sort_by_key(|error| error.span.start);
    errors.truncate(MAX_MESSAGES);
    warnings.sort_by_key(|warning| warning.span.start);
    parser.parsed.warnings = warnings;
    (parser.finish(), errors)
}

/// The declaration that a signature or an attribute would belong to.
enum Open<'a> {
    Class,
    /// The last field.
    Field,
    /// The last component of the record.
    Component,
    Method(Box<Body<'a>>),
}

struct Parser<'a> {
    options: Options<'a>,
    parsed: Parsed,
    open: Open<'a>,
    super_class: Option<Text>,
    debug_extension: Option<String>,
    members: instructions::Members<'a>,
    contexts: unknown::Contexts,
    copied_types: usize,
}

impl<'a> Parser<'a> {
    fn line(&mut self, input: &mut Input<'a>) -> Outcome {
        if let Open::Method(body) = &mut self.open {
            while input.peek(1) == Some(&TokenKind::Colon) {
                body.define(input)?;
            }
            if input.is_empty() {
                return Ok(());
            }
        }
        let word = input.word("a directive, a label or an instruction")?;
        if word.starts_with('.') {
            return self.directive(word, input);
        }
        let Open::Method(body) = &mut self.open else {
            let message =
                format!("{} is outside any method; start one with `.method`", quote(word));
            return Err(input.error(message));
        };
        if self.options.own_lines {
            // A class file cannot name a later line; a stack trace shows 0 for those.
            let number = input.line_number.try_into().unwrap_or(0);
            body.push(Instruction::Line(number), input.last.clone(), 0);
        }
        instructions::instruction(word, input, body, &mut self.members)
    }

    fn directive(&mut self, name: &str, input: &mut Input<'a>) -> Outcome {
        let span = input.span_from_last();
        match name {
            ".class" | ".interface" => self.class(name == ".interface", input, span)?,
            ".super" => self.super_class = Some(input.class_name()?),
            ".source" => {
                let file = (!input.is_empty()).then(|| input.name("a file name")).transpose()?;
                (self.parsed.class.source_file, self.parsed.states_source) = (file, true);
            }
            ".debug" => *self.debug_extension.get_or_insert_default() += &input.name("a string")?,
            ".set" => input.set()?,
            ".field" => self.field(input, span)?,
            ".component" => {
                self.close_unended_method(input);
                self.parsed.class.record.get_or_insert_default().push(class::component(input)?);
                self.open = Open::Component;
            }
            ".method" => self.method(input, span)?,
            ".end" => self.end(input, span)?,
            ".signature" => *self.declaration().0 = Some(input.name("a signature")?),
            ".deprecated" => self.declaration().1.deprecated = true,
            ".synthetic" => self.declaration().1.synthetic = true,
            ".annotation" => self.annotation(input)?,
            ".attribute" => self.attribute(input)?,
            ".limit" | ".throws" | ".catch" | ".line" | ".var" | ".stack" | ".parameter"
            | ".paramcount" => self.method_directive(name, input, span)?,
            _ => class::directive(name, input, &mut self.parsed.class)?,
        }
        Ok(())
    }

    /// The signature and the attributes of the open declaration.
    fn declaration(&mut self) -> (&mut Option<Text>, &mut Attributes) {
        let class = &mut self.parsed.class;
        let component = class.record.as_mut().and_then(|components| components.last_mut());
        match (&mut self.open, class.fields.last_mut(), component) {
            (Open::Method(body), ..) => (&mut body.method.signature, &mut body.method.attributes),
            (Open::Field, Some(it), _) => (&mut it.signature, &mut it.attributes),
            (Open::Component, _, Some(it)) => (&mut it.signature, &mut it.attributes),
            _ => (&mut class.signature, &mut class.attributes),
        }
    }

    fn class(&mut self, is_interface: bool, input: &mut Input<'a>, span: Range<usize>) -> Outcome {
        if let Some(first) = self.parsed.other_spans.insert(Place::Class, span.clone()) {
            return Err(SyntaxError::new(span, "a file holds one class").after(first));
        }
        let kind = if is_interface { Access::INTERFACE } else { Access::NONE };
        self.parsed.class.access = input.flags(1) | kind;
        self.parsed.class.name = input.class_name()?;
        Ok(())
    }

    fn field(&mut self, input: &mut Input<'a>, span: Range<usize>) -> Outcome {
        let fields = &mut self.parsed.class.fields;
        self.parsed.other_spans.insert(Place::Field(fields.len()), span);
        fields.push(class::field(input)?);
        // Compilers that meet a variable in the middle of a method declare it there.
        if !matches!(self.open, Open::Method(_)) {
            self.open = Open::Field;
        }
        Ok(())
    }

    fn method(&mut self, input: &mut Input<'a>, span: Range<usize>) -> Outcome {
        self.close_unended_method(input);
        self.parsed.other_spans.insert(Place::Method(self.parsed.class.methods.len()), span);
        // The method opens even if its head is wrong, so that its lines raise no further errors.
        let (method, outcome) = match method::head(input, &self.parsed.class) {
            Ok(method) => (method, Ok(())),
            Err(error) => (Method::new(Access::NONE, "", ""), Err(error)),
        };
        self.open = Open::Method(Body::new(method, input).into());
        outcome
    }

    fn method_directive(
        &mut self,
        name: &str,
        input: &mut Input<'a>,
        span: Range<usize>,
    ) -> Outcome {
        let Open::Method(body) = &mut self.open else {
            return Err(input.error(format!("`{name}` belongs inside a method")));
        };
        let (number, spans) = (self.parsed.class.methods.len(), &mut self.parsed.other_spans);
        match name {
            ".line" => {
                let line = method::line_number(input)?;
                if !self.options.own_lines {
                    body.push(Instruction::Line(line), span, 0);
                }
            }
            ".catch" => {
                let handler = method::handler(input, body)?;
                spans.insert(Place::Handler(number, body.method.handlers.len()), span);
                body.method.handlers.push(handler);
            }
            ".var" => {
                let variable = method::variable(input, body)?;
                spans.insert(Place::Variable(number, body.method.variables.len()), span);
                body.method.variables.push(variable);
            }
            ".stack" => frames::frame(input, body, &mut self.copied_types)?,
            ".throws" => body.method.throws.push(input.class_name()?),
            ".parameter" => body.method.parameters.push(method::parameter(input)?),
            ".paramcount" => annotations::parameter_count(input, &mut body.method.attributes)?,
            _ => {
                method::limit(input)?;
                body.has_code = true;
            }
        }
        Ok(())
    }

    fn annotation(&mut self, input: &mut Input<'a>) -> Outcome {
        let placed = match &mut self.open {
            Open::Method(body) if input.eat_word("default") => {
                body.method.default_value = Some(annotations::default_value(input)?);
                return Ok(());
            }
            Open::Method(body) => annotations::annotation(input, Some(body))?,
            _ => annotations::annotation(input, None)?,
        };
        placed.add_to(self.declaration().1);
        Ok(())
    }

    fn attribute(&mut self, input: &mut Input<'a>) -> Outcome {
        let attribute = unknown::attribute(input, &self.options, &mut self.contexts)?;
        match &mut self.open {
            Open::Method(body) if body.has_code => body.method.code_attributes.push(attribute),
            _ => self.declaration().1.unknown.push(attribute),
        }
        Ok(())
    }

    fn end(&mut self, input: &mut Input<'a>, span: Range<usize>) -> Outcome {
        let what = input.word("`method`")?;
        match (what, &self.open) {
            ("method", Open::Method(_)) => {
                self.close(input);
                self.parsed.code.last_mut().expect("a method has just closed").end = input.last.end;
            }
            ("field" | "component", Open::Method(_)) => {}
            ("field" | "component", _) => self.open = Open::Class,
            ("method" | "annotation" | "stack" | "bootstrap" | "attribute" | "module", _) => {
                return Err(SyntaxError::new(span, format!("there is no {what} to end")));
            }
            _ => return Err(input.error(format!("expected `method`, found {}", quote(what)))),
        }
        Ok(())
    }

    fn close(&mut self, input: &mut Input<'a>) {
        if let Open::Method(body) = std::mem::replace(&mut self.open, Open::Class) {
            let (method, map) = body.finish(input, self.options.keeps_bad_jumps);
            self.parsed.class.methods.push(method);
            self.parsed.code.push(map);
        }
    }

    fn close_unended_method(&mut self, input: &mut Input<'a>) {
        let head = self.parsed.span(Place::Method(self.parsed.class.methods.len()));
        self.close(input);
        input
            .errors
            .extend(head.map(|it| SyntaxError::new(it, "this method has no `.end method`")));
    }

    fn finish(mut self) -> Parsed {
        let class = &mut self.parsed.class;
        let is_root = &*class.name == OBJECT || class.module.is_some();
        class.super_class = self.super_class.unwrap_or(if is_root { "" } else { OBJECT }.into());
        class.debug_extension = self.debug_extension.map(Text::from);
        if let Some((place, message)) = class::admit_early_annotations(class) {
            let span = self.parsed.span(place).unwrap_or_default();
            self.parsed.warnings.push(SyntaxError::new(span, message));
        }
        self.parsed
    }
}
