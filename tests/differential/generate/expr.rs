//! Expressions. Each is an operand as it stands: whatever has an operator is in brackets.

use super::world::{Array, COUNTERS, INPUTS, NUMBERS, POINTERS, Scope};
use crate::random::{below, between, chance, either_sign, pick, several, value};

const ARITHMETIC: [&str; 12] = ["+", "+", "+", "-", "-", "*", "*", "&", "|", "^", "<<", ">>"];
const COMPARISONS: [&str; 7] = ["==", "=", "!=", "<", "<=", ">", ">="];

pub fn literal() -> String {
    match below(30) {
        0 => format!("{:#x}", value()),
        1 => pick(&["true", "false", "'a'", "'\\n'", "007"]).into(),
        _ => value().to_string(),
    }
}

pub fn variable() -> &'static str {
    match below(10) {
        0..7 => pick(&NUMBERS),
        7..9 => pick(&COUNTERS),
        _ => pointer(),
    }
}

pub fn pointer() -> &'static str {
    POINTERS[usize::from(chance(25))]
}

/// `base + offset`, as people write it.
pub fn shifted(base: &str, offset: i32) -> String {
    match offset {
        0 => base.into(),
        -1000..0 => format!("{base} - {}", -offset),
        _ if chance(10) => format!("{offset} + {base}"),
        _ => format!("{base} + {offset}"),
    }
}

/// A statement, without its `;`, that adds `amount` to `place`.
pub fn advance(place: &str, amount: i32) -> String {
    match below(10) {
        0..3 => format!("{place} := {}", shifted(place, amount)),
        _ if amount < 0 => format!("{place} -= {}", amount.wrapping_neg()),
        _ => format!("{place} += {amount}"),
    }
}

impl Scope<'_> {
    /// A number, or sometimes an expression of the program's `const` with the same value.
    pub fn constant(self, value: i32) -> String {
        if chance(90) {
            value.to_string()
        } else {
            format!("(K ^ {})", value ^ self.world.constant)
        }
    }

    /// An expression with this value, which the compiler may or may not be able to work out.
    pub fn known(self, value: i32) -> String {
        if chance(self.world.constant_share) {
            return self.constant(value);
        }
        let which = usize::from(chance(50));
        let (name, input) = (INPUTS[which], self.world.inputs[which]);
        match below(3) {
            _ if value == input => name.into(),
            0 => format!("({name} + {})", value.wrapping_sub(input)),
            _ => format!("({name} ^ {})", value ^ input),
        }
    }

    /// Points `pointer` into an array of this length, at one of its ends, or past one.
    pub fn aim(self, pointer: &str, length: i32) -> String {
        let target = match below(40) {
            0..22 => length / 2 + between(-1, 1),
            22..28 => between(0, length),
            28..33 => between(-1, 2),
            33..39 => length - between(0, 3),
            _ => pick(&[i32::MAX, i32::MAX - 1, i32::MIN, i32::MIN + 1, -5, length + 5]),
        };
        format!("{pointer} := {};\n", self.known(target))
    }

    pub fn index(self, length: i32) -> String {
        match below(40) {
            0..16 => shifted(pointer(), pick(&[0, 0, 0, 1, 1, -1, -1, 2, -2, 3])),
            16..27 => below(length.max(1)).to_string(),
            27..31 => self.known(below(length.max(1))),
            31..33 => pick(&COUNTERS).into(),
            33 => pick(&[-1, length]).to_string(),
            _ => self.bounded(length),
        }
    }

    /// An index whose form keeps it within `length`, or very nearly does.
    pub fn bounded(self, length: i32) -> String {
        let operand = self.expr(1);
        let limit = (length + pick(&[0, 0, 0, 0, 1, -1])).max(1);
        let bits = limit.ilog2() + u32::from(chance(15));
        match below(8) {
            0 => format!("({operand} & {})", (1 << bits) - 1),
            1 => format!("({operand} & {})", limit - 1),
            2 => format!("({operand} % {limit})"),
            3 => format!("(({operand} & 0x7fffffff) % {limit})"),
            4 => format!("(({operand} % {limit} + {limit}) % {limit})"),
            5 => format!("({operand} {} {})", pick(&[">>>", ">>>", ">>"]), 32 - bits),
            6 => format!("({} ? {} : {})", self.condition(0), below(limit), limit - 1),
            _ => format!("{}[{}]", self.array().name, pointer()),
        }
    }

    /// A row of one of the grids.
    pub fn row(self) -> String {
        let row = if chance(70) {
            self.known(below(self.world.rows))
        } else {
            self.index(self.world.rows)
        };
        if chance(80) { format!("g[{row}]") } else { format!("h[{}][{row}]", self.index(2)) }
    }

    /// An array or a row, and its likely length.
    pub fn sequence(self) -> (String, i32) {
        if self.world.has_grids && chance(35) {
            return (self.row(), self.world.columns);
        }
        let Array { name, length, .. } = self.array();
        (name.into(), length)
    }

    pub fn cell(self) -> String {
        let (array, length) = self.sequence();
        format!("{array}[{}]", self.index(length))
    }

    pub fn place(self) -> String {
        if chance(55) { pick(&NUMBERS).into() } else { self.cell() }
    }

    fn atom(self) -> String {
        match below(40) {
            0..16 => variable().into(),
            16..26 => literal(),
            26..29 => pick(&INPUTS).into(),
            29..37 => self.cell(),
            37 => format!("len({})", self.sequence().0),
            38 if self.world.has_grids => format!("len({})", pick(&["g", "h", "h[1]"])),
            38 => self.known(value()),
            _ => "getchar()".into(),
        }
    }

    pub fn expr(self, depth: i32) -> String {
        if depth <= 0 || chance(20) {
            return self.atom();
        }
        let operand = || self.expr(depth - 1);
        match below(40) {
            0..16 => format!("({} {} {})", operand(), pick(&ARITHMETIC), operand()),
            16..19 => {
                let rest = several(2, 4, || format!(" {} {}", pick(&ARITHMETIC), self.atom()));
                format!("({}{rest})", operand())
            }
            19..23 => format!("({} {} {})", operand(), pick(&["/", "%", "\\"]), self.divisor()),
            23..25 => format!("({} {} {})", operand(), pick(&["<<", ">>", ">>>"]), between(-1, 33)),
            25..28 => format!("({}({}))", pick(&["-", "-", "~", "!"]), operand()),
            28..31 => self.condition(depth - 1),
            31..33 => format!("({} ? {} : {})", self.condition(depth - 1), operand(), operand()),
            33..36 if !self.world.functions.is_empty() => self.call(&pick(&self.world.functions)),
            _ => identity(&operand()),
        }
    }

    pub fn divisor(self) -> String {
        match below(10) {
            0..5 => either_sign(pick(&[1, 2, 2, 3, 4, 7, 8, 256, 65536, i32::MIN])).to_string(),
            5..7 => format!("({} | 1)", self.atom()),
            _ => self.atom(),
        }
    }

    pub fn condition(self, depth: i32) -> String {
        let operand = || self.condition(depth - 1);
        match below(20) {
            0..6 if depth > 0 => format!("({} {} {})", operand(), pick(&["&&", "||"]), operand()),
            6..8 if depth > 0 => format!("(!{})", operand()),
            8 if depth > 0 => format!("({} ? {} : {})", operand(), operand(), operand()),
            9..11 => format!("({})", self.expr(depth)),
            11..15 => {
                format!("({} {} {})", self.atom(), pick(&COMPARISONS), pick(&[0, 0, 1, -1, 255]))
            }
            _ => format!("({} {} {})", self.expr(depth), pick(&COMPARISONS), self.atom()),
        }
    }
}

/// What an algebraic rule would simplify, or wrongly might: `@` may overflow, fail or read input.
fn identity(operand: &str) -> String {
    const SHAPES: &str = "@ * 0, 0 * @, @ * 1, @ * -1, @ + 0, 0 - @, @ - @, @ ^ @, @ & @, @ & 0, \
        @ | -1, @ & -1, @ / @, @ % @, 0 / @, @ % 1, @ / -1, @ == @, @ < @, @ + 1 > @, @ - 1 < @, \
        (@ * 2) / 2, (@ / 4) * 4, (@ << 8) >> 8, (@ >> 20) >> 20, @ << 32, -(-(@)), !(!(@)), \
        ~(~(@)), (@ + 3) - 3, @ && 0, @ || 1, @ && 1, 0 || @, @ ? 1 : 0, @ ? 5 : 5, @ & 255, \
        @ & 65535, (@ & 255) < 256, @ % 256, @ % 2 == 1, @ - 5 < 0, @ + 2 == 7, -(@) < 0, @ >= 0, \
        @ * 65536 * 65536, @ * 256 != 0, (@ < 3) == 1, (@ < 3) != 2, (@ + 1) * (@ - 1)";
    let shapes: Vec<&str> = SHAPES.split(", ").collect();
    format!("({})", pick(&shapes).replace('@', operand))
}
