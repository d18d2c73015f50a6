//! Runs the Jasmin programs in `programs/`. Each gives the lines it must print after `;>`.

use classfile::{Class, Settings, Version, jasmin};

use crate::support::{ClassPath, parse, texts_in};

/// The classes that can have no frames, or ask for none.
const VERSION_49: [&str; 2] = ["Subroutines", "shapes/Shape"];

fn run_all(read: impl Fn(&str) -> Class, settings: &Settings) {
    let (folder, sources) = (ClassPath::new(), texts_in("programs"));
    let classes: Vec<Class> = sources.iter().map(|text| read(text)).collect();
    for class in &classes {
        let assembled = class.assemble(settings).unwrap();
        let version =
            if VERSION_49.contains(&&*class.name) { Version::JAVA_5 } else { Version::JAVA_8 };
        assert_eq!((assembled.mistakes, assembled.version), (vec![], version), "{}", class.name);
        folder.add(&class.name, &assembled.bytes);
    }
    for (text, class) in sources.iter().zip(&classes).filter(|(text, _)| text.contains(" main(")) {
        let expected: Vec<_> =
            text.lines().filter_map(|line| Some(line.split_once(" ;> ")?.1)).collect();
        assert_eq!(folder.run(&[&class.name]), expected, "{}", class.name);
    }
}

#[test]
fn as_written() {
    run_all(parse, &Settings::default());
}

#[test]
fn with_every_jump_wide() {
    let mut settings = Settings::default();
    settings.wide_jumps = true;
    run_all(parse, &settings);
}

#[test]
fn printed_and_read_again() {
    run_all(|text| parse(&jasmin::print(&parse(text)).unwrap()), &Settings::default());
}

#[test]
fn line_ends_tabs_and_a_mark_change_nothing() {
    for text in texts_in("programs") {
        for line_end in ["\r\n", "\r"] {
            let saved = format!(
                "\u{feff}{}",
                text.replace("\r\n", "\n").replace('\n', line_end).replace("    ", "\t")
            );
            assert_eq!(parse(&saved), parse(&text));
        }
    }
}
