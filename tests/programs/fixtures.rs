//! The programs in `fixtures/`. Beside each are its output (`.out`), and perhaps its input (`.in`)
//! and its cell width (`.cells`).

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::{LEVELS, Sandbox};

/// These take billions of steps.
const TOO_SLOW_TO_INTERPRET: [&str; 2] = ["cube.bf", "mandelbrot.bf"];

struct Fixture {
    path: PathBuf,
    source: String,
    input: Vec<u8>,
    output: String,
}

fn fixtures() -> Vec<Fixture> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let fixtures: Vec<Fixture> = paths.filter_map(Fixture::load).collect();
    assert!(fixtures.len() > 10);
    fixtures
}

impl Fixture {
    fn load(path: PathBuf) -> Option<Self> {
        let beside = |extension| fs::read_to_string(path.with_extension(extension));
        let source = match path.extension()?.to_str()? {
            "while" => fs::read_to_string(&path).unwrap(),
            "bf" => {
                let cells = beside("cells").unwrap_or("8".into());
                Sandbox::new()
                    .whilejvm(&["bf2while", "--cells", cells.trim()], fs::read(&path).unwrap())
                    .success()
            }
            _ => return None,
        };
        let (input, output) = (beside("in").unwrap_or_default().into(), beside("out").unwrap());
        Some(Self { path, source, input, output })
    }

    fn is_slow(&self) -> bool {
        TOO_SLOW_TO_INTERPRET.iter().any(|name| self.path.ends_with(name))
    }

    /// Builds `Main.class` with `build` at each level, and runs it.
    fn try_each_level(&self, build: impl Fn(&Sandbox, &str)) {
        for level in LEVELS {
            let sandbox = Sandbox::new();
            build(&sandbox, level);
            assert_eq!(
                sandbox.java(&["Main"], &self.input).success(),
                self.output,
                "{:?} {level}",
                self.path
            );
        }
    }
}

#[test]
fn compiled() {
    for fixture in fixtures() {
        fixture.try_each_level(|sandbox, level| {
            assert_eq!(sandbox.whilejvm(&[level], &fixture.source).success(), "")
        });
    }
}

#[test]
fn listed_and_assembled() {
    for fixture in fixtures() {
        fixture.try_each_level(|sandbox, level| {
            let listing =
                sandbox.whilejvm(&[level, "-g", "--emit", "asm"], &fixture.source).success();
            sandbox.whilejvm(&["asm", "--strict", "-"], listing).success();
        });
    }
}

#[test]
fn interpreted() {
    for fixture in fixtures().iter().filter(|fixture| !fixture.is_slow()) {
        let outcome = Sandbox::with("p.while", &fixture.source)
            .whilejvm(&["run", "--interpret", "p.while"], &fixture.input);
        assert_eq!(outcome.success(), fixture.output, "{:?}", fixture.path);
    }
}

#[test]
fn the_same_input_gives_the_same_bytes_and_size_mode_is_never_larger() {
    for fixture in fixtures() {
        let class = |level| Sandbox::new().whilejvm(&[level, "-o", "-"], &fixture.source).stdout;
        let [fast, small] = ["-O2", "-Os"].map(class);
        assert!(!small.is_empty() && small.len() <= fast.len(), "{:?}", fixture.path);
        assert!([fast, small] == ["-O2", "-Os"].map(class), "{:?}", fixture.path);
    }
}
