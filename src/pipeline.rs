//! The stages of a compilation, in order.

use std::time::{Duration, Instant};

use classfile::{Assembled, Class, ErrorKind, MethodSizes, Settings};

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
}

/// Adds its times to `spent`, even if it fails.
fn stages(
    source: &str,
    options: &Options,
    plan: Plan,
    observe: &mut Observer,
    spent: &mut Stats,
) -> Result<Attempt, Error> {
    options.announce("parsing");
    let (mut program, warnings) = timed(&mut spent.front_end_time, || front_end(source, options))?;
    spent.attempts += 1;
    timed(&mut spent.back_end_time, || {
        let ir = passes::run(&mut program, options, plan, observe);
        options.announce("generating code");
        let generated = codegen::generate(program, source, options);
        options.announce("assembling");
        let assembled = assemble(&generated.class, options)?;
        Ok(Attempt { level: options.level, plan, ir, generated, assembled, warnings })
    })
}

/// Adds to `total` the time that `work` takes.
pub fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    *total += started.elapsed();
    result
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
    let mut spent = Stats::default();
    with_enough_stack(options, |options| {
        let Attempt { level, ir, generated, assembled, warnings, .. } =
            best_attempt(source, options, &mut spent)?;
        let stats = spent.clone().with_sizes(&assembled);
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
        let spent = &mut Stats::default();
        let Attempt { level, plan, .. } = best_attempt(source, options, spent)?;
        let options = Options { level, emit: Emit::Asm, ..options.clone() };
        stages(source, &options, plan, &mut observe, spent)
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

fn best_attempt(source: &str, options: &Options, spent: &mut Stats) -> Result<Attempt, Error> {
    let first = first_that_fits(source, options, spent)?;
    if options.level != Level::Size {
        return Ok(first);
    }
    // What makes a program faster sometimes makes it smaller too.
    let fast =
        first_that_fits(source, &Options { level: Level::Speed, ..options.clone() }, spent).ok();
    let bytes = |attempt: &Attempt| attempt.assembled.bytes.len();
    Ok(fast.filter(|fast| bytes(fast) < bytes(&first)).unwrap_or(first))
}

fn first_that_fits(source: &str, options: &Options, spent: &mut Stats) -> Result<Attempt, Error> {
    let mut plan = Plan::boldest(options);
    loop {
        let result = stages(source, options, plan, &mut |_, _| {}, spent);
        let is_too_long = |method: &MethodSizes| usize::from(method.code) > plan.method_limit;
        let next = match &result {
            Ok(attempt) if attempt.assembled.methods.iter().any(is_too_long) => {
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
