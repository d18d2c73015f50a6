//! What a class is called, and the file that it goes in.

use std::path::{Component, Path, PathBuf};

use anyhow::{Result, bail};

/// The JVM forbids the first four in a name; the others would change the meaning of a path.
const FORBIDDEN: [char; 6] = ['.', ';', '[', '/', '\\', ':'];

/// Why `java NAME` could not run a class with this simple name.
fn objection(name: &str) -> Option<String> {
    if let Some(bad) =
        name.chars().find(|c| FORBIDDEN.contains(c) || c.is_control() || *c == '\u{fffd}')
    {
        return Some(format!("it holds `{}`", bad.escape_debug()));
    }
    match name.chars().next() {
        None => Some("a part of it is empty".into()),
        Some(first @ ('-' | '@')) => {
            Some(format!("`java` would take a name that starts with `{first}` for an option"))
        }
        Some(_) => None,
    }
}

/// Checks a name that the user chose, whose `parts` are its packages and then the simple name.
pub fn require_legal(parts: &[&str]) -> Result<()> {
    let reserved = (parts.len() > 1 && parts[0] == "java")
        .then(|| "the package `java` is the JVM's own".into());
    match parts.iter().find_map(|part| objection(part)).or(reserved) {
        Some(why) => {
            bail!("`{}` cannot be the name of a class: {why}", parts.join(".").escape_debug())
        }
        None => Ok(()),
    }
}

/// A legal name like this one, unless it is legal as it is.
pub fn mended(name: &str) -> Option<String> {
    objection(name)?;
    let mended = name.replace(|c: char| !c.is_alphanumeric(), "_");
    Some(if mended.is_empty() { "Main".into() } else { mended })
}

/// `java -jar` drops the spaces around a name, and so would not find the class.
pub fn for_jar(name: String, is_users_choice: bool) -> Result<String> {
    match name.trim_matches(' ') {
        trimmed if trimmed == name => Ok(name),
        _ if is_users_choice => {
            bail!("`{name}` cannot be the name of a class in a jar: it starts or ends with a space")
        }
        _ => Ok(name.replace(' ', "_")),
    }
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// Where the class with this internal name goes, relative to the root of the class path.
pub fn class_file(internal_name: &str) -> Result<PathBuf> {
    let path = PathBuf::from(format!("{internal_name}.class"));
    // On Windows, a backslash or a drive letter could lead anywhere.
    let is_plain = |component| matches!(component, Component::Normal(_));
    let forbidden: &[char] = if cfg!(windows) { &['\\', ':', '\0'] } else { &['\0'] };
    if !path.components().all(is_plain) || internal_name.contains(forbidden) {
        bail!(
            "the class `{}` has no file name inside the output folder",
            internal_name.escape_debug()
        );
    }
    Ok(path)
}

/// The text as one word of a shell command.
pub fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-./".contains(c);
    if text.chars().all(is_plain) {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
