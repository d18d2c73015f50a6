//! Functions: groups that call each other, in tail position or not, on arrays that may be one.
//!
//! A group's functions take fuel in `d`, which each call within the group lowers.

use super::world::{ARRAYS, COUNTERS, GRIDS, INPUTS, NUMBERS, POINTERS, Scope, World, names};
use crate::random::{below, between, chance, maybe, pick, several};
use crate::text::mentions;

const FUEL: &str = "d";

#[derive(Clone)]
pub struct Signature {
    name: String,
    params: Vec<&'static str>,
}

/// Adds one function, or several recursive ones, to `world`, and gives their text.
pub fn define_group(world: &mut World) -> String {
    let is_recursive = chance(50);
    let count = if is_recursive { between(1, 3) } else { 1 };
    let signature = |n| {
        let share = |name: &&str| match *name {
            "a" | "b" | "p" | "u" | "v" => 80,
            _ if GRIDS.contains(name) && !world.has_grids => 0,
            _ if COUNTERS.contains(name) => 5,
            _ => 40,
        };
        let mut params: Vec<_> = names().chain(INPUTS).filter(|name| chance(share(name))).collect();
        params.extend(is_recursive.then_some(FUEL));
        fastrand::shuffle(&mut params);
        Signature { name: format!("f{}", world.functions.len() + n as usize), params }
    };
    let group: Vec<_> = (0..count).map(signature).collect();
    let siblings = if is_recursive { &group[..] } else { &[] };
    let scope = Scope { room: 2, in_function: true, siblings, ..Scope::top(world) };
    let text = group.iter().map(|signature| scope.define(signature)).collect();
    world.functions.extend(group);
    text
}

impl Scope<'_> {
    fn define(self, Signature { name, params }: &Signature) -> String {
        let mut body = if chance(15) { String::new() } else { self.block(1, 3) };
        let digest: String = [&NUMBERS[..], &POINTERS, &COUNTERS]
            .concat()
            .iter()
            .filter(|name| mentions(&body, name) || params.contains(name))
            .map(|name| format!(" + {name} * {}", between(1, 50)))
            .collect();
        let result = format!("{}{digest}", self.expr(1));
        if self.siblings.is_empty() {
            body += &maybe(85, || format!("return {result};\n"));
        } else {
            let last = self.recurse();
            body = format!("if {FUEL} <= 0 then return {result};\n{body}{last};\n");
        }
        let (mut before, mut after) = (String::new(), String::new());
        for local in names().filter(|name| mentions(&body, name) && !params.contains(name)) {
            let (early, late) = self.declare(local);
            before += &early;
            after += &late;
        }
        let body = before + &body + &after;
        let inputs: String = (INPUTS.iter().zip(self.world.inputs))
            .filter(|(name, _)| !params.contains(name))
            .map(|(name, value)| format!("{name} := {value};\n"))
            .collect();
        let declare = |param: &&str| {
            let (rank, cells) = self.world.type_of(param);
            format!("{param}{}{cells}", "[]".repeat(rank))
        };
        let params: Vec<_> = params.iter().map(declare).collect();
        format!("def {name}({}) {{\n{inputs}{body}}};\n", params.join(", "))
    }

    /// A `return`, without its `;`, that calls into the current group.
    pub fn recurse(self) -> String {
        let call = || self.call_with(&pick(self.siblings), &format!("{FUEL} - 1"));
        match below(10) {
            0 => format!("return {} + {}", call(), self.expr(0)),
            1 => format!("return {} - {}", self.expr(0), call()),
            2 => format!("return {} ? {} : {}", self.condition(0), call(), call()),
            _ => format!("return {}", call()),
        }
    }

    pub fn call(self, callee: &Signature) -> String {
        self.call_with(callee, &self.known(between(0, 5)))
    }

    /// Statements that call the function that was defined last.
    pub fn call_newest(self) -> String {
        let callee = self.world.functions.last().unwrap();
        several(1, 3, || match below(4) {
            0 => format!("{} {} {};\n", self.place(), pick(&[":=", "+="]), self.call(callee)),
            // The call may change the cell between its two reads.
            1 => format!("write ({0} + {1}) * 3 + {0};\n", self.cell(), self.call(callee)),
            _ => format!("write {};\n", self.call(callee)),
        })
    }

    fn call_with(self, callee: &Signature, fuel: &str) -> String {
        let world = self.world;
        let argument = |&param: &&str| match world.type_of(param) {
            _ if param == FUEL => fuel.into(),
            (0, _) if POINTERS.contains(&param) => pick(&POINTERS).into(),
            (0, _) if !INPUTS.contains(&param) && chance(25) => self.expr(0),
            (0, _) if !INPUTS.contains(&param) => pick(&NUMBERS).into(),
            (1, cells) if self.may_pass_row(cells) => self.row(),
            (1, _) => {
                let alike = |name: &&str| world.type_of(name) == world.type_of(param);
                pick(&ARRAYS.into_iter().filter(alike).collect::<Vec<_>>()).into()
            }
            (2, cells) if self.may_pass_row(cells) => format!("h[{}]", self.known(below(2))),
            _ => param.to_string(),
        };
        let arguments: Vec<String> = callee.params.iter().map(argument).collect();
        format!("{}({})", callee.name, arguments.join(", "))
    }

    fn may_pass_row(self, cells: &str) -> bool {
        let world = self.world;
        world.has_grids && world.passes_rows && cells == world.arrays[0].cells && chance(45)
    }
}
