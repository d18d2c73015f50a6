//! Runs a compiled program on the JVM, and judges it by the interpreter's runs.

use std::cmp::Reverse;

use whilejvm::{Bounds, Options};

use crate::case::Case;
use crate::fault::{Fault, Kind};
use crate::jvm::{CRASHED, Jvm, Reply, Request, TIMED_OUT};
use crate::run::{Ending, Run, same_message, same_output};
use crate::variant::Variant;

/// What an error without `-g` says after its cause.
const DEBUG_HINT: &str = " (compile with -g to see where)\n";

/// Checks the class on some inputs on which the interpreter has finished. If there is none, it only
/// has to verify. Returns whether C2 has compiled some of the program.
pub fn check(
    case: &Case,
    expected: &[Run],
    variant: Variant,
    jvm: &mut Jvm,
) -> Result<bool, Fault> {
    let class = &variant.compile(case)?;
    let all = case.inputs.iter().map(Vec::as_slice).zip(expected);
    let mut finished: Vec<_> = all.filter(|(_, run)| run.is_finished()).collect();
    if finished.is_empty() {
        return verify(class, jvm).map(|()| false);
    }
    // The longest few runs that succeed will do, and the longest that fails.
    finished.sort_by_key(|(_, run)| (run.ending != Ending::Success, Reverse(run.usage.steps)));
    let first_failure = finished.iter().position(|(_, run)| run.ending != Ending::Success);
    let failure = first_failure.and_then(|position| finished.drain(position..).next());
    finished.truncate(if variant.hotspot.is_some() { 4 } else { 1 });
    finished.extend(failure);

    let inputs: Vec<_> = finished.iter().map(|(input, _)| *input).collect();
    let steps = finished.iter().map(|(_, run)| run.usage.steps).sum();
    let rounds = variant.hotspot.map_or(1, |hotspot| hotspot.rounds(inputs.len(), steps));
    let answer = jvm.run(&Request { class, inputs: &inputs, rounds, hotspot: variant.hotspot });
    for ((input, run), reply) in finished.into_iter().zip(&answer.replies) {
        judge(run, reply, variant.debug)
            .map_err(|fault| fault.in_stage("the JVM").on_input(input))?;
    }
    Ok(answer.has_reached_c2)
}

fn verify(class: &[u8], jvm: &mut Jvm) -> Result<(), Fault> {
    jvm.verify(class).map_err(|why| Fault::new(Kind::Crashed, why).in_stage("the JVM"))
}

fn judge(expected: &Run, reply: &Reply, debug: bool) -> Result<(), Fault> {
    let Reply { status, stdout, stderr } = reply;
    match *status {
        CRASHED => {
            return Err(Fault::new(
                Kind::Crashed,
                stderr.lines().take(12).collect::<Vec<_>>().join("\n"),
            ));
        }
        TIMED_OUT => {
            return Err(Fault::new(Kind::Hung, "the interpreter finished, but the class did not"));
        }
        _ => {}
    }
    let is_same_ending = match &expected.ending {
        Ending::Failure(line) if debug => {
            let said = stderr.strip_prefix(&Options::default().source_name);
            *status == 1 && said.is_some_and(|said| same_message(line, said))
        }
        // One cause may stand in for another that would follow it.
        Ending::Failure(_) => {
            *status == 1
                && stderr.starts_with("error: ")
                && stderr.ends_with(DEBUG_HINT)
                && stderr.lines().count() == 1
        }
        _ => *status == 0 && stderr.is_empty(),
    };
    if !is_same_ending {
        let detail =
            format!("expected {:?}, but got status {status} and {stderr:?}", expected.ending);
        return Err(Fault::new(Kind::WrongEnding, detail));
    }
    same_output(&expected.stdout, stdout)
}

#[test]
fn the_harness_shows_each_kind_of_disagreement() {
    let mut jvm = Jvm::default();
    let variant = Variant { debug: true, ..Variant::default() };
    let mut verdict = |interpreted: &str, compiled: &str| {
        jvm.be_impatient(compiled.contains("while"));
        let expected = Case::plain(interpreted, b"7").interpret(Bounds::Trap).unwrap();
        let outcome = check(&Case::plain(compiled, b"7"), &[expected], variant, &mut jvm);
        outcome.err().map(|fault| fault.kind)
    };
    let failing = "read x; write x; write 1 / (x - 7)";
    assert_eq!(verdict(failing, failing), None);
    assert_eq!(verdict(failing, &format!("\n{failing}")), Some(Kind::WrongEnding));
    assert_eq!(verdict("write 7", failing), Some(Kind::WrongEnding));
    assert_eq!(verdict("skip", "while true do skip"), Some(Kind::Hung));
    assert_eq!(verdict("write 8", "read x; write x"), Some(Kind::WrongOutput));
}

#[test]
fn the_harness_verifies_what_it_does_not_run() {
    let mut jvm = Jvm::default();
    let mut class = whilejvm::compile("read x; while true do write x ^ 12345", &Options::default())
        .unwrap()
        .bytes;
    assert_eq!(jvm.verify(&class), Ok(()));
    // `sipush 12345` becomes three `nop`s, which leaves the `ixor` an operand short.
    let push = class.windows(3).position(|code| code == [0x11, 0x30, 0x39]).unwrap();
    class[push..push + 3].fill(0);
    assert!(jvm.verify(&class).unwrap_err().contains("VerifyError"));
}
