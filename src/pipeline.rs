//! The stages of a compilation, in order.

use std::time::Instant;

use classfile::{Assembled, Class, ErrorKind, Settings};

use crate::diagnostic::Diagnostic;
use crate::ir::{Observer, Program, Stage};
use crate::methods::Plan;
use crate::options::{Emit, Level, Options};
use crate::outcome::{Compiled, Error, Stats};
use crate::stack::with_enough_stack;
use crate::{check, codegen, lower, methods, opt, syntax};

fn stages(
    source: &str,
    options: &Options,
    plan: Plan,
    observe: &mut Observer,
) -> Result<Compiled, Error> {
    let started = Instant::now();
    let (mut program, warnings) = front_end(source, options)?;
    let front_end_time = started.elapsed();

    let ir = passes(&mut program, options, plan, observe);
    let generated = codegen::generate(program, source, options);
    let assembled = assemble(&generated.class, options)?;

    let listing = (options.emit == Emit::Asm).then(|| generated.listing(options)).transpose()?;
    let stats = Stats::new(&assembled, front_end_time, started.elapsed() - front_end_time);
    Ok(Compiled {
        bytes: ir.or(listing).map_or(assembled.bytes, String::into_bytes),
        warnings,
        stats,
    })
}

/// Takes a checked program through every pass. Gives the text for [`Emit::Ir`], if that is wanted.
fn passes(
    program: &mut Program,
    options: &Options,
    plan: Plan,
    observe: &mut Observer,
) -> Option<String> {
    let observe = &mut |pass, program: &Program| {
        debug_verify(program, Stage::Optimising, pass, options);
        observe(pass, program);
    };
    observe("check", program);
    if plan.optimise {
        opt::optimise(program, options, observe);
    }
    let ir = (options.emit == Emit::Ir).then(|| program.to_string());
    methods::shape(program, options, plan, observe);
    debug_verify(program, Stage::Shaped, "shaping", options);
    ir
}

/// In debug builds, panics if `pass` has left the program malformed.
fn debug_verify(program: &Program, stage: Stage, pass: &str, options: &Options) {
    if cfg!(debug_assertions)
        && let Err(flaw) = program.verify(stage, options.max_expr_nodes())
    {
        panic!("after {pass}, {flaw}");
    }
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
    with_enough_stack(options, |options| Ok(best_attempt(source, options)?.compiled))
}

/// As [`compile`], and shows `observe` the program after each pass, starting with `"check"`.
///
/// A compilation may take several attempts. Only the one that gives the result is shown.
pub fn compile_observed(
    source: &str,
    options: &Options,
    mut observe: impl FnMut(&'static str, &Program) + Send,
) -> Result<Compiled, Error> {
    with_enough_stack(options, |options| {
        let Attempt { level, plan, .. } = best_attempt(source, options)?;
        stages(source, &Options { level, ..options.clone() }, plan, &mut observe)
    })
}

/// The class that [`compile`] gives, with all that a listing would say of it.
#[cfg(feature = "explore")]
pub struct Trace {
    /// The level that made it, which for `-Os` may be `-O2`.
    pub level: Level,
    pub generated: codegen::Generated,
    pub assembled: Assembled,
    pub warnings: Vec<Diagnostic>,
}

/// As [`compile_observed`], but it keeps the class before it became bytes too.
#[cfg(feature = "explore")]
pub fn trace(
    source: &str,
    options: &Options,
    mut observe: impl FnMut(&'static str, &Program) + Send,
) -> Result<Trace, Error> {
    with_enough_stack(options, |options| {
        let Attempt { level, plan, .. } = best_attempt(source, options)?;
        let options = &Options { level, emit: Emit::Asm, ..options.clone() };
        let (mut program, warnings) = front_end(source, options)?;
        passes(&mut program, options, plan, &mut observe);
        let generated = codegen::generate(program, source, options);
        Ok(Trace { level, assembled: assemble(&generated.class, options)?, generated, warnings })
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
    passes(&mut program, options, Plan::boldest(options), observe);
    Ok(())
}

/// A result, and the choices that led to it.
struct Attempt {
    compiled: Compiled,
    level: Level,
    plan: Plan,
}

fn best_attempt(source: &str, options: &Options) -> Result<Attempt, Error> {
    let first = first_that_fits(source, options)?;
    if options.level != Level::Size {
        return Ok(first);
    }
    // What makes a program faster sometimes makes it smaller too.
    let fast = first_that_fits(source, &Options { level: Level::Speed, ..options.clone() }).ok();
    let bytes = |attempt: &Attempt| attempt.compiled.stats.class_bytes;
    Ok(fast.filter(|fast| bytes(fast) < bytes(&first)).unwrap_or(first))
}

fn first_that_fits(source: &str, options: &Options) -> Result<Attempt, Error> {
    let mut plan = Plan::boldest(options);
    loop {
        let result = stages(source, options, plan, &mut |_, _| {});
        let next = match &result {
            Ok(compiled) if compiled.stats.largest_method_bytes > plan.method_limit => {
                plan.with_shorter_methods()
            }
            Err(Error::Class(error)) => match error.kind() {
                ErrorKind::CodeTooLong => plan.with_shorter_methods(),
                ErrorKind::PoolFull => plan.with_smaller_pool(),
                _ => None,
            },
            _ => None,
        };
        let Some(next) = next else {
            return result.map(|compiled| Attempt { compiled, level: options.level, plan });
        };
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
