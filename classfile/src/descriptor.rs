//! The grammar of names and descriptors (JVM specification 4.2 and 4.3).

pub const OBJECT: &str = "java/lang/Object";
pub const STRING: &str = "java/lang/String";
pub const THROWABLE: &str = "java/lang/Throwable";

pub const MAX_DIMENSIONS: usize = 255;

pub fn is_field_name(name: &str) -> bool {
    !name.is_empty() && !name.contains(['.', ';', '[', '/'])
}

pub fn is_method_name(name: &str) -> bool {
    matches!(name, "<init>" | "<clinit>") || is_field_name(name) && !name.contains(['<', '>'])
}

pub fn is_class_name(name: &str) -> bool {
    name.split('/').all(is_field_name)
}

pub fn is_class_or_array(name: &str) -> bool {
    if name.starts_with('[') { is_field_type(name) } else { is_class_name(name) }
}

pub fn is_field_type(descriptor: &str) -> bool {
    split_type(descriptor).is_some_and(|(_, rest)| rest.is_empty())
}

pub fn is_method_type(descriptor: &str) -> bool {
    split_method(descriptor).is_some()
}

pub fn dimensions(descriptor: &str) -> usize {
    descriptor.bytes().take_while(|byte| *byte == b'[').count()
}

/// The field type that `text` starts with, and what follows it.
fn split_type(text: &str) -> Option<(&str, &str)> {
    let rank = Some(dimensions(text)).filter(|rank| *rank <= MAX_DIMENSIONS)?;
    let element = &text[rank..];
    let length = match element.bytes().next()? {
        b'B' | b'C' | b'D' | b'F' | b'I' | b'J' | b'S' | b'Z' => 1,
        b'L' => element.find(';').filter(|end| is_class_name(&element[1..*end]))? + 1,
        _ => return None,
    };
    Some(text.split_at(rank + length))
}

/// The parameter types and the result type of a method descriptor.
pub fn split_method(descriptor: &str) -> Option<(Vec<&str>, &str)> {
    let mut rest = descriptor.strip_prefix('(')?;
    let mut parameters = Vec::new();
    while let Some((parameter, after)) = split_type(rest) {
        parameters.push(parameter);
        rest = after;
    }
    let result = rest.strip_prefix(')')?;
    (result == "V" || is_field_type(result)).then_some((parameters, result))
}

pub fn slots(field_type: &str) -> usize {
    if matches!(field_type, "J" | "D") { 2 } else { 1 }
}

/// The slots that a call's arguments take, `this` aside.
pub fn parameter_slots(descriptor: &str) -> usize {
    split_method(descriptor).map_or(0, |(parameters, _)| parameters.into_iter().map(slots).sum())
}

/// How the constant pool names a reference type; `None` for a primitive.
pub fn class_of(field_type: &str) -> Option<&str> {
    let class = field_type.strip_prefix('L').and_then(|name| name.strip_suffix(';'));
    class.or(field_type.starts_with('[').then_some(field_type))
}

/// The type of an array whose elements have this class or array type.
pub fn array_of(class: &str) -> String {
    if class.starts_with('[') { format!("[{class}") } else { format!("[L{class};") }
}
