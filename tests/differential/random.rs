//! Random choices. They draw on this thread's generator, so [`fastrand::seed`] fixes them all.

pub fn chance(percent: i32) -> bool {
    below(100) < percent
}

pub fn below(limit: i32) -> i32 {
    fastrand::i32(0..limit)
}

/// Both ends are included.
pub fn between(low: i32, high: i32) -> i32 {
    fastrand::i32(low..=high)
}

pub fn position(length: usize) -> usize {
    below(length as i32) as usize
}

pub fn pick<T: Clone>(items: &[T]) -> T {
    items[position(items.len())].clone()
}

pub fn either_sign(value: i32) -> i32 {
    if chance(50) { value } else { value.wrapping_neg() }
}

/// Joins between `low` and `high` pieces of text.
pub fn several(low: i32, high: i32, mut piece: impl FnMut() -> String) -> String {
    (0..between(low, high)).map(|_| piece()).collect()
}

/// The text, `percent` times in a hundred, and otherwise nothing.
pub fn maybe(percent: i32, piece: impl FnOnce() -> String) -> String {
    if chance(percent) { piece() } else { String::new() }
}

/// A value that is mostly small, and otherwise where a cell or an instruction's operand ends.
pub fn value() -> i32 {
    match below(20) {
        0..13 => between(-2, 9),
        13..15 => between(-300, 300),
        15..19 => edge(),
        _ => fastrand::i32(..),
    }
}

pub fn edge() -> i32 {
    let power = pick(&[32, 128, 256, 1 << 15, 1 << 16, 1 << 30, i32::MIN, i32::MIN]);
    either_sign(power).wrapping_add(between(-2, 1))
}

/// A position, each as likely as its weight makes it; the first if all weigh nothing.
pub fn by_weight(mut weights: impl Iterator<Item = u32> + Clone) -> usize {
    let mut left = fastrand::u32(0..weights.clone().sum::<u32>().max(1));
    weights
        .position(|weight| left.checked_sub(weight).map(|rest| left = rest).is_none())
        .unwrap_or(0)
}
