//! `rewrite FROM TO` reads every class under a folder, and writes it under another with a new
//! constant pool, and frames that owe nothing to the old ones.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use classfile::{Class, ClassPath, Settings};

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    let folders: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [from, to] = &folders[..] else { return Err("usage: rewrite FROM TO".into()) };
    rewrite_folder(from, to, &ClassPath::open([from])?)
}

fn rewrite_folder(from: &Path, to: &Path, hierarchy: &ClassPath) -> Outcome {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if entry.file_type()?.is_dir() {
            rewrite_folder(&from, &to, hierarchy)?;
        } else if from.extension().is_some_and(|extension| extension == "class") {
            rewrite(&from, &to, hierarchy)
                .map_err(|error| format!("{}: {error}", from.display()))?;
        }
    }
    Ok(())
}

fn rewrite(from: &Path, to: &Path, hierarchy: &ClassPath) -> Outcome {
    let mut class = Class::from_bytes(&fs::read(from)?)?;
    class.methods.iter_mut().for_each(|method| method.frames.clear());
    let assembled = class.assemble_with(&Settings::default(), hierarchy)?;
    for problem in assembled.mistakes.iter().chain(&assembled.warnings) {
        eprintln!("{}: {problem}", from.display());
    }
    Ok(fs::write(to, assembled.bytes)?)
}
