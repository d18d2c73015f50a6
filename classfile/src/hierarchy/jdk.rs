//! The public types of the JDK, from a table that `scripts/jdk_types.py` makes.
//!
//! The table is searched where it lies, by bisection, so nothing is built at start-up. A package
//! starts with `#` and its name. Each line after that is an interface's name alone, or a class's
//! name, a colon and its superclass: nothing for `Object`, and a simple name within the package.

use std::cmp::Ordering;

use super::source::Ancestry;
use crate::descriptor::OBJECT;

const TEXT: &str = include_str!("jdk.txt");
static TABLE: &str = TEXT;

/// Where each package's name starts, and where its last line ends.
static PACKAGES: [(u32, u32); sections(&mut [])] = {
    let mut packages = [(0, 0); _];
    sections(&mut packages);
    packages
};

/// Counts the packages, and notes as many as there is room for.
const fn sections(found: &mut [(u32, u32)]) -> usize {
    let (bytes, mut count, mut start, mut at) = (TEXT.as_bytes(), 0, 1, 1);
    let length = bytes.len();
    while at <= length {
        if at == length || bytes[at] == b'#' {
            if count < found.len() {
                found[count] = (start as u32, at as u32);
            }
            (count, start) = (count + 1, at + 1);
        }
        at += 1;
    }
    count
}

pub fn find(name: &str) -> Option<Ancestry> {
    let (package, simple) = name.rsplit_once('/')?;
    let section = |&(start, end): &(u32, u32)| &TABLE[start as usize..end as usize];
    let number = PACKAGES.binary_search_by(|it| key(section(it)).cmp(package.bytes())).ok()?;
    let line = bisect(&section(&PACKAGES[number])[package.len() + 1..], simple)?;
    Some(match line[simple.len()..].trim_end().strip_prefix(':') {
        None => Ancestry::Interface,
        Some("") => Ancestry::Extends(OBJECT.into()),
        Some(parent) if parent.contains('/') => Ancestry::Extends(parent.into()),
        Some(parent) => Ancestry::Extends([package, parent].join("/").into()),
    })
}

/// The package and the simple name of each type.
pub fn names<'a>() -> impl Iterator<Item = (&'a str, &'a str)> {
    TABLE.split('#').filter_map(|section| section.split_once('\n')).flat_map(|(package, rows)| {
        rows.lines().map(move |row| (package, row.split_once(':').map_or(row, |it| it.0)))
    })
}

/// The name that a line starts with.
fn key(line: &str) -> impl Iterator<Item = u8> {
    line.bytes().take_while(|byte| !matches!(byte, b':' | b'\n'))
}

/// Among sorted lines, the one for this name.
fn bisect<'a>(mut lines: &'a str, name: &str) -> Option<&'a str> {
    loop {
        let (before, after) = lines.as_bytes().split_at(lines.len() / 2);
        let start = before.iter().rposition(|byte| *byte == b'\n').map_or(0, |at| at + 1);
        let end = before.len() + after.iter().position(|byte| *byte == b'\n')? + 1;
        lines = match key(&lines[start..]).cmp(name.bytes()) {
            Ordering::Greater => &lines[..start],
            Ordering::Equal => return Some(&lines[start..end]),
            Ordering::Less => &lines[end..],
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_found_and_nothing_else() {
        for section in TABLE.split('#').skip(1) {
            let (package, rows) = section.split_once('\n').unwrap();
            for row in rows.lines() {
                let name = format!("{package}/{}", row.split(':').next().unwrap());
                assert_eq!(find(&name).unwrap() == Ancestry::Interface, !row.contains(':'));
                assert_eq!(find(&format!("{name}!")), None);
            }
            assert_eq!(find(&format!("{package}/")), None);
        }
        let extends = |name: &str| Some(Ancestry::Extends(name.into()));
        assert_eq!(find("java/lang/Integer"), extends("java/lang/Number"));
        assert_eq!(find("java/io/IOException"), extends("java/lang/Exception"));
        assert_eq!(find("java/lang/String"), extends(OBJECT));
    }
}
