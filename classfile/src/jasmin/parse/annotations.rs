//! `.annotation`, in Jasmin's forms and in ours for types.

use super::body::{Body, Number};
use super::input::Input;
use super::lexer::TokenKind;
use crate::jasmin::error::Outcome;
use crate::jasmin::keywords::{self, TYPE_STEPS, TYPE_TARGETS};
use crate::jasmin::numbers;
use crate::{
    Annotation, Annotations, Attributes, Constant, Element, SiteForm, Text, TypeAnnotation,
    TypeSite, TypeStep, TypeTarget,
};

/// What an annotation is on, within its declaration.
enum Position {
    Declaration,
    /// From 0.
    Parameter(usize),
    Type(TypeTarget, TypeSite, Vec<TypeStep>),
}

pub struct Placed {
    is_visible: bool,
    position: Position,
    annotation: Annotation,
}

impl Placed {
    pub fn add_to(self, attributes: &mut Attributes) {
        let Self { is_visible, position, annotation } = self;
        let group = group(attributes, is_visible);
        match position {
            Position::Declaration => group.declared.push(annotation),
            Position::Parameter(index) => {
                list_parameters(group, index + 1);
                group.parameters[index].push(annotation);
            }
            Position::Type(target, site, path) => {
                group.types.push(TypeAnnotation { target, site, path, annotation });
            }
        }
    }
}

fn group(attributes: &mut Attributes, is_visible: bool) -> &mut Annotations {
    if is_visible { &mut attributes.visible } else { &mut attributes.invisible }
}

fn list_parameters(group: &mut Annotations, count: usize) {
    group.parameters.resize(count.max(group.parameters.len()), Vec::new());
}

/// `.paramcount`: the table of parameters goes on past the last one that has an annotation.
pub fn parameter_count(input: &mut Input<'_>, attributes: &mut Attributes) -> Outcome {
    let is_visible =
        input.one_of("`visible` or `invisible`", &[("visible", true), ("invisible", false)])?;
    let count: u8 = input.integer("a number of parameters, up to 255")?;
    list_parameters(group(attributes, is_visible), count.into());
    Ok(())
}

/// The rest of an `.annotation` line, and its block. `body` is the method that it is in, if any.
pub fn annotation<'a>(input: &mut Input<'a>, body: Option<&mut Body<'a>>) -> Outcome<Placed> {
    let head = head(input, body);
    input.block("annotation", head, |input, placed| element(input, &mut placed.annotation))
}

fn head<'a>(input: &mut Input<'a>, body: Option<&mut Body<'a>>) -> Outcome<Placed> {
    let what = "`visible` or `invisible`, alone or joined to `param` or `type`";
    let (is_visible, kind) = input.read(what, |word| {
        let kind = word.strip_prefix("in").unwrap_or(word).strip_prefix("visible")?;
        matches!(kind, "" | "param" | "type").then_some((!word.starts_with("in"), kind))
    })?;
    let mut position = Position::Declaration;
    if kind == "param" {
        if body.is_none() {
            return Err(input.error("only a method has parameters"));
        }
        position = input.read("a parameter's number, from 1 to 255", |word| {
            let number = u8::try_from(numbers::integer(word)?).ok()?;
            Some(Position::Parameter(number.checked_sub(1)?.into()))
        })?;
    }
    let annotation = Annotation::new(input.type_name("the annotation's type descriptor")?);
    if kind == "type" {
        let target = input.one_of("where the type is used, such as `field`", TYPE_TARGETS)?;
        let site = site(input, target, body)?;
        let path = input.clause("path", |input| input.several(step))?;
        position = Position::Type(target, site, path.unwrap_or_default());
    }
    Ok(Placed { is_visible, position, annotation })
}

fn site<'a>(
    input: &mut Input<'a>,
    target: TypeTarget,
    body: Option<&mut Body<'a>>,
) -> Outcome<TypeSite> {
    const INDEX: &str = "an index, from 0 to 255";
    Ok(match (target.form(), body) {
        (_, None) if target.is_in_code() => return Err(input.error("only a method has code")),
        (SiteForm::ByteIndex, _) => TypeSite::Index(input.integer::<u8>(INDEX)?.into()),
        (SiteForm::Index, _) => TypeSite::Index(input.integer("an index, from 0 to 65535")?),
        (SiteForm::Bound, _) => TypeSite::Bound(input.integer(INDEX)?, input.integer(INDEX)?),
        (SiteForm::At, Some(body)) => TypeSite::At(body.target(input, Number::Offset)?),
        (SiteForm::Argument, Some(body)) => {
            TypeSite::Argument(body.target(input, Number::Offset)?, input.integer(INDEX)?)
        }
        (SiteForm::Ranges, Some(body)) => {
            let mut ranges = Vec::new();
            while !input.is_empty() && input.peek_word() != Some("path") {
                let slot = input.integer("a local's number")?;
                ranges.push((
                    body.target_after(input, "from")?,
                    body.target_after(input, "to")?,
                    slot,
                ));
            }
            TypeSite::Ranges(ranges)
        }
        _ => TypeSite::Only,
    })
}

fn step(input: &mut Input<'_>) -> Outcome<TypeStep> {
    input.read("`element`, `nested`, `bound` or the index of a type argument", |word| {
        keywords::meaning(TYPE_STEPS, word).or(word.parse().ok().map(TypeStep::Argument))
    })
}

/// The block after `.annotation default`.
pub fn default_value(input: &mut Input<'_>) -> Outcome<Element> {
    let found = input.block("annotation", Ok(None), |input, found| match found {
        None => value(input).map(|value| *found = Some(value)),
        Some(_) => Err(input.expected("`.end annotation`")),
    })?;
    found.ok_or_else(|| input.error("a default needs its value, as in `I = 5`"))
}

fn element(input: &mut Input<'_>, annotation: &mut Annotation) -> Outcome {
    let name = input.name("an element's name")?;
    value(input).map(|value| annotation.elements.push((name, value)))
}

/// `TAG [CLASS] = VALUE...`, where the tag is the class file's, after `[` for an array.
fn value(input: &mut Input<'_>) -> Outcome<Element> {
    let what = "one of B C D F I J S Z s c e @, perhaps after `[`";
    let (is_array, tag) = input.read(what, |word| {
        let tag = word.strip_prefix('[').unwrap_or(word);
        (tag.len() <= 1 && "BCDFIJSZsce@".contains(tag)).then_some((word.starts_with('['), tag))
    })?;
    let class = match tag {
        "e" | "@" => input.type_name("a type descriptor")?,
        _ => Text::default(),
    };
    if !input.eat(&TokenKind::Equals) {
        return Err(input.expected("`=`"));
    }
    match tag {
        _ if !is_array => single(input, tag, &class),
        _ if input.is_empty() => Ok(Element::Array(Vec::new())),
        "" => {
            let head = input.keyword(".array").map(|()| Vec::new());
            let each =
                |input: &mut Input<'_>, all: &mut Vec<_>| value(input).map(|it| all.push(it));
            input.block("array", head, each).map(Element::Array)
        }
        "@" => {
            let mut all = vec![single(input, tag, &class)?];
            input.finish()?;
            while input.next_line() && input.peek_word() == Some(".annotation") {
                all.push(single(input, tag, &class)?);
                input.finish()?;
            }
            input.put_back();
            Ok(Element::Array(all))
        }
        _ => input.several(|input| single(input, tag, &class)).map(Element::Array),
    }
}

fn single(input: &mut Input<'_>, tag: &str, class: &Text) -> Outcome<Element> {
    Ok(match tag {
        "Z" => Element::Boolean(input.read("0 or 1", |word| {
            numbers::integer(word).filter(|value| matches!(value, 0 | 1)).map(|value| value == 1)
        })?),
        "B" => Element::Byte(input.integer("an integer from -128 to 127")?),
        "C" => Element::Char(input.integer("a character's code, from 0 to 65535")?),
        "S" => Element::Short(input.integer("an integer from -32768 to 32767")?),
        "I" => Element::Int(input.wrapping(32)? as i32),
        "J" => Element::Long(input.integer("a long")?),
        "F" => Element::Float(input.float()?.to_bits()),
        "D" => Element::Double(input.double()?.to_bits()),
        "s" => match input.string() {
            Some(Constant::String(text)) => Element::String(text),
            Some(Constant::Utf16(units)) => Element::Utf16(units),
            _ => Element::String(input.name("a string")?),
        },
        "c" => Element::Class(input.type_name("a type descriptor")?),
        "e" => Element::Enum(class.clone(), input.name("the name of a constant")?),
        _ => {
            let head = input.keyword(".annotation").map(|()| Annotation::new(class.clone()));
            Element::Annotation(input.block("annotation", head, element)?)
        }
    })
}
