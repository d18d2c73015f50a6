//! Names and descriptors as Java writes them, and users' text as the page shows it.

use classfile::{Constant, MemberRef, MethodType, Type};

use super::limits::MAX_CHARS;

/// On one line, and not too long.
pub fn shown(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars().take(MAX_CHARS) {
        if c.is_control() { shown.extend(c.escape_debug()) } else { shown.push(c) }
    }
    shown.extend(text.chars().nth(MAX_CHARS).map(|_| '…'));
    shown
}

/// `java.lang.String` for `java/lang/String`, and `int[]` for `[I`.
pub fn class_name(internal: &str) -> String {
    match internal.starts_with('[') {
        true => type_name(internal),
        false => shown(&internal.replace('/', ".")),
    }
}

/// Drops the package from the start of a name, as `web/model.js` does.
pub fn without_package(text: &str) -> &str {
    let mut rest = text;
    while let Some((part, after)) = rest.split_once(['.', '/'])
        && part.starts_with(|c: char| c.is_ascii_lowercase())
        && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    {
        rest = after;
    }
    if rest.starts_with(|c: char| c.is_ascii_uppercase()) { rest } else { text }
}

/// `int[]` for `[I`. A malformed descriptor stays as it is.
pub fn type_name(descriptor: &str) -> String {
    shown(&Type::parse(descriptor).map_or(descriptor.into(), |ty| ty.to_string()))
}

/// Such as `void java.io.PrintStream.println(int)`.
pub fn declaration(member: &MemberRef) -> String {
    let name = format!("{}.{}", class_name(&member.class), member.name);
    shown(&match MethodType::parse(&member.descriptor) {
        Ok(MethodType { parameters, result, .. }) => {
            let parameters: Vec<String> = parameters.iter().map(Type::to_string).collect();
            format!("{result} {name}({})", parameters.join(", "))
        }
        Err(_) => format!("{} {name}", type_name(&member.descriptor)),
    })
}

/// As a string literal.
pub fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(MAX_CHARS).collect::<String>())
}

/// A number or a string, spelt as in the list of the pool.
pub fn literal(constant: &Constant) -> Option<String> {
    Some(match constant {
        Constant::Int(value) => value.to_string(),
        Constant::Long(value) => value.to_string(),
        Constant::Float(value) => format!("{value:?}"),
        Constant::Double(value) => format!("{value:?}"),
        Constant::String(text) => quoted(text),
        _ => return None,
    })
}
