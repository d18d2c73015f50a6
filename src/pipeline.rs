//! The stages of a compilation, in order.

use std::time::Instant;

use classfile::{Assembled, Class, ErrorKind, Settings};

use crate::diagnostic::Diagnostic;
use crate::ir::{Observer, Program};
use crate::methods::Plan;
use crate::options::{Emit, Level, Options};
use crate::outcome::{Compiled, Error, Stats};
use crate::stack::with_enough_stack;
use crate::{check, codegen, lower, passes, syntax};

/// All that one run through the stages gives.
pub struct Attempt {
    /// The level that made it, which for `-Os` may be `-O2`.
    pub level: Level,
    plan: Plan,
    /// The optimised program, if [`Emit::Ir`] asks for it.
    ir: Option<String>,
    pub generated: codegen::Generated,
    pub assembled: Assembled,
    pub warnings: Vec<Diagnostic>,
    stats: Stats,
}

fn stages(
    source: &str,
    options: &Options,
    plan: Plan,
    observe: &mut Observer,
) -> Result<Attempt, Error> {
    let started = Instant::now();
    let (mut program, warnings) = front_end(source, options)?;
    let front_end_time = started.elapsed();

    let ir = passes::run(&mut program, options, plan, observe);
    let generated = codegen::generate(program, source, options);
    let assembled = assemble(&generated.class, options)?;

    let stats = Stats::new(&assembled, front_end_time, started.elapsed() - front_end_time);
    Ok(Attempt { level: options.level, plan, ir, generated, assembled, warnings, stats })
}

/// The checked program and its warnings. It recurses on the caller's stack; see [`with_program`].
pub fn front_end(source: &str, options: &Options) -> Result<(Program, Vec<Diagnostic>), Error> {
    let (tree, errors) = syntax::parse(source, options);
    if !errors.is_empty() {
        return Err(Error::Source(errors));
    }
    let (scopes, warnings) = check::check(&tree, source, options).map_err(Error::Source)?;
    Ok((lower::lower(tree, &scopes, source, options), warnings))
}

/// A mistake would be a bug of ours, and is better an error now than a class that does not load.
fn assemble(class: &Class, options: &Options) -> Result<Assembled, classfile::Error> {
    let mut settings = Settings::default();
    settings.wide_jumps = options.stress.wide_jumps;
    let mut assembled = class.assemble(&settings)?;
    assembled.mistakes.pop().map_or(Ok(assembled), Err)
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
    with_enough_stack(options, |options| {
        let Attempt { level, ir, generated, assembled, warnings, stats, .. } =
            best_attempt(source, options)?;
        let listing = || generated.listing(&Options { level, ..options.clone() });
        let text = ir.or((options.emit == Emit::Asm).then(listing).transpose()?);
        Ok(Compiled { bytes: text.map_or(assembled.bytes, String::into_bytes), warnings, stats })
    })
}

/// Repeats the attempt that gives the class of [`compile`], and shows `observe` each of its passes.
#[cfg(feature = "explore")]
pub fn trace(
    source: &str,
    options: &Options,
    mut observe: impl FnMut(&'static str, &Program) + Send,
) -> Result<Attempt, Error> {
    with_enough_stack(options, |options| {
        let Attempt { level, plan, .. } = best_attempt(source, options)?;
        stages(source, &Options { level, emit: Emit::Asm, ..options.clone() }, plan, &mut observe)
    })
}

/// Shows `observe` the passes of the first attempt, and makes no class. It runs on the caller's
/// stack, so it is quick but not for deeply nested programs.
pub fn observe_passes(
    source: &str,
    options: &Options,
    observe: &mut Observer,
) -> Result<(), Error> {
    let (mut program, _) = front_end(source, options)?;
    passes::run(&mut program, options, Plan::boldest(options), observe);
    Ok(())
}

fn best_attempt(source: &str, options: &Options) -> Result<Attempt, Error> {
    let first = first_that_fits(source, options)?;
    if options.level != Level::Size {
        return Ok(first);
    }
    // What makes a program faster sometimes makes it smaller too.
    let fast = first_that_fits(source, &Options { level: Level::Speed, ..options.clone() }).ok();
    let bytes = |attempt: &Attempt| attempt.stats.class_bytes;
    Ok(fast.filter(|fast| bytes(fast) < bytes(&first)).unwrap_or(first))
}

fn first_that_fits(source: &str, options: &Options) -> Result<Attempt, Error> {
    let mut plan = Plan::boldest(options);
    loop {
        let result = stages(source, options, plan, &mut |_, _| {});
        let next = match &result {
            Ok(attempt) if attempt.stats.largest_method_bytes > plan.method_limit => {
                attempt.plan.with_shorter_methods()
            }
            Err(Error::Class(error)) => match error.kind() {
                ErrorKind::CodeTooLong => plan.with_shorter_methods(),
                ErrorKind::PoolFull => plan.with_smaller_pool(),
                _ => None,
            },
            _ => None,
        };
        let Some(next) = next else { return result };
        plan = next;
    }
}

/// Hands the checked program, not optimised, and its warnings to `work`.
pub fn with_program<T: Send>(
    source: &str,
    options: &Options,
    work: impl FnOnce(&Program, Vec<Diagnostic>) -> T + Send,
) -> Result<T, Error> {
    let mut work = Some(work);
    with_enough_stack(options, |options| {
        let (program, warnings) = front_end(source, options)?;
        Ok(work.take().expect("only a failure is tried again")(&program, warnings))
    })
}
