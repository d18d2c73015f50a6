//! A compiler for MiniJava, the subset of Java in Appel's *Modern Compiler Implementation in Java*,
//! as a tutorial for the library: `minijava [-d DIR] File.java`.
//!
//! Read it in this order:
//!
//! 1. `lexer`, `tree` and `parser` turn text into a tree, whose types are the library's.
//! 2. `classes` answers questions about declarations. It is the library's `Hierarchy` too.
//! 3. `generate` makes a `Class` of each class, and `statements` and `expressions` make the code
//!    with a `CodeBuilder`. They check types as they go.
//!
//! Nothing here numbers variables or constants, places labels or builds frames. Nor does anything
//! check that a variable is assigned before it is read: the library finds that, in all the code that
//! can run. Unlike javac, this lets a public class stand in a file of any name.

mod classes;
mod expressions;
mod generate;
mod lexer;
mod parser;
mod statements;
#[cfg(test)]
mod tests;
mod tree;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, thread};

use tree::Outcome;

/// Room for the parser and the generator to recurse as deep as the parser allows.
const STACK_BYTES: usize = 256 << 20;

/// The name and the bytes of each class.
fn compile(text: &str, file_name: &str) -> Outcome<Vec<(String, Vec<u8>)>> {
    let program = parser::parse(lexer::tokens(text)?)?;
    let classes = classes::Classes::new(&program)?;
    let compile = |class: &tree::Class| {
        Ok((class.name.clone(), generate::class(&classes, class, file_name)?))
    };
    program.iter().map(compile).collect()
}

fn run(folder: &Path, source: &Path) -> Result<(), String> {
    let failed = |path: &Path, error| format!("{}: error: {error}", path.display());
    let text = fs::read_to_string(source).map_err(|error| failed(source, error))?;
    let file_name = source.file_name().unwrap_or_default().to_string_lossy();
    let classes = compile(&text, &file_name).map_err(|error| {
        format!("{}:{}: error: {}", source.display(), error.line, error.message)
    })?;
    fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
    classes.into_iter().try_for_each(|(name, bytes)| {
        let path = folder.join(name + ".class");
        fs::write(&path, bytes).map_err(|error| failed(&path, error))
    })
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let (folder, source) = match &arguments[..] {
        [flag, folder, source] | [source, flag, folder] if flag == "-d" => {
            (folder.clone(), source.clone())
        }
        [source] if !source.to_string_lossy().starts_with('-') => (".".into(), source.clone()),
        _ => {
            eprintln!("usage: minijava [-d DIR] File.java");
            return ExitCode::from(2);
        }
    };
    let worker = thread::Builder::new().stack_size(STACK_BYTES);
    let worker = worker.spawn(move || run(folder.as_ref(), source.as_ref()));
    match worker.expect("a thread can be started").join() {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(message)) => eprintln!("{message}"),
        Err(_) => {}
    }
    ExitCode::FAILURE
}
