//! Seeded random input. `FUZZ_ROUNDS` asks for more rounds than the usual one.

use std::mem::discriminant;

use classfile::{Class, Settings, Version, jasmin};

use crate::listings::listing;
use crate::support::{ClassPath, parse, texts_in};

pub fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("FUZZ_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

pub fn pick<T: Copy>(items: &[T]) -> T {
    items[fastrand::usize(..items.len())]
}

/// Every error has a place in the text, and whatever assembles comes back from both listings.
fn check_text(text: &str) {
    let parsed = match jasmin::parse(text) {
        Ok(parsed) => parsed,
        Err(errors) => {
            return assert!(
                errors.iter().all(|error| text.get(error.span.clone()).is_some()),
                "{text}"
            );
        }
    };
    match parsed.class.assemble(&Settings::default()) {
        Err(error) => assert!(parsed.span(error.place()).is_some(), "{text}"),
        Ok(assembled) => {
            let again = |text: &str| parse(text).assemble(&Settings::default()).unwrap().bytes;
            let printed = jasmin::print(&parsed.class).unwrap();
            assert!(again(&printed) == assembled.bytes, "{text}\nis printed as\n{printed}");
            let read = listing(&assembled.bytes);
            assert_eq!(lasting_lines(&listing(&again(&read))), lasting_lines(&read), "{text}");
        }
    }
}

/// Without the limits, which count dropped code, and the pools of unknown attributes, which grow.
fn lasting_lines(text: &str) -> Vec<&str> {
    let is_lasting =
        |line: &&str| !matches!(line.split_whitespace().next(), Some("pool" | ".limit"));
    text.lines().filter(is_lasting).collect()
}

#[test]
fn damaged_text_never_panics() {
    const ODD: &str = "\n : = ; \" ' \\ \\u é 😀 \0 - $ $+1 ( ) [ / L 0 -1 255 65535 65536 2147483647 -2147483648 1e999 default same use .set $x x .array .end .annotation .verbatim \"\" '' -0x1.8p-1 \\ud800";
    let sources = [texts_in("programs"), texts_in("listings")].concat();
    let mut pieces: Vec<&str> =
        sources.iter().flat_map(|text| text.split_inclusive([' ', '\n'])).collect();
    pieces.extend(ODD.split(' ').cycle().take(pieces.len()));
    let lines: Vec<&str> = sources.iter().flat_map(|text| text.split_inclusive('\n')).collect();
    for seed in seeds() {
        fastrand::seed(seed);
        for text in sources.iter().cycle().take(3_000) {
            let (separators, spares): (&[char], _) =
                pick(&[(&['\n'][..], &lines), (&[' ', '\n', '/', '('], &pieces)]);
            let mut parts: Vec<&str> = text.split_inclusive(separators).collect();
            for _ in 0..fastrand::u8(1..4) {
                let at = fastrand::usize(..parts.len());
                parts.splice(at..at + fastrand::usize(..2), fastrand::bool().then(|| pick(spares)));
            }
            check_text(&parts.concat());
        }
        let bytes: Vec<u8> = (0..10_000).map(|_| fastrand::u8(..)).collect();
        bytes.chunks(40).for_each(|chunk| check_text(&String::from_utf8_lossy(chunk)));
    }
}

/// Whatever the reader takes has a listing, and that assembles exactly as the class read does.
#[test]
fn damaged_classes_come_back_from_their_listings() {
    let texts = [texts_in("listings"), vec![include_str!("programs/Handlers.j").into()]].concat();
    let classes: Vec<_> = texts.iter().map(|text| parse(text).to_bytes().unwrap()).collect();
    let outcome = |class: &Class| {
        let assembled = class.assemble(&Settings::default());
        assembled.map(|it| it.bytes).map_err(|error| discriminant(error.kind()))
    };
    for seed in seeds() {
        fastrand::seed(seed);
        for mut bytes in classes.iter().cycle().take(3_000).cloned() {
            let at = fastrand::usize(..bytes.len());
            bytes[at] = pick(&[0, fastrand::u8(..), bytes[at] ^ 1 << fastrand::u8(..8)]);
            let Ok(read) = jasmin::Disassembly::of(&bytes) else { continue };
            assert!(outcome(&parse(&read.to_string())) == outcome(read.class()), "{read}");
        }
    }
}

/// In these lines `@` is a label and `#` a slot.
const LINES: &str = "iconst_1, lconst_1, fconst_1, dconst_1, aconst_null, ldc \"s\", pop, pop2, dup, dup_x1, dup_x2, \
    dup2, dup2_x1, dup2_x2, swap, iload #, lload #, fload #, dload #, aload #, istore #, lstore #, fstore #, dstore #, \
    astore #, iinc # 1, iadd, ladd, lshl, i2l, d2f, lcmp, ifeq @, ifnull @, if_acmpeq @, goto @, newarray int, \
    newarray long, anewarray [I, anewarray java/lang/String, arraylength, iaload, laload, aaload, aastore, \
    checkcast [I, instanceof [I, monitorenter, return, new java/lang/Object, invokespecial java/lang/Object/<init>()V, \
    invokevirtual java/lang/Object/hashCode()I, invokevirtual java/lang/String/length()I, putstatic C/x [[I, \
    lookupswitch\n1 : @\ndefault : @, .catch all from @ to @ using @";

fn random_line() -> String {
    let line = pick(&LINES.split(", ").collect::<Vec<_>>());
    line.chars()
        .map(|c| match c {
            '@' => fastrand::char('A'..='D'),
            '#' => fastrand::char('0'..='4'),
            _ => c,
        })
        .collect()
}

/// A random walk over methods without mistakes; the JVM must agree about each step, taken or not.
#[test]
fn the_jvm_accepts_exactly_the_code_without_mistakes() {
    for seed in seeds() {
        fastrand::seed(seed);
        let (folder, mut names, mut judged) = (ClassPath::new(), Vec::new(), Vec::new());
        for _ in 0..30 {
            let (head, last) = pick(&[
                ("static f(IJ[[I)V", "nop"),
                ("<init>(D)V", "aload_0\ninvokespecial java/lang/Object/<init>()V"),
            ]);
            let mut lines: Vec<String> =
                ["A:", "B:", "C:", last, "D:", "return"].map(String::from).into();
            for _ in 0..1_500 {
                let mut next = lines.clone();
                for _ in 0..fastrand::u8(1..4) {
                    next.insert(fastrand::usize(..next.len()), random_line());
                }
                let name = format!("C{}", names.len());
                let text =
                    format!(".class {name}\n.method {head}\n{}\n.end method", next.join("\n"));
                let mut settings = Settings::default();
                settings.wide_jumps = fastrand::bool();
                let Ok(assembled) = jasmin::parse(&text).unwrap().class.assemble(&settings) else {
                    continue;
                };
                let is_sound = assembled.mistakes.is_empty();
                // Without frames, some merge of two classes has been left for the JVM to judge.
                let is_judged = !is_sound || assembled.version == Version::JAVA_8;
                if is_judged && fastrand::u8(..100) < if is_sound { 20 } else { 2 } {
                    folder.add(&name, &assembled.bytes);
                    names.push(name);
                    judged.push((text, assembled.mistakes));
                }
                // Code after an early end is unreachable, and would test nothing.
                let instructions = next
                    .iter()
                    .filter(|line| !line.starts_with('.') && !line.ends_with(':'))
                    .count();
                if is_sound
                    && usize::from(assembled.methods[0].code) >= instructions
                    && next.len() < 40
                {
                    lines = next;
                }
            }
        }
        let verdicts = folder.verdicts(&names);
        assert!(
            verdicts.len() == names.len() && verdicts.iter().filter(|it| *it == "ok").count() > 100
        );
        for (verdict, (text, mistakes)) in verdicts.iter().zip(judged) {
            assert_eq!(verdict == "ok", mistakes.is_empty(), "{verdict}\n{mistakes:?}\n{text}");
        }
    }
}
