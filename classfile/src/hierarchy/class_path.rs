//! Classes in folders and jars.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, fs};

use rustc_hash::FxHashMap;

use super::{Ancestry, Declaration, Hierarchy};

/// Only so much of a file is read, as an entry of a jar can unpack to any size.
const MAX_BYTES: u64 = 1 << 26;

/// Folders and jars, searched in order as by `java -cp`. A class is read when it is first asked
/// for; one that is damaged counts as unknown.
pub struct ClassPath {
    paths: Vec<PathBuf>,
    state: Mutex<State>,
}

struct State {
    roots: Vec<Root>,
    known: FxHashMap<Box<str>, Option<Arc<Declaration>>>,
}

enum Root {
    Folder(PathBuf),
    #[cfg(feature = "jar")]
    Jar(zip::ZipArchive<io::BufReader<fs::File>>),
}

impl ClassPath {
    /// It is an error, which names the path, if one is neither a folder nor a jar. Jars need the
    /// crate's feature `jar`.
    pub fn open(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> io::Result<Self> {
        let paths: Vec<PathBuf> = paths.into_iter().map(|path| path.as_ref().into()).collect();
        let open = |path: &PathBuf| {
            Root::open(path).map_err(|error| {
                io::Error::new(error.kind(), format!("{}: {error}", path.display()))
            })
        };
        let roots = paths.iter().map(open).collect::<io::Result<_>>()?;
        Ok(Self { paths, state: Mutex::new(State { roots, known: FxHashMap::default() }) })
    }
}

impl fmt::Debug for ClassPath {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("ClassPath").field(&self.paths).finish()
    }
}

impl Hierarchy for ClassPath {
    fn find(&self, name: &str) -> Option<Ancestry> {
        self.declaration(name).map(|class| class.ancestry())
    }

    fn declaration(&self, name: &str) -> Option<Arc<Declaration>> {
        let State { roots, known } =
            &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = known.get(name) {
            return answer.clone();
        }
        let file = format!("{name}.class");
        let answer = roots.iter_mut().find_map(|root| root.read(&file)).and_then(|bytes| {
            Declaration::read(&bytes).ok().filter(|class| class.name() == name).map(Arc::new)
        });
        known.insert(name.into(), answer.clone());
        answer
    }
}

impl Root {
    fn open(path: &Path) -> io::Result<Self> {
        if fs::metadata(path)?.is_dir() {
            return Ok(Self::Folder(path.into()));
        }
        #[cfg(feature = "jar")]
        return Ok(Self::Jar(zip::ZipArchive::new(io::BufReader::new(fs::File::open(path)?))?));
        #[cfg(not(feature = "jar"))]
        Err(io::Error::new(io::ErrorKind::Unsupported, "jars need the feature `jar`"))
    }

    fn read(&mut self, file: &str) -> Option<Vec<u8>> {
        // With room for most classes, one call reads them.
        let mut bytes = Vec::with_capacity(1 << 15);
        match self {
            Self::Folder(folder) => {
                let stays_inside =
                    Path::new(file).components().all(|it| matches!(it, Component::Normal(_)));
                let path = Some(folder.join(file)).filter(|path| stays_inside && path.is_file())?;
                fs::File::open(path).ok()?.take(MAX_BYTES).read_to_end(&mut bytes).ok()?
            }
            #[cfg(feature = "jar")]
            Self::Jar(jar) => {
                jar.by_name(file).ok()?.take(MAX_BYTES).read_to_end(&mut bytes).ok()?
            }
        };
        Some(bytes)
    }
}
