//! Makes a failing source small, by trying edits and keeping those after which it still fails.

use std::ops::Range;
use std::time::{Duration, Instant};

use crate::text::tokens;

/// Shrinking stops after this long, and reports what it has.
const PATIENCE: Duration = Duration::from_secs(60);

/// The units in which a language is edited.
#[derive(Clone, Copy)]
pub enum Grain {
    /// WHILE: first lines and blocks, then bracketed expressions.
    Lines,
    /// Brainfuck: commands and loops.
    Commands,
}

pub fn shrink(source: &str, grain: Grain, mut still_fails: impl FnMut(&str) -> bool) -> String {
    let deadline = Instant::now() + PATIENCE;
    let mut test = |candidate: &str| Instant::now() < deadline && still_fails(candidate);
    let mut best = source.to_string();
    loop {
        let before = best.len();
        match grain {
            Grain::Lines => {
                best = reduce(best.split_inclusive('\n').collect(), ['{', '}'], &mut test);
                best = simplify_brackets(&best, &mut test);
            }
            Grain::Commands => {
                best = reduce(best.split_inclusive(|_| true).collect(), ['[', ']'], &mut test);
            }
        }
        if best.len() == before {
            return best;
        }
    }
}

/// Deletes runs of units, then whole groups, then the two ends of each group.
fn reduce(
    mut units: Vec<&str>,
    brackets: [char; 2],
    test: &mut impl FnMut(&str) -> bool,
) -> String {
    let mut size = units.len().div_ceil(2).max(1);
    while size > 0 {
        let mut start = 0;
        while start + size <= units.len() {
            let run = start..start + size;
            let is_balanced =
                units[run.clone()].iter().map(|unit| opened(unit, brackets)).sum::<i32>() == 0;
            if !(is_balanced && replace(&mut units, run, &[], test)) {
                start += size.div_ceil(4);
            }
        }
        size /= 2;
    }
    let mut start = 0;
    while start < units.len() {
        let is_changed = group(&units, start, brackets).is_some_and(|group| {
            let inside = units[group.start + 1..group.end - 1].to_vec();
            replace(&mut units, group.clone(), &[], test)
                || replace(&mut units, group, &inside, test)
        });
        start += usize::from(!is_changed);
    }
    units.concat()
}

/// Puts a constant, or one of its own parts, in place of each bracketed expression.
fn simplify_brackets(source: &str, test: &mut impl FnMut(&str) -> bool) -> String {
    let mut units: Vec<&str> = tokens(source).collect();
    let mut start = 0;
    while start < units.len() {
        let is_changed = group(&units, start, ['(', ')']).is_some_and(|whole| {
            let mut parts = vec![vec!["0"], vec!["1"]];
            let mut at = whole.start + 1;
            while at < whole.end - 1 && parts.len() < 12 {
                let part = group(&units, at, ['(', ')']).unwrap_or(at..at + 1);
                at = part.end;
                if units[part.start].starts_with(|c: char| c == '(' || c.is_alphanumeric()) {
                    parts.push(units[part].to_vec());
                }
            }
            parts.iter().any(|part| replace(&mut units, whole.clone(), part, test))
        });
        start += usize::from(!is_changed);
    }
    units.concat()
}

/// How many more brackets `unit` opens than it closes.
fn opened(unit: &str, [open, close]: [char; 2]) -> i32 {
    unit.matches(open).count() as i32 - unit.matches(close).count() as i32
}

/// The units from `start`, if that opens a bracket, through the one that closes it.
fn group(units: &[&str], start: usize, brackets: [char; 2]) -> Option<Range<usize>> {
    let mut depth = 0;
    let last = units[start..].iter().position(|unit| {
        depth += opened(unit, brackets);
        depth <= 0
    })?;
    (last > 0).then_some(start..start + last + 1)
}

/// Makes the edit if the result still fails, and says whether it did.
fn replace<'a>(
    units: &mut Vec<&'a str>,
    range: Range<usize>,
    with: &[&'a str],
    test: &mut impl FnMut(&str) -> bool,
) -> bool {
    let edited = [&units[..range.start], with, &units[range.end..]].concat();
    let is_kept = test(&edited.concat());
    if is_kept {
        *units = edited;
    }
    is_kept
}

#[test]
fn keeps_only_what_the_failure_needs() {
    let source = "x := 1;\nwhile x do {\nif y then {\nwrite ((x + 2) * (y / 7));\n};\nskip;\n};\n";
    assert_eq!(shrink(source, Grain::Lines, |text| text.contains("/ 7")), "write (y / 7);\n");
    assert_eq!(shrink("++[>[-.<]+]>", Grain::Commands, |text| text.contains('.')), ".");
}
