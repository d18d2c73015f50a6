//! Reads a file line by line: labels and directives here, and instructions in `instructions`.

use std::ops::Range;

use super::body::Body;
use super::keywords::{self, CLASS_FLAGS, FIELD_FLAGS, METHOD_FLAGS};
use super::lexer::{Lexer, TokenKind};
use super::line::{Line, Outcome};
use super::{Parsed, SyntaxError, instructions, numbers, quote};
use crate::{
    Access, Class, Constant, Field, Handler, Instruction, LocalVariable, Method, Place, Version,
};

const MAX_ERRORS: usize = 20;

struct Parser {
    parsed: Parsed,
    body: Option<Body>,
    errors: Vec<SyntaxError>,
    own_lines: bool,
}

pub fn parse(text: &str, own_lines: bool) -> Result<Parsed, Vec<SyntaxError>> {
    let (warnings, code_spans, other_spans) = Default::default();
    let parsed = Parsed { class: Class::new(""), warnings, code_spans, other_spans };
    let mut parser = Parser { parsed, body: None, errors: Vec::new(), own_lines };
    let (mut lexer, mut tokens) = (Lexer::new(text), Vec::new());
    while let Some(number) = lexer.next_line(&mut tokens) {
        let mut line = Line::new(&tokens);
        if let Err(error) =
            number.and_then(|number| parser.line(&mut line, number)).and_then(|()| line.finish())
        {
            parser.errors.push(error);
            parser.body.iter_mut().for_each(|body| body.has_gaps = true);
        }
        if parser.errors.len() >= MAX_ERRORS {
            parser.body = None;
            break;
        }
    }
    parser.close_unended_method();
    let Parser { parsed, mut errors, .. } = parser;
    if errors.is_empty() && parsed.span(Place::Class).is_none() {
        errors.push(SyntaxError::new(0..0, "the file has no `.class` or `.interface`"));
    }
    errors.sort_by_key(|error| error.span.start);
    errors.truncate(MAX_ERRORS);
    if errors.is_empty() { Ok(parsed) } else { Err(errors) }
}

impl Parser {
    fn line(&mut self, line: &mut Line<'_, '_>, number: usize) -> Outcome {
        if let Some(body) = &mut self.body {
            if let Some(switch) = body.switch.take() {
                let is_code =
                    |word: &str| word.starts_with('.') || keywords::instruction(word).is_some();
                if !line.peek_word().is_some_and(is_code) {
                    return instructions::switch_case(switch, line, body);
                }
                self.errors.push(switch.unfinished());
                body.has_gaps = true;
            }
            while line.peek(1) == Some(&TokenKind::Colon) {
                body.define(line.word("a label")?, line.last.clone())?;
                line.colon()?;
            }
            if line.is_empty() {
                return Ok(());
            }
        }
        let word = line.word("a directive, a label or an instruction")?;
        match &mut self.body {
            _ if word.starts_with('.') => self.directive(word, line),
            None => Err(line
                .error(format!("{} is outside any method; start one with `.method`", quote(word)))),
            Some(body) => {
                if self.own_lines {
                    // A class file cannot name a later line; a stack trace shows 0 for those.
                    body.push(
                        Instruction::Line(number.try_into().unwrap_or(0)),
                        line.last.clone(),
                        0,
                    );
                }
                instructions::instruction(word, line, body, &mut self.parsed.warnings)
            }
        }
    }

    fn directive(&mut self, name: &str, line: &mut Line<'_, '_>) -> Outcome {
        let span = line.last.start..line.end;
        let class = &mut self.parsed.class;
        match name {
            ".class" | ".interface" => return self.class(name == ".interface", line, span),
            ".super" => class.super_class = line.type_name("a class name")?,
            ".implements" => class.interfaces.push(line.type_name("an interface's name")?),
            ".source" => class.source_file = Some(line.name("a file name")?),
            ".bytecode" => class.version = line.read("a version such as 49.0", version)?,
            ".field" => return self.field(line, span),
            ".method" => return self.method(line, span),
            ".signature" => {
                let of_method = self.body.as_mut().map(|body| &mut body.method.signature);
                let of_field = class.fields.last_mut().map(|field| &mut field.signature);
                *of_method.or(of_field).unwrap_or(&mut class.signature) =
                    Some(line.name("a signature")?);
            }
            ".end" if line.eat_word("field") => {}
            ".end" => {
                line.keyword("method")?;
                self.close_method()
                    .ok_or_else(|| SyntaxError::new(span, "there is no method to end"))?;
            }
            ".limit" | ".throws" | ".catch" | ".line" | ".var" => {
                return self.method_directive(name, line, span);
            }
            _ => return Err(line.error(format!("the directive {} is not supported", quote(name)))),
        }
        Ok(())
    }

    fn class(
        &mut self,
        is_interface: bool,
        line: &mut Line<'_, '_>,
        span: Range<usize>,
    ) -> Outcome {
        if let Some(first) = self.parsed.other_spans.insert(Place::Class, span.clone()) {
            return Err(SyntaxError {
                first_defined: Some(first),
                ..SyntaxError::new(span, "a file holds one class")
            });
        }
        let kind = if is_interface { Access::INTERFACE } else { Access::NONE };
        self.parsed.class.access = line.flags(CLASS_FLAGS, 1) | kind;
        self.parsed.class.name = line.type_name("a class name")?;
        Ok(())
    }

    fn field(&mut self, line: &mut Line<'_, '_>, span: Range<usize>) -> Outcome {
        let access = line.flags(FIELD_FLAGS, 2);
        let mut field = Field::new(
            access,
            line.name("the field's name")?,
            line.type_name("the field's type descriptor")?,
        );
        field.signature =
            line.eat_word("signature").then(|| line.name("a signature")).transpose()?;
        if line.eat(&TokenKind::Equals) {
            let whole = |word| numbers::integer(word);
            field.value = Some(match &*field.descriptor {
                "J" => Constant::Long(line.integer("a long")?),
                "F" => Constant::Float(line.read("a float", |word| {
                    numbers::real(word).or(whole(word).map(|it| it as f32))
                })?),
                "D" => Constant::Double(line.read("a double", |word| {
                    numbers::real(word).or(whole(word).map(|it| it as f64))
                })?),
                _ => match line.string() {
                    Some(string) => string,
                    None => {
                        Constant::Int(
                            instructions::wrapping(line, 32, &mut self.parsed.warnings)? as i32
                        )
                    }
                },
            });
        }
        self.parsed.other_spans.insert(Place::Field(self.parsed.class.fields.len()), span);
        self.parsed.class.fields.push(field);
        Ok(())
    }

    fn method(&mut self, line: &mut Line<'_, '_>, span: Range<usize>) -> Outcome {
        self.close_unended_method();
        self.parsed.other_spans.insert(Place::Method(self.parsed.class.methods.len()), span);
        let mut access = line.flags(METHOD_FLAGS, 1);
        if self.parsed.class.access.contains(Access::INTERFACE)
            && !access.intersects(Access::PRIVATE | Access::PROTECTED)
        {
            access |= Access::PUBLIC;
        }
        // The method opens even if its head is wrong, so that its lines raise no further errors.
        let method = &mut self.body.insert(Body::new(Method::new(access, "", ""))).method;
        let (name, descriptor) = line.read(
            "a flag, or the method as NAME(PARAMETERS)RESULT",
            instructions::split_descriptor,
        )?;
        (method.name, method.descriptor) = (name.into(), descriptor.into());
        Ok(())
    }

    fn method_directive(
        &mut self,
        name: &str,
        line: &mut Line<'_, '_>,
        span: Range<usize>,
    ) -> Outcome {
        let body = self
            .body
            .as_mut()
            .ok_or_else(|| line.error(format!("`{name}` belongs inside a method")))?;
        let number = self.parsed.class.methods.len();
        let mut target_after =
            |line: &mut Line<'_, '_>, word| line.keyword(word).and_then(|()| body.target(line));
        match name {
            ".limit" => {
                line.read("`stack` or `locals`", |word| {
                    matches!(word, "stack" | "locals" | "vars").then_some(())
                })?;
                line.integer::<u32>("a number")?;
            }
            ".throws" => body.method.throws.push(line.type_name("a class name")?),
            ".line" => {
                let written: i32 = line.integer("a line number")?;
                let source_line = written as u16;
                if i32::from(source_line) != written {
                    self.parsed.warnings.push(line.error(format!(
                        "{written} does not fit in 16 bits, and becomes {source_line}"
                    )));
                }
                if !self.own_lines {
                    body.push(Instruction::Line(source_line), span, 0);
                }
            }
            ".catch" => {
                let class = Some(line.type_name("a class name or `all`")?)
                    .filter(|class| &**class != "all");
                let (start, end) = (target_after(line, "from")?, target_after(line, "to")?);
                let handler = target_after(line, "using")?;
                self.parsed
                    .other_spans
                    .insert(Place::Handler(number, body.method.handlers.len()), span);
                body.method.handlers.push(Handler { start, end, handler, class });
            }
            _ => {
                let slot = line.integer("a local's number")?;
                line.keyword("is")?;
                let (name, descriptor) =
                    (line.name("the variable's name")?, line.type_name("its type descriptor")?);
                let signature =
                    line.eat_word("signature").then(|| line.name("a signature")).transpose()?;
                let range = if line.is_empty() {
                    None
                } else {
                    Some((target_after(line, "from")?, target_after(line, "to")?))
                };
                self.parsed
                    .other_spans
                    .insert(Place::Variable(number, body.method.variables.len()), span);
                body.method.variables.push(LocalVariable {
                    slot,
                    name,
                    descriptor,
                    signature,
                    range,
                });
            }
        }
        Ok(())
    }

    fn close_method(&mut self) -> Option<()> {
        let (method, spans) = self.body.take()?.finish(&mut self.errors);
        self.parsed.class.methods.push(method);
        self.parsed.code_spans.push(spans);
        Some(())
    }

    fn close_unended_method(&mut self) {
        let head = self.parsed.span(Place::Method(self.parsed.class.methods.len()));
        if let Some((head, ())) = head.zip(self.close_method()) {
            self.errors.push(SyntaxError::new(head, "this method has no `.end method`"));
        }
    }
}

fn version(word: &str) -> Option<Version> {
    let (major, minor) = word.split_once('.').unwrap_or((word, "0"));
    Some(Version { major: major.parse().ok()?, minor: minor.parse().ok()? })
}
