//! The stages of a compilation, in order.

use std::time::{Duration, Instant};

use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::limits::with_deep_stack;
use crate::methods::Plan;
use crate::options::{Emit, Level, Options};
use crate::{check, codegen, methods, opt, syntax};

/// The result of a compilation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The class file, or the UTF-8 text that [`Options::emit`] asks for.
    pub bytes: Vec<u8>,
    /// What looks wrong in the source, though it compiles.
    pub warnings: Vec<Diagnostic>,
    /// Sizes and times.
    pub stats: Stats,
}

/// The size of a class, and where the time to compile it went.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stats {
    /// The length of the class file.
    pub class_bytes: usize,
    /// The number of methods, the run-time's included.
    pub methods: usize,
    /// The length of the code of all methods.
    pub code_bytes: usize,
    /// The length of the code of the longest method.
    pub largest_method_bytes: usize,
    /// The time for parsing and checking.
    pub front_end_time: Duration,
    /// The time for all the rest.
    pub back_end_time: Duration,
}

/// Why a compilation failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source has errors. [`Diagnostic::render`] shows each in its place.
    #[error("{}", .0.iter().map(Diagnostic::message).collect::<Vec<_>>().join("; "))]
    Source(Vec<Diagnostic>),
    /// The program, or the name of its class, does not fit the class-file format.
    #[error(transparent)]
    Class(#[from] classfile::Error),
    /// The system refused the thread that the compiler runs on.
    #[error("cannot start the compiler's thread: {0}")]
    Thread(#[from] std::io::Error),
}

/// Compiles a WHILE program.
///
/// ```
/// let mut options = whilejvm::Options::default();
/// options.class_name = "Answer".into();
/// let compiled = whilejvm::compile("write 6 * 7", &options)?;
/// assert!(compiled.bytes.starts_with(&[0xCA, 0xFE, 0xBA, 0xBE]));
/// # Ok::<(), whilejvm::Error>(())
/// ```
pub fn compile(source: &str, options: &Options) -> Result<Compiled, Error> {
    with_deep_stack(|| {
        let compiled = at_level(source, options, options.level)?;
        if options.level != Level::Size {
            return Ok(compiled);
        }
        // What makes a program faster sometimes makes it smaller too.
        let fast = at_level(source, options, Level::Speed).ok();
        Ok(fast
            .filter(|fast| fast.stats.class_bytes < compiled.stats.class_bytes)
            .unwrap_or(compiled))
    })?
}

fn at_level(source: &str, options: &Options, level: Level) -> Result<Compiled, Error> {
    let options = &Options { level, ..options.clone() };
    let [preferred, cautious] = Plan::for_options(options);
    match stages(source, options, preferred) {
        Err(Error::Class(error))
            if *error.kind() == classfile::ErrorKind::PoolFull
                || *error.kind() == classfile::ErrorKind::CodeTooLong =>
        {
            stages(source, options, cautious)
        }
        result => result,
    }
}

fn stages(source: &str, options: &Options, plan: Plan) -> Result<Compiled, Error> {
    let started = Instant::now();
    let (mut program, warnings) = front_end(source, options)?;
    let front_end_time = started.elapsed();

    opt::optimise(&mut program, options);
    let ir_text = (options.emit == Emit::Ir).then(|| program.to_string());
    methods::shape(&mut program, options, plan);
    let class = codegen::generate(&program, source, options);
    drop(program);
    let mut settings = classfile::Settings::default();
    settings.wide_jumps = options.stress.wide_jumps;
    let mut assembled = class.assemble(&settings)?;
    assembled.mistakes.pop().map_or(Ok(()), Err)?;
    let lengths = assembled.methods.iter().map(|sizes| usize::from(sizes.code));

    let stats = Stats {
        class_bytes: assembled.bytes.len(),
        methods: class.methods.len(),
        code_bytes: lengths.clone().sum(),
        largest_method_bytes: lengths.max().unwrap_or(0),
        front_end_time,
        back_end_time: started.elapsed() - front_end_time,
    };
    let listing =
        (options.emit == Emit::Asm).then(|| classfile::jasmin::print(&class)).transpose()?;
    let text = ir_text.or(listing);
    Ok(Compiled { bytes: text.map_or(assembled.bytes, String::into_bytes), warnings, stats })
}

fn front_end(source: &str, options: &Options) -> Result<(Program, Vec<Diagnostic>), Error> {
    let (tree, errors) = syntax::parse(source, options);
    if !errors.is_empty() {
        return Err(Error::Source(errors));
    }
    let (program, warnings) = check::check(tree, source, options).map_err(Error::Source)?;
    program.debug_verify("checking");
    Ok((program, warnings))
}

/// Hands the checked program, not optimised, and its warnings to `work`.
pub fn with_program<T: Send>(
    source: &str,
    options: &Options,
    work: impl FnOnce(&Program, Vec<Diagnostic>) -> T + Send,
) -> Result<T, Error> {
    with_deep_stack(|| {
        front_end(source, options).map(|(program, warnings)| work(&program, warnings))
    })?
}
