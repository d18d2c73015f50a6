//! A compilation, or any class, as one page of HTML.
//!
//! Whatever the input, the page is made from the bytes of the class file: `classfile` reads them
//! and infers the types (`build`, `types`). What the bytes do not say, such as lines and names,
//! comes beside them as `hints`. The result is plain data (`page`), which the scripts in `web` draw.
//! On request the class is also run on the JVM, and the page gets a recording of that (`run`).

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
mod outline;
mod page;
mod passes;
mod paths;
mod pool;
mod rows;
mod run;
mod sizes;
mod source;
mod types;
mod widening;

use classfile::jasmin::Parsed;
use classfile::verify::{self, Finding};
use classfile::{Assembled, ErrorKind, Hierarchy, ReadError};

use crate::brainfuck::{self, Dialect};
use crate::diagnostic::Diagnostic;
use crate::options::{Level, Options};
use crate::pipeline;
use hints::Hints;
use mistakes::Findings;
use page::Page;
pub use run::{EVENTS_VARIABLE, Exit, Request};

/// Why there is no page.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The program does not compile.
    #[error(transparent)]
    Compile(#[from] crate::Error),
    /// The bytes are not a class file.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A run was asked for, but the class is no program.
    #[error("it has no method `main` to run")]
    NoMain,
    /// The class has no room for the recorder's probes.
    #[error("its run cannot be recorded: {0}")]
    Probes(classfile::Error),
    /// The JVM did not start.
    #[error(transparent)]
    Launch(run::LaunchError),
}

/// A page, and what its user should hear at once.
pub struct Explored {
    /// The whole page.
    pub html: String,
    /// The errors that `check` would report and its graver warnings, the worst first.
    pub mistakes: Vec<Finding>,
    /// Whether one of them keeps the class from loading.
    pub is_rejected: bool,
    /// How a run ended and what its recording lacks, or why there is none.
    pub notes: Vec<String>,
}

impl Explored {
    fn new(title: &str, page: &Page, mistakes: Vec<Finding>) -> Self {
        let build = &page.builds[page.first];
        let of_run = build.run.iter().flat_map(|run| [&run.ending].into_iter().chain(&run.limits));
        let notes = of_run.chain(&build.no_run).cloned().collect();
        Self { html: html::render(title, page), mistakes, is_rejected: build.is_rejected(), notes }
    }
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

const SPLIT_FOR_RUN: &str =
    "To make room for recording, the program is cut into shorter methods than usual.";

/// The page of a WHILE program, or with a `dialect` of a Brainfuck program, and its warnings.
///
/// If there is a `request` for a run, that is of the class at the level of `options`.
pub fn program(
    title: &str,
    text: &str,
    dialect: Option<&Dialect>,
    options: &Options,
    request: Option<&Request>,
) -> Result<(Explored, Vec<Diagnostic>), Error> {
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
        let request = request.filter(|_| level == options.level);
        let mut at_level = Options { level, ..options.clone() };
        let (mut trace, mut passes) = match compile(program, &at_level) {
            Err(crate::Error::Class(error)) if level != options.level => {
                page.omissions.push(format!("{flag}, at which it does not fit a class: {error}."));
                continue;
            }
            compiled => compiled?,
        };
        let is_split = request.is_some() && run::has_long_method(&trace.generated.class);
        if is_split {
            at_level.stress.method_budget = Some(limits::MAX_PROBED_INSTRUCTIONS);
            (trace, passes) = compile(program, &at_level)?;
        }
        let hints = Hints::of_generated(&trace.generated, &trace.assembled);
        let (mut build, file) = build::read(
            &trace.assembled.bytes,
            &hints,
            &Findings::default(),
            &(),
            &mut page.tables,
        )?;
        let is_borrowed = trace.level != level;
        build.level = flag;
        build.remark = if is_borrowed { "This is -O2's class, which is smaller." } else { remark };
        passes.add_to(&mut build, &mut page.tables.texts);
        if let Some(request) = request {
            run::record(&mut build, &file, &(), request)?;
        }
        if is_split {
            build.remark = SPLIT_FOR_RUN;
            build.run.iter_mut().for_each(|run| run.limits.push(SPLIT_FOR_RUN.into()));
        }
        if level == options.level {
            (page.first, warnings) = (page.builds.len(), trace.warnings);
        }
        page.builds.push(build);
    }
    page.warnings = source::in_words(program, &warnings);
    Ok((Explored::new(title, &page, Vec::new()), warnings))
}

fn compile(
    program: &str,
    options: &Options,
) -> Result<(pipeline::Attempt, passes::Recorder), crate::Error> {
    let mut passes = passes::Recorder::default();
    let trace = pipeline::trace(program, options, |pass, program| passes.observe(pass, program))?;
    Ok((trace, passes))
}

/// The page of a Jasmin `text`, which gave `parsed` and then `assembled`.
pub fn jasmin(
    title: &str,
    text: &str,
    (parsed, assembled): (&Parsed, &Assembled),
    hierarchy: &dyn Hierarchy,
    request: Option<&Request>,
) -> Result<Explored, Error> {
    let findings = Findings::in_text(verify::jasmin(text, parsed, hierarchy), text, assembled);
    let mut page = Page { warnings: findings.warnings(), ..Page::default() };
    let lowered = assembled.warnings.iter().map(classfile::Error::kind);
    let lowered = lowered.filter(|kind| matches!(kind, ErrorKind::VersionLowered(_)));
    page.warnings.extend(lowered.map(|kind| mistakes::sentence(&kind.to_string())));
    source::add(&mut page, "Source", text);
    let hints = Hints::of_jasmin(text, parsed, assembled);
    let (mut build, file) =
        build::read(&assembled.bytes, &hints, &findings, hierarchy, &mut page.tables)?;
    build.remark = "The assembler works out max_stack and max_locals, whatever `.limit` says.";
    if let Some(request) = request {
        run::record(&mut build, &file, hierarchy, request)?;
    }
    page.builds.push(build);
    Ok(Explored::new(title, &page, findings.errors))
}

/// The page of a class file.
///
/// `find_source` is asked for the text of the source file that the class names, if it has lines.
pub fn class(
    title: &str,
    bytes: &[u8],
    hierarchy: &dyn Hierarchy,
    find_source: impl FnOnce(&str) -> Option<String>,
    request: Option<&Request>,
) -> Result<Explored, Error> {
    let findings = Findings::in_file(verify::class_file(bytes, hierarchy));
    let mut page = Page { warnings: findings.warnings(), ..Page::default() };
    let (mut build, file) =
        build::read(bytes, &Hints::default(), &findings, hierarchy, &mut page.tables)?;
    let has_lines = build.methods.iter().flat_map(|method| &method.rows).any(|row| row.2 > 0);
    if let Some(name) = file.class.source_file.as_deref().filter(|_| has_lines)
        && let Some(text) = find_source(name)
    {
        source::add(&mut page, name, &text);
    }
    if let Some(request) = request {
        run::record(&mut build, &file, hierarchy, request)?;
    }
    page.builds.push(build);
    Ok(Explored::new(title, &page, findings.errors))
}
