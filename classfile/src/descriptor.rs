//! The grammar of names and descriptors (JVM specification 4.2 and 4.3).

use smallvec::SmallVec;

pub const OBJECT: &str = "java/lang/Object";
pub const STRING: &str = "java/lang/String";
pub const THROWABLE: &str = "java/lang/Throwable";

pub const MAX_DIMENSIONS: usize = 255;

/// By byte, whether a plain name cannot hold it. Every byte of every name is looked up here.
static IS_PUNCTUATION: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte as u8, b'.' | b';' | b'[' | b'/');
        byte += 1;
    }
    table
};

fn is_punctuation(byte: u8) -> bool {
    IS_PUNCTUATION[usize::from(byte)]
}

pub fn is_field_name(name: &str) -> bool {
    !name.is_empty() && !name.bytes().any(is_punctuation)
}

pub fn is_method_name(name: &str) -> bool {
    matches!(name, "<init>" | "<clinit>")
        || is_field_name(name) && !name.bytes().any(|byte| matches!(byte, b'<' | b'>'))
}

pub fn is_class_name(name: &str) -> bool {
    class_name_length(name) == Some(name.len())
}

/// The length of the class name that `text` starts with, and that a `;` or the end follows.
fn class_name_length(text: &str) -> Option<usize> {
    let mut rest = text.as_bytes();
    loop {
        let part = rest.iter().position(|byte| is_punctuation(*byte)).unwrap_or(rest.len());
        match &rest[part..] {
            _ if part == 0 => return None,
            [b'/', next @ ..] => rest = next,
            end @ ([] | [b';', ..]) => return Some(text.len() - end.len()),
            _ => return None,
        }
    }
}

/// Whether every array implements this interface.
pub fn is_array_interface(name: &str) -> bool {
    matches!(name, "java/lang/Cloneable" | "java/io/Serializable")
}

pub fn is_class_or_array(name: &str) -> bool {
    if name.starts_with('[') { is_field_type(name) } else { is_class_name(name) }
}

pub fn is_field_type(descriptor: &str) -> bool {
    split_type(descriptor).is_some_and(|(_, rest)| rest.is_empty())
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
        b'L' => class_name_length(&element[1..])? + 2,
        _ => return None,
    };
    text.split_at_checked(rank + length)
}

pub type Parameters<'a> = SmallVec<[&'a str; 8]>;

/// The parameter types and the result type of a method descriptor.
pub fn split_method(descriptor: &str) -> Option<(Parameters<'_>, &str)> {
    let mut rest = descriptor.strip_prefix('(')?;
    let mut parameters = SmallVec::new();
    while let Some((parameter, after)) = split_type(rest) {
        parameters.push(parameter);
        rest = after;
    }
    let result = rest.strip_prefix(')')?;
    (result == "V" || is_field_type(result)).then_some((parameters, result))
}

/// As [`split_method`], but quicker, for a descriptor that is known to be valid.
pub fn parts(descriptor: &str) -> (Parameters<'_>, &str) {
    let (bytes, mut parameters) = (descriptor.as_bytes(), SmallVec::new());
    let (mut start, mut at) = (1, 1);
    loop {
        match bytes.get(at) {
            None | Some(b')') => return (parameters, descriptor.get(at + 1..).unwrap_or_default()),
            Some(b'[') => at += 1,
            Some(first) => {
                let name = if *first == b'L' {
                    bytes[at..].iter().position(|byte| *byte == b';')
                } else {
                    None
                };
                at += 1 + name.unwrap_or(0);
                parameters.extend(descriptor.get(start..at));
                start = at;
            }
        }
    }
}

pub fn slots(field_type: &str) -> usize {
    if matches!(field_type, "J" | "D") { 2 } else { 1 }
}

/// The slots that a call's arguments take, `this` aside.
pub fn parameter_slots(descriptor: &str) -> usize {
    parts(descriptor).0.into_iter().map(slots).sum()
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
