//! The public types of the JDK, from a table that `scripts/jdk_types.py` makes.
//!
//! The table is searched where it lies, by bisection, so nothing is built at start-up. A package
//! starts with `#` and its name. Each line after that is an interface's name alone, or a class's
//! name, a colon and its superclass: nothing for `Object`, and a simple name within the package.

use std::cmp::Ordering;

use super::source::Ancestry;
use crate::descriptor::OBJECT;

static TABLE: &str = include_str!("jdk.txt");

pub fn find(name: &str) -> Option<Ancestry> {
    let (package, simple) = name.rsplit_once('/')?;
    let classes = bisect(TABLE, '#', '\n', package)?.trim_end();
    Some(match bisect(classes, '\n', ':', simple)?.strip_prefix(':') {
        None => Ancestry::Interface,
        Some("") => Ancestry::Extends(OBJECT.into()),
        Some(parent) if parent.contains('/') => Ancestry::Extends(parent.into()),
        Some(parent) => Ancestry::Extends(format!("{package}/{parent}").into()),
    })
}

/// Among sorted records that each begin with `start`, what follows the key in the one with this
/// key. A key runs up to `end`, or is the whole record.
fn bisect<'a>(mut records: &'a str, start: char, end: char, key: &str) -> Option<&'a str> {
    loop {
        let from = records.get(..=records.len() / 2)?.rfind(start)?;
        let to = records[from + 1..].find(start).map_or(records.len(), |length| from + 1 + length);
        let record = &records[from + 1..to];
        let (found, rest) = record.split_at(record.find(end).unwrap_or(record.len()));
        records = match key.cmp(found) {
            Ordering::Less => &records[..from],
            Ordering::Equal => return Some(rest),
            Ordering::Greater => &records[to..],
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
