//! Statements of every kind, and the choice between them and the idioms.

use super::expr::{advance, literal, pointer, variable};
use super::world::{COUNTERS, NUMBERS, Scope};
use crate::random::{below, between, chance, either_sign, maybe, pick, several, value};

impl Scope<'_> {
    pub fn block(self, low: i32, high: i32) -> String {
        several(low, high, || if chance(45) { self.simple() } else { self.statement() })
    }

    pub fn statement(self) -> String {
        if self.room <= 0 {
            return self.simple();
        }
        match below(100) {
            0..24 => self.counting_idiom(),
            24..34 => self.tape_idiom(),
            34..41 => self.scan(),
            41..49 => self.cell_run(),
            49..56 => self.sweep(),
            56..60 => self.guarded_access(),
            60..65 => self.pointer_walk(),
            65..70 => self.single_pass_loop(),
            70..78 => self.branch(),
            78..86 => self.general_loop(),
            86..91 => self.switch(),
            91..95 if self.world.has_grids => self.grid_sweep(),
            _ => several(2, 6, || self.simple()),
        }
    }

    /// A statement that opens no block.
    pub fn simple(self) -> String {
        let statement = match below(100) {
            0..24 => format!("{} := {}", self.place(), self.expr(3)),
            24..32 => format!("{} := {}", self.place(), literal()),
            32..38 => format!("{} := {}", self.place(), self.place()),
            38..50 => format!("{} {} {}", self.place(), pick(&["+=", "-=", "*="]), self.expr(2)),
            50..53 => format!("{} {} {}", self.place(), pick(&["/=", "%="]), self.divisor()),
            53..59 => advance(variable(), value()),
            59..64 => advance(pointer(), either_sign(between(1, 2))),
            64..66 => format!("{} := {}", pointer(), pick(&["p", "q", "p + 1", "q - 1"])),
            66..73 => format!("write {}", self.expr(2)),
            73..76 => {
                let item = || if chance(40) { "\" \"".into() } else { self.expr(1) };
                format!("write {}{}", several(1, 3, || item() + ", "), item())
            }
            76..78 => format!("putchar({})", self.expr(1)),
            78..80 => format!("write \"{}\"", pick(&["", "-", "\\n", "é\\0😀", "ok\\t\\\"\\n"])),
            80..83 => format!("read {}", self.place()),
            83..88 if self.world.replaces_arrays => return self.replace_array(),
            88..92 if !self.world.functions.is_empty() => self.call(&pick(&self.world.functions)),
            92..99 if self.in_loop || self.in_function || chance(20) => {
                format!("if {} then {}", self.condition(1), self.jump())
            }
            99 => pick(&["skip".into(), self.jump()]),
            _ => format!("{} := {}", pick(&NUMBERS), self.known(value())),
        };
        statement + ";\n"
    }

    /// A way out of the current block, without its `;`.
    pub fn jump(self) -> String {
        match below(10) {
            0..4 if self.in_loop => "continue".into(),
            0..8 if self.in_loop || !self.in_function => "break".into(),
            _ if !self.siblings.is_empty() && chance(50) => self.recurse(),
            _ if chance(20) => "return".into(),
            _ => format!("return {}", self.expr(1)),
        }
    }

    fn branch(self) -> String {
        let arm = || self.nested().block(0, 3) + &maybe(8, || self.jump() + ";\n");
        let more = several(0, pick(&[0, 0, 3]), || {
            format!("}} else if {} then {{\n{}", self.condition(1), arm())
        });
        let otherwise = maybe(50, || format!("}} else {{\n{}", arm()));
        format!("if {} then {{\n{}{more}{otherwise}}};\n", self.condition(2), arm())
    }

    fn general_loop(self) -> String {
        let counter = COUNTERS[self.room as usize % COUNTERS.len()];
        let (rounds, body) = (self.known(between(0, 5)), self.looping().block(1, 4));
        let (start, step) = (format!("{counter} := 0"), format!("{counter} += 1"));
        let test =
            format!("{counter} < {rounds}{}", maybe(25, || format!(" && {}", self.condition(1))));
        match below(6) {
            0 | 1 => format!("for {counter} := 1 upto {rounds} do {{\n{body}}};\n"),
            2 => format!("for ({start}; {test}; {step}) {{\n{body}}};\n"),
            3 => format!("{start};\nwhile {test} do {{\n{step};\n{body}}};\n"),
            4 => format!("{start};\ndo {{\n{step};\n{body}}} while {test};\n"),
            _ => format!("{start};\nwhile true {{\n{step};\nif !({test}) then break;\n{body}}};\n"),
        }
    }

    /// A loop that clears its own condition, unless something after that sets it again.
    fn single_pass_loop(self) -> String {
        let (flag, inner) = (self.place(), self.looping());
        let clear = match below(10) {
            0..5 => format!("{flag} := 0;\n"),
            5 => format!("{flag} := {};\n", pick(&[256, 65536])),
            6 => format!("while {flag} != 0 do {flag} /= 2;\n"),
            7 => format!("if {} then {flag} := 0 else {flag} /= 4;\n", self.condition(0)),
            8 => format!("{flag} := {};\n", self.place()),
            _ => "break;\n".into(),
        };
        let set = maybe(60, || format!("{flag} := {};\n", self.known(between(0, 3))));
        let once_more =
            maybe(20, || format!("z += 1;\nif z % 3 != 0 then {} := 1;\n", self.place()));
        let (before, after) = (inner.block(0, 2), inner.block(0, 1));
        format!("{set}while {flag} != 0 do {{\n{before}{clear}{after}{once_more}}};\n")
    }

    fn switch(self) -> String {
        let first = pick(&[0, 0, 0, 1, -3, 254, i32::MIN, i32::MAX - 4]);
        let gap = pick(&[1, 1, 1, 2, 3, 1000, 1 << 28]);
        let count = pick(&[1, 2, 3, 5, 8, 12]);
        let key = |n: i32| first.wrapping_add(n.wrapping_mul(gap));
        let mut keys: Vec<String> = (0..count).map(|n| self.constant(key(n))).collect();
        fastrand::shuffle(&mut keys);
        let arm = || {
            let body = self.nested().block(0, 1 + i32::from(count < 5));
            format!("{{\n{body}{}}};\n", maybe(15, || self.jump() + ";\n"))
        };
        let mut arms: String = keys
            .chunks(pick(&[1, 1, 2, 3]))
            .map(|keys| format!("case {}: {}", keys.join(", "), arm()))
            .collect();
        arms += &maybe(70, || format!("default: {}", arm()));
        let subject = match below(4) {
            0 => self.expr(1),
            1 => self.known(key(between(-1, count))),
            _ => format!(
                "({} * {gap}) + {first}",
                pick(&[self.bounded(count), pick(&COUNTERS).into()])
            ),
        };
        format!("switch {subject} {{\n{arms}}};\n")
    }
}
