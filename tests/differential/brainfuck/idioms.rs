//! The phrases that Brainfuck programs are made of, with random distances and amounts.

use crate::random::{below, between, chance, either_sign, maybe, pick, position, several};

pub fn moves(distance: i32) -> String {
    if distance < 0 { "<" } else { ">" }.repeat(distance.unsigned_abs() as usize)
}

fn adds(amount: i32) -> String {
    if amount < 0 { "-" } else { "+" }.repeat(amount.unsigned_abs() as usize)
}

/// Runs `commands` on the cell `offset` away, and comes back.
fn at(offset: i32, commands: &str) -> String {
    moves(offset) + commands + &moves(-offset)
}

fn neighbour() -> i32 {
    either_sign(pick(&[1, 1, 1, 2, 2, 3, 4, 9]))
}

fn amount() -> i32 {
    pick(&[1, 1, 1, -1, -1, 2, 3, -3, 4, 8, 16, 65])
}

/// Makes it likely that the current cell is not zero.
fn charge() -> String {
    match below(10) {
        0..3 => ",".into(),
        3..7 => adds(between(1, 9)),
        7 => format!("[-]{}", adds(between(-1, 6))),
        _ => String::new(),
    }
}

/// One phrase; `room` is how many more may nest in it.
pub fn idiom(room: i32) -> String {
    let phrase = match below(if room > 0 { 40 } else { 24 }) {
        0..3 => adds(amount()),
        3..6 => moves(neighbour()),
        6 => at(neighbour(), pick(&[".", ","])),
        7 => ".".into(),
        8 => pick(&["[-]", "[-]", "[+]", "[---]", "[--]", "[[-]]", "[-][-]", "[-][.]"]).into(),
        9..14 => charge() + &counting_loop(|| at(neighbour(), &adds(amount()))),
        14..16 => charge() + &copy(),
        16..19 => scan(),
        19 => several(2, 6, || charge() + ">") + &moves(-between(1, 6)),
        20..24 => charge() + &mirrored(pick(&CLASSICS)),
        24..31 => charge() + &counting_loop(|| linear_effect(room - 1)),
        31..34 => format!("{}[{}[-]{}]", charge(), balanced(room - 1), maybe(30, || balanced(0))),
        34..36 => {
            let flag = neighbour();
            let then = format!("[{}{}[-]]", balanced(room - 1), at(flag, "-"));
            charge() + &at(flag, "[-]+") + &then + &at(flag, &format!("[-{}]", balanced(room - 1)))
        }
        36..38 => charge() + &counting_loop(|| balanced(room - 1)),
        _ => format!("{}[{}{}]", charge(), several(1, 3, || idiom(room - 1)), moves(neighbour())),
    };
    if chance(10) { flawed(phrase) } else { phrase }
}

/// Arithmetic, comparison and flow as they are commonly written.
const CLASSICS: [&str; 20] = [
    ">+++<[->+>-[>+>>]>[+[-<+>]>+>>]<<<<<<]",
    ">+++++<[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]",
    ">++++<[>->+<[>]>[<+>-]<<[<]>-]",
    ">+++++++<[>>+<[->-]>[->]<<<-]",
    ">[-]+>[-]<<[.>-]>[<+.>->]<<",
    ">[-]<[>+<[-]]>[<+.>-]<",
    ">+++++<[>>+<[->[-]>+<<]>[->>+<<]>[-<<+>>]<<-<-]",
    "[->+[->+>+<<]>[-<+>]+>---[<->[-]]<[-<[-]>>>+<<]<<]",
    ">+++<[->[->+>+<<]>>[-<<+>>]<<<]",
    ">+++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
    "[->+>[-]<<]",
    "[[->+>+<<]>>[-<<+>>]<<-]",
    ">+<[>-<[-]]>[<+>-]<",
    ">+<[>-]>[->]<<",
    "[->>+<<]>[-<+>]>[-<+>]<<",
    "[->[-<<+>>]<<[->>++<<]>]",
    "[[->+<]>-]",
    "[>[->+<]>[-<+<+>>]<<--]",
    "[-[-[->+++<]>+<]>+<]",
    "[>>[-]<[->+<]<-]",
];

fn counting_loop(mut effect: impl FnMut() -> String) -> String {
    let step = adds(pick(&[-1, -1, -1, -1, -1, -1, 1, -3, 3, -5, -2]));
    format!("[{}{step}{}]", several(0, 2, &mut effect), several(0, 2, &mut effect))
}

/// What may stand in a loop that has a closed form.
fn linear_effect(room: i32) -> String {
    let commands = match below(10) {
        0..3 => adds(amount()),
        3..5 => format!("[-]{}", adds(between(0, 3))),
        5..7 => copy(),
        _ if room > 0 => charge() + &counting_loop(|| linear_effect(room - 1)),
        _ => adds(between(0, 5)) + &counting_loop(|| at(neighbour(), &adds(amount()))),
    };
    at(neighbour(), &commands)
}

/// Adds the current cell to another by way of a third, which may or may not start at zero.
fn copy() -> String {
    let (target, spare) = (neighbour(), neighbour());
    let spread = format!("[-{}{}]", at(target, &adds(amount())), at(spare, "+"));
    maybe(50, || at(spare, "[-]")) + &spread + &at(spare, &format!("[-{}]", at(-spare, "+")))
}

/// Lays a trail of non-zero cells, and follows it one way or both.
fn scan() -> String {
    let stride = either_sign(pick(&[1, 1, 1, 2, 2, 3, 4, 9]));
    let length = pick(&[0, 1, 2, 3, 4, 5, 7, 8, 9, 17, 33]);
    let trail = format!("+{}", moves(stride)).repeat(length as usize) + &moves(-stride * length);
    let follow =
        |stride| format!("[{}{}]", maybe(20, || at(below(2), &adds(amount()))), moves(stride));
    let turn = |stride: i32| {
        let touch = || at(stride * between(-2, 1), pick(&["+", "-", "[-]", "[-]+", ">+<", "."]));
        maybe(40, touch) + &moves(stride * pick(&[1, 1, 1, 1, 0, 2, 3])) + &follow(stride)
    };
    trail + &follow(stride) + &maybe(70, || turn(-stride) + &maybe(40, || turn(stride)))
}

/// Phrases on other cells. They end where they began if their own loops do.
fn balanced(room: i32) -> String {
    several(1, 2, || {
        let phrase = idiom(room);
        let drift = phrase.matches('>').count() as i32 - phrase.matches('<').count() as i32;
        at(neighbour(), &(phrase + &moves(-drift)))
    })
}

fn mirrored(phrase: &str) -> String {
    match chance(50) {
        true => phrase.replace('<', "(").replace('>', "<").replace('(', ">"),
        false => phrase.into(),
    }
}

/// The phrase with one command more.
pub fn flawed(mut phrase: String) -> String {
    phrase.insert(position(phrase.len() + 1), pick(&['+', '-', '+', '-', '<', '>', '.', ',']));
    phrase
}
