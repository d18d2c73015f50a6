//! The table from which a class finds the command that left the tape.
//!
//! Tying each access to its command would cost a program a third of its speed: equal loops could
//! not share a method, nor runs of commands merge. So the class is compiled as without `-g`, and
//! after a failure `codegen/runtime/replay.j` goes through the commands again, on the same input.
//!
//! The table is a list of numbers: how many follow, the tape's length, the start and the mask of a
//! cell, and then five for each [`Step`]. A number is one signed byte, or [`WIDE`] and then four
//! bytes. Steps hold only distances, so equal passages give equal bytes, and the whole is deflated.
//! A correct program never inflates it.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::commands::{Command, Commands};
use super::dialect::{Cells, Dialect, Eof};
use crate::source::Places;

/// Comes before a number that needs more than a byte.
const WIDE: i8 = i8::MIN;

/// The numbers are those of the switch in `replay.j`.
#[derive(Clone, Copy, PartialEq)]
enum Action {
    /// Adds the operand, once for each iteration that [`Action::Count`] has found.
    Add = 0,
    /// Goes forward by as many steps as the operand says, if the cell is 0.
    Enter = 1,
    /// Lets one pass through a loop stand for all: there are as many as the cell times the operand.
    Count = 2,
    /// Goes back to the loop's [`Action::Enter`]; the operand is negative. It uses no cell.
    Repeat = 3,
    /// Reads a byte. The operand is what the end of the input stores, or 1 for nothing.
    Get = 4,
}

struct Step {
    action: Action,
    /// How far the pointer moves first.
    shift: i32,
    operand: i32,
    /// The line and the column, of which the table holds the change from the step before.
    place: (i32, i32),
}

/// The source must have been translated without an error.
pub fn table(source: &str, dialect: &Dialect) -> Vec<u8> {
    let mask = match dialect.cells {
        Cells::Bits8 => 0xff,
        Cells::Bits16 => 0xffff,
        Cells::Bits32 => -1,
    };
    let (steps, mut bytes) = (steps(source, dialect), Vec::new());
    let mut push = |number: i32| match i8::try_from(number) {
        Ok(small) if small != WIDE => bytes.push(small as u8),
        _ => bytes.extend([WIDE as u8].into_iter().chain(number.to_be_bytes())),
    };
    let header = [3 + 5 * steps.len() as i32, dialect.tape as i32, dialect.start as i32, mask];
    header.into_iter().for_each(&mut push);
    let mut last = (0, 0);
    for Step { action, shift, operand, place } in steps {
        let numbers = [action as i32, shift, operand, place.0 - last.0, place.1 - last.1];
        numbers.into_iter().for_each(&mut push);
        last = place;
    }
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(&bytes).and_then(|()| encoder.finish()).expect("memory takes any write")
}

fn steps(source: &str, dialect: &Dialect) -> Vec<Step> {
    let (mut steps, mut open_loops) = (Vec::<Step>::new(), Vec::new());
    let (mut shift, mut places) = (0_i32, Places::new(source));
    for (command, span) in Commands::new(source, dialect) {
        let mut place = || {
            let (line, column) = places.of(span.start);
            (line as i32, column as i32)
        };
        let (action, operand) = match command {
            Command::Dump => continue,
            Command::Move(step) => {
                shift = shift.wrapping_add(step);
                continue;
            }
            Command::Add(sum) => (Action::Add, sum),
            Command::Put => (Action::Add, 0),
            Command::Get => match dialect.eof {
                Eof::Keep => (Action::Get, 1),
                Eof::Zero => (Action::Get, 0),
                Eof::MinusOne => (Action::Get, -1),
            },
            Command::Open => {
                open_loops.push(steps.len() + 1);
                // The move gets a step of its own, so that each iteration can start with the test.
                steps.push(Step { action: Action::Add, shift, operand: 0, place: place() });
                shift = 0;
                (Action::Enter, 0)
            }
            Command::Close => {
                let enter = open_loops.pop().expect("the brackets match");
                if let Some(operand) = iterations_per_unit(&steps[enter + 1..], shift) {
                    let count = Step { action: Action::Count, operand, ..steps[enter] };
                    steps.insert(enter + 1, count);
                }
                let distance = (steps.len() - enter) as i32;
                steps[enter].operand = distance + 1;
                (Action::Repeat, -distance)
            }
        };
        steps.push(Step { action, shift, operand, place: place() });
        shift = 0;
    }
    steps
}

/// For a loop that only adds, ends where it started and so counts its cell down to 0: its iterations,
/// for each unit in that cell, modulo the cell's size. A loop such as `[-]` may take 2^32 of them.
fn iterations_per_unit(body: &[Step], last_shift: i32) -> Option<i32> {
    let (mut offset, mut change) = (0_i32, 0_i32);
    for step in body {
        offset = offset.wrapping_add((step.action == Action::Add).then_some(step.shift)?);
        change = change.wrapping_add(if offset == 0 { step.operand } else { 0 });
    }
    // The odd numbers form a group of order 2^31, so this power is the inverse.
    let inverse = || change.wrapping_pow(u32::MAX >> 1);
    (offset.wrapping_add(last_shift) == 0 && change % 2 != 0).then(|| inverse().wrapping_neg())
}
