//! Counting loops: those that have a closed form, and those that only look as if they had.

use super::expr::{advance, pointer, shifted};
use super::world::{COUNTERS, NUMBERS, Scope};
use crate::random::{below, between, chance, edge, either_sign, maybe, pick, value};

/// How many places one nest of loops works on.
const PLACES: usize = 6;

impl Scope<'_> {
    pub fn counting_idiom(self) -> String {
        let (array, length) = self.sequence();
        let base = pointer();
        let places = self.places(&array, length, base);
        let aim = maybe(60, || self.aim(base, length));
        let seeds: String = places[1..]
            .iter()
            .map(|place| maybe(15, || format!("{place} := {};\n", self.known(pick(&[0, value()])))))
            .collect();
        // Most nests are pure, since one flaw anywhere rules the whole closed form out.
        let nest = Nest { scope: self, flaw_share: pick(&[0, 0, 0, 10, 30]) };
        format!("{aim}{seeds}{}", nest.counting_loop(&places, 90))
    }

    /// Places of one family, mostly distinct, though some may turn out to be the same cell.
    fn places(self, array: &str, length: i32, base: &str) -> Vec<String> {
        let mut offsets = [0, 1, -1, 2, -2, 3];
        fastrand::shuffle(&mut offsets[usize::from(chance(60))..]);
        let mut variables = [&NUMBERS[..], &COUNTERS].concat();
        fastrand::shuffle(&mut variables);
        let family = below(10);
        let place = |n: usize| match if family < 8 { family } else { below(10) } {
            0..4 => format!("{array}[{}]", shifted(base, offsets[n])),
            4 => format!("{array}[{}]", (offsets[n] + 2) % length.max(1)),
            5..8 => variables[n].into(),
            8 => format!("{}[{}]", self.array().name, shifted(pointer(), offsets[n % 2])),
            _ => self.cell(),
        };
        (0..PLACES).map(place).collect()
    }
}

#[derive(Clone, Copy)]
struct Nest<'a> {
    scope: Scope<'a>,
    /// How many in a hundred statements are of a kind that has no closed form.
    flaw_share: i32,
}

/// How a counter runs.
struct Course {
    start: i32,
    comparison: &'static str,
    limit: i32,
    step: i32,
}

impl Course {
    /// One that usually ends within a few rounds, however large its numbers are.
    fn random() -> Self {
        let comparison = pick(&["!=", "!=", "!=", "!=", "!=", "<", "<=", ">", ">="]);
        let size = match below(20) {
            0..11 => 1,
            11..15 => pick(&[3, 5, 7, 127, 255, 257, 65535]),
            15..17 => pick(&[2, 4, 6, 128, 256]),
            17 => pick(&[(1 << 30) + 1, 1 << 30, i32::MAX]),
            _ => fastrand::i32(0..) | 1,
        };
        let step = match comparison {
            "!=" => pick(&[-size, -size, size]),
            _ if chance(5) => either_sign(size),
            "<" | "<=" => size,
            _ => -size,
        };
        let limit = match below(10) {
            0..7 if comparison == "!=" => 0,
            0..2 => 0,
            2..4 => edge(),
            _ => value(),
        };
        let rounds = pick(&[0, 0, 1, 2, 3, 4, 5, 7, 12, 40, 300]);
        let mut start = limit.wrapping_sub(step.wrapping_mul(rounds));
        if comparison != "!=" || chance(10) {
            start = start.wrapping_add(between(-2, 2));
        }
        Self { start, comparison, limit, step }
    }

    fn test(&self, counter: &str, limit: &str) -> String {
        let (mirrored, negated) = match self.comparison {
            "<" => (">", ">="),
            "<=" => (">=", ">"),
            ">" => ("<", "<="),
            ">=" => ("<=", "<"),
            _ => ("!=", "=="),
        };
        match below(10) {
            0 => format!("{limit} {mirrored} {counter}"),
            1 => format!("!({counter} {negated} {limit})"),
            2 if (self.comparison, self.limit) == ("!=", 0) => counter.into(),
            _ => format!("{counter} {} {limit}", self.comparison),
        }
    }
}

impl Nest<'_> {
    /// A loop that counts in the first of `places` and works on the rest.
    fn counting_loop(self, places: &[String], start_share: i32) -> String {
        let (scope, course) = (self.scope, Course::random());
        let (counter, others) = places.split_first().unwrap();
        let mut setup = String::new();
        let limit = match below(10) {
            _ if course.limit == 0 && chance(85) => "0".into(),
            0..3 => {
                let holder = others.last().unwrap();
                setup = format!("{holder} := {};\n", scope.known(course.limit));
                holder.clone()
            }
            _ => scope.known(course.limit),
        };
        let (test, first) = (course.test(counter, &limit), scope.known(course.start));
        let start = maybe(start_share, || format!("{counter} := {first};\n"));
        let step = advance(counter, course.step);
        let inner = Self { scope: scope.looping(), ..self };
        let mut body: Vec<_> = (0..between(0, 4)).map(|_| inner.effect(counter, others)).collect();
        let form = below(12);
        if form == 0 {
            return format!(
                "{setup}for ({counter} := {first}; {test}; {step}) {{\n{}}};\n",
                body.concat()
            );
        }
        if form < 8 && (course.comparison, course.step) == ("<=", 1) && !counter.contains('[') {
            return format!(
                "{setup}for {counter} := {first} upto {limit} {{\n{}}};\n",
                body.concat()
            );
        }
        if chance(10) {
            body.push(advance(counter, 2) + ";\n");
            body.push(advance(counter, course.step.wrapping_sub(2)) + ";\n");
        } else {
            body.push(step + ";\n");
        }
        fastrand::shuffle(&mut body);
        match form {
            1 => format!("{setup}{start}do {{\n{}}} while {test};\n", body.concat()),
            _ => format!("{setup}{start}while {test} do {{\n{}}};\n", body.concat()),
        }
    }

    fn effect(self, counter: &str, others: &[String]) -> String {
        let mut others = others.to_vec();
        fastrand::shuffle(&mut others);
        let (target, source, spare) = (&others[0], &others[1], others.last().unwrap());
        if chance(self.flaw_share) {
            return self.flaw(counter, target, source);
        }
        let (sign, factor) = (pick(&["+=", "+=", "-="]), value());
        let statement = match below(40) {
            0..12 => advance(target, factor),
            12..15 => format!("{target} := {}", pick(&[0, 0, factor])),
            15..18 => format!("{target} {sign} {source}"),
            18..20 => {
                format!("{target} {sign} {source} * {}", pick(&[factor.to_string(), "v".into()]))
            }
            20..23 => format!("{target} {sign} {counter}"),
            23 => format!("{target} {sign} ({counter} * {factor}) + {source}"),
            24 => format!("{target} {sign} {counter} * {}", pick(&[counter, source])),
            25 => format!("{target} := {source}"),
            26 => format!("{target} := {}", shifted(counter, between(-1, 1))),
            27..29 => return drain(source, &[target]),
            29 => return drain(source, &[]),
            30..34 => {
                let clear = maybe(50, || format!("{spare} := 0;\n"));
                let source = if chance(25) { counter } else { source };
                return clear + &drain(source, &[target, spare]) + &drain(spare, &[source]);
            }
            34 => format!(
                "for {} := 1 upto {counter} do {}",
                pick(&COUNTERS),
                advance(target, factor)
            ),
            _ if others.len() > 2 => return self.counting_loop(&others, 85),
            _ => format!("{target} {sign} u"),
        };
        statement + ";\n"
    }

    fn flaw(self, counter: &str, target: &str, source: &str) -> String {
        let scope = self.scope;
        let statement = match below(14) {
            0 => format!("{target} *= {}", between(2, 3)),
            1 => format!("{target} += {target}"),
            2 => format!("{target} := {target} ^ {source}"),
            3 => format!("{target} := {source} - {target}"),
            4 => {
                format!("{target} += {source} {} {}", pick(&["/", "%", ">>", "&"]), scope.divisor())
            }
            5 => format!("{target} += 100 / {}", pick(&[counter, source])),
            6 => format!("write {}", pick(&[counter, target])),
            7 => format!("{target} += getchar()"),
            8 => format!("if {} then {}", scope.condition(0), advance(pick(&[counter, target]), 1)),
            9 => format!("if {counter} == {} then {}", between(0, 3), scope.jump()),
            10 => format!("{counter} := {}", pick(&["0", source])),
            11 => advance(pointer(), either_sign(1)),
            12 => format!("{}[{counter} & 3] += 1", scope.array().name),
            _ => return scope.simple(),
        };
        statement + ";\n"
    }
}

/// Moves `source` into each target, one at a time.
fn drain(source: &str, targets: &[&str]) -> String {
    let adds: String = targets.iter().map(|target| format!("{target} += 1;\n")).collect();
    format!(
        "while {source} {} 0 do {{\n{source} -= 1;\n{adds}}};\n",
        pick(&["!=", "!=", "!=", ">"])
    )
}
