//! `rename_package FROM.jar TO.jar OLD NEW` moves a package, such as `com.example`, and those inside
//! it. Resources move with it, and strings, the manifest and lists of services that name its
//! classes change too.

use std::error::Error;
use std::io::{Cursor, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

use classfile::{Class, ClassSet, Renames, Settings};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

type Outcome<T> = Result<T, Box<dyn Error>>;

const SERVICES: &str = "META-INF/services/";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args_os().map(|it| it.to_string_lossy().into()).collect();
    let [_, from, to, old, new] = &arguments[..] else {
        eprintln!("usage: rename_package FROM.jar TO.jar OLD NEW");
        return ExitCode::from(2);
    };
    let renames = Renames::default().package(old.replace('.', "/"), new.replace('.', "/"));
    let outcome =
        fs::read(from).map_err(Into::into).and_then(|jar| rename(&jar, &renames.in_strings()));
    let outcome = outcome.map_err(|error| format!("{from}: {error}"));
    match outcome.and_then(|jar| fs::write(to, jar).map_err(|error| format!("{to}: {error}"))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn rename(jar: &[u8], renames: &Renames) -> Outcome<Vec<u8>> {
    let (mut input, mut output) =
        (ZipArchive::new(Cursor::new(jar))?, ZipWriter::new(Cursor::new(Vec::new())));
    let mut add = |path: &str, bytes: &[u8]| -> Outcome<()> {
        output.start_file(path, SimpleFileOptions::default())?;
        Ok(output.write_all(bytes)?)
    };
    let (mut folders, mut classes) = (Vec::new(), Vec::new());
    for index in 0..input.len() {
        let (mut entry, mut bytes) = (input.by_index(index)?, Vec::new());
        entry.read_to_end(&mut bytes)?;
        let path = entry.name()?.to_string();
        if let Some(stem) = path.strip_suffix(".class") {
            let class = Class::from_bytes(&bytes).map_err(|error| format!("{path}: {error}"))?;
            // A class may lie under a folder such as `META-INF/versions/11`.
            let folder =
                stem.strip_suffix(&*class.name).ok_or(format!("{path} holds another class"))?;
            folders.push(folder.to_owned());
            classes.push(class);
        } else if path == "META-INF/MANIFEST.MF" {
            add(&path, manifest(&String::from_utf8(bytes)?, renames).as_bytes())?;
        } else if path.starts_with("META-INF/") && path.ends_with(".SF") {
            return Err("it is signed, and the signature would no longer hold".into());
        } else if let Some(service) = path.strip_prefix(SERVICES).filter(|_| entry.is_file()) {
            let providers = with_new_names(&String::from_utf8(bytes)?, renames);
            add(&format!("{SERVICES}{}", with_new_names(service, renames)), providers.as_bytes())?;
        } else if entry.is_file() {
            add(&renames.new_name(&path), &bytes)?;
        }
    }

    renames.apply(&mut classes);
    let (hierarchy, mut settings): (ClassSet, _) = (classes.iter().collect(), Settings::default());
    settings.keep_version = true;
    for (folder, class) in folders.iter().zip(&classes) {
        let path = format!("{folder}{}.class", class.name);
        let assembled = class.assemble_with(&settings, &hierarchy);
        let assembled = assembled.map_err(|error| format!("{path}: {error}"))?;
        for problem in assembled.mistakes.iter().chain(&assembled.warnings) {
            eprintln!("warning: {path}: {problem}");
        }
        add(&path, &assembled.bytes)?;
    }
    Ok(output.finish()?.into_inner())
}

/// Changes each word that is the name of a class, with dots.
fn with_new_names(text: &str, renames: &Renames) -> String {
    let words = text.split_inclusive(char::is_whitespace);
    let rename = |word: &str| renames.new_name(&word.replace('.', "/")).replace('/', ".");
    words.map(|word| if word.contains('/') { word.into() } else { rename(word) }).collect()
}

/// A manifest's line has at most 72 bytes, and goes on in one that starts with a space.
fn manifest(text: &str, renames: &Renames) -> String {
    let (mut new, mut width) = (String::new(), 0);
    for character in with_new_names(&text.replace("\r\n", "\n").replace("\n ", ""), renames).chars()
    {
        width = if character == '\n' { 0 } else { width + character.len_utf8() };
        if width > 70 {
            new += "\n ";
            width = 1 + character.len_utf8();
        }
        new.push(character);
    }
    new
}

#[test]
fn a_jar_runs_after_its_package_has_moved() {
    use std::path::Path;
    use std::time::Duration;

    use assert_cmd::Command;

    let folder = tempfile::tempdir().unwrap();
    let run = |tool: &str, arguments: &str| {
        let home = env::var_os("JAVA_HOME").filter(|home| !home.is_empty());
        let tool = home.map_or(tool.into(), |home| Path::new(&home).join("bin").join(tool));
        let done = Command::new(tool)
            .args(arguments.split(' '))
            .current_dir(&folder)
            .timeout(Duration::from_secs(300))
            .output()
            .unwrap();
        assert!(done.status.success(), "{done:?}");
        String::from_utf8(done.stdout).unwrap()
    };
    let source = r#"package a.b;
        public class Main implements Runnable {
            public void run() { System.out.print(getClass().getResource("note.txt") != null); }
            public static void main(String[] arguments) throws Exception {
                System.out.print(Class.forName("a.b.Main").getName() + " ");
                java.util.ServiceLoader.load(Runnable.class).forEach(Runnable::run);
            }
        }"#;
    let service = "META-INF/services/java.lang.Runnable";
    for (path, text) in [("a/b/Main.java", source), ("a/b/note.txt", ""), (service, "a.b.Main\n")] {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    run("javac", "a/b/Main.java");
    run("jar", "cfe old.jar a.b.Main a META-INF");
    let long = "long".repeat(20);
    let renames = Renames::default().package("a", format!("x/{long}")).in_strings();
    let jar = rename(&fs::read(folder.path().join("old.jar")).unwrap(), &renames).unwrap();
    fs::write(folder.path().join("new.jar"), jar).unwrap();
    assert_eq!(run("java", "-jar new.jar"), format!("x.{long}.b.Main true"));
}
