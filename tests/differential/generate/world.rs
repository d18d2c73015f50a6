//! The names that generated code uses, and what one program decides about them.

use super::functions::Signature;
use crate::random::{below, between, chance, maybe, pick, several, value};

pub const NUMBERS: [&str; 5] = ["x", "y", "z", "s", "t"];
pub const COUNTERS: [&str; 3] = ["i", "j", "k"];
pub const POINTERS: [&str; 2] = ["p", "q"];
pub const ARRAYS: [&str; 3] = ["a", "b", "c"];
/// Of rank 2 and 3, with the cells of `a`.
pub const GRIDS: [&str; 2] = ["g", "h"];
/// Read at the start and never changed, so their values are known here but not to the compiler.
pub const INPUTS: [&str; 2] = ["u", "v"];

/// Every name that generated statements may change.
pub fn names() -> impl Iterator<Item = &'static str> {
    [&NUMBERS[..], &COUNTERS, &POINTERS, &ARRAYS, &GRIDS].concat().into_iter()
}

#[derive(Clone, Copy)]
pub struct Array {
    pub name: &'static str,
    /// As in a declaration: nothing, or a colon and a type.
    pub cells: &'static str,
    /// Its first length, which only guides the choice of indices.
    pub length: i32,
}

/// Each program leaves out some features, as any one of them may switch an optimisation off.
pub struct World {
    pub inputs: [i32; 2],
    pub arrays: [Array; 3],
    /// The value of the `const` that is called `K`.
    pub constant: i32,
    pub rows: i32,
    pub columns: i32,
    pub functions: Vec<Signature>,
    /// How many in a hundred of the values chosen here the compiler is shown.
    pub constant_share: i32,
    pub has_functions: bool,
    pub has_grids: bool,
    pub replaces_arrays: bool,
    pub passes_rows: bool,
}

impl World {
    pub fn random() -> Self {
        let any_cells = || pick(&["", "", " : u8", " : u8", " : u16"]);
        let any_length = || match below(20) {
            0 => between(0, 2),
            1..13 => between(3, 10),
            13..17 => between(11, 40),
            17 => between(255, 257),
            _ => between(41, 150),
        };
        let (cells, length) = (any_cells(), any_length());
        let array = |name| Array {
            name,
            cells: if chance(70) { cells } else { any_cells() },
            length: if chance(70) { length } else { any_length() },
        };
        Self {
            inputs: [between(0, 9), value()],
            arrays: ARRAYS.map(array),
            constant: value(),
            rows: between(1, 4),
            columns: between(1, 8),
            functions: Vec::new(),
            constant_share: pick(&[0, 30, 30, 70, 100]),
            has_functions: chance(40),
            has_grids: chance(35),
            replaces_arrays: chance(35),
            passes_rows: chance(50),
        }
    }

    /// The rank and cell type of a name; a number has rank 0.
    pub fn type_of(&self, name: &str) -> (usize, &'static str) {
        match self.arrays.iter().find(|array| array.name == name) {
            Some(array) => (1, array.cells),
            None => match GRIDS.iter().position(|&grid| grid == name) {
                Some(at) => (at + 2, self.arrays[0].cells),
                None => (0, ""),
            },
        }
    }
}

/// Where the code being generated will stand.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub world: &'a World,
    /// How many more levels of statements may open.
    pub room: i32,
    pub in_loop: bool,
    pub in_function: bool,
    /// The functions that `return` may call with less fuel.
    pub siblings: &'a [Signature],
}

impl<'a> Scope<'a> {
    pub fn top(world: &'a World) -> Self {
        Self { world, room: 3, in_loop: false, in_function: false, siblings: &[] }
    }

    pub fn nested(self) -> Self {
        Self { room: self.room - 1, ..self }
    }

    pub fn looping(self) -> Self {
        Self { in_loop: true, ..self.nested() }
    }

    pub fn array(self) -> Array {
        self.world.arrays[pick(&[0, 0, 0, 0, 1, 1, 2])]
    }

    /// Statements that set `name`, for the start and for the end of a scope. A name that is set
    /// only at the end is read before it is set.
    pub fn declare(self, name: &str) -> (String, String) {
        let World { rows, columns, .. } = *self.world;
        let (rank, cells) = self.world.type_of(name);
        let size = |length: i32| if chance(50) { length.to_string() } else { self.known(length) };
        let statements = match rank {
            0 if POINTERS.contains(&name) => self.aim(name, self.array().length),
            0 => format!("{name} := {};\n", self.known(value())),
            1 => {
                let array = *self.world.arrays.iter().find(|array| array.name == name).unwrap();
                format!("new({name}[{}]{cells});\n{}", size(array.length), self.fill(array))
            }
            2 => {
                let fill = format!("g[e / {columns}][e % {columns}] := (e + u) % 5;\n");
                format!("new(g[{}][{}]{cells});\n", size(rows), size(columns))
                    + &maybe(60, || up_to("e", &(rows * columns).to_string(), &fill))
            }
            _ => format!("new(h[2][{}][{}]{cells});\n", size(rows), size(columns)),
        };
        let is_late = chance(if rank == 0 { 15 } else { 2 });
        if is_late { (String::new(), statements) } else { (statements, String::new()) }
    }

    fn fill(self, Array { name, length, .. }: Array) -> String {
        match below(10) {
            0..5 => {
                let (factor, modulus) = (between(1, 9), pick(&[2, 3, 5, 7, 11, 1000]));
                let store = format!("{name}[e] := (e * {factor} + u) % {modulus};\n");
                up_to("e", &length.to_string(), &store)
            }
            5..8 if length > 0 => {
                several(1, 5, || format!("{name}[{}] := {};\n", below(length), self.known(value())))
            }
            _ => String::new(),
        }
    }

    /// Statements that print all that `name` holds, and cannot fail.
    pub fn dump(self, name: &str) -> String {
        fn dump(place: &str, indices: &[&str]) -> String {
            let Some((index, inner)) = indices.split_first() else {
                return format!("write {place};\n");
            };
            up_to(index, &format!("len({place})"), &dump(&format!("{place}[{index}]"), inner))
        }
        dump(name, &["e", "e1", "e2"][..self.world.type_of(name).0])
    }
}

fn up_to(index: &str, count: &str, body: &str) -> String {
    format!("for {index} := 0 upto {count} - 1 do {{\n{body}}};\n")
}
