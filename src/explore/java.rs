//! Names and descriptors as Java writes them, and users' text as the page shows it.

use classfile::MemberRef;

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
        true => types(internal).concat(),
        false => shown(&internal.replace('/', ".")),
    }
}

/// The types of a run of field descriptors.
fn types(mut descriptors: &str) -> Vec<String> {
    let mut types = Vec::new();
    loop {
        let element = descriptors.trim_start_matches('[');
        let brackets = "[]".repeat(descriptors.len() - element.len());
        let Some((letter, rest)) = element.split_at_checked(1) else { return types };
        let name;
        (name, descriptors) = match letter {
            "L" => rest.split_once(';').unwrap_or((rest, "")),
            "B" => ("byte", rest),
            "C" => ("char", rest),
            "D" => ("double", rest),
            "F" => ("float", rest),
            "I" => ("int", rest),
            "J" => ("long", rest),
            "S" => ("short", rest),
            "Z" => ("boolean", rest),
            _ => ("void", rest),
        };
        types.push(shown(&(name.replace('/', ".") + &brackets)));
    }
}

/// Such as `void java.io.PrintStream.println(int)`.
pub fn declaration(member: &MemberRef) -> String {
    let name = format!("{}.{}", class_name(&member.class), member.name);
    shown(&match member.descriptor.strip_prefix('(').and_then(|rest| rest.rsplit_once(')')) {
        Some((parameters, result)) => {
            format!("{} {name}({})", types(result).concat(), types(parameters).join(", "))
        }
        None => format!("{} {name}", types(&member.descriptor).concat()),
    })
}

/// As a string literal.
pub fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(MAX_CHARS).collect::<String>())
}
