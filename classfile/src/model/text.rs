//! Names as Rust strings.
//!
//! A name in a class file is UTF-16 and may hold an unpaired surrogate, which a `str` cannot. It
//! becomes two characters: the noncharacter U+FDD0, and one of private use.

/// A name, descriptor or string, cheap to clone. Make one with `"text".into()`.
///
/// In a name that was read, an unpaired surrogate U+D800 + n stands as U+FDD0 and then U+E000 + n,
/// and is written back as it was.
pub type Text = std::sync::Arc<str>;

const ESCAPE: u16 = 0xfdd0;
const FIRST_SURROGATE: u16 = 0xd800;
const FIRST_STAND_IN: u16 = 0xe000;
/// Stands for a real U+FDD0.
const LAST_STAND_IN: u16 = 0xe800;

/// The name with these UTF-16 units.
pub(crate) fn name_from_units(units: &[u16]) -> Text {
    let mut escaped = Vec::with_capacity(units.len());
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded.map_err(|error| error.unpaired_surrogate()) {
            Ok('\u{fdd0}') => escaped.extend([ESCAPE, LAST_STAND_IN]),
            Ok(character) => escaped.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            Err(unit) => escaped.extend([ESCAPE, unit - FIRST_SURROGATE + FIRST_STAND_IN]),
        }
    }
    String::from_utf16_lossy(&escaped).into()
}

/// The UTF-16 units that a class file holds for this name.
pub(crate) fn name_units(name: &str) -> impl Iterator<Item = u16> + Clone + '_ {
    let mut units = name.encode_utf16().peekable();
    std::iter::from_fn(move || {
        let unit = units.next()?;
        let stands_in =
            |next: &u16| unit == ESCAPE && (FIRST_STAND_IN..=LAST_STAND_IN).contains(next);
        Some(match units.next_if(stands_in) {
            None | Some(LAST_STAND_IN) => unit,
            Some(stand_in) => stand_in - FIRST_STAND_IN + FIRST_SURROGATE,
        })
    })
}
