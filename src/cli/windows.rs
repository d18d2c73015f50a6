//! What is peculiar to the names of files on Windows. On other systems each function does nothing.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

/// The files that a path with `*` or `?` stands for, or else just that path.
///
/// A Unix shell expands these itself. Windows leaves that to each program, and `java` does it for
/// Jasmin. No name on Windows can hold either character, so there is no need to quote them.
pub fn expand_wildcards(path: &Path) -> Vec<PathBuf> {
    let pattern = path.to_str().filter(|text| cfg!(windows) && text.contains(['*', '?']));
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    // A bracket is an ordinary character in a name.
    let matches = pattern.and_then(|text| glob::glob_with(&text.replace('[', "[[]"), options).ok());
    let files: Vec<PathBuf> = matches.into_iter().flatten().flatten().collect();
    if files.is_empty() { vec![path.into()] } else { files }
}

/// Whether this is Windows' counterpart of `/dev/null`.
pub fn is_null_device(path: &Path) -> bool {
    cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("nul")
}

/// Whether a file of this name would be a device, as `con` is in any folder and with any extension.
pub fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end_matches(' ');
    let stem = stem.to_ascii_lowercase();
    let is_port = matches!(stem.as_bytes(), [b'c', b'o', b'm', b'1'..=b'9'])
        || matches!(stem.as_bytes(), [b'l', b'p', b't', b'1'..=b'9']);
    cfg!(windows) && (is_port || ["aux", "con", "nul", "prn"].contains(&&*stem))
}

/// Windows' own errors for such a path, such as "Access denied", do not tell the cause.
pub fn refuse_devices(path: &Path) -> Result<()> {
    match path.iter().filter_map(|name| name.to_str()).find(|name| is_device(name)) {
        Some(name) => bail!("Windows takes the name `{}` for a device", name.escape_debug()),
        None => Ok(()),
    }
}
