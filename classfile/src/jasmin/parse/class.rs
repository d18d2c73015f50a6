//! The directives that say something of the class as a whole, and the lines of its fields.

use super::input::Input;
use super::lexer::TokenKind;
use super::{constants, module};
use crate::jasmin::error::{Outcome, SyntaxError, quote};
use crate::{
    Access, Class, Enclosing, Field, InnerClass, MemberRef, Place, RecordComponent, Version, tidy,
};

/// `name` has just been taken from the line, and is no other kind of directive.
pub fn directive(name: &str, input: &mut Input<'_>, class: &mut Class) -> Outcome {
    match name {
        ".bytecode" => class.version = input.read("a version such as 49.0", version)?,
        ".implements" => class.interfaces.push(input.type_name("an interface's name")?),
        ".inner" => class.inner_classes.push(inner(input)?),
        ".enclosing" => class.enclosing = Some(enclosing(input)?),
        ".nesthost" => class.nest_host = Some(input.class_name()?),
        ".nestmember" => class.nest_members.push(input.class_name()?),
        ".permits" => class.permitted_subclasses.push(input.class_name()?),
        ".record" => _ = class.record.get_or_insert_default(),
        ".module" => class.module = Some(module::module(input)?.into()),
        ".verbatim" => class.verbatim = true,
        ".bootstrap" => {
            return Err(input.error("this belongs after `invokedynamic` or a dynamic constant"));
        }
        _ => return Err(input.error(format!("unknown directive {}", quote(name)))),
    }
    Ok(())
}

/// The one error for a text in the syntax of Krakatau, where nearly every line would have its own.
pub fn krakatau(text: &str) -> Option<SyntaxError> {
    let mut end = 0;
    text.split_inclusive('\n').find_map(|line| {
        end += line.len();
        let mut words = line.split_whitespace();
        let (first, second, third) = (words.next()?, words.next()?, words.next());
        let is_number = |word: &str| word.parse::<u16>().is_ok();
        let is_krakatau = first == ".version" && is_number(second) && third.is_some_and(is_number)
            || matches!((first, second), (".code", "stack") | (".end", "code"));
        let start = end - line.trim_start().len();
        let message = "this is the syntax of the Krakatau assembler, not Jasmin's; \
                       assemble it with Krakatau, and `dis` prints that class as Jasmin";
        is_krakatau.then(|| SyntaxError::new(start..start + first.len(), message))
    })
}

fn version(word: &str) -> Option<Version> {
    let (major, minor) = word.split_once('.').unwrap_or((word, "0"));
    Some(Version { major: major.parse().ok()?, minor: minor.parse().ok()? })
}

/// `class|interface FLAGS [NAME] inner CLASS [outer CLASS]`
fn inner(input: &mut Input<'_>) -> Outcome<InnerClass> {
    let kinds = &[("class", Access::NONE), ("interface", Access::INTERFACE)];
    let access = input.one_of("`class` or `interface`", kinds)? | input.flags(0);
    let is_named = input.peek_word() != Some("inner");
    let name = is_named.then(|| input.name("a simple name or `inner`")).transpose()?;
    input.keyword("inner")?;
    let (class, outer) = (input.class_name()?, input.clause("outer", Input::class_name)?);
    Ok(InnerClass { access, class, outer, name })
}

/// `method`, and then a method or only its class.
fn enclosing(input: &mut Input<'_>) -> Outcome<Enclosing> {
    input.keyword("method")?;
    let is_method = match input.peek(0) {
        Some(TokenKind::Word(word)) => word.contains('('),
        Some(TokenKind::Name(name)) => name.contains('('),
        _ => input.peek(1).is_some(),
    };
    if !is_method {
        return Ok(Enclosing { class: input.class_name()?, method: None });
    }
    let MemberRef { class, name, descriptor } = input.method_ref()?;
    Ok(Enclosing { class, method: Some((name, descriptor)) })
}

pub fn field(input: &mut Input<'_>) -> Outcome<Field> {
    let (access, name) = (input.flags(2), input.name("the field's name")?);
    let mut field = Field::new(access, name, input.type_name("the field's type descriptor")?);
    field.signature = input.signature_clause()?;
    if input.eat(&TokenKind::Equals) {
        field.value = Some(constants::field_value(input, &field.descriptor)?);
    }
    Ok(field)
}

pub fn component(input: &mut Input<'_>) -> Outcome<RecordComponent> {
    let name = input.name("the component's name")?;
    let component = RecordComponent::new(name, input.type_name("its type descriptor")?);
    Ok(RecordComponent { signature: input.signature_clause()?, ..component })
}

/// Jasmin writes annotations into a class that is too old for them, which the assembler does only
/// for a verbatim one. Gives the place and the text of a warning if it has made the class so.
pub fn admit_early_annotations(class: &mut Class) -> Option<(Place, String)> {
    if class.verbatim || class.version >= Version::JAVA_5 {
        return None;
    }
    let (feature, place) = tidy::newest_attribute(class)?;
    (feature.since == Version::JAVA_5).then(|| {
        (class.access, class.verbatim) = (tidy::class_flags(class.access), true);
        (place, format!("{} needs version 49, so the JVM will ignore it", feature.name))
    })
}
