//! A runnable jar around one class. Its bytes depend on the class alone.

use std::io::{Cursor, Write};

use anyhow::Result;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

/// A manifest's line has at most 72 bytes; a space starts the next if the value goes on.
const MAX_LINE_BYTES: usize = 70;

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
