//! The programs in `fixtures/benchmarks`, on small inputs. Each must print what its twin in Java does.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::common::{LEVELS, Sandbox, finish, jdk_tool};

#[test]
fn each_agrees_with_its_twin() {
    check_folder("fixtures/benchmarks");
}

#[test]
fn each_unseen_one_agrees_with_its_twin() {
    check_folder("fixtures/benchmarks/unseen");
}

fn check_folder(path: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let inputs = fs::read_to_string(folder.join("small_inputs.toml")).unwrap();
    let inputs: BTreeMap<String, String> = toml::from_str(&inputs).unwrap();
    let files: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    let ending_in = |extension: &'static str| {
        files.iter().filter(move |it| it.extension() == Some(extension.as_ref()))
    };

    let sandbox = Sandbox::new();
    // The `java` under test may be older than `javac`.
    let mut javac = sandbox.command(jdk_tool("javac"), &["--release", "11", "-d", "."]);
    javac.args(ending_in("java"));
    finish(javac, "").success();

    assert_eq!(ending_in("while").count(), inputs.len(), "each program needs one small input");
    for (name, input) in &inputs {
        let twin = name[..1].to_uppercase() + &name[1..];
        // Some twins take their numbers as arguments, and some read them.
        let arguments = Vec::from_iter([&*twin].into_iter().chain(input.split(' ')));
        let expected = sandbox.java(&arguments, input).success();
        assert!(!expected.is_empty(), "{twin} prints nothing");
        let source = fs::read(folder.join(format!("{name}.while"))).unwrap();
        for level in LEVELS {
            sandbox.whilejvm(&[level], &source).success();
            assert_eq!(sandbox.java(&["Main"], input).success(), expected, "{name} {level}");
        }
    }
}
