//! The encodings that `-e` takes, by Java's names and by the web's.

use anyhow::{Result, bail};
use encoding_rs::{self as web, Encoding};
use yore::{CodePage, code_pages as dos};

/// Stands where the bytes make no character.
const BAD: char = char::REPLACEMENT_CHARACTER;

#[derive(Clone, Copy)]
pub enum Charset {
    Web(&'static Encoding),
    /// A part of ISO 8859 that the web takes for a Windows page, which differs from 0x80 to 0x9F.
    Iso(&'static Encoding),
    Dos(&'static (dyn CodePage + Sync)),
    /// Big-endian unless a mark or the first character says otherwise.
    Utf16,
    /// Likewise.
    Utf32,
}

impl Charset {
    /// Case and punctuation do not matter, so `ISO8859_1`, `8859_1` and `iso-8859-1` are one.
    pub fn named(name: &str) -> Result<Self, &'static str> {
        let lower = name.to_ascii_lowercase();
        let key = lower.trim_start_matches("x-").replace(|c: char| !c.is_ascii_alphanumeric(), "");
        let part = key.trim_start_matches("iso").strip_prefix("8859");
        let label = part.map_or_else(|| lower.replace('_', "-"), |it| format!("iso-8859-{it}"));
        code_page(&key)
            .or_else(|| java_name(&key))
            .or_else(|| [lower, label].iter().find_map(|label| web_label(label)))
            .ok_or("no such encoding; try UTF-8, UTF-16 or ISO-8859-1")
    }

    /// The text, and whether some of the bytes were no character.
    fn decode(self, bytes: &[u8]) -> (String, bool) {
        let by_web = |encoding: &'static Encoding| {
            let (text, _, is_malformed) = encoding.decode(bytes);
            (text.into_owned(), is_malformed)
        };
        let is_little_endian = bytes.first().is_some_and(|first| *first != 0);
        let text: String = match self {
            Self::Web(encoding) => return by_web(encoding),
            Self::Utf16 if is_little_endian => return by_web(web::UTF_16LE),
            Self::Utf16 => return by_web(web::UTF_16BE),
            Self::Iso(page) if Encoding::for_bom(bytes).is_some() => return by_web(page),
            Self::Iso(page) => {
                let (text, _) = page.decode_without_bom_handling(bytes);
                let own = |(c, byte): (char, &u8)| if *byte < 0xa0 { char::from(*byte) } else { c };
                text.chars().zip(bytes).map(own).collect()
            }
            Self::Dos(page) => page.decode_lossy(bytes).into_owned(),
            Self::Utf32 => {
                let value = if is_little_endian { u32::from_le_bytes } else { u32::from_be_bytes };
                let decode = |unit: &[u8]| char::from_u32(value(unit.try_into().ok()?));
                let text = bytes.chunks(4).map(|unit| decode(unit).unwrap_or(BAD)).collect();
                return (text, bytes.chunks(4).any(|unit| decode(unit).is_none()));
            }
        };
        let is_malformed = text.contains(BAD);
        (text, is_malformed)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Utf16 => "UTF-16",
            Self::Utf32 => "UTF-32",
            Self::Iso(_) | Self::Dos(_) => "in this encoding",
        }
    }
}

/// `Cp850`, `IBM437`, `MS950`, `windows-1250`, or the number alone.
fn code_page(key: &str) -> Option<Charset> {
    let number = ["cp", "ibm", "ms", "windows"].iter().find_map(|it| key.strip_prefix(it));
    Some(match number.unwrap_or(key).parse::<u16>().ok()? {
        437 => Charset::Dos(&dos::CP437),
        737 => Charset::Dos(&dos::CP737),
        850 => Charset::Dos(&dos::CP850),
        852 => Charset::Dos(&dos::CP852),
        855 => Charset::Dos(&dos::CP855),
        857 => Charset::Dos(&dos::CP857),
        860 => Charset::Dos(&dos::CP860),
        861 => Charset::Dos(&dos::CP861),
        862 => Charset::Dos(&dos::CP862),
        863 => Charset::Dos(&dos::CP863),
        864 => Charset::Dos(&dos::CP864),
        865 => Charset::Dos(&dos::CP865),
        869 => Charset::Dos(&dos::CP869),
        367 | 646 | 819 => Charset::Iso(web::WINDOWS_1252),
        866 => Charset::Web(web::IBM866),
        932 | 943 => Charset::Web(web::SHIFT_JIS),
        936 => Charset::Web(web::GBK),
        949 => Charset::Web(web::EUC_KR),
        950 => Charset::Web(web::BIG5),
        65001 => Charset::Web(web::UTF_8),
        number => Charset::Web(Encoding::for_label(format!("windows-{number}").as_bytes())?),
    })
}

/// The names that the web does not know, or means something else by.
fn java_name(key: &str) -> Option<Charset> {
    Some(Charset::Web(match key {
        "utf16" | "unicode" => return Some(Charset::Utf16),
        "utf32" | "utf32be" | "utf32le" | "utf32bebom" | "utf32lebom" => {
            return Some(Charset::Utf32);
        }
        "unicodebig" | "unicodebigunmarked" | "utf16be" => web::UTF_16BE,
        "unicodelittle" | "unicodelittleunmarked" | "utf16le" | "utf16lebom" => web::UTF_16LE,
        "iso885915fdis" | "latin9" => web::ISO_8859_15,
        "big5hkscs" | "ms950hkscs" => web::BIG5,
        "euccn" | "mswin936" => web::GBK,
        "eucjp" => web::EUC_JP,
        "euckr" => web::EUC_KR,
        "iso2022jp" | "jis" => web::ISO_2022_JP,
        "koi8r" => web::KOI8_R,
        "koi8u" => web::KOI8_U,
        "maccyrillic" => web::X_MAC_CYRILLIC,
        "macroman" => web::MACINTOSH,
        "pck" => web::SHIFT_JIS,
        "tis620" => web::WINDOWS_874,
        _ => return None,
    }))
}

/// The Windows pages themselves have been found by their numbers.
fn web_label(label: &str) -> Option<Charset> {
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
    let is_iso = [web::WINDOWS_1252, web::WINDOWS_1254, web::WINDOWS_874].contains(&encoding);
    Some(if is_iso { Charset::Iso(encoding) } else { Charset::Web(encoding) })
}

/// The text of a file. Without `charset`, its encoding is recognised as a program's is.
pub fn decode(bytes: Vec<u8>, charset: Option<Charset>) -> Result<String> {
    let Some(charset) = charset else { return Ok(whilejvm::decode(bytes)?) };
    let (text, is_malformed) = charset.decode(&bytes);
    if let Some(bad) = text.find(BAD).filter(|_| is_malformed) {
        bail!("line {} is not valid {}", text[..bad].matches('\n').count() + 1, charset.name());
    }
    Ok(whilejvm::decode(text.into_bytes())?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_mean_what_they_do_in_java() {
        for (names, bytes, text) in [
            ("MS950 x-windows-950 Big5", &b"\xa4\xa4"[..], "中"),
            ("Cp850 IBM850 850", b"\x82\x9b", "éø"),
            ("cp437", b"\x82\x9b", "é¢"),
            ("8859_1 ISO8859_1 ISO-8859-1 latin1", b"\x80\xe9", "\u{80}é"),
            ("Cp1252 windows-1252", b"\x80\xe9", "€é"),
            ("ISO8859_9 latin5", b"\x80\xf0", "\u{80}ğ"),
            ("8859_15 ISO8859_15_FDIS", b"\xa4", "€"),
            ("MS932 SJIS Shift_JIS windows-31j", b"\x82\xa0", "あ"),
            ("UTF8 utf-8", b"\xc3\xa9", "é"),
            ("UTF-16 UnicodeBigUnmarked UTF_16BE", b"\0a", "a"),
            ("UTF-16 UnicodeLittle", b"\xff\xfea\0", "a"),
            ("UTF-16", b"\xfe\xff\0a", "a"),
            ("UTF-32 UTF_32BE", b"\0\0\0a", "a"),
            ("UTF-32LE", b"\xff\xfe\0\0a\0\0\0", "a"),
        ] {
            for name in names.split(' ') {
                assert_eq!(
                    decode(bytes.into(), Charset::named(name).ok()).unwrap(),
                    text,
                    "{name}"
                );
                assert!(Charset::named(name).is_ok(), "{name}");
            }
        }
        assert!(Charset::named("Cp9").is_err());
    }
}
