//! Numbers as Jasmin writes them.

use std::str::FromStr;

/// Decimal or `0x` hexadecimal, perhaps with a sign or a final `L`. Hexadecimal may fill 64 bits.
pub fn integer(word: &str) -> Option<i64> {
    let word = word.strip_suffix(['L', 'l']).unwrap_or(word);
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    let Some(digits) = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) else {
        return word.parse().ok();
    };
    let value = u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))? as i64;
    Some(if word.starts_with('-') { value.wrapping_neg() } else { value })
}

/// A number with a point, an exponent or a final `f` or `d`, or an infinity or NaN.
pub fn real<T: FromStr>(word: &str) -> Option<T> {
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    let special =
        unsigned.strip_prefix("Double").or(unsigned.strip_prefix("Float")).unwrap_or(unsigned);
    if matches!(special, "Infinity" | "NaN") {
        return format!("{}{special}", &word[..word.len() - unsigned.len()]).parse().ok();
    }
    let is_real = unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.')
        && !unsigned.bytes().all(|byte| byte.is_ascii_digit());
    word.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(word).parse().ok().filter(|_| is_real)
}

/// Whether the word is meant as a number, though it may be a bad one.
pub fn looks_numeric(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '-' | '+' | '.'))
}
