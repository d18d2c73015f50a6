//! Variables that one pass uses over and over, each time setting them before reading them.

use crate::analysis::{Place, Places};
use crate::ir::{Function, Type, Var};

#[derive(Default)]
pub struct Temporaries {
    vars: Vec<Temporary>,
}

struct Temporary {
    var: Var,
    role: &'static str,
    is_taken: bool,
}

impl Temporaries {
    /// A temporary, named after its role, that has not been taken since the last
    /// [`Temporaries::release`].
    pub fn take(
        &mut self,
        function: &mut Function,
        places: &mut Places,
        role: &'static str,
        ty: Type,
    ) -> Var {
        let fits = |it: &Temporary| !it.is_taken && it.role == role && places.type_of(it.var) == ty;
        let position = self.vars.iter().position(fits).unwrap_or_else(|| {
            let var = places.add_variable(function, role, ty);
            self.vars.push(Temporary { var, role, is_taken: false });
            self.vars.len() - 1
        });
        self.vars[position].is_taken = true;
        self.vars[position].var
    }

    pub fn release(&mut self) {
        self.vars.iter_mut().for_each(|it| it.is_taken = false);
    }

    pub fn contains(&self, place: Place) -> bool {
        self.vars.iter().any(|it| place == Place::Var(it.var))
    }
}
