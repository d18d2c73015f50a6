//! Variables that the compiler uses over and over, each time setting them before it reads them.
//!
//! They are taken and released like a stack, so a function needs no more of them than its most
//! demanding statement does.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Block, Expr, Function, Type, Var};

#[derive(Default)]
pub struct Temporaries {
    /// By the prefix of their names, and their type.
    pools: IndexMap<(String, Type), Pool, FxBuildHasher>,
    /// The pool of each temporary that is taken, oldest first.
    taken: Vec<usize>,
}

#[derive(Default)]
struct Pool {
    vars: Vec<Var>,
    /// The first this many are taken.
    taken: usize,
}

impl Temporaries {
    /// A temporary that is not taken, whose name is `prefix` and a number.
    pub fn take(&mut self, function: &mut Function, prefix: &str, ty: Type) -> Var {
        let entry = self.pools.entry((prefix.into(), ty));
        self.taken.push(entry.index());
        let pool = entry.or_default();
        if pool.taken == pool.vars.len() {
            pool.vars.push(function.add_numbered_variable(prefix, ty));
        }
        pool.taken += 1;
        pool.vars[pool.taken - 1]
    }

    /// Flattens an operand: appends its evaluation to `out`, and gives an atom for its value. An
    /// atom can be read later, and more than once, since no expression assigns a variable.
    pub fn atom(
        &mut self,
        function: &mut Function,
        prefix: &str,
        ty: Type,
        value: Expr,
        line: u32,
        out: &mut Block,
    ) -> Expr {
        if value.is_atom() {
            return value;
        }
        let temporary = self.take(function, prefix, ty);
        out.push(temporary.set(value).at(line));
        temporary.get()
    }

    /// How many are taken.
    pub fn height(&self) -> usize {
        self.taken.len()
    }

    /// Releases all but the oldest `height`.
    pub fn release_to(&mut self, height: usize) {
        self.taken.drain(height..).for_each(|pool| self.pools[pool].taken -= 1);
    }

    pub fn release_all(&mut self) {
        self.release_to(0);
    }

    pub fn contains(&self, var: Var) -> bool {
        self.pools.values().any(|pool| pool.vars.contains(&var))
    }
}
