//! Valid classes with a byte or two changed. `FUZZ_ROUNDS` asks for more rounds than the usual one,
//! and `FUZZ_CLASSES` names a folder of other classes to start from.

use std::path::{Path, PathBuf};
use std::{env, fs};

use classfile::inspect::{ClassFile, PartKind};
use classfile::verify::{self, Finding};
use classfile::{ClassPath, ErrorKind};

use crate::hotspot::{javac, verdicts};
use crate::support::{self, parse, texts_in};

const MUTANTS: usize = 6_000;
/// A few oddities of frames are not checked, and which mutants have them depends on `javac`.
const MAX_MISSES: usize = MUTANTS / 1_000;
/// The errors that the JVM throws when it loads or verifies a class, without running it.
const EARLY: [&str; 3] = ["ClassFormatError", "VerifyError", "UnsupportedClassVersionError"];

fn class_files(folder: &Path) -> Vec<Vec<u8>> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    let read = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => class_files(&path),
        Some(extension) if extension == "class" => vec![fs::read(path).unwrap()],
        _ => Vec::new(),
    };
    paths.into_iter().flat_map(read).collect()
}

fn mutant(original: &[u8]) -> Vec<u8> {
    let (mut bytes, file) = (original.to_vec(), ClassFile::read(original).unwrap());
    // These are the last versions with the older verifier, and the first without it.
    bytes[7] = fastrand::choice([49, 50, 51, bytes[7], bytes[7], bytes[7]]).unwrap();
    let is_of_code = |kind: &PartKind| match kind {
        PartKind::Attribute(name) => matches!(&**name, "Code" | "StackMapTable"),
        kind => matches!(kind, PartKind::Instructions | PartKind::Handlers),
    };
    for _ in 0..fastrand::u8(1..=2) {
        let only_code = fastrand::u8(..4) > 0 && file.code.iter().any(Option::is_some);
        let parts = file.parts.iter().filter(|it| !only_code || is_of_code(&it.kind));
        let places: Vec<usize> = parts.flat_map(|it| it.bytes.clone()).collect();
        let [at, other] = [(); 2].map(|()| places[fastrand::usize(..places.len())]);
        bytes[at] = match fastrand::u8(..6) {
            0 => bytes[at].wrapping_add(1),
            1 => bytes[at].wrapping_sub(1),
            2 => bytes[at] ^ 1 << fastrand::u8(..8),
            3 => bytes[other],
            4 => fastrand::u8(..202),
            _ => 0,
        };
    }
    bytes
}

/// What is wrong with our findings, given the JVM's verdict, if anything.
fn disagreement(findings: &[Finding], verdict: &str) -> Option<&'static str> {
    let is_early = |it: &Finding| it.jvm_name.is_some_and(|name| EARLY.contains(&name));
    // With a class that is not known, the verifier may stay silent about the rest.
    let refuses = |it: &Finding| {
        !it.is_warning || is_early(it) || matches!(it.error.kind(), ErrorKind::UnknownClass(_))
    };
    match verdict.split(':').next() {
        Some("ok") => {
            findings.iter().any(|it| is_early(it) && !it.is_warning).then_some("false alarm")
        }
        Some(error) if error != "UnsupportedClassVersionError" && EARLY.contains(&error) => {
            (!findings.iter().any(refuses)).then_some("miss")
        }
        _ => None,
    }
}

#[test]
fn the_jvm_and_the_verifier_refuse_the_same_mutants() {
    let own = support::ClassPath::new();
    javac("Shapes.java", own.path());
    for class in texts_in("programs").iter().map(|text| parse(text)) {
        own.add(&class.name, &class.to_bytes().unwrap());
    }
    let folder = env::var_os("FUZZ_CLASSES").map_or(own.path().into(), PathBuf::from);
    let (originals, others) = (class_files(&folder), ClassPath::open([&folder]).unwrap());
    for seed in 0..env::var("FUZZ_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap()) {
        fastrand::seed(seed);
        let mutants: Vec<Vec<u8>> =
            (0..MUTANTS).map(|_| mutant(fastrand::choice(&originals).unwrap())).collect();
        let mutants: Vec<&[u8]> = mutants.iter().map(Vec::as_slice).collect();
        let verdicts = verdicts("link", &mutants, &folder);
        let mut wrong = Vec::new();
        for (number, (bytes, verdict)) in mutants.iter().zip(&verdicts).enumerate() {
            let findings = verify::class_file(bytes, &others);
            if let Some(fault) = disagreement(&findings, verdict) {
                let path =
                    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{seed}-{number}.class"));
                fs::write(&path, bytes).unwrap();
                let ours: Vec<String> = findings.iter().map(Finding::to_string).collect();
                wrong.push(format!("{fault} in {}: {verdict:.200} {ours:?}", path.display()));
            }
        }
        let has_false_alarm = wrong.iter().any(|it| it.starts_with("false alarm"));
        assert!(!has_false_alarm && wrong.len() <= MAX_MISSES, "{}", wrong.join("\n"));
        println!("round {seed} has {} misses\n{}", wrong.len(), wrong.join("\n"));
        for outcome in ["ok", "VerifyError", "ClassFormatError"] {
            let count = verdicts.iter().filter(|it| it.starts_with(outcome)).count();
            assert!(count > MUTANTS / 40, "only {count} mutants gave {outcome}");
        }
    }
}
