//! `--classpath`, read as `java` reads it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, io};

use anyhow::{Context, Result};
use classfile::ClassPath;
use walkdir::WalkDir;

use super::input;

pub fn open(list: Option<&OsStr>) -> Result<ClassPath> {
    let entries = list.into_iter().flat_map(env::split_paths).map(expand);
    let entries = entries.collect::<io::Result<Vec<_>>>();
    entries.and_then(|it| ClassPath::open(it.concat())).context("cannot read the class path")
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
