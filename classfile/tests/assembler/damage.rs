//! The reader on damaged and hostile bytes. `FUZZ_ROUNDS` asks for more rounds than the usual one.

use classfile::inspect::ClassFile;
use classfile::{Class, ReadErrorKind, Settings};

use crate::fuzz::{pick, seeds};
use crate::support::{parse, texts_in};
use crate::{attributes, dynamic};

fn samples() -> Vec<Vec<u8>> {
    let ours = texts_in("programs")
        .into_iter()
        .map(|text| parse(&text))
        .chain([dynamic::sample(), attributes::module()]);
    ours.map(|class| class.to_bytes().unwrap()).chain(attributes::SAMPLE.iter().cloned()).collect()
}

/// Whether the bytes can be read. Nothing panics, and what is written reads back.
fn check(bytes: &[u8]) -> bool {
    let file = match ClassFile::read(bytes) {
        Ok(file) => file,
        Err(error) => {
            assert!(error.offset() <= bytes.len());
            return false;
        }
    };
    assert_eq!(file.parts.iter().map(|part| part.bytes.len()).sum::<usize>(), bytes.len());
    for number in 0..file.class.methods.len() {
        _ = file.class.infer(number, &(), |_, types| _ = types.locals().count());
    }
    if let Ok(assembled) = file.class.assemble(&Settings::default()) {
        assert_eq!(Class::from_bytes(&assembled.bytes).unwrap().name, file.class.name);
    }
    true
}

#[test]
fn damaged_bytes_never_panic() {
    let samples = samples();
    for seed in seeds() {
        fastrand::seed(seed);
        let damaged = samples.iter().cycle().take(4_000).map(|sample| {
            let mut bytes = sample.clone();
            for _ in 0..fastrand::u8(1..4) {
                let [at, other] = [(); 2].map(|()| fastrand::usize(4..bytes.len()));
                match fastrand::u8(..12) {
                    0 => _ = bytes.remove(at),
                    1 => bytes.insert(at, 0),
                    2..4 => bytes[at] = pick(&[0, 1, 0x7f, 0x80, 0xff, b'[', b';', b')']),
                    4..6 => bytes[at] = bytes[other],
                    6..10 => bytes[at] = bytes[at].wrapping_add(pick(&[1, 255])),
                    _ => bytes[at] = fastrand::u8(..),
                }
            }
            bytes
        });
        assert!((500..3_500).contains(&damaged.filter(|bytes| check(bytes)).count()));
    }
}

#[test]
fn each_error_has_its_offset() {
    let bytes = dynamic::sample().to_bytes().unwrap();
    let error = |bytes: &[u8]| {
        Class::from_bytes(bytes).map(drop).map_err(|it| (it.offset(), *it.kind())).unwrap_err()
    };
    for length in 4..bytes.len() {
        assert!(
            matches!(error(&bytes[..length]), (offset, ReadErrorKind::Truncated) if offset <= length)
        );
    }
    assert_eq!(error(b"PK\x03\x04"), (0, ReadErrorKind::NotAClass));
    assert_eq!(error(&[&bytes[..], &[0]].concat()), (bytes.len(), ReadErrorKind::TrailingBytes));
    let code = ClassFile::read(&bytes).unwrap().code[0].as_ref().unwrap().start;
    let with_code = |new: &[u8]| error(&[&bytes[..code], new, &bytes[code + new.len()..]].concat());
    assert_eq!(with_code(&[0xff]), (code, ReadErrorKind::Unknown { what: "opcode", value: 0xff }));
    assert_eq!(with_code(&[0xa7, 0, 1, 0, 0, 0, 0]), (code, ReadErrorKind::BadOffset(1)));
    assert_eq!(
        with_code(&[0xbb, 0, 0]),
        (code + 1, ReadErrorKind::BadIndex { index: 0, needed: "a class" })
    );
}

fn words(words: impl IntoIterator<Item = u16>) -> Vec<u8> {
    words.into_iter().flat_map(u16::to_be_bytes).collect()
}

fn attribute(name: u16, content: &[u8]) -> Vec<u8> {
    [&name.to_be_bytes()[..], &(content.len() as u32).to_be_bytes(), content].concat()
}

/// A class by hand. Its pool has the texts `A`, `first` and `second`, the class `A`, a name and
/// type, a method and its handle at 7, and then `more`. `rest` follows the count of interfaces.
fn by_hand([first, second]: [&str; 2], more: &[Vec<u8>], rest: &[&[u8]]) -> Vec<u8> {
    let texts =
        ["A", first, second].map(|text| [&[1, 0, text.len() as u8], text.as_bytes()].concat());
    let others = [7, 0, 1, 12, 0, 1, 0, 1, 10, 0, 4, 0, 5, 15, 6, 0, 6];
    let start = words([0xcafe, 0xbabe, 0, 55, 8 + more.len() as u16]);
    [start, texts.concat(), others.into(), more.concat(), words([0x21, 4, 0, 0]), rest.concat()]
        .concat()
}

/// A field whose value is the first of `count` dynamic constants, which start at entry 8.
fn dynamic_constants(count: u16, arguments: impl Fn(u16) -> Vec<u16>) -> Vec<u8> {
    let constants: Vec<_> =
        (0..count).map(|number| [vec![17], words([number, 5])].concat()).collect();
    let entries = (0..count).map(arguments).flat_map(|it| [vec![7, it.len() as u16], it].concat());
    let (value, table) =
        (attribute(2, &[0, 8]), attribute(3, &words([count].into_iter().chain(entries))));
    by_hand(
        ["ConstantValue", "BootstrapMethods"],
        &constants,
        &[&words([1, 8, 1, 1, 1]), &value, &words([0, 1]), &table],
    )
}

#[test]
fn small_files_cannot_stand_for_endless_classes() {
    let chain = |count, fan| {
        dynamic_constants(count, |at| vec![at + 9; if at + 1 < count { fan } else { 0 }])
    };
    assert!(check(&chain(8, 2)));
    let arrays = [words([1, 1, 1, 1]), b"[\0\x01".repeat(50_000)].concat();
    let annotated = by_hand(
        ["RuntimeVisibleAnnotations", ""],
        &[],
        &[&words([0, 0, 1]), &attribute(2, &arrays)],
    );
    assert_eq!(Class::from_bytes(&annotated).unwrap().attributes.unknown.len(), 1);
    for bytes in [dynamic_constants(1, |_| vec![8]), chain(60, 2), chain(20_000, 1)] {
        assert!(matches!(
            Class::from_bytes(&bytes).unwrap_err().kind(),
            ReadErrorKind::TooComplex(_)
        ));
    }
}

#[test]
fn a_long_text_cannot_be_used_endlessly() {
    let text = [vec![1], words([60_000]), vec![b'x'; 60_000]].concat();
    let with_interfaces = |count: u16| {
        let mut bytes = by_hand(["", ""], &[text.clone(), vec![7, 0, 8]], &[]);
        bytes.truncate(bytes.len() - 2);
        bytes.extend(words([count].into_iter().chain(vec![9; count.into()]).chain([0; 3])));
        Class::from_bytes(&bytes).map(drop).map_err(|error| *error.kind())
    };
    assert_eq!(with_interfaces(1_000), Ok(()));
    assert!(matches!(with_interfaces(2_000), Err(ReadErrorKind::TooComplex(_))));
}

#[test]
fn frames_cannot_take_endless_memory() {
    let full = [vec![255], words([0, 60_000]), vec![1; 60_000], words([0])].concat();
    let table = [words([60_001]), full, [250, 0, 0, 252, 0, 0, 1].repeat(30_000)].concat();
    let code =
        [words([0, 0, 0, 65_000]), vec![0; 65_000], words([0, 1]), attribute(3, &table)].concat();
    let bytes = by_hand(
        ["Code", "StackMapTable"],
        &[],
        &[&words([0, 1, 8, 1, 1, 1]), &attribute(2, &code), &words([0])],
    );
    assert!((1..100).contains(&Class::from_bytes(&bytes).unwrap().methods[0].frames.len()));
}
