//! Variables that one pass uses over and over, each time setting them before reading them.

use crate::analysis::{Place, Places};
use crate::ir::{Function, Type, Var, Width};

#[derive(Default)]
pub struct Temporaries {
    vars: Vec<(Var, Width)>,
    taken: Vec<Var>,
}

impl Temporaries {
    /// A temporary that has not been taken since the last [`Temporaries::release`].
    pub fn take(&mut self, function: &mut Function, places: &mut Places, width: Width) -> Var {
        let free = self.vars.iter().find(|(var, own)| *own == width && !self.taken.contains(var));
        let var = free.map(|(var, _)| *var).unwrap_or_else(|| {
            let var = places.add_variable(function, "t", Type { width, rank: 0 });
            self.vars.push((var, width));
            var
        });
        self.taken.push(var);
        var
    }

    pub fn release(&mut self) {
        self.taken.clear();
    }

    pub fn contains(&self, place: Place) -> bool {
        self.vars.iter().any(|(var, _)| place == Place::Var(*var))
    }
}
