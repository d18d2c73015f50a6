//! Programs such as compilers write, with passages that recur and chains that choose a case.

use super::blank_case;
use super::idioms::{flawed, moves};
use crate::case::Case;
use crate::random::{below, between, chance, pick, several};

/// Steps that count a cell down, and the commands that begin and end each case after them.
const CHAINS: [[&str; 3]; 3] = [
    ["<<->>-<<[>]>+", "->+", ""],
    ["<<->+<[>-]>", "-", ">"],
    ["<->+<[->>+>+<<<]>>[-<<+>>]>[<<->>[-]]<<", "-", ""],
];

/// The translator looks only at the text, so phrases that soon end serve as well as any.
const PHRASES: [&str; 9] =
    ["[->+>+<<]>>[-<<+>>]<<", "+++.", ">+<", "[-]", ",", ">[-<+>]<", "[>]<", ">+<[>-<[-]]>.", "<."];

pub fn program() -> Case {
    let passages: Vec<_> = (0..3).map(|_| several(2, 7, || pick(&PHRASES).into())).collect();
    let passage = || passages[below(3) as usize].as_str();
    let mut source = String::new();
    for _ in 0..between(1, 4) {
        source += &match below(3) {
            0 => chain(passage()),
            1 => format!(",[{}{}[-]]", passage().repeat(between(1, 6) as usize), passage()),
            _ => passage().repeat(between(1, 3) as usize) + passage(),
        };
    }
    let input = |_| (0..8).map(|_| pick(&[0, 1, 2, 5, below(24), below(24)]) as u8).collect();
    let tape = pick(&[2000, 2000, 60]);
    let case = blank_case(tape, tape / 2);
    let inputs = (0..4).map(input).collect();
    Case { source: source + ".>.>.", inputs, steps: 20_000, with_procedures: true, ..case }
}

fn chain(passage: &str) -> String {
    let [step, enter, leave] = pick(&CHAINS);
    let step = if chance(15) { flawed(step.into()) } else { step.into() };
    let case = || {
        let work = match below(8) {
            0 => passage.into(),
            1 => String::new(),
            _ => "+".repeat(between(1, 6) as usize) + ".",
        };
        format!("{step}[{enter}{}{work}{}{leave}]", moves(12), moves(-12))
    };
    let to_start = step.bytes().take_while(|command| *command == b'<').count() as i32;
    format!(">>[-]>[-]>[-]>[-]<<<,{}{}", moves(to_start), several(15, 22, case))
}
