//! Generated programs with a few random edits, which reach shapes that no generator aims for.

use crate::case::{Case, Language};
use crate::random::{below, between, chance, pick, position};
use crate::text::tokens;

/// A token is most likely to leave a program well formed in place of another of its family.
const FAMILIES: [&str; 7] = [
    "+ - * / % & | ^ << >> >>> && || < <= == !=",
    "x y p i u d e a b g len getchar() true",
    "0 1 2 255 256 65536 2147483647 -2147483648 0xffffffff 4294967296 'é'",
    "break continue return skip",
    "write read putchar return if while switch case default def new",
    "then do else upto u8 u16",
    "( ) [ ] { } ; , : ? \" ' /* // \\ \0 \u{a0} 😀",
];

pub fn damage(case: &mut Case) {
    for _ in 0..between(1, 3) {
        case.source = match case.language {
            Language::While if chance(50) => edit_token(&case.source),
            Language::While => rearrange(case.source.split_inclusive('\n').collect()),
            Language::Brainfuck(_) => rearrange(case.source.split_inclusive(|_| true).collect()),
        };
    }
}

fn edit_token(source: &str) -> String {
    let mut pieces: Vec<&str> = tokens(source).collect();
    let family: Vec<&str> = pick(&FAMILIES).split(' ').collect();
    let kin: Vec<usize> = (0..pieces.len()).filter(|&at| family.contains(&pieces[at])).collect();
    if kin.is_empty() || chance(10) {
        pieces.insert(position(pieces.len() + 1), pick(&family));
    } else {
        pieces[pick(&kin)] = pick(&family);
    }
    pieces.concat()
}

/// Deletes, copies or swaps some of the pieces.
fn rearrange(mut pieces: Vec<&str>) -> String {
    if pieces.is_empty() {
        return String::new();
    }
    let (from, to) = (position(pieces.len()), position(pieces.len()));
    let run = from..pieces.len().min(from + pick(&[1, 1, 2, 5]));
    match below(3) {
        0 => drop(pieces.drain(run)),
        1 => drop(pieces.splice(to..to, pieces[run].to_vec())),
        _ => pieces.swap(from, to),
    }
    pieces.concat()
}
