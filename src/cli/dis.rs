//! `dis`: class files to Jasmin text.

use std::fmt::{self, Write};
use std::hash::{BuildHasher, BuildHasherDefault};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use classfile::jasmin::Disassembly;
use rustc_hash::FxHasher;
use whilejvm::MAX_SOURCE_BYTES;

use super::args::DisArgs;
use super::input::Origin;
use super::tree::{self, Found, JarPlace, Written};
use super::{input, jar, output, report, windows};

const CLASS_MAGIC: &[u8] = &[0xca, 0xfe, 0xba, 0xbe];

/// Common file systems allow 255 bytes, of which a hash and the extension need some.
const MAX_STEM_BYTES: usize = 230;

pub fn disassemble(args: &DisArgs) -> Result<()> {
    let mut printer = Printer { args, written: Written::default(), has_printed: false };
    report::each(tree::files(&args.paths, &["class"]), |found| printer.file(found?))
}

struct Printer<'a> {
    args: &'a DisArgs,
    written: Written,
    has_printed: bool,
}

impl Printer<'_> {
    fn file(&mut self, Found { path, release, entry }: Found) -> Result<()> {
        let (origin, bytes) = input::bytes(Some(&path))?;
        if bytes.starts_with(CLASS_MAGIC) || input::has_extension(&path, "class") {
            return self.class(&bytes, &origin.name, &release, entry.as_deref(), &origin);
        }
        let mut has_class = false;
        jar::each_class(&origin.name, &bytes, |entry, name, bytes| {
            has_class = true;
            self.class(bytes, name, &tree::release_folder(entry), Some(entry), &origin)
        })?;
        if !has_class {
            bail!("{} holds no .class file", origin.name);
        }
        Ok(())
    }

    /// `name` is what messages call the class's file, which may be an `entry` of a jar, packed or not.
    fn class(
        &mut self,
        bytes: &[u8],
        name: &str,
        release: &Path,
        entry: Option<&Path>,
        origin: &Origin,
    ) -> Result<()> {
        let listing = Disassembly::of(bytes).with_context(|| format!("cannot read {name}"))?;
        let class = &listing.class().name;
        let place = entry.filter(|_| self.args.directory.is_some());
        let place = place.and_then(|entry| JarPlace::of_entry(entry, class));
        let mut text = Limited(place.as_ref().map(JarPlace::comment).unwrap_or_default());
        if write!(text, "{listing}").is_err() {
            bail!("the text of {name} would be over the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
        }
        let bytes = text.0.as_bytes();
        let Some(folder) = &self.args.directory else {
            if std::mem::replace(&mut self.has_printed, true) {
                output::to_stdout(b"\n")?;
            }
            return output::to_stdout(bytes);
        };
        let path = match place {
            Some(place) => folder.join(text_file(&place.stem(class))),
            None => folder.join(release).join(text_file(class)),
        };
        if let Some(other) = self.written.rival(&path, bytes) {
            let (path, other) = (report::printable(&path), &other.origin);
            bail!("{name} is left out, since {path} already holds the class from {other}");
        }
        path.parent().map_or(Ok(()), output::make_folder)?;
        output::to_path(&path, bytes, origin)?;
        self.written.note(&path, class, name);
        Ok(())
    }
}

/// Text that `asm` can read back. A small class can have a huge listing, by using one constant often.
struct Limited(String);

impl Write for Limited {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() + text.len() > MAX_SOURCE_BYTES {
            Err(fmt::Error)
        } else {
            self.0.write_str(text)
        }
    }
}

/// A file inside the output folder, whatever the class is called. Different names get different ones.
fn text_file(class: &str) -> PathBuf {
    let mut path: PathBuf = class.split('/').map(file_stem).collect();
    path.as_mut_os_string().push(".j");
    path
}

/// One part of a name, with `%XX` for each byte that means something in a path on some system.
fn file_stem(part: &str) -> String {
    let mut stem = String::new();
    for c in part.chars() {
        if stem.len() > MAX_STEM_BYTES {
            let hash = BuildHasherDefault::<FxHasher>::default().hash_one(part);
            return format!("{stem}%%{hash:016x}");
        } else if c.is_ascii_control()
            || r#"%.\:*?"<>|"#.contains(c)
            || stem.is_empty() && windows::is_device(part)
        {
            stem += &format!("%{:02X}", c as u8);
        } else {
            stem.push(c);
        }
    }
    if stem.is_empty() { "%".into() } else { stem }
}
