//! Interprets a program after each pass that changes it, and blames the first that changes what
//! it does.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use whilejvm::internal::passes::LOWERING;
use whilejvm::internal::{Program, Runnable, observe_passes};

use crate::brainfuck;
use crate::case::{Case, Language};
use crate::fault::{Fault, Kind, catching, difference};
use crate::hotspot::HotSpot;
use crate::run::{Ending, Run};
use crate::variant::Variant;

/// How many times as many steps a program may take after a pass. Tiny methods cost the most.
const SLOWDOWN: u64 = 30;

/// The steps that a run is given once a pass has made it end, to see whether it really does.
const SECOND_CHANCE: u64 = 30_000;

/// The steps that a failing run is given before it counts as hung. `interchange` may do all the work
/// of a nest ahead of a failure in its first iteration.
const EARLY_WORK: u64 = 200_000_000;

/// What was learnt of a program that every pass has left right.
#[derive(Default)]
pub struct Passed {
    /// One for each input.
    pub runs: Vec<Run>,
    pub changed_by: Vec<&'static str>,
    /// The JVM in which C2 has compiled some of it, if any has.
    pub compiled_in: Option<HotSpot>,
}

pub fn check(case: &Case, variant: Variant) -> Result<Passed, Fault> {
    let original = case.checked(variant.bounds)?;
    let mut judge = Judge::new(case, &original, variant.debug)?;
    let (mut verdict, mut last_pass) = (Ok(()), "parsing");
    let source = case.while_source()?;
    let outcome = catching(|| {
        observe_passes(&source, &variant.options(case), &mut |pass, program| {
            if verdict.is_ok() {
                verdict = judge.after(pass, program).map_err(|fault| fault.in_stage(pass));
            }
            last_pass = pass;
        })
    });
    verdict?;
    outcome
        .map_err(|fault| fault.in_stage(&format!("the pass after {last_pass}")))?
        .map_err(|error| Fault::new(Kind::Refused, error.to_string()))?;
    Ok(judge.passed)
}

/// The runs of the program as no pass has touched it.
pub fn reference(case: &Case, variant: Variant) -> Result<Passed, Fault> {
    Ok(Judge::new(case, &case.checked(variant.bounds)?, variant.debug)?.passed)
}

/// The IR before and after the pass that [`check`] blames.
pub fn evidence(case: &Case, variant: Variant) -> Option<String> {
    let original = case.checked(variant.bounds).ok()?;
    let mut judge = Judge::new(case, &original, variant.debug).ok()?;
    let (mut before, mut evidence) = (original.to_string(), None);
    let source = case.while_source().ok()?;
    _ = catching(|| {
        observe_passes(&source, &variant.options(case), &mut |pass, program| {
            if evidence.is_none() && judge.after(pass, program).is_err() {
                evidence = Some(format!("-- before {pass}\n{before}-- after {pass}\n{program}"));
            }
            before = program.to_string();
        })
    });
    evidence
}

/// Whether skipping this pass, or part of one, makes a difference to the program.
pub fn relies_on(case: &Case, variant: Variant, name: &'static str) -> bool {
    let source = case.while_source().unwrap();
    let [with, without] = [None, Some(name)].map(|skipped| {
        let (options, mut last) = (Variant { skipped, ..variant }.options(case), 0);
        observe_passes(&source, &options, &mut |_, program| last = fingerprint(program)).unwrap();
        last
    });
    with != without
}

/// A hash of the program's code. The names of its functions, which may change, are left out.
fn fingerprint(program: &Program) -> u64 {
    let mut hasher = FxHasher::default();
    for function in &program.functions {
        (&function.variables, function.param_count, &function.body).hash(&mut hasher);
    }
    hasher.finish()
}

struct Judge<'a> {
    case: &'a Case,
    original: Runnable<'a>,
    exact_errors: bool,
    /// Of the program as it was last run.
    fingerprint: u64,
    /// The one input that is followed though its run is unfinished. Each costs all its steps.
    long_input: Option<usize>,
    passed: Passed,
}

impl<'a> Judge<'a> {
    fn new(case: &'a Case, program: &'a Program, exact_errors: bool) -> Result<Self, Fault> {
        let original = Runnable::new(program);
        let runs: Vec<_> =
            case.inputs.iter().map(|input| Run::of(&original, input, case.steps)).collect();
        for (input, run) in case.inputs.iter().zip(&runs) {
            check_translation(case, input, run).map_err(|fault| fault.on_input(input))?;
        }
        Ok(Self {
            case,
            original,
            exact_errors,
            fingerprint: fingerprint(program),
            long_input: runs.iter().position(|run| !run.is_finished()),
            passed: Passed { runs, ..Passed::default() },
        })
    }

    fn after(&mut self, pass: &'static str, program: &Program) -> Result<(), Fault> {
        let fingerprint = fingerprint(program);
        if std::mem::replace(&mut self.fingerprint, fingerprint) == fingerprint {
            return Ok(());
        }
        if !self.passed.changed_by.contains(&pass) {
            self.passed.changed_by.push(pass);
        }
        let program = Runnable::new(program);
        let mut inputs = self.case.inputs.iter().enumerate();
        inputs.try_for_each(|(at, input)| {
            self.run(pass, &program, at).map_err(|it| it.on_input(input))
        })
    }

    fn run(&mut self, pass: &str, program: &Runnable, position: usize) -> Result<(), Fault> {
        let (input, steps) = (&self.case.inputs[position], self.case.steps);
        let expected = &mut self.passed.runs[position];
        if expected.is_finished() {
            let steps = SLOWDOWN * steps.max(SECOND_CHANCE);
            let mut actual = Run::of(program, input, steps);
            if !actual.is_finished() && matches!(expected.ending, Ending::Failure(_)) {
                actual = Run::of(program, input, EARLY_WORK);
            }
            // With the limits lowered, rows are held in temporaries, which forget their indices.
            if pass == LOWERING && actual.ending.only_forgets_rows_of(&expected.ending) {
                expected.ending = actual.ending.clone();
            }
            expected.allows(&actual, self.exact_errors)?;
            // A failure may come a little later than it did, and so after another `new`.
            let allowed = expected.usage.peak_cells;
            if expected.ending == Ending::Success && actual.usage.peak_cells > allowed {
                let needed = program.peak_of_live_cells(&input[..], steps);
                if needed > allowed {
                    let detail = format!("{needed} cells are alive at once, instead of {allowed}");
                    return Err(Fault::new(Kind::KeepsArrays, detail));
                }
            }
            return Ok(());
        }
        if self.long_input != Some(position) {
            return Ok(());
        }
        let actual = Run::of(program, input, steps);
        expected.allows(&actual, self.exact_errors)?;
        if actual.is_finished() {
            let longer = Run::of(&self.original, input, SECOND_CHANCE.max(steps));
            longer.allows(&actual, self.exact_errors)?;
            if !longer.is_finished() && self.original.never_ends(&input[..], SECOND_CHANCE) {
                let detail = format!("expected an endless loop, but got {:?}", actual.ending);
                return Err(Fault::new(Kind::WrongEnding, detail));
            }
            // The later passes must at least agree with this one.
            *expected = actual;
            expected.usage.peak_cells = u64::MAX;
        }
        Ok(())
    }
}

/// For Brainfuck, a direct run of the commands must agree with a run of their translation.
fn check_translation(case: &Case, input: &[u8], run: &Run) -> Result<(), Fault> {
    if let Language::Brainfuck(dialect) = &case.language
        && run.ending == Ending::Success
        && let Some(direct) = brainfuck::run(&case.source, dialect, input)
        && let Some(detail) = difference(&direct, &run.stdout)
    {
        return Err(Fault::new(Kind::Mistranslated, detail));
    }
    Ok(())
}

#[test]
fn a_pass_that_changes_what_happens_is_caught() {
    let verdict = |before: &str, after: &str| {
        let (case, bounds) = (Case::plain(before, b"7"), whilejvm::Bounds::Trap);
        let original = case.checked(bounds).unwrap();
        let changed = Case::plain(after, b"").checked(bounds).unwrap();
        let mut judge = Judge::new(&case, &original, false).unwrap();
        judge.after("test", &changed).err().map(|fault| fault.kind)
    };
    assert_eq!(verdict("read x; write x", "write 7"), None);
    assert_eq!(verdict("read x; write x", "write 8"), Some(Kind::WrongOutput));
    assert_eq!(verdict("skip", "while 1 do skip"), Some(Kind::Hung));
    assert_eq!(verdict("read x; while x do x := x + 2 & 15", "skip"), Some(Kind::WrongEnding));
    assert_eq!(verdict("read x; while x do x += 1", "skip"), None);
    let frees = "new(a[5]); new(a[0]); new(b[5]); write len(a)";
    assert_eq!(verdict(frees, "new(a[5]); new(b[5]); write len(a) & 0"), Some(Kind::KeepsArrays));
    assert_eq!(verdict(frees, "new(a[5]); new(b[5]); write 0"), None);
}
