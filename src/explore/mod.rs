//! A compilation, or any class, as one page of HTML.
//!
//! Whatever the input, the page is made from the bytes of the class file: `classfile` reads them
//! and infers the types (`build`, `types`). What the bytes do not say, such as lines and names,
//! comes beside them as `hints`. The result is plain data (`page`), which the scripts in `web` draw.

mod build;
mod code;
mod flow;
mod graph;
mod hints;
mod html;
mod java;
mod limits;
mod mistakes;
mod names;
mod opcodes;
mod page;
mod passes;
mod pool;
mod rows;
mod sizes;
mod source;
mod stated;
mod types;
mod widening;

use classfile::jasmin::Parsed;
use classfile::{Assembled, ErrorKind, Hierarchy, ReadError, Settings};

use crate::brainfuck::{self, Dialect};
use crate::diagnostic::Diagnostic;
use crate::options::{Level, Options};
use crate::pipeline;
use hints::Hints;
use page::Page;

/// Why there is no page.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The program does not compile.
    #[error(transparent)]
    Compile(#[from] crate::Error),
    /// The bytes are not a class file.
    #[error(transparent)]
    Read(#[from] ReadError),
}

/// Each level with its flag, and why a program has the methods that it has there.
const LEVELS: [(Level, &str, &str); 3] = [
    (
        Level::Textbook,
        "-O0",
        "Each function is one method, unless it would pass the JVM's limit of 65,535 bytes.",
    ),
    (
        Level::Speed,
        "-O2",
        "HotSpot never compiles a method of over 8,000 bytes, and warms up fastest on small \
         ones. So a loop may become a method of its own, and equal loops share one.",
    ),
    (
        Level::Size,
        "-Os",
        "Repeated statements become calls of a shared method, where that makes the class smaller.",
    ),
];

/// The page of a WHILE program, or with a `dialect` of a Brainfuck program, and its warnings.
pub fn program(
    title: &str,
    text: &str,
    dialect: Option<&Dialect>,
    options: &Options,
) -> Result<(String, Vec<Diagnostic>), Error> {
    let mut page = Page::default();
    let prepared = dialect.map(|dialect| brainfuck::prepare(text, dialect, options)).transpose()?;
    let (program, options) = match &prepared {
        Some((translation, options)) => {
            source::add_brainfuck(&mut page, text, translation);
            (&*translation.text, options)
        }
        None => {
            source::add(&mut page, "Source", text);
            (text, options)
        }
    };
    let mut warnings = Vec::new();
    for (level, flag, remark) in LEVELS {
        let mut passes = passes::Recorder::default();
        let observe = |pass, program: &_| passes.observe(pass, program);
        let trace = match pipeline::trace(program, &Options { level, ..options.clone() }, observe) {
            Err(crate::Error::Class(error)) if level != options.level => {
                page.omissions.push(format!("{flag}, at which it does not fit a class: {error}."));
                continue;
            }
            trace => trace?,
        };
        let hints = Hints::of_generated(&trace.generated, &trace.assembled);
        let (mut build, _) = build::read(&trace.assembled.bytes, &hints, &(), &mut page.tables)?;
        let is_borrowed = trace.level != level;
        build.level = flag;
        build.remark = if is_borrowed { "This is -O2's class, which is smaller." } else { remark };
        passes.add_to(&mut build, &mut page.tables.texts);
        if level == options.level {
            (page.first, warnings) = (page.builds.len(), trace.warnings);
        }
        page.builds.push(build);
    }
    page.warnings = source::in_words(program, &warnings);
    Ok((html::render(title, &page), warnings))
}

/// The page of a Jasmin `text`, which gave `parsed` and then `assembled`, with these `warnings`.
pub fn jasmin(
    title: &str,
    text: &str,
    (parsed, assembled): (&Parsed, &Assembled),
    warnings: &[Diagnostic],
    hierarchy: &dyn Hierarchy,
) -> Result<String, Error> {
    let mut page = Page { warnings: source::in_words(text, warnings), ..Page::default() };
    source::add(&mut page, "Source", text);
    let hints = Hints::of_jasmin(text, parsed, assembled);
    let (mut build, _) = build::read(&assembled.bytes, &hints, hierarchy, &mut page.tables)?;
    build.remark = "The assembler works out max_stack and max_locals, whatever `.limit` says.";
    page.builds.push(build);
    Ok(html::render(title, &page))
}

/// The page of a class file, and how many of its methods the JVM will reject.
///
/// `find_source` is asked for the text of the source file that the class names, if it has lines.
pub fn class(
    title: &str,
    bytes: &[u8],
    hierarchy: &dyn Hierarchy,
    find_source: impl FnOnce(&str) -> Option<String>,
) -> Result<(String, usize), Error> {
    let mut page = Page::default();
    let (build, class) = build::read(bytes, &Hints::default(), hierarchy, &mut page.tables)?;
    let has_lines = build.methods.iter().flat_map(|method| &method.rows).any(|row| row.2 > 0);
    if let Some(name) = class.source_file.as_deref().filter(|_| has_lines)
        && let Some(text) = find_source(name)
    {
        source::add(&mut page, name, &text);
    }
    // Other complaints are about writing the class again, and not about this file.
    let objections = class.assemble_with(&Settings::default(), hierarchy);
    let objections = objections.map_or_else(|error| vec![error], |assembled| assembled.warnings);
    let is_about_file = |error: &&classfile::Error| {
        use ErrorKind::{Duplicate, Illegal, Malformed, NeedsVersion, WrongKindOfClass};
        matches!(
            error.kind(),
            Duplicate(_)
                | Illegal(_)
                | Malformed { .. }
                | NeedsVersion { .. }
                | WrongKindOfClass { .. }
        )
    };
    let objections = objections.iter().filter(is_about_file).take(limits::MAX_WARNINGS);
    page.warnings = objections.map(|error| java::shown(&error.to_string())).collect();
    let rejected = build.mistakes.len();
    page.builds.push(build);
    Ok((html::render(title, &page), rejected))
}
