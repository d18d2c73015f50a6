//! Folders of files in and out, for the commands that take many.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use anyhow::{Result, anyhow};
use rustc_hash::FxHashMap;
use walkdir::WalkDir;

use super::{input, naming, report, windows};

/// A file to read.
pub struct Found {
    pub path: PathBuf,
    /// See [`release_folder`].
    pub release: PathBuf,
    /// Its path in the jar, if it was found in a folder that is an unpacked one.
    pub entry: Option<PathBuf>,
}

impl Found {
    /// A file that was named itself, and not found in a folder.
    pub fn named(path: &Path) -> Self {
        Self { path: path.into(), release: PathBuf::new(), entry: None }
    }
}

/// The files among `paths`, and in each folder among them those with one of these extensions, by name.
pub fn files(paths: &[PathBuf], extensions: &[&str]) -> Vec<Result<Found>> {
    let mut files = Vec::new();
    let paths: Vec<_> = paths.iter().flat_map(|path| windows::expand_wildcards(path)).collect();
    for path in &paths {
        if input::named(Some(path)).is_none() || !path.is_dir() {
            files.push(Ok(Found::named(path)));
            continue;
        }
        let before = files.len();
        files.extend(WalkDir::new(path).sort_by_file_name().into_iter().filter_map(|entry| {
            entry.map_err(unreadable).map(|it| found(path, it.into_path(), extensions)).transpose()
        }));
        if files.len() == before {
            let wanted = extensions.join(" or .");
            files.push(Err(anyhow!("{} holds no .{wanted} file", report::printable(path))));
        }
    }
    files
}

fn found(root: &Path, path: PathBuf, extensions: &[&str]) -> Option<Found> {
    if !extensions.iter().any(|it| input::has_extension(&path, it)) || !path.is_file() {
        return None;
    }
    let inside = path.strip_prefix(root).ok()?;
    // Any other folder may be a project's or a package's, whose layout says nothing of its classes.
    let is_unpacked_jar = root.join("META-INF/MANIFEST.MF").is_file();
    let entry = inside.to_str().filter(|_| is_unpacked_jar);
    let entry = entry.map(|entry| entry.replace(MAIN_SEPARATOR, "/").into());
    Some(Found { release: release_folder(inside), entry, path })
}

fn unreadable(error: walkdir::Error) -> anyhow::Error {
    let name = report::printable(error.path().unwrap_or(Path::new(".")));
    let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
    anyhow!("cannot read {name}: {cause}")
}

/// The `META-INF/versions/N` that a path starts with, if any. A multi-release jar has other classes
/// of the same names there, so it is kept in the output.
pub fn release_folder(path: &Path) -> PathBuf {
    let release = || {
        let number = path.strip_prefix("META-INF/versions").ok()?.iter().next()?.to_str()?;
        Some(format!("META-INF/versions/{}", number.parse::<u16>().ok()?).into())
    };
    release().unwrap_or_default()
}

/// Where a class lay in its jar, if its name and its [`release_folder`] do not tell. `dis` says so in
/// a comment on the listing's first line, which other assemblers skip, and `asm` puts it back there.
pub enum JarPlace<'a> {
    /// Under this folder, such as `BOOT-INF/classes`, by its name.
    Folder(&'a str),
    /// At this path, without `.class`, which does not end with its name.
    Entry(&'a str),
}

impl<'a> JarPlace<'a> {
    const FOLDER: &'static str = "; folder in the jar: ";
    const ENTRY: &'static str = "; entry in the jar: ";

    /// `None` too for an entry whose path would lead outside the output folder.
    pub fn of_entry(entry: &'a Path, class: &str) -> Option<Self> {
        let stem = entry.to_str()?.strip_suffix(".class")?;
        if stem.contains(char::is_control)
            || stem.trim() != stem
            || naming::class_file(stem).is_err()
        {
            return None;
        }
        match stem.strip_suffix(class).filter(|it| it.is_empty() || it.ends_with('/')) {
            Some(folder) if Path::new(folder) == release_folder(entry) => None,
            Some(folder) => Some(Self::Folder(folder.trim_end_matches('/'))),
            None => Some(Self::Entry(stem)),
        }
    }

    pub fn of_listing(text: &'a str) -> Option<Self> {
        let line = text.lines().next()?;
        let folder = line.strip_prefix(Self::FOLDER).map(Self::Folder);
        folder.or(line.strip_prefix(Self::ENTRY).map(Self::Entry))
    }

    pub fn comment(&self) -> String {
        match self {
            Self::Folder(folder) => format!("{}{folder}\n", Self::FOLDER),
            Self::Entry(entry) => format!("{}{entry}\n", Self::ENTRY),
        }
    }

    /// The class's path, without an extension.
    pub fn stem(&self, class: &str) -> String {
        match self {
            Self::Folder(folder) => format!("{folder}/{class}"),
            Self::Entry(entry) => (*entry).into(),
        }
    }
}

/// The files that this run has written, by their real paths: with links, or on a file system that
/// ignores case, two names can lead to one file.
#[derive(Default)]
pub struct Written(FxHashMap<PathBuf, Owner>);

pub struct Owner {
    pub class: String,
    /// What messages call the file that the class came from.
    pub origin: String,
}

impl Written {
    /// Whose output would be lost if `path` got these bytes.
    pub fn rival(&self, path: &Path, bytes: &[u8]) -> Option<&Owner> {
        let owner = self.0.get(&fs::canonicalize(path).ok()?)?;
        (!fs::read(path).is_ok_and(|old| old == bytes)).then_some(owner)
    }

    pub fn note(&mut self, path: &Path, class: &str, origin: &str) {
        let owner = Owner { class: class.into(), origin: origin.into() };
        self.0.extend(fs::canonicalize(path).map(|real| (real, owner)));
    }
}
