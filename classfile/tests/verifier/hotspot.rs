//! Asks the JVM what it makes of many classes at once.

use std::path::Path;
use std::sync::LazyLock;

use crate::support::{ClassPath, jdk_tool};

/// Compiles one of the Java files beside this one into `folder`.
pub fn javac(file: &str, folder: &Path) {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/verifier").join(file);
    let mut javac = jdk_tool("javac");
    let done = javac.args(["--release", "17", "-g", "-d"]).arg(folder).arg(source).output();
    let done = done.expect("these tests need `javac`: install a JDK, version 17 or later");
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
}

static JUDGE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let folder = ClassPath::new();
    javac("Judge.java", folder.path());
    std::fs::read(folder.path().join("Judge.class")).unwrap()
});

/// For each class `ok`, or the name of the JVM's error, a colon and its message. `mode` is `link`
/// or `run`, and the classes that these use are in `others`.
pub fn verdicts(mode: &str, classes: &[&[u8]], others: &Path) -> Vec<String> {
    let mut file = (classes.len() as u32).to_be_bytes().to_vec();
    for class in classes {
        file.extend((class.len() as u32).to_be_bytes());
        file.extend(*class);
    }
    let folder = ClassPath::new();
    folder.add("Judge", &JUDGE);
    let path = folder.path().join("classes");
    std::fs::write(&path, file).unwrap();
    let [path, others] = [&path, others].map(|it| it.to_str().unwrap());
    let verdicts = folder.run(&["-XX:TieredStopAtLevel=1", "Judge", mode, path, others]);
    assert_eq!(verdicts.len(), classes.len());
    verdicts
}
