//! Random Brainfuck programs, and a direct interpreter to check their translation against.

pub mod idioms;
pub mod long;

use whilejvm::brainfuck::{Cells, Dialect, Eof};
use whilejvm::{Bounds, WriteMode};

use crate::case::{Case, Language};
use crate::random::{below, between, chance, pick, several};
use crate::run::Ending;
use idioms::{idiom, moves};

/// How many phrases are tried for one program.
const ATTEMPTS: usize = 30;

/// A few phrases among cells that are read first, so that each input takes them another way.
pub fn short_program() -> Case {
    let (tape, loaded) = (between(6, 24), between(1, 5));
    let start = pick(&[(tape - loaded) / 2, (tape - loaded) / 2, 0, tape - loaded - 1]);
    let phrases = several(1, 3, || idiom(between(0, 2)));
    let load = ",>".repeat(loaded as usize) + &moves(-between(1, loaded));
    let input = |_| (0..8).map(|_| pick(&[0, 0, 1, 1, 2, 3, 4, below(256)]) as u8).collect();
    Case {
        source: load + &phrases + pick(&[".>.>.", ".<.<.", ".<.>>."]),
        inputs: (0..6).map(input).collect(),
        steps: 4000,
        ..blank_case(tape, start)
    }
}

fn blank_case(tape: i32, start: i32) -> Case {
    let mut dialect = Dialect::default();
    dialect.cells = pick(&[Cells::Bits8, Cells::Bits8, Cells::Bits8, Cells::Bits16, Cells::Bits32]);
    dialect.eof = pick(&[Eof::Keep, Eof::Zero, Eof::MinusOne]);
    (dialect.tape, dialect.start, dialect.literal) = (tape as u32, start as u32, chance(15));
    Case { language: Language::Brainfuck(dialect), write: WriteMode::Char, ..Case::plain("", b"") }
}

/// Grows a phrase at a time, dropping those after which the program does not end, or fails early.
pub fn program() -> Case {
    // A short tape puts the edges within reach of ordinary phrases.
    let tape = pick(&[1 << 12, 300, 80, 40, 24]);
    let input = (0..between(0, 30)).map(|_| pick(&[below(5), below(20), below(256)]) as u8);
    let mut case = Case {
        inputs: vec![input.collect()],
        steps: if chance(2) { 2_000_000 } else { 40_000 },
        ..blank_case(tape, pick(&[tape / 2, below(6), tape - 1 - below(6)]))
    };
    let shown = pick(&[1, 2, 4, 4]);
    let dump = moves(-shown) + &".>".repeat(2 * shown as usize) + ".";
    let (mut wanted, may_fail) = (between(1, 10), chance(50));
    let mut body = String::new();
    for _ in 0..ATTEMPTS {
        // Repeats are what sharing looks for.
        let longer = body.clone() + &idiom(between(0, 3)).repeat(pick(&[1, 1, 1, 1, 2, 5]));
        case.source = longer.clone() + &dump;
        match case.interpret(Bounds::Trap).map(|run| run.ending) {
            Ok(Ending::Success) => (body, wanted) = (longer, wanted - 1),
            Ok(Ending::Failure(_)) if may_fail && wanted <= 4 => return case,
            _ => {}
        }
        if wanted == 0 {
            break;
        }
    }
    case.source = body + &dump;
    case
}

/// The output of a program that ends, or `None` if it uses a cell that is off the tape.
pub fn run(source: &str, dialect: &Dialect, input: &[u8]) -> Option<Vec<u8>> {
    let commands = source.as_bytes();
    let (mut partner, mut open) = (vec![0; commands.len()], Vec::new());
    for (at, command) in commands.iter().enumerate() {
        if *command == b'[' {
            open.push(at);
        } else if *command == b']' {
            let start = open.pop()?;
            (partner[start], partner[at]) = (at, start);
        }
    }
    let mask = match dialect.cells {
        Cells::Bits8 => 0xff,
        Cells::Bits16 => 0xffff,
        Cells::Bits32 => u32::MAX,
    };
    let (mut tape, mut pointer) = (vec![0u32; dialect.tape as usize], dialect.start as usize);
    let (mut at, mut input, mut output) = (0, input.iter(), Vec::new());
    while let Some(command) = commands.get(at) {
        match (command, tape.get_mut(pointer)) {
            (b'>', _) => pointer = pointer.wrapping_add(1),
            (b'<', _) => pointer = pointer.wrapping_sub(1),
            (_, None) => return None,
            (b'+', Some(cell)) => *cell = cell.wrapping_add(1) & mask,
            (b'-', Some(cell)) => *cell = cell.wrapping_sub(1) & mask,
            (b'.', Some(cell)) => output.push(*cell as u8),
            (b',', Some(cell)) => match (input.next(), dialect.eof) {
                (Some(byte), _) => *cell = (*byte).into(),
                (None, Eof::Zero) => *cell = 0,
                (None, Eof::MinusOne) => *cell = mask,
                (None, Eof::Keep) => {}
            },
            (b'[', Some(0)) | (b']', Some(1..)) => at = partner[at],
            _ => {}
        }
        at += 1;
    }
    Some(output)
}
