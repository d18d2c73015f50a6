//! Attributes that are only bytes.

use std::fmt::{self, Formatter};

use super::words::{Indent, Name};
use crate::UnknownAttribute;

const BYTES_PER_LINE: usize = 32;
const BYTES_PER_WORD: usize = 4;

/// The last pool and the last code that were written, since many attributes share theirs.
#[derive(Default)]
pub struct Contexts<'a> {
    pool: &'a [u8],
    code: &'a [u8],
}

impl<'a> Contexts<'a> {
    pub fn attributes(
        &mut self,
        out: &mut Formatter<'_>,
        attributes: &'a [UnknownAttribute],
        indent: Indent,
    ) -> fmt::Result {
        let inner = indent.deeper();
        for it in attributes {
            writeln!(out, "{indent}.attribute {}", Name(&it.name))?;
            hexadecimal(out, "bytes", &it.bytes, inner)?;
            for (word, bytes, last) in
                [("pool", &it.pool, &mut self.pool), ("code", &it.code, &mut self.code)]
            {
                let Some(bytes) = bytes.as_deref().filter(|it| !it.is_empty()) else { continue };
                if std::ptr::eq(bytes, *last) || bytes == *last {
                    writeln!(out, "{inner}{word} same")?;
                } else {
                    hexadecimal(out, word, bytes, inner)?;
                    *last = bytes;
                }
            }
            writeln!(out, "{indent}.end attribute")?;
        }
        Ok(())
    }
}

fn hexadecimal(out: &mut Formatter<'_>, word: &str, bytes: &[u8], indent: Indent) -> fmt::Result {
    for line in bytes.chunks(BYTES_PER_LINE) {
        write!(out, "{indent}{word}")?;
        for group in line.chunks(BYTES_PER_WORD) {
            out.write_str(" ")?;
            group.iter().try_for_each(|byte| write!(out, "{byte:02x}"))?;
        }
        writeln!(out)?;
    }
    Ok(())
}
