//! Reads source files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};
use same_file::Handle;
use whilejvm::brainfuck::Dialect;
use whilejvm::{DecodeError, MAX_SOURCE_BYTES, decode, decode_any};

use super::flags::DialectArgs;
use super::report::{self, usage_error};

/// Where some source came from.
pub struct Origin {
    /// What messages call it.
    pub name: String,
    /// The open file, by which an output can be told from it.
    pub handle: Option<Handle>,
}

/// The path, unless it stands for stdin.
pub fn named(file: Option<&Path>) -> Option<&Path> {
    file.filter(|path| *path != Path::new("-"))
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

pub fn has_source_extension(path: &Path) -> bool {
    ["while", "bf", "b", "j", "java"].iter().any(|extension| has_extension(path, extension))
}

pub fn is_brainfuck(file: Option<&Path>) -> bool {
    file.is_some_and(|path| has_extension(path, "bf") || has_extension(path, "b"))
}

pub fn bytes(file: Option<&Path>) -> Result<(Origin, Vec<u8>)> {
    let Some(path) = named(file) else {
        let bytes = read_limited(std::io::stdin().lock(), 0).context("cannot read stdin")?;
        // A command that failed before us in a pipe must not cost the user a good class.
        if is_blank(&bytes) {
            bail!("stdin is empty, so there is no program; did the command before it fail?");
        }
        return Ok((Origin { name: "<stdin>".into(), handle: Handle::stdin().ok() }, bytes));
    };
    let name = report::printable(path);
    let read = || {
        if path.is_dir() {
            bail!("it is a directory");
        }
        let file = File::open(path)?;
        Ok((read_limited(&file, file.metadata()?.len())?, Handle::from_file(file).ok()))
    };
    let (bytes, handle) = read().with_context(|| format!("cannot read {name}"))?;
    Ok((Origin { name, handle }, bytes))
}

/// PowerShell pipes even nothing with a byte-order mark and a line end, and perhaps as UTF-16.
fn is_blank(bytes: &[u8]) -> bool {
    let is_space = |c: char| c.is_whitespace() || c == '\u{feff}';
    !bytes.iter().any(u8::is_ascii_graphic) && decode_any(bytes).chars().all(is_space)
}

fn read_limited(source: impl Read, known_length: u64) -> Result<Vec<u8>> {
    const LIMIT: u64 = MAX_SOURCE_BYTES as u64;
    let mut bytes = Vec::new();
    if known_length > LIMIT || source.take(LIMIT + 1).read_to_end(&mut bytes)? > MAX_SOURCE_BYTES {
        bail!(DecodeError::TooLarge);
    }
    Ok(bytes)
}

/// A program's source, in either language.
pub struct Program {
    pub origin: Origin,
    pub text: String,
    /// Set for Brainfuck.
    pub dialect: Option<Dialect>,
}

pub fn brainfuck(file: Option<&Path>, flags: &DialectArgs) -> Result<(Program, Dialect)> {
    let given = flags.dialect()?;
    let (origin, bytes) = bytes(file)?;
    let text = decode_any(bytes);
    let dialect = if flags.has_tape() { given } else { given.fitted_to(&text) };
    Ok((Program { origin, text, dialect: Some(dialect) }, dialect))
}

pub fn program(file: Option<&Path>, dialect: &DialectArgs) -> Result<Program> {
    if is_brainfuck(file) {
        return Ok(brainfuck(file, dialect)?.0);
    }
    if *dialect != DialectArgs::default() {
        bail!(usage_error("the Brainfuck options need a FILE that ends in .bf or .b".into()));
    }
    if let Some(path) = file.filter(|path| has_extension(path, "j")) {
        bail!(
            "{} looks like a Jasmin file; assemble it with `whilejvm asm`",
            report::printable(path)
        );
    }
    let (origin, bytes) = bytes(file)?;
    let text = decode(bytes).with_context(|| format!("cannot read {}", origin.name))?;
    Ok(Program { origin, text, dialect: None })
}
