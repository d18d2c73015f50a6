//! Idioms on arrays: moving pointers, scans, runs of updates, and indices near the ends.

use super::expr::{advance, pointer, shifted};
use super::world::{Array, COUNTERS, NUMBERS, Scope};
use crate::brainfuck::idioms;
use crate::random::{below, between, chance, either_sign, maybe, pick, several, value};

impl Scope<'_> {
    /// Brainfuck idioms, a run of commands to a statement, among other code and on any array.
    pub fn tape_idiom(self) -> String {
        let ((array, length), base) = (self.sequence(), pointer());
        let cell = format!("{array}[{base}]");
        let commands = several(1, 3, || idioms::idiom(2));
        let translate = |run: &[u8]| {
            let count = run.len() as i32;
            let statement = match run[0] {
                b'+' => advance(&cell, count),
                b'-' => advance(&cell, -count),
                b'>' => advance(base, count),
                b'<' => advance(base, -count),
                b'.' => format!("write {cell}"),
                b',' => format!("{cell} := {}", self.known(between(0, 6))),
                b'[' => return format!("while {cell} != 0 do {{\n").repeat(run.len()),
                _ => return "};\n".repeat(run.len()),
            };
            format!("{statement};\n{}", maybe(2, || self.simple()))
        };
        let statements: String = commands.as_bytes().chunk_by(u8::eq).map(translate).collect();
        maybe(70, || self.aim(base, length)) + &statements
    }

    /// A search along an array, for something that may not be there.
    pub fn scan(self) -> String {
        let ((array, length), base) = (self.sequence(), pointer());
        let stride = either_sign(pick(&[1, 1, 1, 1, 2, 2, 3, 4, 5, 9, 16, 200, 1 << 30]));
        let offset = pick(&[0, 0, 0, 0, 1, -1, 3]);
        let from_end = pick(&[0, 0, 1, 2, length / 2, -1]);
        let start = if stride > 0 { from_end } else { length - 1 - from_end };
        let (comparison, filler, wanted) = match below(10) {
            0 => ("== 0", 0, 1),
            1 => ("!= 7", 0, 7),
            2 => ("> 1", 2, 1),
            _ => ("!= 0", pick(&[1, 128, 255, -1]), 0),
        };
        let reach = (length - 1 - from_end).max(0) / stride.abs();
        let goal = start + stride * pick(&[reach, between(0, reach), between(0, reach)]);
        let fill = maybe(75, || {
            format!("for e := 0 upto len({array}) - 1 do {array}[e] := {filler};\n")
                + &maybe(75, || format!("{array}[{}] := {wanted};\n", self.known(goal)))
        });
        let extra = || match below(20) {
            0 => "s += 1;\n".into(),
            1 => format!("s += {array}[{base}];\n"),
            2 => format!("{array}[{}] -= 1;\n", shifted(base, pick(&[0, 1, -1]))),
            3 => format!("{array}[{}] := {wanted};\n", pick(&[base, "q"])),
            4 => self.looping().simple(),
            _ => String::new(),
        };
        let fence = maybe(10, || format!("{base} >= 0 && {base} < len({array}) && "));
        format!(
            "{fill}{base} := {};\nwhile {fence}{array}[{}] {comparison} do {{\n{}{};\n{}}};\n",
            self.known(start - offset),
            shifted(base, offset),
            extra(),
            advance(base, stride),
            extra(),
        )
    }

    /// Straight-line updates of a few neighbouring cells in terms of each other.
    pub fn cell_run(self) -> String {
        let ((array, length), base) = (self.sequence(), pointer());
        let strangers = pick(&[0, 0, 15]);
        let operand = || match below(100) {
            n if n < strangers => self.cell(),
            0..88 => format!("{array}[{}]", shifted(base, between(-1, 2))),
            _ => pick(&NUMBERS).into(),
        };
        let update = || {
            let statement = match below(24) {
                0..4 => advance(&operand(), value()),
                4..7 => format!("{} := {}", operand(), pick(&[0, value()])),
                7..10 => format!("{} := {}", operand(), operand()),
                10..14 => format!("{} += {} * {}", operand(), operand(), value()),
                14..16 => format!("{} -= {} * {}", operand(), operand(), operand()),
                16 => format!("{} *= {}", operand(), operand()),
                17 => format!("{} := {} {} 3", operand(), operand(), pick(&["/", ">>", "<", "%"])),
                18 => format!("t := {0};\n{0} := {1};\n{1} := t", operand(), operand()),
                19..22 => advance(base, either_sign(1)),
                22 => format!("write {}", operand()),
                _ => return self.simple(),
            };
            statement + ";\n"
        };
        maybe(60, || self.aim(base, length)) + &several(3, 12, update)
    }

    /// A pointer that goes out and comes back round other code, or on some path does not.
    pub fn pointer_walk(self) -> String {
        let (base, distance) = (pointer(), either_sign(between(1, 3)));
        let walk = |scope: Self| {
            let back = if chance(85) { -distance } else { between(-1, 1) };
            let touch = format!("{}[{base}] += {};\n", self.array().name, between(1, 9));
            let (out, home) = (advance(base, distance), advance(base, back));
            format!("{out};\n{touch}{}{home};\n", scope.block(0, 2))
        };
        let inner = self.nested();
        let middle = match below(3) {
            0 => format!(
                "if {} {{\n{}}} else {{\n{}}};\n",
                self.condition(1),
                walk(inner),
                walk(inner)
            ),
            1 => format!(
                "for k := 1 upto {} {{\n{}}};\n",
                self.known(below(4)),
                walk(self.looping())
            ),
            _ => walk(inner),
        };
        format!(
            "{};\n{middle}write {}[{base}];\n",
            advance(base, either_sign(1)),
            self.array().name
        )
    }

    /// A loop over an array's indices, with bounds that are right or wrong by one.
    pub fn sweep(self) -> String {
        let ((array, length), index) = (self.sequence(), pick(&COUNTERS));
        let size = pick(&[format!("len({array})"), length.to_string(), self.known(length)]);
        let (low, high) =
            (pick(&[0, 0, 0, 1, 1, -1]), shifted(&size, pick(&[-1, -1, -1, -2, -2, 0])));
        let stride = pick(&[1, 1, 1, 2, 3, i32::MAX]);
        let header = match below(4) {
            0 => format!("for ({index} := {high}; {index} >= {low}; {index} -= {stride})"),
            1 => format!("for ({index} := {low}; {index} < {size}; {index} += {stride})"),
            _ => format!("for {index} := {low} upto {high}"),
        };
        let cell = || match below(12) {
            0 => format!("{}[{index}]", self.sequence().0),
            1 => format!("{array}[({size} - 1) - {index}]"),
            2 => format!("{array}[{index} {} 2]", pick(&["*", "/"])),
            3 | 4 => format!("{array}[{}]", shifted(index, either_sign(1))),
            _ => format!("{array}[{index}]"),
        };
        let fixed = self.cell();
        let body = several(1, 3, || match below(10) {
            0..2 => format!("{} := {};\n", cell(), self.expr(1)),
            2..4 => format!("{} := {} + {index};\n", cell(), cell()),
            4 => format!("s := s * 3 + {};\n", cell()),
            // Keeping this cell in a local is right only if the sweep does not pass over it.
            5 | 6 => format!("{fixed} += {};\n", cell()),
            7 => format!("if {} then {index} += {};\n", self.condition(0), between(1, 2)),
            _ => self.looping().block(1, 1),
        });
        format!("{header} {{\n{body}}};\n")
    }

    /// An access under a test that proves its index good, or leaves a gap.
    pub fn guarded_access(self) -> String {
        let ((array, length), index) = (self.sequence(), pointer());
        let size = pick(&[format!("len({array})"), length.to_string()]);
        let tested = shifted(index, pick(&[0, 0, 0, 1, -1]));
        let low = format!("{tested} {}", pick(&[">= 0", ">= 0", "> 0", "> -1", ">= -1", "!= -1"]));
        let high = format!("{tested} {} {size}", pick(&["<", "<", "<", "<=", "!="]));
        let test = match below(8) {
            0 => low,
            1 => high,
            2 => format!("{low} || {high}"),
            3 => format!("{array}[{tested}] {} 0", pick(&["!=", "=="])),
            _ => format!("{low} && {high}"),
        };
        let access = || {
            let cell = format!("{array}[{}]", shifted(index, pick(&[0, 0, 0, 1, -1])));
            maybe(25, || self.simple())
                + &pick(&[format!("{cell} += 5;\n"), format!("write {cell};\n")])
        };
        let check = format!(
            "if {test} {{\n{}{}}};\n",
            access(),
            maybe(30, || format!("}} else {{\n{}", access()))
        );
        if chance(50) {
            return self.aim(index, length) + &check + &maybe(30, access);
        }
        format!(
            "for {index} := {} upto {} {{\n{check}}};\n",
            self.known(-2),
            self.known(length + 1)
        )
    }

    /// A walk over `g` that may overrun a row, which a flat layout must still notice.
    pub fn grid_sweep(self) -> String {
        let last = |size: i32, length: &str| {
            shifted(&pick(&[self.known(size), length.into()]), pick(&[-1, -1, -1, -1, -2, 0]))
        };
        let cell = || {
            let (row, column) = pick(&[("i", "j"), ("i", "j"), ("i", "j"), ("j", "i"), ("i", "0")]);
            let near = |index| shifted(index, if chance(12) { either_sign(1) } else { 0 });
            format!(
                "{}[{}][{}]",
                pick(&["g", "g", "g", "h[1]", "h[j & 1]"]),
                near(row),
                near(column)
            )
        };
        let body = several(1, 2, || format!("{} += {} + (i * 3 + j);\n", cell(), cell()));
        format!(
            "for i := 0 upto {} {{\nfor j := 0 upto {} {{\n{body}{}}};\n}};\n",
            last(self.world.rows, "len(g)"),
            last(self.world.columns, "len(g[i])"),
            self.looping().nested().block(0, 1),
        )
    }

    /// A fresh array or row, which voids all that was known about the old one.
    pub fn replace_array(self) -> String {
        let size = |usual: i32| match below(8) {
            0 => format!("{} % 9", self.expr(1)),
            1 => self.known(between(-1, 2)),
            _ => self.known(usual + between(-1, 2)),
        };
        let (rows, columns) = (self.world.rows, self.world.columns);
        if !self.world.has_grids || chance(50) {
            let Array { name, cells, length } = self.array();
            format!("new({name}[{}]{cells});\n", size(length))
        } else if chance(60) {
            format!("{} := new[{}];\n", self.row(), size(columns))
        } else {
            format!("new(g[{}][{}]{});\n", size(rows), size(columns), self.world.arrays[0].cells)
        }
    }
}
