//! `rewrite FROM TO [THREADS]` reads every class under a folder, and writes it under another with
//! a new constant pool, and frames that owe nothing to the old ones.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, thread};

use classfile::{Class, ClassPath, Settings};

// A class is many small allocations, which this makes more quickly than most systems do.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Outcome = Result<(), Box<dyn Error + Send + Sync>>;

fn main() -> Outcome {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let (from, to, threads) = match &arguments[..] {
        [from, to] => (from, to, thread::available_parallelism()?),
        [from, to, threads] => (from, to, threads.to_string_lossy().parse()?),
        _ => return Err("usage: rewrite FROM TO [THREADS]".into()),
    };
    let (hierarchy, mut files, next) = (ClassPath::open([from])?, Vec::new(), AtomicUsize::new(0));
    list_classes(from, to, &mut files)?;
    let work = || {
        while let Some((from, to)) = files.get(next.fetch_add(1, Ordering::Relaxed)) {
            rewrite(from, to, &hierarchy)
                .map_err(|error| format!("{}: {error}", from.display()))?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        let workers: Vec<_> = (0..threads.get()).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("no worker panics"))
    })
}

/// Finds where each class is and where it goes, and makes the folders for that.
fn list_classes(from: &Path, to: &Path, files: &mut Vec<(PathBuf, PathBuf)>) -> Outcome {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if entry.file_type()?.is_dir() {
            list_classes(&from, &to, files)?;
        } else if from.extension().is_some_and(|extension| extension == "class") {
            files.push((from, to));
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
