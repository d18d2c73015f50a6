//! Writes results. A file is replaced whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;

use super::input::Origin;
use super::{report, signals, windows};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// A reader that has gone away, like `head`, is no error.
pub fn to_stdout(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to stdout"),
    }
}

pub fn is_stdout(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(&path)
}

/// Whether the path is something to write into, such as `/dev/null`, not a file to replace.
pub fn is_stream(path: &Path) -> bool {
    is_stdout(path)
        || path == Path::new("/dev/stderr")
        || path.starts_with("/dev/fd")
        || windows::is_null_device(path)
        || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

pub fn make_folder(folder: &Path) -> Result<()> {
    windows::refuse_devices(folder)
        .and_then(|()| Ok(fs::create_dir_all(folder)?))
        .with_context(|| format!("cannot make the folder {}", report::printable(folder)))
}

pub fn to_path(path: &Path, bytes: &[u8], input: &Origin) -> Result<()> {
    if is_stdout(path) {
        return to_stdout(bytes);
    }
    let write = || {
        if !windows::is_null_device(path) {
            windows::refuse_devices(path)?;
        }
        if is_stream(path) {
            return Ok(fs::OpenOptions::new().append(true).open(path)?.write_all(bytes)?);
        }
        if path.is_dir() {
            bail!("it is a directory");
        }
        if input.handle.is_some() && Handle::from_path(path).ok() == input.handle {
            bail!("it is the input file");
        }
        let target = behind_links(path)?;
        Ok(signals::deferred(|| replace(&target, bytes))?)
    };
    write().with_context(|| format!("cannot write {}", report::printable(path)))
}

/// The file that a write to `path` would reach, whether or not it exists.
fn behind_links(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    bail!("too many levels of symbolic links")
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    // Opened by us, the file gets ordinary permissions and errors do not name it.
    let create = |path: &Path| fs::File::create_new(path);
    let mut temporary = tempfile::Builder::new().prefix(".whilejvm").make_in(folder, create)?;
    temporary.as_file_mut().write_all(bytes)?;
    if let Ok(old) = path.metadata() {
        // Some file systems have no permissions to keep.
        _ = temporary.as_file().set_permissions(old.permissions());
    }
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}
