//! The Jasmin files in the folder of a document, which hold the other classes of its program.
//!
//! The class `p/Name` is looked for only in `Name.j`, so a folder may be as large as it likes.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use classfile::jasmin::draft;
use classfile::{Ancestry, ClassSet, Declaration, Hierarchy};
use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use rustc_hash::FxHashMap;

use crate::limits::MAX_SOURCE_BYTES;
use crate::source;

/// The characters that a URI writes with `%`.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'-');

/// When a file was last changed, and its length.
type Stamp = (SystemTime, u64);

pub struct Neighbours {
    /// The document's own file, if it has one on this machine.
    own: Option<PathBuf>,
    /// The URI of its folder.
    folder: String,
    /// By class name. Each set has what the file for that name declares.
    known: RefCell<FxHashMap<String, Known>>,
}

struct Known {
    stamp: Option<Stamp>,
    classes: ClassSet,
}

impl Neighbours {
    pub fn of(document: &Uri) -> Self {
        let folder = document.0.rsplit_once('/').map_or("", |(folder, _)| folder).into();
        Self { own: path_of(document), folder, known: RefCell::default() }
    }

    /// Forgets all but the files that were found, and have not changed since.
    pub fn refresh(&self) {
        self.known
            .borrow_mut()
            .retain(|class, known| known.stamp.is_some() && known.stamp == self.stamp(class));
    }

    /// The URI and the text of the file in which a class should be.
    pub fn read(&self, class: &str) -> Option<(Uri, String)> {
        self.stamp(class).filter(|&(_, length)| length <= MAX_SOURCE_BYTES as u64)?;
        let text = source::decode(fs::read(self.path(class)?).ok()?).ok()?;
        let name = utf8_percent_encode(&file_name(class), ESCAPED).to_string();
        Some((Uri(format!("{}/{name}", self.folder)), text))
    }

    fn path(&self, class: &str) -> Option<PathBuf> {
        let (own, name) = (self.own.as_ref()?, file_name(class));
        // On Windows, a name with `\` or `:` in it would lead out of the folder.
        let is_plain = Path::new(&name).file_name() == Some(name.as_ref());
        Some(own.with_file_name(name)).filter(|path| is_plain && path != own)
    }

    fn stamp(&self, class: &str) -> Option<Stamp> {
        let file = self.path(class)?.metadata().ok().filter(fs::Metadata::is_file)?;
        Some((file.modified().ok()?, file.len()))
    }

    fn ask<T>(&self, class: &str, question: impl FnOnce(&ClassSet) -> T) -> T {
        let mut known = self.known.borrow_mut();
        let known = known.entry(class.into()).or_insert_with(|| {
            let stamp = self.stamp(class);
            let parsed = self.read(class).map(|(_, text)| draft::parse(&text).0);
            Known { stamp, classes: parsed.iter().map(|parsed| &parsed.class).collect() }
        });
        question(&known.classes)
    }
}

impl Hierarchy for Neighbours {
    fn find(&self, name: &str) -> Option<Ancestry> {
        self.ask(name, |classes| classes.find(name))
    }

    fn declaration(&self, name: &str) -> Option<Arc<Declaration>> {
        self.ask(name, |classes| classes.declaration(name))
    }
}

fn file_name(class: &str) -> String {
    format!("{}.j", class.rsplit('/').next().unwrap_or(class))
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    let path = percent_decode_str(uri.0.strip_prefix("file:///")?).decode_utf8().ok()?;
    // On Windows what follows the slashes is a whole path, such as `C:/work/A.j`.
    Some(Path::new("/").join(&*path))
}
