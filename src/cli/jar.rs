//! Jars: a runnable one around a class, and the classes in any.

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use whilejvm::MAX_SOURCE_BYTES;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipArchive, ZipWriter};

use super::{input, report};

/// A manifest's line has at most 72 bytes; a space starts the next if the value goes on.
const MAX_LINE_BYTES: usize = 70;

/// The jar's bytes depend on the class alone.
pub fn pack(class_name: &str, class: &[u8]) -> Result<Vec<u8>> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default())
        .system(zip::System::Unix);
    let mut jar = ZipWriter::new(Cursor::new(Vec::new()));
    jar.start_file("META-INF/MANIFEST.MF", options)?;
    write!(
        jar,
        "Manifest-Version: 1.0\r\n{}\r\n\r\n",
        folded(&format!("Main-Class: {class_name}"))
    )?;
    jar.start_file(format!("{}.class", class_name.replace('.', "/")), options)?;
    jar.write_all(class)?;
    Ok(jar.finish()?.into_inner())
}

fn folded(header: &str) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for c in header.chars() {
        if text.len() - line_start + c.len_utf8() > MAX_LINE_BYTES {
            text += "\r\n ";
            line_start = text.len() - 1;
        }
        text.push(c);
    }
    text
}

/// Gives `work` the path of each class in a jar, what messages call it, and its bytes.
pub fn each_class(
    jar_name: &str,
    bytes: &[u8],
    mut work: impl FnMut(&Path, &str, &[u8]) -> Result<()>,
) -> Result<()> {
    let mut jar =
        ZipArchive::new(Cursor::new(bytes)).map_err(|error| match bytes.starts_with(b"PK") {
            true => anyhow!("cannot read {jar_name}: {error}"),
            false => anyhow!("{jar_name} is neither a class file nor a jar"),
        })?;
    let names = jar.file_names().map(|name| name.map(|name| PathBuf::from(&*name)));
    let names =
        names.collect::<Result<Vec<_>, _>>().with_context(|| format!("cannot read {jar_name}"))?;
    let is_class = |(_, entry): &(usize, PathBuf)| input::has_extension(entry, "class");
    let entries: Vec<_> = names.into_iter().enumerate().filter(is_class).collect();
    report::each(entries, |(index, entry)| {
        let name = format!("{jar_name}!/{}", report::printable(&entry));
        let bytes = unpack(&mut jar, index).with_context(|| format!("cannot read {name}"))?;
        work(&entry, &name, &bytes)
    })
}

fn unpack(jar: &mut ZipArchive<Cursor<&[u8]>>, index: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    jar.by_index(index)?.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        bail!("it is over the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
    }
    Ok(bytes)
}
