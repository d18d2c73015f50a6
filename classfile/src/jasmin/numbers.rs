//! Numbers as text, in both directions.

use std::fmt::{self, Display, Formatter};

/// The NaNs that Java writes. Rust does not promise the bits of its own.
const FLOAT_NAN: u32 = 0x7fc0_0000;
const DOUBLE_NAN: u64 = 0x7ff8_0000_0000_0000;

fn split_sign(word: &str) -> (bool, &str) {
    (word.starts_with('-'), word.strip_prefix(['-', '+']).unwrap_or(word))
}

fn strip_hex_prefix(word: &str) -> Option<&str> {
    word.strip_prefix("0x").or_else(|| word.strip_prefix("0X"))
}

fn hex_digits(digits: &str) -> Option<u64> {
    u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// Decimal, even with leading zeros, or `0x` hexadecimal, which may fill 64 bits.
pub fn plain_integer(word: &str) -> Option<i64> {
    let (is_negative, unsigned) = split_sign(word);
    let Some(digits) = strip_hex_prefix(unsigned) else {
        return word.strip_prefix('+').unwrap_or(word).parse().ok();
    };
    // Jasmin's negative hexadecimal is `0x-10`.
    let (is_negated, digits) = split_sign(digits);
    let value = hex_digits(digits)? as i64;
    Some(if is_negative != is_negated { value.wrapping_neg() } else { value })
}

/// The number in `$+3` or `$-3`.
pub fn distance(word: &str) -> Option<i64> {
    word.strip_prefix('$').filter(|rest| rest.starts_with(['+', '-'])).and_then(plain_integer)
}

/// An integer, perhaps with a final `L`. Outside a jump, Jasmin takes `$+3` for 3.
pub fn integer(word: &str) -> Option<i64> {
    plain_integer(word.strip_suffix(['L', 'l']).unwrap_or(word)).or_else(|| distance(word))
}

/// The width that a real number's own spelling asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    Unstated,
    Float,
    Double,
}

/// A number with a point, an exponent or a final `f` or `d`, or an infinity or NaN.
#[derive(Clone, Copy)]
pub struct Real {
    pub width: Width,
    float: u32,
    double: u64,
}

impl Real {
    pub fn read(word: &str) -> Option<Self> {
        let (is_negative, unsigned) = split_sign(word);
        let real = match unsigned.bytes().next()? {
            b'0'..=b'9' | b'.' => Self::from_digits(unsigned),
            _ => Self::from_name(unsigned),
        }?;
        let (float, double) = (u32::from(is_negative) << 31, u64::from(is_negative) << 63);
        Some(Self { float: real.float ^ float, double: real.double ^ double, ..real })
    }

    /// As in Jasmin, a float is rounded from the nearest double.
    fn new(value: f64, width: Width) -> Self {
        let float = value as f32;
        let double = if width == Width::Float { float.into() } else { value };
        Self { width, float: float.to_bits(), double: double.to_bits() }
    }

    fn from_digits(word: &str) -> Option<Self> {
        let (digits, width) = match word.bytes().last()? {
            b'f' | b'F' => (&word[..word.len() - 1], Width::Float),
            b'd' | b'D' => (&word[..word.len() - 1], Width::Double),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => return None,
            _ => (word, Width::Unstated),
        };
        let value = strip_hex_prefix(digits).map_or_else(|| digits.parse().ok(), hexadecimal)?;
        Some(Self::new(value, width))
    }

    fn from_name(word: &str) -> Option<Self> {
        let (name, width) = [("Float", Width::Float), ("Double", Width::Double)]
            .into_iter()
            .find_map(|(prefix, width)| Some((word.strip_prefix(prefix)?, width)))
            .unwrap_or((word, Width::Unstated));
        let nan = Self { width, float: FLOAT_NAN, double: DOUBLE_NAN };
        let bits = || hex_digits(name.strip_prefix("NaN(0x")?.strip_suffix(')')?);
        let real = match (name, width) {
            ("Infinity", _) => return Some(Self::new(f64::INFINITY, width)),
            ("NaN", _) => nan,
            (_, Width::Float) => Self { float: bits()?.try_into().ok()?, ..nan },
            (_, Width::Double) => Self { double: bits()?, ..nan },
            (_, Width::Unstated) => return None,
        };
        (real.float().is_nan() && real.double().is_nan()).then_some(real)
    }

    pub fn float(self) -> f32 {
        f32::from_bits(self.float)
    }

    pub fn double(self) -> f64 {
        f64::from_bits(self.double)
    }
}

/// Java's `1.8p1`, which follows a `0x`, rounded to the nearest double with ties to even.
fn hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    let mut mantissa = 0u128;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16)?);
        if mantissa >> 64 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // This far down, it matters only whether any bit is set.
            mantissa |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    let length = i64::from(u128::BITS - mantissa.leading_zeros());
    let last_place = (exponent + length - 53).max(-1074);
    let kept = match last_place - exponent {
        _ if mantissa == 0 => return Some(0.0),
        shift @ ..=0 => mantissa << -shift,
        shift @ ..100 => (mantissa + (1 << (shift - 1)) - 1 + (mantissa >> shift & 1)) >> shift,
        _ => 0,
    };
    // The mantissa's top bit carries into the exponent, as the format intends.
    let bits = (((last_place + 1074) as u128) << 52) + kept;
    Some(f64::from_bits(bits.min(f64::INFINITY.to_bits().into()) as u64))
}

/// Whether Jasmin takes the word for a number, though it may be a bad one.
pub fn looks_numeric(word: &str) -> bool {
    let word = word.strip_prefix('$').filter(|rest| rest.starts_with(['+', '-'])).unwrap_or(word);
    word.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '-' | '+' | '.'))
}

/// Text that reads back as the same bits.
pub struct FloatText(pub f32);

impl Display for FloatText {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let shortest = format!("{:?}", self.0);
        match self.0.to_bits() {
            FLOAT_NAN => out.write_str("+FloatNaN"),
            bits if self.0.is_nan() => write!(out, "+FloatNaN({bits:#x})"),
            // Rounded twice, the shortest digits of a float can give its neighbour.
            _ if shortest.parse().is_ok_and(|it: f64| it as f32 == self.0) => real(out, &shortest),
            _ => real(out, &format!("{:?}", f64::from(self.0))),
        }
    }
}

/// Text that reads back as the same bits.
pub struct DoubleText(pub f64);

impl Display for DoubleText {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.0.to_bits() {
            DOUBLE_NAN => out.write_str("+DoubleNaN"),
            bits if self.0.is_nan() => write!(out, "+DoubleNaN({bits:#x})"),
            _ => real(out, &format!("{:?}", self.0)).and_then(|()| out.write_str("d")),
        }
    }
}

/// Jasmin needs a point in a real number, and reaches infinity only by overflow.
fn real(out: &mut Formatter<'_>, digits: &str) -> fmt::Result {
    match digits {
        "inf" | "-inf" => out.write_str(&digits.replace("inf", "1.0e999")),
        _ if digits.contains('.') => out.write_str(digits),
        _ => out.write_str(&digits.replace('e', ".0e")),
    }
}
