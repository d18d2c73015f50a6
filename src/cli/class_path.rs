//! `--classpath`, read as `java` reads it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, io};

use anyhow::{Context, Result};
use classfile::ClassPath;
use walkdir::WalkDir;

use super::input;

pub const CANNOT_READ: &str = "cannot read the class path";

pub fn open(list: Option<&OsStr>) -> Result<ClassPath> {
    ClassPath::open(entries(list)?).context(CANNOT_READ)
}

/// Each folder and jar.
pub fn entries(list: Option<&OsStr>) -> Result<Vec<PathBuf>> {
    let entries = list.into_iter().flat_map(env::split_paths).map(expand);
    Ok(entries.collect::<io::Result<Vec<_>>>().context(CANNOT_READ)?.concat())
}

/// As for `java`, an empty entry is the current folder, and `lib/*` the jars in `lib`.
fn expand(entry: PathBuf) -> io::Result<Vec<PathBuf>> {
    let entry = Path::new(".").join(entry);
    let Some(folder) = entry.parent().filter(|_| entry.ends_with("*")) else {
        return Ok(vec![entry]);
    };
    let files = WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name();
    let files =
        files.into_iter().map(|file| Ok(file?.into_path())).collect::<io::Result<Vec<_>>>()?;
    Ok(files.into_iter().filter(|file| input::has_extension(file, "jar")).collect())
}
